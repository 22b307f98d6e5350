"""The bitrate over (k, α) with each method's choice, and the orders side by side."""

import math

import numpy as np

from fcm_core import Analysis, Choice
from fcm_core.sequence import Truth
from fcm_ui import words
from fcm_ui.charts.base import (
    CHANCE,
    DATA,
    INK,
    METHOD_COLOURS,
    METHOD_MARKERS,
    PINNED,
    TRUTH,
    Chart,
    axis,
    long_form,
    plotted,
    whole_axis,
)

_PER_DECADE = 8
_VALLEY = [[0, "#FFFFFF"], [0.35, "#E3DFF6"], [0.7, "#A79CDB"], [1, "#54479E"]]
# Choices often coincide, so their outlines nest and their labels point different ways.
_MARKS = {
    "truth": (12, 0, 40),
    "evidence": (15, 58, -30),
    "two_step": (27, -58, -30),
    "grid": (21, -52, 26),
    "optimum": (24, 58, 26),
    "pinned": (12, 0, -44),
}


def surface(analysis: Analysis, truth: Truth | None, pinned: Analysis | None = None) -> Chart:
    marked = {name: (c.k, c.alpha) for name, c in analysis.choices().items()}
    if truth:
        marked["truth"] = (truth.k, truth.alpha)
    if pinned:
        marked["pinned"] = (pinned.evidence.k, pinned.evidence.alpha)
    finite = [math.log10(alpha) for _, alpha in marked.values() if alpha and 1e-9 < alpha < 1e9]
    low, high = math.floor(min([-2.5, *finite]) - 0.1), math.ceil(max([1.5, *finite]) + 0.1)
    # The columns just past each end are α = 0 and α = ∞.
    powers = np.arange(low * _PER_DECADE - 1, high * _PER_DECADE + 2) / _PER_DECADE
    alphas = np.array([0, *10 ** powers[1:-1], math.inf])
    ticks = list(range(low + 1, high))
    orders = list(range(analysis.max_order + 1))
    bps = analysis.surface(alphas)
    edge = 0.5 / _PER_DECADE
    chart = Chart(
        "surface",
        "The bitrate of every (k, α): the valley is light",
        axis(
            "α (log scale)",
            range=[powers[0] - edge, powers[-1] + edge],
            tickvals=[powers[0], *ticks, powers[-1]],
            ticktext=["0", *(f"{10.0**power:g}" for power in ticks), "∞"],
            showgrid=False,
        ),
        whole_axis("Order k", 0, analysis.max_order) | {"showgrid": False},
        height=390,
        numbers=long_form(("k", "alpha", "bps"), [(k, alphas, bps[k]) for k in orders]),
    )
    chart.y["range"] = [-0.5, analysis.max_order + 0.5]
    chart.traces.append(_heatmap(powers, alphas, bps, analysis.optimum.bps))
    box = {"x0": -2, "x1": 0, "y0": 0.55, "y1": analysis.max_order + 0.45}
    line = {"color": METHOD_COLOURS["grid"], "width": 1.5, "dash": "dot"}
    chart.shapes.append({"type": "rect", "line": line, **box})
    for name, (k, alpha) in marked.items():
        power = 0 if alpha is None else math.log10(alpha) if alpha else -math.inf
        if k <= analysis.max_order:
            _mark(chart, name, min(max(power, powers[0]), powers[-1]), k, words.model(k, alpha))
    return chart


def _heatmap(powers: np.ndarray, alphas: np.ndarray, bps: np.ndarray, best: float) -> dict:
    """Coloured by the logarithm of the excess, which spreads out the floor of the valley."""
    excess = np.maximum(bps - best, 0)
    top = max(float(np.percentile(excess[np.isfinite(excess)], 90)), 1e-6)
    floor = top / 300
    ticks = [0.0, *(10.0**p for p in range(-8, 2) if 2 * floor < 10.0**p <= top)]
    return {
        "type": "heatmap",
        "x": powers.tolist(),
        "z": np.log10(np.minimum(excess, top) + floor).round(3).tolist(),
        "text": [
            [
                f"α = {words.number(a)}: {words.fixed(v)}"
                for a, v in zip(alphas.tolist(), row, strict=True)
            ]
            for row in bps.tolist()
        ],
        "hovertemplate": "k = %{y}, %{text} bits a symbol<extra></extra>",
        "colorscale": _VALLEY,
        "zmin": math.log10(floor),
        "zmax": math.log10(top + floor),
        "colorbar": {
            "title": {"text": "Excess bits per symbol", "side": "right"},
            "tickvals": [math.log10(tick + floor) for tick in ticks],
            "ticktext": [f"{tick:g}" for tick in ticks],
            "thickness": 12,
            "outlinewidth": 0,
            "xpad": 4,
        },
    }


