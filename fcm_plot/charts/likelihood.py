"""The likelihood of α on a log axis, its mirror image the bitrate, and how it sharpens."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fcm_core.selection.likelihood import INTERVAL_DROP
from fcm_core.sequences.origin import Truth
from fcm_plot.charts.base import (
    CHANCE,
    DATA,
    METHOD_COLOURS,
    TRUTH,
    Chart,
    axis,
    log_axis,
    long_form,
    plotted,
    tint,
)
from fcm_plot.charts.curves import Curve
from fcm_plot.charts.named import NamedSequence, Sequences, spare_looks
from fcm_plot.text import notation, truths
from fcm_plot.text.escaping import in_chart

ALPHA_AXIS = "Smoothing α (log scale)"
_DROP = "Likelihood below its peak (nats)"
_USUAL = "Usual α: Jeffreys ½, Laplace 1"
_HEADROOM = 0.13  # of the curves' span, above the peaks, where no curve can cross the truth's label


@dataclass(frozen=True, eq=False)
class Named:
    name: str
    colour: str
    dash: str
    curve: Curve
    is_main: bool = False  # of a named sequence


def main_method(one: NamedSequence) -> str:
    """Whose order the page is about: the paper's rule where there is a truth to test it on."""
    return "two_step" if one.truth and not one.analysis.is_random else "evidence"


def named_curves(sequences: Sequences, extra_orders: Iterable[int] = ()) -> list[Named]:
    """Each sequence's main curve. Then the first one's at other orders."""
    first = sequences[0]
    if first.name:
        curves = [at_order(one, getattr(one.analysis, main_method(one)).k) for one in sequences]
    else:
        curves = [Named(*look, first.curve(k)) for k, look in _telling_orders(first).items()]
    drawn = [curves[0].curve.fit.k] if first.name else [one.curve.fit.k for one in curves]
    others = [k for k in dict.fromkeys(extra_orders) if k not in drawn]
    return curves + [
        Named(f"{first.name}, at order {k}" if first.name else f"k = {k}", *look, first.curve(k))
        for k, look in zip(others, spare_looks(), strict=False)
    ]


def at_order(one: NamedSequence, k: int) -> Named:
    return Named(f"{one.name}, at order {k}", one.colour, one.dash, one.curve(k), True)


def _telling_orders(one: NamedSequence) -> dict[int, tuple[str, str, str]]:
    """A name, a colour and a dash for the main method's order, then for k* and the true k."""
    peak, best, truth = one.analysis.two_step.k, one.analysis.evidence.k, one.truth
    styles = {peak: (f"pami's peak: k* = {peak}", METHOD_COLOURS["two_step"], "solid")}
    if main_method(one) == "evidence":
        name = f"Evidence{' and two-step' if best == peak else ''}: k = {best}"
        rule = {peak: (f"Two-step: k* = {peak}", METHOD_COLOURS["two_step"], "dash")}
        styles = {best: (name, METHOD_COLOURS["evidence"], "solid")}
        styles |= rule if peak != best else {}
    if truth and truth.k in styles:
        name, *look = styles[truth.k]
        styles[truth.k] = (f"{name}, the {truths.label(truth, 'k')}", look[0], look[1])
    elif truth:
        styles[truth.k] = (truths.name(truth, f"k = {truth.k}"), TRUTH, "dash")
    return styles


def levelled(curves: list[Named], truth: Truth | None, compact: bool = False) -> Chart:
    """Each curve less its own peak, since the peaks of different orders lie far apart."""
    chart = _chart("likelihood", "The likelihood of α", _DROP, "drop", curves, truth)
    depths = [_depth(one.curve) for one in curves]
    depth = max(math.sqrt(min(depths) * max(depths)), 6.0)
    chart.y["range"] = [-depth, _HEADROOM * depth]
    if compact:  # a narrow chart has no room for the usual priors or for every tick
        chart.shapes = [one for one in chart.shapes if one["line"]["color"] != CHANCE]
        chart.x |= {name: chart.x[name][1::2] for name in ("tickvals", "ticktext")}
        for one in chart.labels:
            if one.get("yanchor") == "bottom" and len(_marked(curves)) == 1:
                one |= {"x": 0.5, "xref": "paper", "xanchor": "center"}
    return chart


