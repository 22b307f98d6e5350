import pytest

import fcm_core


@pytest.mark.parametrize(("k", "alpha"), [(0, 1), (1, 0), (3, 0.3), (20, 0.5)])
def test_the_stepper_plays_the_sequences_own_draws_with_their_odds(visit, k, alpha):
    played = visit(f"simulate?k={k}&alpha={alpha}&length=500").sent["stepper"]["value"]
    drawn = fcm_core.simulate(k, alpha, 500, seed=1).head(len(played["steps"]))
    assert [step["symbol"] for step in played["steps"]] == drawn.symbols.tolist()
    costs = fcm_core.symbol_costs(drawn, k, alpha)
    assert [step["cost"] for step in played["steps"]] == pytest.approx(costs)
    assert bool(played["steps"][played["position"] - 1]["seen"]) == (k < 20)


@pytest.mark.parametrize("query", ["source=rain", "source=table", "twist=dwell&length=500"])
def test_odds_that_did_not_draw_the_sequence_are_not_played(visit, query):
    app = visit(f"simulate?{query}")
    assert "stepper" not in app.sent and "sequence" in app.charts


def test_a_link_to_a_place_in_the_sequence_shows_it(visit):
    assert "sequence" not in visit("simulate?length=500").charts
    assert "Symbols 101 to" in visit("simulate?length=500&start=101").figures[-1].layout.title.text
