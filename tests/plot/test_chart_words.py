"""A chart's description and its table."""

import json
import math

import numpy as np
import pytest

import fcm_core
from fcm_plot.charts.base import DATA, Chart, axis, long_form
from fcm_plot.charts.dependence import by_lag, named_boxes
from fcm_plot.text.chart_words import description, table
from fcm_plot.text.escaping import in_chart


def test_a_description_has_the_axes_the_marks_and_each_curves_highest_and_lowest():
    sequence = fcm_core.simulate(2, 0.3, 5000, seed=1)
    analysis = fcm_core.analyze(sequence)
    boxes = named_boxes(np.ones((3, 3, 10)), is_simulated=True)
    chart = by_lag("pami", analysis, truth=sequence.truth, boxes=boxes)
    low = analysis.pami.argmin()
    assert chart.description().splitlines() == [
        "Axes: Symbols back (lag); Bits added (pami).",
        "Marked: true k = 2; k* = 2.",
        "pami for “3 replicates: median”: highest 1 (lag 1), lowest 1 (lag 1).",
        f"pami for “This sequence”: highest {analysis.pami[1]:.4g} (lag 2), "
        f"lowest {analysis.pami[low]:.4g} (lag {low + 1}).",
    ]
    assert "3 replicates: lower whisker" in dict(chart.table())["Series"]


def test_a_few_rows_are_all_read_out_and_many_series_are_not():
    few = {"choice": ["Grid", "Blind"], "k": [3, None], "alpha": [0.5, None], "bps": [1.25, 2.0]}
    assert description([], [], few) == "Bits per symbol: 1.25 (Grid, k = 3, α = 0.5); 2 (Blind)."
    many = long_form(("series", "lag", "bits"), [(name, [1, 2], [0.5, 0.25]) for name in "ABCDEF"])
    assert description([], [], many).splitlines()[3:] == [
        "Bits for “D”: highest 0.5 (lag 1), lowest 0.25 (lag 2).",
        "The table has 2 more.",
    ]


@pytest.mark.parametrize("values", [[], [math.nan] * 7, [None, math.inf, -math.inf, *[0.5] * 4]])
def test_undefined_values_are_never_spelled_as_a_programmer_would(values):
    numbers = {"lag": range(len(values)), "bits": values}
    text = description([], [], numbers) + json.dumps(table(numbers), allow_nan=False)
    assert not any(word in text for word in ("nan", "None", "null", "inf"))


def test_a_users_text_comes_back_as_it_was_written():
    chart = Chart("own", "", axis(""), axis(""), numbers={"symbol": ["<b>&"], "bits": [1.0]})
    chart.label(f"<b>{in_chart('<i>50% & more</i>')}</b>", DATA, x=0, y=0)
    assert chart.description() == "Marked: <i>50% & more</i>.\nBits: 1 (<b>&)."
