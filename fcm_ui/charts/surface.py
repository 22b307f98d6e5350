"""The bitrate over (k, α), with each method's choice on it."""

import math

import numpy as np

from fcm_core import Analysis
from fcm_core.origin import Truth
from fcm_ui.charts.base import (
    CHANCE,
    INK,
    METHOD_COLOURS,
    PINNED,
    TRUTH,
    Chart,
    axis,
    long_form,
    whole_axis,
)
from fcm_ui.text import notation

_PER_DECADE = 8
_VALLEY = [[0, "#FFFFFF"], [0.35, "#E3DFF6"], [0.7, "#A79CDB"], [1, "#54479E"]]
# Choices often coincide, so their outlines nest: (size, marker, its sign in a label, colour).
_MARKS = {
    "truth": (12, "star", "★", TRUTH),
    "two_step": (30, "triangle-up-open", "△", METHOD_COLOURS["two_step"]),
    "grid": (22, "square-open", "□", METHOD_COLOURS["grid"]),
    "evidence": (15, "circle-open", "○", METHOD_COLOURS["evidence"]),
    "optimum": (24, "diamond-open", "◇", METHOD_COLOURS["optimum"]),
    "pinned": (12, "x", "✕", PINNED),
}
_PLOT_PIXELS = (420, 300)  # roughly, which is enough to keep the labels apart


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
        "Bitrate by (k, α): "
        + ("nothing beats blind guessing" if analysis.is_random else "the valley is light"),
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
    floor = math.log2(len(analysis.alphabet)) if analysis.is_random else analysis.optimum.bps
    chart.traces.append(_heatmap(powers, alphas, bps, floor))
    box = {"x0": -2, "x1": 0, "y0": 0.55, "y1": analysis.max_order + 0.45}
    line = {"color": METHOD_COLOURS["grid"], "width": 1.5, "dash": "dot"}
    chart.shapes.append({"type": "rect", "line": line, **box})
    points = {}
    for name, (k, alpha) in marked.items():
        power = 0 if alpha is None else math.log10(alpha) if alpha else -math.inf
        if k <= analysis.max_order:
            points[name] = (min(max(power, powers[0]), powers[-1]), k)
            size, symbol, _, colour = _MARKS[name]
            marker = {"symbol": symbol, "size": size, "line": {"width": 2.5 * (size > 12)}}
            more = {
                "showlegend": False,
                "cliponaxis": False,
                "hovertemplate": notation.model(k, alpha),
            }
            chart.line(
                _name(name), points[name][:1], [k], colour, mode="markers", marker=marker, **more
            )
    _label(chart, points)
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
                f"α = {notation.number(a)}: {notation.fixed(v)}"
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


def _name(mark: str) -> str:
    return notation.METHOD_NAMES.get(mark, mark.capitalize())


def _label(chart: Chart, points: dict[str, tuple[float, int]]) -> None:
    """One label for each group of marks, wherever it has the most room."""
    ranges = np.array([chart.x["range"], chart.y["range"]])
    scale = np.array(_PLOT_PIXELS) / (ranges[:, 1] - ranges[:, 0])
    pixels = {name: (point - ranges[:, 0]) * scale for name, point in points.items()}
    groups: dict[str, list[str]] = {}
    for name in points:
        near = (first for first in groups if abs(pixels[first] - pixels[name]).max() < 12)
        groups.setdefault(next(near, name), []).append(name)
    taken = [(pixels[first], np.array([14, 14])) for first in groups]
    for first, names in groups.items():
        half = np.array([46, 4 + 9 * len(names)])

        def room(
            offset: np.ndarray, at: np.ndarray = pixels[first], half: np.ndarray = half
        ) -> float:
            centre = at + offset
            inside = min(*(centre - half), *(_PLOT_PIXELS - centre - half))
            return min(inside + 8, 8, *((abs(centre - c) - half - h).max() for c, h in taken))

        ways = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)]
        offset = max(((half + gap) * way for gap in (28, 60) for way in ways), key=room)
        taken.append((pixels[first] + offset, half))
        lines = (
            f'<span style="color:{_MARKS[n][3]}"><b>{_MARKS[n][2]}</b></span> {_name(n)}'
            for n in names
        )
        chart.label(
            "<br>".join(lines),
            INK,
            x=points[first][0],
            y=points[first][1],
            showarrow=True,
            ax=int(offset[0]),
            ay=-int(offset[1]),
            arrowcolor=INK,
            arrowwidth=1,
            standoff=12,
            align="left",
            bgcolor="rgba(255,255,255,0.9)",
            bordercolor=CHANCE,
        )