def absolute(curves: list[Named], truth: Truth | None) -> Chart:
    unit = "Log-likelihood ℓ (nats)"
    chart = _chart("log-likelihood", "The likelihood of α", unit, "log_likelihood", curves, truth)
    _leave_headroom(chart, "log_likelihood")
    for shape in chart.shapes:  # the bitrate's legend, beside it, names the usual choices
        shape.pop("showlegend", None)
    return chart


def mirrored(curves: list[Named], truth: Truth | None, passes: dict[float, float]) -> Chart:
    chart = _chart("bitrate", "The bitrate", "Bits per symbol", "bitrate", curves, truth)
    _leave_headroom(chart, "bitrate")
    for trace in chart.traces:  # the likelihood's legend, beside it, names the curves
        trace["showlegend"] = False
    chart.floor(truths.entropy_rate(truth))
    marker = {
        "symbol": "square-open",
        "size": 11,
        "color": METHOD_COLOURS["grid"],
        "line": {"width": 2},
    }
    name, alphas, values = "Real passes", list(passes), list(passes.values())
    chart.line(name, alphas, values, METHOD_COLOURS["grid"], mode="markers", marker=marker)
    for column, more in zip(
        chart.numbers.values(), ([name] * len(passes), alphas, values), strict=True
    ):
        column += more  # type: ignore[operator]
    return chart


def sharpening(curves: list[Curve], truth: Truth | None) -> Chart:
    k, peak = curves[-1].fit.k, curves[-1].fit.alpha
    low, high = _range(curves, truth)
    if peak and math.isfinite(peak):
        low, high = peak / 30, peak * 30
    chart = Chart(
        "sharpening",
        f"The curve at k = {k} sharpens as more is read",
        log_axis(ALPHA_AXIS, low, high),
        axis("Below the peak (nats)", range=[-10, 1.4]),
    )
    parts = []
    for age, one in enumerate(reversed(curves)):
        name, alphas = notation.counted(one.counts.length, "symbol"), _alphas(one, low, high)
        parts.append((name, alphas, one.drop(alphas)))
        dash = ("solid", "dash", "dashdot", "dot")[age]
        chart.line(*parts[-1], tint(DATA, 1 - 0.15 * age), dash, legendrank=9 - age)
    chart.numbers = long_form(("read", "alpha", "drop"), parts)
    chart.horizontal(-INTERVAL_DROP, "")  # named in the legend, since wide curves cross it anywhere
    chart.shapes[-1] |= {"name": "Above this: the 95% interval", "showlegend": True}
    _mark_truth(chart, truth, low, high)
    return chart


def _chart(
    name: str, title: str, unit: str, quantity: str, curves: list[Named], truth: Truth | None
) -> Chart:
    low, high = _range([one.curve for one in curves], truth)
    chart = Chart(
        name, title, log_axis(ALPHA_AXIS, low, high), axis(unit, tickformat=",~r"), height=380
    )
    parts, marked = [], _marked(curves)
    for one in curves:
        alphas, fit = _alphas(one.curve, low, high), one.curve.fit
        parts.append((one.name, alphas, getattr(one.curve, quantity)(alphas)))
        hover = "α = %{x:.3g}: %{y:,.6~g}"
        chart.line(in_chart(one.name), *parts[-1][1:], one.colour, one.dash, hovertemplate=hover)
        if fit.alpha is not None:
            at = min(max(fit.alpha, low), high)
            height = plotted(getattr(one.curve, quantity)(np.array([at])))
            dot = {
                "mode": "markers",
                "marker": {"size": 9},
                "cliponaxis": False,
                "showlegend": False,
            }
            chart.line(
                f"α* = {notation.alpha(fit.alpha)}",
                [at],
                height,
                one.colour,
                hoverinfo="name",
                **dot,
            )
            if one in marked:
                _mark_best(chart, one, at, (low, high), len(marked) > 1)
    chart.numbers = long_form(("curve", "alpha", quantity), parts)
    if curves[0].curve.fit.alpha is None:
        chart.message(f"Flat at k = {curves[0].curve.fit.k}: α is not identified.")
    for usual in (0.5, 1):
        chart.vertical(usual, "", CHANCE, dash="dot")
        chart.shapes[-1]["line"]["width"] = 1
        chart.shapes[-1] |= {"name": _USUAL, "showlegend": usual == 1}
    _mark_truth(chart, truth, low, high)
    hanging = [label for label in chart.labels if label.get("yanchor") == "top"]
    if len(hanging) == 2:  # they lean away from each other
        lower, higher = sorted(hanging, key=lambda label: label["x"])
        lower["xanchor"], higher["xanchor"] = "right", "left"
    return chart


