import re

import numpy as np
import pytest

from fcm_ui.data.scene import Scene
from fcm_ui.views.guess import puzzles
from fcm_ui.views.guess.parts import parts


@pytest.mark.slow
@pytest.mark.parametrize(("length", "last"), [(100, 10), (1_000, 50), (10_000, 50)])
def test_the_hint_read_off_the_chart_gives_k_and_no_puzzle_is_one_symbol(length, last):
    for number in range(1, last + 1):
        chart = next(parts(Scene({"puzzle": number, "puzzle_length": length})))["excess"]
        band, curve = (trace["y"] for trace in chart.traces)
        view = puzzles.puzzle(number, length)
        assert np.flatnonzero(np.greater(curve, band[1:-1]))[-1] + 1 == view.sequence.truth.k
        assert max(view.sequence.symbol_counts().values()) <= 0.9 * length
        assert not chart.labels


def test_a_puzzle_that_was_fair_keeps_its_sequence():
    assert [puzzles.puzzle(n, 10_000).sequence.truth.seed for n in (1, 5, 7)] == [1, 5, 7]


def test_the_score_stays_what_was_guessed(visit):
    def score():
        return re.search("Your guess wastes.*", app.text)[0], app.tables[0][1]

    app = visit("guess?puzzle=5&puzzle_length=1000").slide("Your k", 2).press("Score")
    scored = score()
    assert scored[1][:3] == ["You", "2", "0.5"]
    assert app.test.button(key="score").disabled
    app.slide("Your k", 4, held=True)
    assert (score(), app.tables[0][2][:2]) == (scored, ["Sliders now", "4"])
    app.slide("Your α", 0.1).slide("Length T", 10_000)
    assert "It was" not in app.text
    app.slide("Length T", 1_000)
    assert score() == scored
    app.test.session_state["take_away"] = True
    assert "k=2, alpha=0.5" in app.run().test.code[0].value


def test_it_says_that_the_truth_wastes_bits_too(visit):
    app = visit("guess?puzzle=7")
    assert "perfect" not in app.text and "even the true k and α may waste a few" in app.text
    assert "The true k and α waste 4." in app.press("Score").text
