"""One sequence's pami, ν and κ by lag: its curve, boxplots behind it, and what chance gives."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from fcm_core import Analysis, InputError
from fcm_core.measures.dependence import MEASURES, PAIR_MEASURES, Measure
from fcm_core.measures.significance import Chance
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.base import (
    CHANCE,
    DATA,
    EXTRAS,
    METHOD_COLOURS,
    METHOD_MARKERS,
    TRUTH,
    Chart,
    Spec,
    axis,
    long_form,
    plotted,
    tint,
    whole_axis,
)
from fcm_plot.text import truths
from fcm_plot.text.escaping import in_chart
from fcm_plot.text.notation import counted

EXCESS = Measure(
    "Excess pami",
    "excess pami",
    "what each lag adds beyond chance",
    "Bits beyond chance (excess pami)",
    "**Excess pami** is pami less its mean when the last symbols are shuffled among the windows "
    "that share a middle, which keeps all shorter dependence. The **cutoff** is the last lag that "
    "passes its limit. Independent symbols pass at any of the lags at most 5% of the time.",
)
DRAWN = {**MEASURES, "excess": EXCESS}  # in the order that a replicate holds them
SMALL_CHARTS = tuple(name.replace("_", "-") for name in PAIR_MEASURES)
LIMIT = "5% limit of chance"
_PARTS = ("lowerfence", "q1", "median", "q3", "upperfence")

Limits = Mapping[str, np.ndarray]  # by their names in `Chance`
Numbers = list[tuple[str, Any, Any]]  # for each series: its name, its lags and its values


@dataclass(frozen=True, eq=False)
class Boxes:
    """`statistics` is indexed by measure, by the five parts of a box, and by lag."""

    name: str
    colour: str
    statistics: np.ndarray
    count: int

    def medians(self, measure: str) -> np.ndarray:
        return self.statistics[list(DRAWN).index(measure), _PARTS.index("median")]


def named_boxes(
    sample: np.ndarray, is_simulated: bool, is_last: bool = True, from_model: bool = False
) -> tuple[Boxes, ...]:
    """Named for how many they hold, once all are in. There are none for an empty sample."""
    kind, colour = ("replicate", DATA) if is_simulated else ("shuffle", CHANCE)
    whose = ""
    if from_model:
        kind, colour, whose = "draw", EXTRAS[1], " of the model"
    # A count that changed with each frame of a drag would cost a full draw of the legend.
    name = counted(len(sample), kind) + whose if is_last else f"First {kind}s{whose}"
    return (Boxes(name, colour, box_statistics(sample), len(sample)),) if len(sample) else ()


def box_statistics(values: np.ndarray) -> np.ndarray:
    """Tukey's boxes from replicates: whiskers reach the furthest value within 1.5 box lengths."""
    boxes = np.full((len(DRAWN), len(_PARTS), values.shape[2]), np.nan)
    for index in range(values.shape[1]):
        sample = values[:, index][~np.isnan(values[:, index, 0])]
        if len(sample):
            low, middle, high = np.percentile(sample, [25, 50, 75], axis=0)
            reach = 1.5 * (high - low)
            lowest = np.where(sample >= low - reach, sample, np.inf).min(axis=0)
            highest = np.where(sample <= high + reach, sample, -np.inf).max(axis=0)
            boxes[index] = np.minimum(lowest, low), low, middle, high, np.maximum(highest, high)
    return boxes


def by_lag(
    measure: str,
    analysis: Analysis,
    *,
    name: str = "",
    truth: Truth | None = None,
    shuffled: Analysis | None = None,
    chance: Chance | None = None,
    limits: Limits | None = None,
    boxes: tuple[Boxes, ...] = (),
    mark_peak: bool = True,
    mark_order: bool = True,
) -> Chart:
    """The measure "excess" is read from `chance`. Without it, `limits` give those of ν and κ."""
    deepest = max([analysis.max_order, *(group.statistics.shape[2] for group in boxes)])
    chart = lag_chart(measure, deepest)
    if measure == "pami" and truth and not truth.table:  # room for the peak to grow in a drag
        chart.y["autorangeoptions"] = {"include": [0.45 * math.log2(len(analysis.alphabet))]}
    parts = add_exact(chart, "Exact", TRUTH, measure, truth, deepest)
    for group in boxes:
        parts += add_boxes(chart, group.name, measure, group)
    if shuffled and measure == "pami":
        parts += add_curve(chart, "Shuffled", shuffled.pami, CHANCE, "dot", 4)
    values = curve_of(measure, analysis, chance)
    if values is None:
        chart.message("Undefined: only one symbol occurs.")
    else:
        parts += add_curve(chart, name or "This sequence", values, DATA, "solid", 7)
        parts += _band(chart, limits_of(measure, chance, limits))
    chart.numbers = long_form(("series", "lag", measure), parts)
    choice = choice_of(measure, analysis, chance) if mark_peak or measure != "pami" else None
    if choice and values is not None:
        add_choice(chart, choice, values)
    _mark(chart, choice, truth if mark_order else None, deepest)
    return chart


def lag_chart(measure: str, deepest: int) -> Chart:
    about = DRAWN[measure]
    return Chart(
        measure.replace("_", "-"),
        f"{about.name}: {about.shows}",
        whole_axis("Symbols back (lag)", 1, deepest),
        axis(about.axis, rangemode="tozero"),
        height=370 if measure in ("pami", "excess") else 310,
        layout={"boxgap": 0.35, "boxgroupgap": 0.15},
    )


def curve_of(measure: str, analysis: Analysis, chance: Chance | None) -> np.ndarray | None:
    """None where it is undefined."""
    return getattr(chance if measure == "excess" else analysis, measure)


