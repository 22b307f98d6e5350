"""The orders side by side, and a few amounts as bars."""

import math
from collections.abc import Mapping

from fcm_core import Analysis, Choice
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.base import (
    CHANCE,
    DATA,
    METHOD_COLOURS,
    PINNED,
    TRUTH,
    Chart,
    axis,
    long_form,
    plotted,
    whole_axis,
)
from fcm_plot.text import notation, truths


def posterior(analysis: Analysis, truth: Truth | None, pinned: Analysis | None = None) -> Chart:
    deepest = max(analysis.max_order, pinned.max_order if pinned else 0)
    chart = Chart(
        "posterior",
        "How probable each order is",
        whole_axis("Order k", 0, deepest),
        axis("Posterior probability", range=[0, 1.15], tickvals=[0, 0.5, 1], tickformat=".0%"),
        height=270,
        layout={"showlegend": pinned is not None},
    )
    parts = []
    for name, source, colour in (
        ("Pinned", pinned, PINNED),
        ("Now", analysis, METHOD_COLOURS["evidence"]),
    ):
        if source:
            shares = source.posterior
            parts.append((name, range(shares.size), shares))
            chart.traces.append(
                {
                    "type": "bar",
                    "name": name,
                    "y": plotted(shares),
                    "text": [notation.percent(p, 0) if p >= 0.005 else "" for p in shares.tolist()],
                    "textposition": "outside",
                    "textangle": 0,
                    "constraintext": "none",
                    "marker": {"color": colour, "pattern": {"shape": "/" * (source is pinned)}},
                    "hovertemplate": "k = %{x}: %{y:.2%}<extra></extra>",
                }
            )
    chart.numbers = long_form(("series", "k", "probability"), parts)
    if analysis.is_random:
        height = analysis.posterior[0] * 0.7
        chart.label("← no pattern", METHOD_COLOURS["evidence"], x=0.5, y=height, xanchor="left")
    _mark_true_order(chart, truth)
    return chart


def by_order(analysis: Analysis, truth: Truth | None, pinned: Analysis | None = None) -> Chart:
    deepest = max(analysis.max_order, pinned.max_order if pinned else 0)
    chart = Chart(
        "best-by-order",
        "Each order at its best α",
        whole_axis("Order k", 0, deepest),
        axis("Bits per symbol"),
        height=270,
        layout={"showlegend": pinned is not None},
    )
    parts = []
    for name, source, colour, dash in (
        ("Pinned", pinned, PINNED, "dash"),
        ("Now", analysis, DATA, "solid"),
    ):
        if source:
            best: tuple[Choice, ...] = source.by_order
            parts.append((name, range(len(best)), [c.alpha for c in best], [c.bps for c in best]))
            text = [f"{notation.model(c.k, c.alpha)}: {notation.fixed(c.bps)}" for c in best]
            more = {"mode": "lines+markers", "text": text, "hoverinfo": "text"}
            chart.line(name, parts[-1][1], parts[-1][3], colour, dash, **more)
    chart.numbers = long_form(("series", "k", "alpha", "bps"), parts)
    chart.horizontal(math.log2(len(analysis.alphabet)), "blind guessing")
    if analysis.is_random:  # an axis that fits the curve would magnify luck into a valley
        sizes = [len(source.alphabet) for source in (analysis, pinned) if source]
        chart.y["range"] = [0, 1.2 * math.log2(max(sizes))]
    if truth and truth.k > 0.7 * deepest:  # out of the true order's way
        chart.labels[-1] |= {"x": 0, "xanchor": "left"}
    chart.floor(truths.entropy_rate(truth))
    _mark_true_order(chart, truth)
    return chart


def _mark_true_order(chart: Chart, truth: Truth | None) -> None:
    if truth:
        place = truth.k / chart.x["range"][1] if truth.twist else 0.5  # its label is longer
        side = "left" if place < 0.1 else "right" if place > 0.8 else "center"
        chart.vertical(truth.k, truths.label(truth, f"k = {truth.k}"), TRUTH, side=side)
        chart.shapes[-1]["layer"] = "below"


def bars(
    name: str, title: str, unit: str, values: Mapping[str, float], texts: list[str], ours: list[str]
) -> Chart:
    """A few labelled amounts, top to bottom, in the colours `ours` and then in grey."""
    chart = Chart(
        name,
        title,
        axis(unit, range=[0, 1.4 * max(*values.values(), 1e-9)]),
        axis("", autorange="reversed"),
        height=90 + 30 * len(values),
        numbers={"what": list(values), unit.lower(): list(values.values())},
    )
    chart.traces.append(
        {
            "type": "bar",
            "orientation": "h",
            "y": list(values),
            "x": plotted(list(values.values())),
            "text": texts,
            "textposition": "outside",
            "hoverinfo": "skip",
            "marker": {"color": [*ours, *[CHANCE] * (len(values) - len(ours))]},
        }
    )
    return chart
