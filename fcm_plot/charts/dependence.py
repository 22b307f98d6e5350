"""pami, ν and κ by lag: a sequence's own curve, boxplots behind it, and what chance gives."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from fcm_core import Analysis, InputError
from fcm_core.measures.dependence import MEASURES
from fcm_core.measures.significance import Chance
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.base import (
    CHANCE,
    DATA,
    METHOD_COLOURS,
    METHOD_MARKERS,
    PINNED,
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
from fcm_plot.text.notation import counted

_TITLES = {
    "pami": ("pami: what each lag adds", "pami (bits)"),
    "excess": ("Excess pami: what each lag adds beyond chance", "pami less chance (bits)"),
    "cramer_v": ("Cramér's ν: any link between two symbols", "ν"),
    "cohen_kappa": ("Cohen's κ: the same symbol again", "κ"),
}
_MEASURES = (*MEASURES, "excess")  # as a replicate holds them
_PARTS = ("lowerfence", "q1", "median", "q3", "upperfence")


@dataclass(frozen=True, eq=False)
class Boxes:
    """`statistics` is indexed by measure, by the five parts of a box, and by lag."""

    name: str
    colour: str
    statistics: np.ndarray


def named_boxes(
    sample: np.ndarray, is_simulated: bool, is_last: bool, head: tuple[str, str] | None = None
) -> tuple[Boxes, ...]:
    """Named for how many they hold, unless `head` gives a name and a colour. None for no sample."""
    name = counted(len(sample), "replicate" if is_simulated else "shuffle") + " so far" * (
        not is_last
    )
    name, colour = head or (name, DATA if is_simulated else CHANCE)
    return (Boxes(name, colour, box_statistics(sample)),) if len(sample) else ()


def box_statistics(values: np.ndarray) -> np.ndarray:
    """Tukey's boxes from replicates: whiskers reach the furthest value within 1.5 box lengths."""
    boxes = np.full((len(_MEASURES), len(_PARTS), values.shape[2]), np.nan)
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
    truth: Truth | None = None,
    shuffled: Analysis | None = None,
    chance: Chance | None = None,
    limits: np.ndarray | None = None,
    boxes: tuple[Boxes, ...] = (),
    pinned: Analysis | None = None,
    pinned_chance: Chance | None = None,
    mark_peak: bool = True,
    mark_order: bool = True,
) -> Chart:
    """The measure "excess" is read from `chance` and `pinned_chance`.

    `limits` are those of ν and κ, in place of `chance`'s.
    """
    title, unit = _TITLES[measure]
    deepest = max(
        analysis.max_order,
        pinned.max_order if pinned else 0,
        *(b.statistics.shape[2] for b in boxes),
    )
    chart = Chart(
        measure.replace("_", "-"),
        title,
        whole_axis("Lag (symbols back)", 1, deepest),
        axis(unit, rangemode="tozero"),
        height=370 if measure in ("pami", "excess") else 310,
        layout={"boxmode": "group", "boxgap": 0.35, "boxgroupgap": 0.15},
    )
    if (
        measure == "pami" and truth and not truth.table
    ):  # room for the peak to grow when a slider moves
        chart.y["autorangeoptions"] = {"include": [0.45 * math.log2(len(analysis.alphabet))]}
    parts: list[tuple[str, Any, Any]] = []
    if truth and truth.table:
        parts += _exact(chart, truth, "pami" if measure == "excess" else measure, deepest)
    for group in boxes:
        statistics = group.statistics[_MEASURES.index(measure)]
        lags = list(range(1, statistics.shape[1] + 1))
        if not np.isnan(statistics).any():
            parts += [
                (f"{group.name}: {p}", lags, v) for p, v in zip(_PARTS, statistics, strict=True)
            ]
            chart.traces.append(
                {
                    "type": "box",
                    "name": group.name,
                    "x": lags,
                    "line": {"color": group.colour, "width": 1.3},
                    "fillcolor": tint(group.colour, 0.25),
                    "yhoverformat": ".3g",
                    **dict(zip(_PARTS, map(plotted, statistics), strict=True)),
                }
            )
    old, new = (pinned_chance, chance) if measure == "excess" else (pinned, analysis)
    curves = [
        ("Shuffled", shuffled if measure == "pami" else None, CHANCE, "dot"),
        ("Pinned", old, PINNED, "dash"),
        ("This sequence", new, DATA, "solid"),
    ]
    for name, source, colour, dash in curves:
        if source and (values := getattr(source, measure)) is not None:
            lags = list(range(1, values.size + 1))
            parts.append((name, lags, values))
            style = {"mode": "lines+markers", "marker": {"size": 7 if dash == "solid" else 4}}
            chart.line(name, lags, values, colour, dash, yhoverformat=".4g", **style)
    if measure in MEASURES and getattr(analysis, measure) is None:
        chart.message("Undefined: only one symbol occurs.")
    elif chance and measure == "excess":
        parts += _band(chart, [chance.excess_limit])
    elif measure != "pami" and (chance or limits is not None):
        ends = [chance.cramer_limit, chance.kappa_low, chance.kappa_high] if chance else limits
        assert ends is not None
        parts += _band(chart, [*ends[:1]] if measure == "cramer_v" else [*ends[1:]])
    chart.numbers = long_form(("series", "lag", measure), parts)
    choice = None
    if measure == "pami" and mark_peak:
        peak = analysis.two_step.k
        choice = (peak, f"k* = {peak}" + ", by chance" * analysis.is_random, "two_step")
    elif measure == "excess" and chance and chance.cutoff:
        choice = (chance.cutoff, f"cutoff = {chance.cutoff}", "cutoff")
    _mark(chart, choice, truth if mark_order else None, deepest)
    return chart


def _exact(chart: Chart, truth: Truth, measure: str, deepest: int) -> list[tuple[str, Any, Any]]:
    """A broad line behind the others: what endless data from a table would give, if defined."""
    with suppress(InputError):
        part = ("Exact", range(1, deepest + 1), getattr(truth.table, measure)(deepest))
        chart.line(*part, TRUTH, yhoverformat=".4g")
        chart.traces[-1]["line"] |= {"color": tint(TRUTH, 0.55), "width": 9}
        return [part]
    return []


def _band(chart: Chart, ends: list[np.ndarray]) -> list[tuple[str, Any, Any]]:
    """A grey band with each lag's own limits. Returns their numbers."""
    name, lags = "5% limit of chance", list(range(1, ends[0].size + 1))
    for trace in chart.traces:
        trace["showlegend"] = False  # pami's legend serves them all
    own, chart.traces = chart.traces, []
    for end in ends:
        fill = "tozeroy" if len(ends) == 1 else "tonexty" if end is ends[1] else "none"
        style: Spec = {"fill": fill, "fillcolor": tint(CHANCE, 0.2), "yhoverformat": ".3g"}
        x, y = [0.4, *lags, lags[-1] + 0.6], [end[0], *end, end[-1]]  # out to the chart's edges
        chart.line(name, x, y, CHANCE, "dot", showlegend=end is ends[-1], **style)
    chart.traces += own
    return [(name, lags, end) for end in ends]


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
        height = next(t for t in chart.traces if t["name"] == "This sequence")["y"][lag - 1]
        colour, marker = METHOD_COLOURS[method], {"symbol": METHOD_MARKERS[method], "size": 15}
        chart.line(text, [lag], [height], colour, mode="markers", marker=marker, showlegend=False)
        chart.vertical(lag, f"<b>{text}</b>", colour, side=sides[1], dash="dot")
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
