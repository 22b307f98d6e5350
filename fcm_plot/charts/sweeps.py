"""A sweep: what is watched, against the setting that varies, with a band for each method."""

from collections.abc import Iterable
from itertools import cycle
from typing import Any

import numpy as np

from fcm_core.study import curves, no_pattern
from fcm_core.study.curves import Rows
from fcm_plot.charts.base import (
    CHANCE,
    EXTRAS,
    METHOD_COLOURS,
    METHOD_MARKERS,
    TRUTH,
    Chart,
    Spec,
    axis,
    log_axis,
    long_form,
    plotted,
    tint,
    whole_axis,
)
from fcm_plot.text import notation, sweep_words

_TITLES = {
    "found": "How often the true k is found, with 95% intervals",
    "k": "The k chosen: the median, and the middle 80% of the draws",
    "alpha_error": "How far α* is from the true α: the median, and the middle 80% of the draws",
    "bits_lost": "Bits lost against the best k and α: the median, and the middle 80% of the draws",
}
# Errors span many powers of ten, from 0 to infinity. Those beyond the ends sit on the ends.
ERRORS = 1e-3, 10.0
LEAST_LOSS = 0.01  # bits: the axis is never zoomed in further, onto noise
# Curves often coincide, so each is drawn smaller than the one beneath it.
_SIZES = 14, 10, 7
RULE_MARKER = "hexagon"


def sweep_chart(rows: Rows, vary: str, watch: str, methods: Iterable[str], noise: Rows) -> Chart:
    """A point's `customdata` is its value of the setting.

    `noise` has the rows of `no_pattern.noise_design`, or none where k is not what is watched. A
    point is ringed where it could be luck.
    """
    drawn = {name: curves.curve(rows, vary, name, watch) for name in methods}
    values, setting = next(iter(drawn.values())).values, sweep_words.varied(rows, vary)
    on_noise = {name: no_pattern.shares_on_noise(rows, noise, vary, name) for name in drawn}
    is_luck = {name: no_pattern.could_be_luck(rows, noise, vary, name) for name in drawn}
    chart = Chart(
        "sweep",
        _TITLES[watch],
        _across(setting.title, values) | ({"tickformat": ".0%"} if setting.is_share else {}),
        _up(watch, drawn.values(), int(np.max(rows["k"]))),
        height=400,
        numbers=long_form(
            ("method", vary, "sequences", *column_names(watch), "found_with_no_pattern"),
            [(name, *curve, on_noise[name]) for name, curve in drawn.items()],
        ),
    )
    if watch == "found":
        chart.horizontal(0.9, "nine in ten")
        left, right = (_crossings(drawn.values(), end) for end in (slice(3), slice(-3, None)))
        end = {"x": 0.04, "xanchor": "left"} if left < right else {"x": 0.96}
        chart.labels[-1] |= {"yanchor": "top", **end}
    shown = {
        name: [np.clip(y, *ERRORS) if watch == "alpha_error" else y for y in curve[2:]]
        for name, curve in drawn.items()
    }
    colours = colours_of(drawn)
    for name, (_, low, high) in shown.items():
        chart.traces.append(_band(name, values, low, high, colours[name]))
    if watch == "k":
        truth = [np.asarray(rows["k"])[np.asarray(rows[vary]) == at][0] for at in values]
        chart.line("True k", values, truth, TRUTH, "dash", hoverinfo="skip")
    for place, (name, curve) in enumerate(drawn.items()):
        texts = [hover(watch, setting.show(at), *rest) for at, *rest in zip(*curve, strict=True)]
        for at in np.flatnonzero(is_luck[name]):
            texts[at] += f"<br>With no pattern: that k {notation.percent(on_noise[name][at], 0)}"
        chart.line(
            sweep_words.method_in_chart(name),
            values,
            shown[name][0],
            colours[name],
            "dash" if name == "grid" else "solid",
            mode="lines+markers",
            marker={"symbol": METHOD_MARKERS.get(name, RULE_MARKER), "size": _SIZES[min(place, 2)]},
            legendgroup=name,
            customdata=plotted(values),
            text=texts,
            hovertemplate="%{text}",
        )
    ringed = [
        (values[at], shown[name][0][at], colours[name])
        for name in drawn
        for at in np.flatnonzero(is_luck[name])
    ]
    if ringed:
        x, y, colour = map(list, zip(*ringed, strict=True))
        marker = {"symbol": "circle-open", "size": 24, "color": colour, "line": {"width": 2}}
        look = {"mode": "markers", "marker": marker, "hoverinfo": "skip", "cliponaxis": False}
        chart.line("Chosen about as often with no pattern", x, y, CHANCE, **look)
    return chart