def _leave_headroom(chart: Chart, quantity: str) -> None:
    """On an axis that fits itself to the curves."""
    values = [value for value in chart.numbers[quantity] if math.isfinite(value)]
    if values and (span := max(values) - min(values)):
        chart.y["autorangeoptions"] = {"include": plotted([max(values) + _HEADROOM * span])}


def _marked(curves: list[Named]) -> list[Named]:
    """Those whose peak gets a label and a band. More than two would hide the curves."""
    main = [one for one in curves if one.is_main] or curves[:1]
    return main if len(main) <= 2 else []


def _mark_best(
    chart: Chart, one: Named, at: float, ends: tuple[float, float], is_one_of_two: bool
) -> None:
    fit = one.curve.fit
    band = {"x0": max(fit.low, ends[0]), "x1": min(fit.high, ends[1]), "y0": 0, "y1": 1}
    edge = {"width": 1, "color": tint(one.colour, 0.3)}
    fill = {"fillcolor": tint(one.colour, 0.15), "line": edge, "layer": "below"}
    chart.shapes.append({"type": "rect", "yref": "paper", **band, **fill})
    share = math.log(at / ends[0]) / math.log(ends[1] / ends[0])
    text = f"<b>α* = {notation.alpha(fit.alpha)}</b>"
    side = "left" if share < 0.25 else "right" if share > 0.75 else "center"
    place = {"x": math.log10(at), "y": 1, "yref": "paper", "xanchor": side, "yanchor": "bottom"}
    near = 0.3 * math.log10(ends[1] / ends[0])
    if not is_one_of_two:
        text += f" (95%: {notation.interval(fit)})"
    elif any(abs(mark["x"] - math.log10(at)) < near for mark in chart.labels):
        # With no room above the chart, it hangs in the headroom.
        place |= {"xanchor": "right" if side == "right" else "left", "yanchor": "top"}
    chart.label(text, one.colour, **place)


def _mark_truth(chart: Chart, truth: Truth | None, low: float, high: float) -> None:
    """Its label hangs from the top, in the headroom, and leans away from the usual choices."""
    if truth and truth.alpha is not None:
        at = min(max(truth.alpha, low), high)
        text = truths.label(truth, f"α = {notation.number(truth.alpha)}")
        text = text if at == truth.alpha else f"← {text}" if at == low else f"{text} →"
        is_near_left = math.log(at / low) < 0.3 * math.log(high / low)
        text, side = (f" {text}", "left") if is_near_left else (f"{text} ", "right")
        chart.vertical(at, text, TRUTH, side=side)
        chart.labels[-1]["yanchor"] = "top"


def _range(curves: list[Curve], truth: Truth | None) -> tuple[float, float]:
    marks = [one.fit.alpha for one in curves] + [truth.alpha if truth else None]
    marks += [one.fit.high for one in curves if one.fit.alpha == 0]
    marks += [one.fit.low for one in curves if one.fit.alpha == math.inf]
    finite = [mark for mark in marks if mark and 1e-9 < mark < 1e9]
    return min([0.01, *finite]) / 10, max([3, *finite]) * 10


def _alphas(one: Curve, low: float, high: float) -> np.ndarray:
    """Even steps, and finer ones at the peak, which can be narrower than a step."""
    alphas, fit = np.geomspace(low, high, 90), one.fit
    if fit.alpha and fit.low > 0 and math.isfinite(fit.high):
        near = fit.alpha * (fit.high / fit.low) ** np.linspace(-1.5, 1.5, 31)
        alphas = np.sort(np.concatenate((alphas, near[(low < near) & (near < high)])))
    return alphas


def _depth(one: Curve) -> float:
    """How far the curve falls within a factor of ten of its peak."""
    fit = one.fit
    centre = (
        fit.high * 30 if fit.alpha == 0 else fit.low / 10 if fit.alpha == math.inf else fit.alpha
    )
    if not centre or math.isinf(centre):
        return 6.0
    return max(-float(one.drop(np.array([centre / 10, centre * 10])).min()), 6.0)