def limits_of(measure: str, chance: Chance | None, limits: Limits | None) -> list[np.ndarray]:
    """The upper limit of chance, or the lower and the upper one, if they are known."""
    if chance and measure == "excess":
        return [chance.excess_limit]
    known = vars(chance) if chance else limits
    return [known[name] for name in DRAWN[measure].limits] if known else []


def choice_of(
    measure: str, analysis: Analysis, chance: Chance | None
) -> tuple[int, str, str] | None:
    """The lag that a method reads off this measure, its label, and the method."""
    if measure == "pami":
        peak = analysis.two_step.k
        return peak, f"k* = {peak}" + (", by chance" if analysis.is_random else ""), "two_step"
    if measure == "excess" and chance and chance.cutoff:
        return chance.cutoff, f"cutoff = {chance.cutoff}", "cutoff"
    return None


def add_curve(
    chart: Chart, name: str, values: np.ndarray, colour: str, dash: str, size: int
) -> Numbers:
    lags = list(range(1, values.size + 1))
    style = {"mode": "lines+markers", "marker": {"size": size}, "yhoverformat": ".4g"}
    chart.line(in_chart(name), lags, values, colour, dash, **style)
    return [(name, lags, values)]


def add_choice(chart: Chart, choice: tuple[int, str, str], values: np.ndarray) -> None:
    lag, text, method = choice
    marker = {"symbol": METHOD_MARKERS[method], "size": 15}
    style = {"mode": "markers", "marker": marker, "showlegend": False}
    chart.line(text, [lag], [values[lag - 1]], METHOD_COLOURS[method], **style)


def add_boxes(
    chart: Chart, name: str, measure: str, boxes: Boxes, shift: float = 0, **more: Any
) -> Numbers:
    statistics = boxes.statistics[list(DRAWN).index(measure)]
    if np.isnan(statistics).any():
        return []
    lags = list(range(1, statistics.shape[1] + 1))
    chart.traces.append(
        {
            "type": "box",
            "name": in_chart(name),
            "x": [round(lag + shift, 3) for lag in lags],
            "line": {"color": boxes.colour, "width": 1.3},
            "fillcolor": tint(boxes.colour, 0.25),
            "yhoverformat": ".3g",
            **dict(zip(_PARTS, map(plotted, statistics), strict=True)),
            **more,
        }
    )
    return [(f"{name}: {part}", lags, v) for part, v in zip(_PARTS, statistics, strict=True)]


def add_exact(
    chart: Chart, name: str, colour: str, measure: str, truth: Truth | None, deepest: int
) -> Numbers:
    """A broad line behind the others: what endless data from a table would give, if defined."""
    exact = getattr(truth and truth.table, "pami" if measure == "excess" else measure, None)
    if exact:
        with suppress(InputError):
            lags, values = range(1, deepest + 1), exact(deepest)
            chart.line(in_chart(name), lags, values, colour, yhoverformat=".4g")
            chart.traces[-1]["line"] |= {"color": tint(colour, 0.55), "width": 9}
            return [(name, lags, values)]
    return []


def _band(chart: Chart, ends: list[np.ndarray]) -> Numbers:
    """A grey band with each lag's own limits."""
    if not ends:
        return []
    lags = list(range(1, ends[0].size + 1))
    for trace in chart.traces:
        trace["showlegend"] = False  # pami's legend serves them all
    own, chart.traces = chart.traces, []
    for end in ends:
        fill = "tozeroy" if len(ends) == 1 else "tonexty" if end is ends[1] else "none"
        style: Spec = {"fill": fill, "fillcolor": tint(CHANCE, 0.2), "yhoverformat": ".3g"}
        x, y = [0.4, *lags, lags[-1] + 0.6], [end[0], *end, end[-1]]  # out to the chart's edges
        chart.line(LIMIT, x, y, CHANCE, "dot", showlegend=end is ends[-1], **style)
    chart.traces += own
    return [(LIMIT, lags, end) for end in ends]


def _mark(
    chart: Chart, choice: tuple[int, str, str] | None, truth: Truth | None, deepest: int
) -> None:
    """The true k and a method's (lag, label, name), with labels that lean away from each other."""
    true, earlier = truth.k if truth else None, len(chart.labels)
    sides = ["center", "center"]
    if choice and true is not None and abs(choice[0] - true) < deepest / 3:
        sides = ["right", "left"] if true <= choice[0] else ["left", "right"]
    named = truths.label(truth, f"k = {true}") if truth else ""
    if true == 0:
        place = {"xref": "paper", "yref": "paper", "xanchor": "right", "yanchor": "bottom"}
        if truth and truth.twist:  # too long for the margin
            place |= {"xanchor": "left", "yanchor": "top"}
        chart.label(named, TRUTH, x=0, y=1, xshift=6, **place)
    elif true:
        is_cramped = truth and truth.twist and not deepest / 3 < true < deepest * 2 / 3
        chart.vertical(true, "underneath" if is_cramped else named, TRUTH, side=sides[0])
    if choice:
        lag, text, method = choice
        chart.vertical(lag, f"<b>{text}</b>", METHOD_COLOURS[method], side=sides[1], dash="dot")
    _keep_inside(chart.labels[earlier:], deepest)


def _keep_inside(labels: list[Spec], deepest: int) -> None:
    """At the right edge a label leans left, and pushes its neighbour along."""
    if all(label["x"] <= 0.85 * deepest for label in labels):
        return
    *others, last = sorted(labels, key=lambda label: label["x"])
    last["xanchor"] = "right"
    width = 7 * len(last["text"].removeprefix("<b>").removesuffix("</b>"))  # pixels, about
    for other in others:
        if (overlap := 1 - 4 * (last["x"] - other["x"]) / deepest) > 0:
            other["xshift"] = -width * overlap
