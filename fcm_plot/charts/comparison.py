"""The orders side by side, and a few amounts as bars."""

import math
from collections.abc import Mapping

from fcm_core import Analysis
from fcm_core.selection.analysis import empirical_entropies
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.base import (
    CHANCE,
    DATA,
    LOOKS,
    METHOD_COLOURS,
    TRUTH,
    Chart,
    axis,
    long_form,
    plotted,
    whole_axis,
)
from fcm_plot.charts.named import Sequences, shared_order
from fcm_plot.text import notation, truths
from fcm_plot.text.escaping import in_chart

ORDER_AXIS = "Symbols of context (order k)"
_HEIGHT = 310
_FLATTENS = 5  # times the real cost's range, past which an axis leaves no valley to see
_PATTERNS = ("", "/", ".", "\\", "x", "-")


def posterior(analysis: Analysis, truth: Truth | None, named: Sequences = ()) -> Chart:
    """Of one analysis, or of each of the `named` sequences if they have names."""
    drawn, truth = _drawn(analysis, truth, named, METHOD_COLOURS["evidence"])
    chart = Chart(
        "posterior",
        "How probable each order is",
        whole_axis(ORDER_AXIS, 0, max(one.max_order for *_, one in drawn)),
        axis("Probability of the order", range=[0, 1.15], tickvals=[0, 0.5, 1], tickformat=".0%"),
        height=_HEIGHT,
        layout={"showlegend": len(drawn) > 1},
    )
    parts = []
    for place, (name, colour, _, one) in enumerate(drawn):
        shares = one.posterior
        parts.append((name, range(shares.size), shares))
        chart.traces.append(
            {
                "type": "bar",
                "name": in_chart(name),
                "y": plotted(shares),
                "text": [notation.percent(p, 0) if p >= 0.005 else "" for p in shares.tolist()],
                "textposition": "outside",
                "textangle": 0,
                "constraintext": "none",
                "marker": {"color": colour, "pattern": {"shape": _PATTERNS[place % 6]}},
                "hovertemplate": "k = %{x}: %{y:.2%}<extra></extra>",
            }
        )
    chart.numbers = long_form(("series", "k", "probability"), parts)
    if analysis.is_random and len(drawn) == 1:
        height = analysis.posterior[0] * 0.7
        chart.label("← no pattern", METHOD_COLOURS["evidence"], x=0.5, y=height, xanchor="left")
    _mark_true_order(chart, truth)
    return chart


def by_order(analysis: Analysis, truth: Truth | None, named: Sequences = ()) -> Chart:
    """Of one analysis, or of each of the `named` sequences if they have names.

    The first also has its empirical entropy.
    """
    drawn, truth = _drawn(analysis, truth, named, DATA)
    deepest = max(one.max_order for *_, one in drawn)
    chart = Chart(
        "best-by-order",
        "Each order at its best α",
        whole_axis(ORDER_AXIS, 0, deepest),
        axis("Bits per symbol"),
        height=_HEIGHT,
    )
    parts, is_named = [], bool(named and named[0].name)
    for name, colour, dash, one in drawn:
        best = one.by_order
        orders, costs = range(len(best)), [c.bps for c in best]
        parts.append((name, orders, [c.alpha for c in best], costs, empirical_entropies(one)))
        text = [f"{notation.model(c.k, c.alpha)}: {notation.fixed(c.bps)}" for c in best]
        more = {"mode": "lines+markers", "text": text, "hoverinfo": "text"}
        chart.line(in_chart(name) if is_named else "Real cost", orders, costs, colour, dash, **more)
    chart.numbers = long_form(("series", "k", "alpha", "bps", "empirical_entropy"), parts)
    _draw_entropy(chart, parts[0][0] if is_named else "", parts[0][-1].tolist())
    sizes = {len(one.alphabet) for *_, one in drawn}
    chart.blind_guessing(sizes)
    top = math.log2(max(sizes))
    span = top - min(chart.numbers["bps"])
    if all(one.is_random for *_, one in drawn):  # a close axis would magnify luck into a valley
        chart.y["range"] = [0, 1.2 * top]
    elif span and min(parts[0][-1]) < top - _FLATTENS * span:
        # The real cost's valley matters more than the entropy's tail.
        chart.y["range"] = [top - 3 * span, top + 0.5 * span]
    if truth and truth.k > 0.7 * deepest:  # out of the true order's way
        for label in chart.labels:
            label |= {"x": 0, "xanchor": "left"}
    if len(drawn) == 1 and (rate := truths.entropy_rate(truth)) is not None:
        chart.floor(rate)
        chart.labels[-1] |= {"x": 0, "xanchor": "left"}  # the entropy sinks below it on the right
    _mark_true_order(chart, truth)
    return chart


def _draw_entropy(chart: Chart, name: str, entropies: list[float]) -> None:
    text = [f"k = {k}, empirical entropy: {notation.fixed(h)}" for k, h in enumerate(entropies)]
    marker = {"symbol": "circle-open", "size": 6}
    more = {"mode": "lines+markers", "text": text, "hoverinfo": "text", "marker": marker}
    label = f"Empirical entropy of {in_chart(name)}" if name else "Empirical entropy"
    chart.line(label, range(len(entropies)), entropies, *LOOKS[-1], **more)


def _drawn(
    analysis: Analysis, truth: Truth | None, named: Sequences, colour: str
) -> tuple[list[tuple[str, str, str, Analysis]], Truth | None]:
    """Each curve's name, colour, dash and analysis, and the truth that holds for them all."""
    if named and named[0].name:
        return [(one.name, one.colour, one.dash, one.analysis) for one in named], shared_order(
            named
        )
    return [("This sequence", colour, "solid", analysis)], truth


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
