"""The parts of Dependence: curves and first boxes at once, then chance, then more boxes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from fcm_core.measures.dependence import PAIR_MEASURES
from fcm_plot.charts.base import Chart
from fcm_plot.charts.dependence_by_name import in_panels, overlaid, telling_shuffle
from fcm_plot.charts.inside_lag import inside_lag, make_clickable
from fcm_ui.data import computed, fitted, limits
from fcm_ui.data.boxes import Samples
from fcm_ui.data.computed import Listed
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import LATER, Parts, Table, Text, charts
from fcm_ui.text import sentences, tables
from fcm_ui.views.dependence import misses, words
from fcm_ui.views.dependence.plan import Plan, plan_for

INSIDE = ("inside-lag", "inside-lag-words")


def parts(scene: Scene) -> Iterator[Parts]:
    plan = plan_for(scene)
    draws, samples = plan.draws, plan.draws.first()
    is_last = draws.done(samples) == draws.count
    known = [
        replace(one, limits=computed.quick_limits(one.view.subject, one.analysis.max_order))
        for one in plan.sequences
    ]
    shown = _changing_parts(plan, known, samples, is_last)
    shown["limit"] = Text(plan.refusal(), "warning")
    shown["p-values"] = Text(sentences.P_VALUES, "caption")
    awaited = ("measures", *INSIDE) if plan.inside else ("measures",)
    yield shown | dict.fromkeys(awaited, LATER)
    known = [replace(one, chance=one.view.chance) for one in known]
    rows = [tables.measure_rows(one.analysis, one.view.chance) for one in known]
    table = Table(tables.by_name(known, rows), "Each lag's measures")
    yield _changing_parts(plan, known, samples, is_last) | {"measures": table}
    if plan.inside:
        lag, whose = plan.inside
        yield _inside(known[whose - 1], lag)
    for more, is_last in draws.later(samples):
        shown = _changing_parts(plan, known, more, is_last)
        if is_last:
            shown["fewer"] = Text(sentences.fewer(draws.done(more), draws.count), "caption")
        yield shown


def _changing_parts(plan: Plan, known: list[Listed], samples: Samples, is_last: bool) -> Parts:
    """Return the parts that change as chance and the boxes come in."""
    sequences = plan.draws.boxed(known, samples, is_last)
    first, shuffled = sequences[0], None
    if len(sequences) == 1 and not plan.columns:
        mixed = partial(computed.shuffled, first.view.subject, first.view.max_order)
        shuffled = telling_shuffle(first, mixed)

    def chart(measure: str) -> Chart:
        if plan.columns:
            return in_panels(measure, sequences, plan.columns)
        return overlaid(measure, sequences, shuffled)

    pami = chart("pami")
    clicked = sequences if plan.columns else sequences[:1]
    make_clickable(pami, [one.analysis.max_order for one in clicked], plan.inside)
    shown = charts(pami)
    if plan.draws.excess:
        shown["excess"] = chart("excess") if first.chance else LATER
    shown |= charts(*map(chart, PAIR_MEASURES))
    if plan.columns:
        shown["sentence"] = Text(words.panels(sequences, is_last))
    else:
        shown["sentence"] = Text(words.overlaid(sequences))
    if fits := plan.draws.fits:
        said = [
            misses.sentence(one.analysis, fit, sample) if fit and is_last else ""
            for one, fit, sample in zip(sequences, fits, samples, strict=True)
        ]
        shown["misses"] = Text(sentences.by_name(sequences, said)) if is_last else LATER
    return shown


def _inside(one: Listed, lag: int) -> Parts:
    """Return the chart and the words that work out one lag.

    Only the start of a long sequence is used, since this takes up to 100 bytes a symbol.
    """
    subject = fitted.head(one.view.subject, limits.CODED_SYMBOLS)
    is_cut = subject != one.view.subject
    part = f"In the first {len(subject.sequence):,} symbols: " if is_cut else ""
    deepest = min(one.analysis.max_order, subject.sequence.longest_segment - 1)
    if lag > deepest:
        why = Text(f"{part}no series is long enough for lag {lag}.")
        return {"inside-lag": Text(""), "inside-lag-words": why}
    middle, alphabet = computed.worked_middle(subject, lag, deepest), one.sequence.alphabet
    said = words.inside_lag(middle, alphabet, computed.chance(subject, deepest))
    return {
        "inside-lag": one.titled(inside_lag(middle, alphabet)),
        "inside-lag-words": Text(sentences.by_name([one], [part + said])),
    }
