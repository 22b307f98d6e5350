"""The surprises' controls, and the places of what `surprise_frames` draws."""

from functools import partial
from typing import Any

import streamlit as st

from fcm_plot.text.escaping import to_csv
from fcm_ui.controls import widgets
from fcm_ui.data import fitted, session, settings
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.export.take_away import Files
from fcm_ui.shell.page import Page, formula
from fcm_ui.views.model import (
    model_charts,
    model_controls,
    model_snippets,
    model_words,
    surprise_parts,
)
from fcm_ui.views.model.surprise_parts import Panel

_ZOOMS = [step * 10**power for power in range(2, 8) for step in (2, 5, 10)]


def show(page: Page, scene: Scene, fit: Fit) -> None:
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    if fitted.series_firsts(fit.subject) is not None:
        with row:
            ways = {"series": "By series", "position": "By position"}
            help = "Rank the series under the model of the others, or follow the whole sequence."
            widgets.switch("Look", settings.SURPRISE, ways, help)
    (_by_series if surprise_parts.is_by_series(scene, fit) else _by_position)(page, scene, fit, row)


def _by_position(page: Page, scene: Scene, fit: Fit, row: Any) -> None:
    length, around = len(fit.sequence), surprise_parts.around(scene, fit)
    zoom = scene[settings.ZOOM] if scene[settings.ZOOM] < length else 0  # 0 stands for all
    spans = sorted({one for one in (*_ZOOMS, zoom) if 0 < one < length})
    with row:
        help = "How many symbols the curve spans. Fewer zoom in, and are averaged less."
        scale = {"value": zoom, "stops": [*spans, 0], "labels": [*spans, length]}
        widgets.slider("Symbols on show", settings.ZOOM, help, 220, **scale)
        help = "Where to zoom in, and which symbols are tinted below. Or click the curve."
        last = fit.sequence.last_position
        widgets.between("Around position", settings.AROUND, 1, last, help, value=around)
    page.show("bits-along", on_click=partial(session.take, settings.AROUND))
    page.say()
    page.show("tinted-symbols")
    formula("Surprise, and what counts as a change", model_words.SURPRISE_FORMULA)
    page.finish(model_snippets.profile(fit), model_controls.download(fit))


def _by_series(page: Page, scene: Scene, fit: Fit, row: Any) -> None:
    panel = Panel(fit, fitted.ranking(fit.subject, fit.k, fit.alpha))
    count = panel.ranking.series.size
    with row:
        bound = session.bound(settings.RANK, shown=lambda rank: min(rank, count))
        help = "The series whose symbols are tinted, from the most surprising. Or click its bar."
        st.number_input(f"Rank, of {count:,}", 1, count, help=help, width=150, **bound)
    page.show("ranked-series", on_click=partial(session.take, settings.RANK))
    page.say()
    page.show("tinted-symbols")
    formula("A series under the model of the others", model_words.SERIES_FORMULA)
    files: Files = {"All series (CSV)": ("all-series.csv", partial(_as_csv, scene, fit))}
    page.finish(
        model_snippets.series(fit, panel.segments(panel.chosen(scene))),
        files | model_controls.download(fit),
    )


def _as_csv(scene: Scene, fit: Fit) -> bytes:
    panel = surprise_parts.judged(scene, fit)
    places = range(panel.ranking.series.size)
    return to_csv(
        model_charts.ranking_numbers(panel.ranking, places, list(map(panel.name, places)))
    )
