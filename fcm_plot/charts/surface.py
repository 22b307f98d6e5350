"""The bitrate over (k, α), with each method's choice on it."""

import math
from dataclasses import dataclass

import numpy as np

from fcm_core import Analysis, Choice
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.base import (
    METHOD_COLOURS,
    TRUTH,
    Chart,
    Spec,
    axis,
    long_form,
    whole_axis,
)
from fcm_plot.charts.likelihood import ALPHA_AXIS
from fcm_plot.charts.named import Sequences
from fcm_plot.text import notation
from fcm_plot.text.agreement import agreeing
from fcm_plot.text.escaping import in_chart

_PER_DECADE = 8
_VALLEY = [[0, "#FFFFFF"], [0.35, "#E3DFF6"], [0.7, "#A79CDB"], [1, "#54479E"]]
# Choices often coincide, so their outlines nest: (size, marker, colour).
_MARKS = {
    "two_step": (30, "triangle-up-open", METHOD_COLOURS["two_step"]),
    "grid": (22, "square-open", METHOD_COLOURS["grid"]),
    "evidence": (18, "circle-open", METHOD_COLOURS["evidence"]),
    "optimum": (24, "diamond-open", METHOD_COLOURS["optimum"]),
    "truth": (12, "star", TRUTH),
    "underneath": (12, "star", TRUTH),
}


@dataclass(frozen=True)
class Scale:
    """The powers of ten that α runs between, and the excess that gets the darkest colour."""

    low: int
    high: int
    top: float


def scale_for(analysis: Analysis, truth: Truth | None) -> Scale:
    alphas = (alpha for _, alpha in _marked(analysis, truth).values())
    finite = [math.log10(alpha) for alpha in alphas if alpha and 1e-9 < alpha < 1e9]
    low, high = math.floor(min([-2.5, *finite]) - 0.1), math.ceil(max([1.5, *finite]) + 0.1)
    excess = analysis.surface(np.logspace(low, high, 12)) - _floor(analysis)
    top = max(float(np.percentile(excess, 90)), 1e-6)
    return Scale(low, high, 2.0 ** round(math.log2(top)))  # rounded, so that it seldom changes


def surface(
    analysis: Analysis,
    truth: Truth | None,
    others: Sequences = (),
    scale: Scale | None = None,
    merges: bool = False,
) -> Chart:
    """Each of the `others` has a cross at the evidence's choice for it.

    If it `merges`, methods that agree share one mark.
    """
    scale = scale or scale_for(analysis, truth)
    low, high = scale.low, scale.high
    # The columns just past each end are α = 0 and α = ∞.
    powers = np.arange(low * _PER_DECADE - 1, high * _PER_DECADE + 2) / _PER_DECADE
    alphas = np.array([0, *10 ** powers[1:-1], math.inf])
    every = 1 if high - low <= 7 else 2  # more would crowd
    ticks = [power for power in range(low + 1, high) if power % every == 0]
    orders = list(range(analysis.max_order + 1))
    bps = analysis.surface(alphas)
    edge = 0.5 / _PER_DECADE
    chart = Chart(
        "surface",
        "Bits at every k and α: "
        + ("nothing beats blind guessing" if analysis.is_random else "lighter is better"),
        axis(
            ALPHA_AXIS,
            range=[powers[0] - edge, powers[-1] + edge],
            tickvals=[powers[0], *ticks, powers[-1]],
            ticktext=["0", *(notation.number(10.0**power) for power in ticks), "∞"],
            showgrid=False,
        ),
        whole_axis("Order k", 0, analysis.max_order) | {"showgrid": False},
        height=410,
        numbers=long_form(("k", "alpha", "bps"), [(k, alphas, bps[k]) for k in orders]),
    )
    chart.y["range"] = [-0.5, analysis.max_order + 0.5]
    chart.traces.append(_heatmap(powers, alphas, bps, _floor(analysis), scale.top))
    box = {"x0": -2, "x1": 0, "y0": 0.55, "y1": analysis.max_order + 0.45}
    line = {"color": METHOD_COLOURS["grid"], "width": 1.5, "dash": "dot"}
    chart.shapes.append({"type": "rect", "line": line, **box})
    above = {"x": -1, "y": 1, "yref": "paper", "yanchor": "bottom"}
    chart.label("the grid's range", METHOD_COLOURS["grid"], **above)
    if truth and truth.table:  # it has an order, but no α
        chart.horizontal(truth.k, f"true k = {truth.k}", TRUTH)
        chart.labels[-1] |= {"x": 0.96, "bgcolor": "rgba(255,255,255,0.85)"}
    models = _marked(analysis, truth)
    labels = {name: notation.METHOD_NAMES.get(name, name.capitalize()) for name in models}
    for label, group in agreeing(analysis).items() if merges else ():
        kept = "evidence" if "evidence" in group else group[0]
        labels = {name: text for name, text in labels.items() if name == kept or name not in group}
        labels[kept] = label
    marks = [(label, *models[name], *_MARKS[name]) for name, label in labels.items()]
    for one in others:
        best = one.analysis.evidence
        marks.append((in_chart(one.label("evidence")), best.k, best.alpha, 12, "x", one.colour))
    for label, k, alpha, size, symbol, colour in marks:
        if alpha in (0, math.inf):
            power = powers[-1] if alpha else powers[0]
        else:
            power = 0 if alpha is None else min(max(math.log10(alpha), low), high)
        if k <= analysis.max_order:
            marker = {"symbol": symbol, "size": size, "line": {"width": 2.5 if size > 12 else 0.0}}
            more = {"mode": "markers", "cliponaxis": False, "marker": marker}
            chart.line(label, [power], [k], colour, hovertemplate=notation.model(k, alpha), **more)
    return chart


def _marked(analysis: Analysis, truth: Truth | None) -> dict[str, tuple[int, float | None]]:
    marks: dict[str, Truth | Choice | None] = {**analysis.choices()}
    if truth and not truth.table:
        marks["underneath" if truth.twist else "truth"] = truth
    return {name: (mark.k, mark.alpha) for name, mark in marks.items() if mark}


def _floor(analysis: Analysis) -> float:
    return math.log2(len(analysis.alphabet)) if analysis.is_random else analysis.optimum.bps


def _heatmap(
    powers: np.ndarray, alphas: np.ndarray, bps: np.ndarray, best: float, top: float
) -> Spec:
    """Coloured by the logarithm of the excess, which spreads out the floor of the valley."""
    excess = np.maximum(bps - best, 0)
    heads = [f"α = {notation.number(alpha)}: " for alpha in alphas.tolist()]
    floor = top / 300
    ticks = [0.0, *(10.0**p for p in range(-8, 2) if 2 * floor < 10.0**p <= top)]
    return {
        "type": "heatmap",
        "x": powers.tolist(),
        "z": np.log10(np.minimum(excess, top) + floor).round(3).tolist(),
        "text": [
            [head + notation.fixed(value) for head, value in zip(heads, row, strict=True)]
            for row in bps.tolist()
        ],
        "hovertemplate": "k = %{y}, %{text} bits a symbol<extra></extra>",
        "colorscale": _VALLEY,
        "zmin": math.log10(floor),
        "zmax": math.log10(top + floor),
        "colorbar": {
            "title": {
                "text": "Bits per symbol above the best",
                "side": "right",
                "font": {"size": 13},
            },
            "tickvals": [math.log10(tick + floor) for tick in ticks],
            "ticktext": [f"{tick:g}" for tick in ticks],
            "thickness": 12,
            "outlinewidth": 0,
            "xpad": 4,
        },
    }
