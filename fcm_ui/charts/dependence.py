"""pami, ν and κ by lag: a sequence's own curve, boxplots behind it, and what chance gives."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fcm_core import Analysis
from fcm_core.dependence import MEASURES, ChanceLimits
from fcm_core.origin import Truth
from fcm_ui.charts.base import (
    CHANCE,
    DATA,
    METHOD_COLOURS,
    PINNED,
    TRUTH,
    Chart,
    axis,
    long_form,
    plotted,
    tint,
    whole_axis,
)

_TITLES = {
    "pami": ("pami: what each lag adds", "pami (bits)"),
    "cramer_v": ("Cramér's ν: any link between two symbols", "ν"),
    "cohen_kappa": ("Cohen's κ: the same symbol again", "κ"),
}
_PARTS = ("lowerfence", "q1", "median", "q3", "upperfence")


@dataclass(frozen=True, eq=False)
class Boxes:
    """`statistics` is indexed by measure, by the five parts of a box, and by lag."""

    name: str
    colour: str
    statistics: np.ndarray
    true_k: int | None = None


def box_statistics(values: np.ndarray) -> np.ndarray:
    """Tukey's boxes from replicates: whiskers reach the furthest value within 1.5 box lengths."""
    boxes = np.full((len(MEASURES), len(_PARTS), values.shape[2]), np.nan)
    for index in range(len(MEASURES)):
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
    limits: ChanceLimits | None = None,
    boxes: tuple[Boxes, ...] = (),
    pinned: Analysis | None = None,
    mark_peak: bool = True,
) -> Chart:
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
        height=370 if measure == "pami" else 310,
        layout={"boxmode": "group", "boxgap": 0.35, "boxgroupgap": 0.15},
    )
    parts: list[tuple[str, Any, Any]] = []
    for group in boxes:
        statistics = group.statistics[MEASURES.index(measure)]
        lags = list(range(1, statistics.shape[1] + 1))
        if group.true_k and truth and group.true_k != truth.k:
            chart.vertical(group.true_k, "", group.colour)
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
    curves = [
        ("Shuffled", shuffled if measure == "pami" else None, CHANCE, "dot"),
        ("Pinned", pinned, PINNED, "dash"),
        ("This sequence", analysis, DATA, "solid"),
    ]
    for name, source, colour, dash in curves:
        if source and (values := getattr(source, measure)) is not None:
            lags = list(range(1, values.size + 1))
            parts.append((name, lags, values))
            style = {"mode": "lines+markers", "marker": {"size": 7 if dash == "solid" else 4}}
            chart.line(name, lags, values, colour, dash, yhoverformat=".4g", **style)
    if getattr(analysis, measure) is None:
        chart.message("Undefined: only one symbol occurs.")
    elif limits and measure != "pami":
        ends = [limits.cramer_v] if measure == "cramer_v" else [limits.kappa_low, limits.kappa_high]
        band = {"x0": 0, "x1": 1, "xref": "paper", "y0": ends[0] * (len(ends) - 1), "y1": ends[-1]}
        fill = {"fillcolor": tint(CHANCE, 0.2), "line": {"width": 0}, "layer": "below"}
        chart.shapes.append({"type": "rect", **band, **fill})
        for trace in chart.traces:
            trace["showlegend"] = False  # pami's legend serves all three
        for end in ends:
            limit = {"showlegend": end == ends[-1], "yhoverformat": ".3g"}
            chart.line("5% limit of chance", [0, deepest + 1], [end] * 2, CHANCE, "dot", **limit)
        parts += [("5% limit of chance", [None], [end]) for end in ends]
    chart.numbers = long_form(("series", "lag", measure), parts)
    _mark(chart, analysis.two_step.k if measure == "pami" and mark_peak else None, truth, deepest)
    return chart


def _mark(chart: Chart, peak: int | None, truth: Truth | None, deepest: int) -> None:
    """The true k and k*, with labels above the plot that lean away from each other."""
    colour, true = METHOD_COLOURS["two_step"], truth.k if truth else None
    sides = ["center", "center"]
    if peak and true is not None and abs(peak - true) < deepest / 3:
        sides = ["right", "left"] if true <= peak else ["left", "right"]
    if true == 0:
        chart.label(
            "true k = 0",
            TRUTH,
            x=0,
            y=1,
            xref="paper",
            yref="paper",
            yanchor="bottom",
            xanchor="right",
        )
    elif true:
        chart.vertical(true, f"true k = {true}", TRUTH, side=sides[0])
    if peak:
        height = next(t for t in chart.traces if t["name"] == "This sequence")["y"][peak - 1]
        marker = {"symbol": "triangle-up", "size": 15}
        chart.line("k*", [peak], [height], colour, mode="markers", marker=marker, showlegend=False)
        chart.vertical(peak, f"<b>k* = {peak}</b>", colour, side=sides[1], dash="dot")
