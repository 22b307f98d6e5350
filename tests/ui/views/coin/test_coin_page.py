import re

import pytest

import fcm_core
from fcm_ui.views.coin import flips


def verdict(typed):
    sequence = flips.flips(typed).sequence
    return flips.verdict(sequence, fcm_core.analyze(sequence, flips.DEEPEST))


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("HT" * 50, "**Not random**: the probability of some memory is over 99%, and k = 1 is"),
        ("HHTT" * 25, "After HH comes T in 25 of 25 cases"),
        ("**_" * 20, r"After \*\* comes \_ in 20 of 20"),
        ("HT" * 4, "**Perhaps not random**: the probability of some memory is 75%"),
        ("H" * 5, "**Perhaps not a fair coin**"),
        ("H" * 6, "**Not a fair coin**"),
    ],
)
def test_the_verdict_is_as_sure_as_its_number(typed, words):
    assert words in verdict(typed)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_the_habit_that_it_cites_is_in_the_flips_and_unlike_a_coins(k):
    drawn = (str(fcm_core.simulate(k, 0.5, 200, 2, seed)) for seed in range(25))
    said = [(typed, text) for typed in drawn if "**Not random" in (text := verdict(typed))]
    assert len(said) > 10
    for typed, text in said:
        context, then, hits, cases = re.search(
            r"After (\w+) comes (\w) in (\d+) of (\d+)", text
        ).groups()
        sequels = re.findall(f"(?={context}(.))", typed)
        assert (sequels.count(then), len(sequels)) == (int(hits), int(cases))
        assert 2 * int(hits) - int(cases) > 2 * int(cases) ** 0.5


def test_its_python_draws_the_posterior(visit, monkeypatch):
    app, shown = visit("coin"), []
    monkeypatch.setattr("plotly.graph_objects.Figure.show", lambda figure: shown.append(figure))
    app.test.session_state["take_away"] = True
    exec(app.run().test.code[0].value)
    bars = app.charts["flips-posterior"]["figure"]["data"][0]["y"]
    assert list(shown[0].data[0].y) == pytest.approx(bars, abs=1e-6)