def _mark(chart: Chart, name: str, x: float, k: int, hover: str) -> None:
    size, across, down = _MARKS[name]
    colour = {"truth": TRUTH, "pinned": PINNED, **METHOD_COLOURS}[name]
    symbol = {"truth": "star", "pinned": "x"}.get(name) or METHOD_MARKERS[name] + "-open"
    label = words.METHOD_NAMES.get(name, name.capitalize())
    marker = {"symbol": symbol, "size": size, "color": colour, "line": {"width": 2.5 * (size > 12)}}
    more = {"showlegend": False, "cliponaxis": False, "hovertemplate": hover}
    chart.line(label, [x], [k], colour, mode="markers", marker=marker, **more)
    # Near an edge, labels turn inwards and stack.
    (left, right), top = chart.x["range"], chart.y["range"][1]
    if (x - left) / (right - left) < 0.2 or (right - x) / (right - left) < 0.2:
        across = int(
            math.copysign(abs(across) * (2.4 if across < 0 else 1) or 30, left + right - 2 * x)
        )
    if not 0.13 < (k + 0.5) / (top + 0.5) < 0.87:
        down = int(math.copysign(abs(down) + (34 if down > 0 else 0), k - top / 2))
    arrow = {
        "showarrow": True,
        "ax": across,
        "ay": down,
        "arrowcolor": colour,
        "standoff": size / 2,
    }
    plate = {"bgcolor": "rgba(255,255,255,0.9)", "bordercolor": colour, "borderwidth": 1.5}
    chart.label(label, INK, x=x, y=k, arrowwidth=1.5, **arrow, **plate)


def posterior(analysis: Analysis, truth: Truth | None, pinned: Analysis | None = None) -> Chart:
    deepest = max(analysis.max_order, pinned.max_order if pinned else 0)
    chart = Chart(
        "posterior",
        "How probable each order is",
        whole_axis("Order k", 0, deepest),
        axis("Posterior probability", range=[0, 1.25], tickvals=[0, 0.5, 1], tickformat=".0%"),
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
                    "text": [words.percent(p, 0) if p >= 0.005 else "" for p in shares.tolist()],
                    "textposition": "outside",
                    "marker": {"color": colour, "pattern": {"shape": "/" * (source is pinned)}},
                    "hovertemplate": "k = %{x}: %{y:.2%}<extra></extra>",
                }
            )
    chart.numbers = long_form(("series", "k", "probability"), parts)
    _mark_true_order(chart, truth, deepest)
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
            text = [f"{words.model(c.k, c.alpha)}: {words.fixed(c.bps)}" for c in best]
            more = {"mode": "lines+markers", "text": text, "hoverinfo": "text"}
            chart.line(name, parts[-1][1], parts[-1][3], colour, dash, **more)
    chart.numbers = long_form(("series", "k", "alpha", "bps"), parts)
    chart.horizontal(math.log2(len(analysis.alphabet)), "blind guessing")
    _mark_true_order(chart, truth, deepest, level=0.3)
    return chart


def _mark_true_order(chart: Chart, truth: Truth | None, deepest: int, level: float = 1.0) -> None:
    if truth and truth.k <= deepest:
        inward = "left" if truth.k <= deepest / 2 else "right"
        chart.vertical(truth.k, f"true k = {truth.k}", TRUTH, level, inward)


def bars(
    name: str, title: str, unit: str, values: dict[str, float], texts: list[str], ours: list[str]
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
