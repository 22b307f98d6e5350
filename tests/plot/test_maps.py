import io

import numpy as np
import pandas as pd
import pytest

import fcm_core
import fcm_plot
from fcm_core.study import curves, maps
from fcm_plot.charts.maps import EDGE
from fcm_plot.text import map_words


@pytest.fixture(scope="module")
def rows():
    by, rules = {"k": [2, 6]}, {"<b>six": lambda _: 6}
    return fcm_core.sweep("length", [1_000, 2_000, 5_000], 10, by=by, rules=rules)


def heatmaps(figure):
    return {trace.name: trace for trace in figure.data if trace.type == "heatmap"}


def test_each_method_and_rule_has_a_map_with_the_line(rows):
    figure = fcm_plot.sweep(pd.read_csv(io.StringIO(rows.to_csv())))
    drawn = heatmaps(figure)
    assert list(drawn) == ["Two-step", "Grid", "Evidence", "&#60;b&#62;six"]
    shares = (rows.evidence_k == rows.k).groupby([rows.k, rows.length]).mean().unstack()
    assert np.array(drawn["Evidence"].z).tolist() == shares.to_numpy().tolist()
    assert list(drawn["Two-step"].text[1]) == ["0", "0", "100?"]
    assert list(drawn["Two-step"].customdata[1][2]) == [5_000, 6]
    assert [trace.name for trace in figure.data].count(EDGE) == 4
    assert len({(trace.xaxis, trace.yaxis) for trace in drawn.values()}) == 4


def test_the_sentence_counts_the_cells(rows):
    found = maps.map_of(rows, "length", "k")
    assert map_words.sentence(found, "k", {}).replace("**", "") == (
        "The two-step rule usually chooses the true k in 4 of 6 cells, and the evidence in 6. "
        "Of the 2 where rᵏ is more than T, the rule has 0 and the evidence 2."
    )
    losses = found.cells("two_step", "bits_lost").middle
    assert losses.argmax() == 4
    assert f"reaches **{losses.max():.2g}**, at T = 2,000 and k = 6;" in map_words.sentence(
        found, "bits_lost", {}
    )


@pytest.mark.parametrize("watch", curves.WATCHED)
def test_every_cell_is_on_the_colour_scale_however_bad_the_estimate(watch):
    rows = fcm_core.sweep("alpha", [0, 1, np.inf], 3, by={"length": [2, 40]}, k=1)
    figure = fcm_plot.sweep(rows, watch)
    shades, scale = np.array([one.z for one in heatmaps(figure).values()]), figure.layout.coloraxis
    assert (scale.cmin <= shades).all() and (shades <= scale.cmax * 1.000001).all()
    assert "nan" not in map_words.sentence(maps.map_of(rows, "alpha", "length"), watch, {})
