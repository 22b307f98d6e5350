"""Where is the sequence surprising? Along its length, or series by series."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from fcm_core import Sequence
from fcm_core.odd_series import Ranking
from fcm_ui.charts import surprise as charts
from fcm_ui.controls import widgets
from fcm_ui.export.take_away import Files
from fcm_ui.model import model_charts, model_snippets, model_words
from fcm_ui.results import fitted
from fcm_ui.results.computed import View
from fcm_ui.results.fitted import Fit
from fcm_ui.shell.page_frame import Page, formula, say
from fcm_ui.state import session, settings
from fcm_ui.text import model_sentences, sentences
from fcm_ui.text.escaping import in_chart, to_csv, visible

_ZOOMS = [step * 10**power for power in range(2, 8) for step in (2, 5, 10)]
_BARS = 12


def show(page: Page, view: View, fit: Fit, stale: bool) -> None:
    row, by_series = st.container(horizontal=True, vertical_alignment="bottom", gap="medium"), False
    if fitted.series_firsts(fit.subject) is not None:
        with row:
            ways = {"series": "By series", "position": "By position"}
            help = "Rank the series under the model of the others, or follow the whole sequence."
            by_series = widgets.switch("Look", settings.SURPRISE, ways, help) == "series"
    random = sentences.if_random(view.analysis, view.sequence.truth)
    if by_series:
        _by_series(page, view, fit, row, random, stale)
    else:
        _by_position(page, fit, row, random, stale)


def _by_position(page: Page, fit: Fit, row: Any, random: str, stale: bool) -> None:
    profile, length = fit.profile, len(fit.sequence)
    span = min(session.get(settings.ZOOM) or length, length)
    change = profile.change
    around = min(session.get(settings.AROUND) or (change.start + 1 if change else 1), length)

    def zoom(value: Any) -> None:
        session.take(settings.ZOOM, 0 if value == length else value)

    def move(value: Any) -> None:
        session.take(settings.AROUND, value)

    with row:
        stops = sorted({*(one for one in _ZOOMS if one < length), span, length})
        help = "How many symbols the curve spans. Fewer zoom in, and are averaged less."
        widgets.slider("Symbols on show", "zoom", span, zoom, help, 220, stops=stops)
        help = "Where to zoom in, and which symbols are tinted below. Or click the curve."
        widgets.slider("Around position", "around", around, move, help, min=1, max=length, step=1)
    spelled = charts.strip_length(fit.sequence, page.on_phone)
    shown, marked = (_centred(around, width, length) for width in (span, spelled))
    page.draw(charts.along(profile, len(fit.sequence.alphabet), shown, marked), move, stale)
    say(random + model_sentences.profile(change, profile.mean, length), stale)
    strip = charts.tinted(fit.sequence, profile.fitted, marked.start, page.on_phone)
    strip.title = f"Symbols {marked.start + 1:,} to {marked.stop:,}: darker costs more"
    page.draw(strip, stale=stale)
    formula("Surprise, and what counts as a change", model_words.SURPRISE_FORMULA)
    page.finish(model_snippets.profile(fit))


def _centred(position: int, width: int, length: int) -> range:
    start = max(min(position - 1 - width // 2, length - width), 0)
    return range(start, start + width)


def _by_series(page: Page, view: View, fit: Fit, row: Any, random: str, stale: bool) -> None:
    ranking = fitted.ranking(fit.subject, fit.k, fit.alpha)
    # Drawing panels to compare with is too slow for a drag.
    if waits := page.dragging and bool(ranking.oddness.max() > 1):
        ranking = replace(ranking, oddness=0 * ranking.oddness)
    elif not page.dragging:
        ranking = fitted.judged_ranking(fit.subject, fit.k, fit.alpha, view.max_order)
    firsts = fitted.series_firsts(fit.subject)
    assert firsts is not None
    sequence, count = fit.sequence, ranking.series.size

    def name(place: int) -> str:
        return sequence._series_name(firsts[ranking.series[place]]) or ""

    with row:
        bound = session.bound(settings.RANK, shown=lambda rank: min(rank, count))
        help = "The series whose symbols are tinted, from the most surprising. Or click its bar."
        st.number_input(f"Rank, of {count:,}", 1, count, help=help, width=150, **bound)
    chosen = min(session.get(settings.RANK), count) - 1
    places = range(count)[chosen - chosen % _BARS :][:_BARS]
    chart = model_charts.ranked(ranking, places, list(map(name, places)), chosen)
    page.draw(chart, lambda rank: session.take(settings.RANK, rank), stale)
    say(
        random + (model_words.WAITING if waits else model_words.series(ranking, name)),
        stale or waits,
    )

    segments = range(*firsts[ranking.series[chosen] :][:2])
    bounds = sequence.bounds[segments.start : segments.stop + 1]
    part = slice(bounds[0], bounds[-1])
    own = Sequence(sequence.symbols[part], sequence.alphabet, bounds - bounds[0])
    strip = charts.tinted(own, ranking.costs[part], 0, page.on_phone)
    is_cut = charts.strip_length(own, page.on_phone) < len(own)
    strip.title = (
        f"{'The start of ' * is_cut}“{in_chart(visible(name(chosen)))}”: darker costs more"
    )
    page.draw(strip, stale=stale)
    formula("A series under the model of the others", model_words.SERIES_FORMULA)
    files: Files = {"All series (CSV)": ("all-series.csv", lambda: _as_csv(ranking, name))}
    page.finish(model_snippets.series(fit, segments), files)


def _as_csv(ranking: Ranking, name: Callable[[int], str]) -> bytes:
    places = range(ranking.series.size)
    return to_csv(model_charts.ranking_numbers(ranking, places, list(map(name, places))))
