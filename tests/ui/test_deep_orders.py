"""Links and sliders reach the deepest order that the core has."""

import pytest


@pytest.mark.parametrize("k", [13, 16, 20])
def test_a_link_sets_a_deep_order_and_the_lags_follow(visit, k):
    app = visit(f"dependence?k={k}&alphabet_size=2&length=1000&replicates=10")
    assert app.sliders["Order k"]["value"] == k
    lines = [one for one in app.charts["pami"]["figure"]["data"] if "x" in one]
    assert max(max(one["x"], default=0) for one in lines) >= k


def test_the_usual_orders_keep_most_of_the_slider(visit):
    stops = visit("compare?length=1000").sliders["Order k"]["stops"]
    assert (stops[:13], stops[-1]) == (list(range(13)), 20)
    assert stops.index(12) / (len(stops) - 1) >= 3 / 4


def test_the_deepest_guess_can_be_scored(visit):
    app = visit("guess?puzzle_length=1000")
    assert "wastes" in app.slide("Your k", app.sliders["Your k"]["max"]).press("Score").text