def column_names(watch: str) -> tuple[str, str, str]:
    """Of what is watched and of its band's ends, among a chart's numbers."""
    if watch == "found":
        return watch, "low", "high"
    return "chosen_k" if watch == "k" else watch, "10th_percentile", "90th_percentile"


def colours_of(methods: Iterable[str]) -> dict[str, str]:
    """Each method's own colour, and the spare ones for rules."""
    spare = cycle(EXTRAS)
    return {name: METHOD_COLOURS.get(name) or next(spare) for name in methods}


def mark(chart: Chart, at: float, text: str) -> None:
    """A line at one value of the setting. Its label leans away from the nearer end."""
    low, high = chart.x["range"]
    place = np.log10(at) if chart.x.get("type") == "log" else at
    if low <= place <= high:
        share = (place - low) / (high - low)
        side = "left" if share < 0.25 else "right" if share > 0.75 else "center"
        chart.vertical(at, text, CHANCE, side=side)


def _crossings(drawn: Iterable[curves.Curve], end: slice) -> int:
    """How many curves pass just under nine in ten at this end, where its label would stand."""
    return sum(one.middle[end].min() < 0.9 and one.middle[end].max() > 0.8 for one in drawn)


def _across(title: str, values: np.ndarray) -> Spec:
    low, high = float(values[0]), float(values[-1])
    if sweep_words.is_on_log_scale(values):
        # With a `dtick`, the axis follows a drag that lengthens the sweep.
        return log_axis(title, low / 1.1, high * 1.1) | {"tickmode": "array", "dtick": 1}
    if values.dtype.kind == "i" and high - low <= 26:
        return whole_axis(title, int(low), int(high))
    margin = 0.03 * (high - low) or 0.5
    return axis(title, range=[low - margin, high + margin], separatethousands=True)


def _up(watch: str, drawn: Iterable[curves.Curve], deepest: int) -> Spec:
    if watch == "found":
        return axis("Sequences with k found", range=[-0.04, 1.05], tickformat=".0%")
    if watch == "alpha_error":
        spec = log_axis("Distance from the true α", ERRORS[0] / 1.4, ERRORS[1] * 1.4)
        ticks = {"tickvals": [0.001, 0.01, 0.1, 1, 10]}
        return spec | ticks | {"ticktext": ["≤ 0.001", "0.01", "0.1", "1", "≥ 10"]}
    ends = np.concatenate([end for curve in drawn for end in (curve.low, curve.high)])
    if watch == "k":
        return whole_axis("Order chosen, k", 0, max(int(ends.max()), deepest, 3) + 1)
    top = max(float(ends.max()), LEAST_LOSS)
    return axis("Extra bits per symbol", range=[min(float(ends.min()), 0) - top / 25, top * 1.05])


def _band(name: str, values: np.ndarray, low: Any, high: Any, colour: str) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": plotted([*values, *values[::-1]]),
        "y": plotted([*low, *high[::-1]]),
        "fill": "toself",
        "fillcolor": tint(colour, 0.15),
        "line": {"width": 0},
        "hoverinfo": "skip",
        "showlegend": False,
        "legendgroup": name,
    }


def hover(watch: str, at: str, sequences: int, *band: float) -> str:
    middle, low, high = (
        notation.percent(y, 0) if watch == "found" else notation.number(y) for y in band
    )
    draws = notation.counted(int(sequences), "draw")
    return f"At {at}: {middle} ({low} to {high}), from {draws}"
