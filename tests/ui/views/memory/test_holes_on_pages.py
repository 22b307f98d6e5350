"""Positions on the pages count the missing steps."""

import re

import numpy as np
import pytest

FLIPS = np.where(np.random.default_rng(0).random(2000) < np.repeat([0.1, 0.9], 1000), "H", "T")
# The coin changes after 1,000 symbols, which is after 6,000 steps.
HOLED = f">s fcm-lab/2 alphabet=H,T\n{''.join(FLIPS[:50])}[5000]{''.join(FLIPS[50:])}\n"


@pytest.fixture
def pasted(visit):
    def at(page):
        app = visit(f"{page}source=paste")
        app.test.text_area(key="pasted").set_value(HOLED)
        return app.run()

    return at


def test_a_change_is_drawn_at_its_step(pasted):
    picture = pasted("memory?").figures[1]
    assert picture.layout.xaxis.range == (0.5, 7000.5)
    assert picture.layout.shapes[0].x0 == pytest.approx(6000, abs=5)


def test_the_surprises_are_drawn_and_spelled_at_the_same_place(pasted):
    app = pasted("model?model=surprise&")
    curve, strip = app.figures
    point = int(
        re.search(r"The sequence changes after ([\d,]+) steps", app.text)[1].replace(",", "")
    )
    assert point == pytest.approx(6000, abs=5)
    assert curve.layout.xaxis.range == (0.5, 7000.5)
    assert point + 0.5 in [shape.x0 for shape in curve.layout.shapes]
    assert strip.layout.title.text.startswith(f"Positions {point - 99:,} to {point + 100:,}")


def test_the_strip_starts_at_a_position(pasted):
    strip = pasted("simulate?start=5100&").figures[0]
    assert strip.layout.title.text == "Positions 5,100 to 5,299 of 7,000"


def test_the_mixture_runs_to_the_last_step(pasted):
    assert pasted("beyond?beyond=mixture&").figures[0].layout.xaxis.range == (0, 7000)
