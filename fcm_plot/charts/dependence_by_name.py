"""pami, ν and κ of several named sequences: on one chart, or each in a panel."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fcm_core import Analysis
from fcm_core.measures.dependence import peak_lag
from fcm_core.measures.significance import Chance
from fcm_core.sequences.origin import Truth
from fcm_plot.charts import dependence
from fcm_plot.charts.base import CHANCE, DATA, METHOD_COLOURS, TRUTH, Chart, long_form
from fcm_plot.charts.dependence import LIMIT, Numbers, by_lag
from fcm_plot.charts.named import NamedSequence, Sequences, shared_order
from fcm_plot.charts.panels import panels
from fcm_plot.text import truths
from fcm_plot.text.escaping import in_chart


def overlaid(
    measure: str, sequences: Sequences, shuffled: Analysis | None = None, mark_order: bool = True
) -> Chart:
    """Each sequence's curve, boxes and limits in its own colour. `shuffled` is for a lone one."""
    if len(sequences) == 1:
        return _alone(measure, sequences[0], shuffled=shuffled, mark_order=mark_order)
    deepest = max(one.analysis.max_order for one in sequences)
    chart = dependence.lag_chart(measure, deepest)
    parts: Numbers = []
    room = 0.8 / len(sequences)  # of a lag's width, for each one's box
    for place, one in enumerate(sequences):
        name = one.label("exact")
        parts += dependence.add_exact(chart, name, one.colour, measure, one.truth, deepest)
        for boxes in one.boxes:
            own, shift = replace(boxes, colour=one.colour), (place + 0.5) * room - 0.4
            style = {"showlegend": False, "width": 0.8 * room, "xhoverformat": ".0f"}
            parts += dependence.add_boxes(chart, one.label(own.name), measure, own, shift, **style)
    for one in sequences:
        parts += _add_own_curve(chart, measure, one)
    if any(name.endswith(LIMIT) for name, *_ in parts):
        chart.line("5% limits of chance", [np.nan], [np.nan], CHANCE, "dot")
        chart.traces[-1]["line"]["width"] = 1
    if kinds := list(dict.fromkeys(boxes.name for one in sequences for boxes in one.boxes)):
        key = {"mode": "markers", "marker": {"symbol": "square-open", "size": 11}}
        name = f"Boxes: {' and '.join(kinds)}"
        chart.line(name, [np.nan], [np.nan], CHANCE, showlegend=measure == "pami", **key)
    _mark_lags(chart, measure, sequences, shared_order(sequences) if mark_order else None)
    chart.numbers = long_form(("series", "lag", measure), parts)
    return chart


def in_panels(measure: str, sequences: Sequences, columns: int) -> Chart:
    """The boxes are the point here, so each sequence's own curve is thin."""
    charts = []
    for one in sequences:
        boxes = tuple(replace(some, colour=DATA) for some in one.boxes)
        chart = _alone(measure, replace(one, name="One draw", boxes=boxes), mark_peak=False)
        for trace in chart.traces:
            if trace["name"] == "One draw":
                trace["marker"]["size"], trace["line"]["width"] = 4, 1
                trace["line"]["color"] = CHANCE if boxes else DATA
        if measure == "pami" and boxes and one.truth:
            medians = boxes[0].medians(measure)
            dependence.add_choice(
                chart, (peak_lag(medians), "The median's peak", "two_step"), medians
            )
            chart.traces[-1] |= {"showlegend": True, "cliponaxis": False}
            chart.traces[-1]["marker"]["size"] = 11
        if len(sequences) > columns and one.truth and chart.shapes:  # rows leave no room for labels
            chart.labels = [label for label in chart.labels if label["font"]["color"] != TRUTH]
            chart.line(truths.order(one.truth).capitalize(), [np.nan], [np.nan], TRUTH, "dash")
        charts.append(chart)
    return panels(charts, [one.name for one in sequences], columns)


def is_false_peak(analysis: Analysis, chance: Chance, truth: Truth | None) -> bool:
    """Whether chance alone gives half of pami's peak or more, at a lag that is not the true k."""
    peak = analysis.two_step.k
    is_chance = bool(0 < analysis.pami[peak - 1] <= 2 * chance.pami_mean[peak - 1])
    return is_chance and not (truth and truth.k == peak)


def telling_shuffle(one: NamedSequence, shuffled: Callable[[], Analysis]) -> Analysis | None:
    """The shuffled sequence where it makes a point: with no pattern, it has the same peak."""
    analysis, peak = one.analysis, one.analysis.two_step.k
    if not analysis.is_random:
        if one.truth and one.truth.k == peak:
            return None
        if one.chance and not is_false_peak(analysis, one.chance, one.truth):
            return None
    found, height = shuffled(), analysis.pami[peak - 1]
    is_alike = 0 < height / 2 <= found.pami[peak - 1] and found.pami.max() <= 2 * height
    return found if is_alike else None


def _alone(
    measure: str,
    one: NamedSequence,
    shuffled: Analysis | None = None,
    mark_peak: bool = True,
    mark_order: bool = True,
) -> Chart:
    return by_lag(
        measure,
        one.analysis,
        name=one.name,
        truth=one.truth,
        shuffled=shuffled,
        chance=one.chance,
        limits=one.limits,
        boxes=one.boxes,
        mark_peak=mark_peak,
        mark_order=mark_order,
    )


def _add_own_curve(chart: Chart, measure: str, one: NamedSequence) -> Numbers:
    values = dependence.curve_of(measure, one.analysis, one.chance)
    if values is None:
        return []
    parts: Numbers = []
    for end in dependence.limits_of(measure, one.chance, one.limits):
        parts.append((one.label(LIMIT), range(1, end.size + 1), end))
        style = {"showlegend": False, "yhoverformat": ".3g"}
        chart.line(in_chart(parts[-1][0]), *parts[-1][1:], one.colour, "dot", **style)
        chart.traces[-1]["line"]["width"] = 1
    parts += dependence.add_curve(chart, one.name, values, one.colour, one.dash, 6)
    if choice := dependence.choice_of(measure, one.analysis, one.chance):
        dependence.add_choice(chart, choice, values)
        chart.traces[-1]["line"]["color"] = one.colour
    return parts


def _mark_lags(chart: Chart, measure: str, sequences: Sequences, truth: Truth | None) -> None:
    """One label for each lag that is chosen or true. One with no room above goes lower."""
    marks: dict[int, tuple[str, str]] = {}
    for one in sequences:
        if choice := dependence.choice_of(measure, one.analysis, one.chance):
            lag, text, method = choice
            is_shared = lag in marks
            text = text.partition(",")[0] if is_shared else text
            marks[lag] = f"<b>{text}</b>", METHOD_COLOURS[method] if is_shared else one.colour
    if truth and truth.k in marks:
        text, colour = marks[truth.k]
        marks[truth.k] = f"{text}, {truths.label(truth, 'k')}", colour
    elif truth and truth.k:
        marks[truth.k] = truths.label(truth, f"k = {truth.k}"), TRUTH
    deepest, last, level = chart.x["range"][1], -math.inf, 1.0
    for lag, (text, colour) in sorted(marks.items()):
        level = level - 0.1 if lag - last < deepest / 3.5 else 1.0
        side = "right" if lag > 0.85 * deepest else "center" if level == 1 else "left"
        chart.vertical(lag, text, colour, level, side, "dash" if colour == TRUTH else "dot")
        last = lag
