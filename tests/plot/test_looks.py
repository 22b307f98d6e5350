"""Colours that mean one thing and can be read, and labels that nothing crosses or cuts."""

import colorsys

import pytest

import fcm_core
import fcm_plot
from fcm_core.models.fitted_model import transitions_of
from fcm_plot.charts import base, state_diagram
from fcm_plot.finishing import finished
from tests.contrast import contrast


def channels(colour):
    return tuple(bytes.fromhex(colour[1:]))


def hue(colour):
    return 360 * colorsys.rgb_to_hsv(*channels(colour))[0]


@pytest.mark.parametrize("colour", [base.symbol_colour(index) for index in range(12)])
def test_no_symbol_is_green_like_the_truth_or_pink_like_the_grid_and_each_bears_a_letter(colour):
    assert not 70 < hue(colour) < 180 and not hue(colour) > 280 and not hue(colour) < 25
    assert 70 < hue(base.TRUTH) < 180 and hue(base.METHOD_COLOURS["grid"]) > 280
    assert contrast(channels(base.INK), channels(colour)) >= 4.5


def test_a_notebooks_labels_can_be_read_on_white():
    chart = base.Chart("all", "", {}, {})
    for colour in (*base.METHOD_COLOURS.values(), *base.EXTRAS, base.DATA, base.PINNED):
        chart.label("A label", colour, x=0, y=0)
    for label in finished(chart).layout.annotations:
        assert contrast(channels(label.font.color), (255, 255, 255)) >= 4.5


@pytest.mark.parametrize(("alpha", "length"), [(0.3, 100_000), (0.01, 300), (5, 1000)])
def test_no_curve_of_the_likelihood_reaches_a_label(alpha, length):
    figure = fcm_plot.likelihood(fcm_core.simulate(2, alpha, length, seed=1), orders=[1, 3])
    low, high = figure.layout.yaxis.range
    top = max(y for trace in figure.data for y in trace.y if y is not None)
    assert (high - top) / (high - low) > 0.1
    assert {(label.yref, label.y) for label in figure.layout.annotations} == {("paper", 1)}


def diagram(names, k):
    drawn = fcm_core.simulate(k, 5, 2000, len(names), seed=1)
    model = fcm_core.fit(drawn.with_symbols(drawn.symbols, names), k)
    return state_diagram.of_counts(transitions_of(model), names, 1, 0, narrow=False)


def test_the_state_diagram_writes_a_name_whole_in_its_circle_or_else_in_its_legend():
    chart = diagram(("college", "training", "between two jobs"), 1)
    assert sorted(chart.traces[-1]["text"]) == ["between.", "college", "training"]
    listed = [trace["name"] for trace in chart.traces if trace["showlegend"]]
    assert listed == ["between. = between two jobs"]


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_no_two_circles_read_alike_and_each_text_fits(k):
    circles = diagram(("Employed full-time", "Employed part-time"), k).traces[-1]
    assert len(set(circles["text"])) == 2**k
    letters = max(len(line) for text in circles["text"] for line in text.split("<br>"))
    assert 0.55 * circles["textfont"]["size"] * letters < circles["marker"]["size"]
