"""What every page does: ask its question, draw charts, read them out, and hand them over."""

import html
import itertools
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, NoReturn, TypeVar

import streamlit as st

from fcm_ui.charts.base import Chart
from fcm_ui.controls import reading_summary, sequence_picker
from fcm_ui.export import take_away
from fcm_ui.lessons import lesson_views
from fcm_ui.lessons.course import LESSONS
from fcm_ui.results.computed import View
from fcm_ui.shell import navigation
from fcm_ui.state import session, settings
from fcm_ui.text.escaping import in_markdown
from fcm_ui.text.notation import unbroken
from fcm_ui.web import live_chart, live_slider

Result = TypeVar("Result")

# Where the page's first sentence goes, if a lesson or a file's summary would push it out of sight.
_headline: ContextVar[Any] = ContextVar("headline", default=None)


class Page:
    def __init__(self, name: str, question: str) -> None:
        navigation.require()
        self._charts: dict[str, Chart] = {}
        self._updates: dict[str, Any] = {}
        self._numbers = itertools.count()
        self._view: View | None = None
        self.on_phone = session.is_on_phone()
        self.dragging = bool(session.held_move())
        if st.session_state.get("kept_for") != name:
            st.session_state.update(kept_for=name, kept={})
        self._kept: dict[str, Any] = st.session_state["kept"]
        # One container for all that comes and goes, so that the charts keep their places.
        self._top = st.container()
        with self._top:
            st.title(question, anchor=False)
            self._under_title = st.container(key="headline")
            if self.on_phone:
                st.caption("Tap » above for the other pages and the sequence.")
            for notice in session.take_notices():
                st.warning(in_markdown(notice), icon=":material/info:")
            lesson_views.banner(name)
        lesson = LESSONS.get(session.get(settings.LESSON))
        _headline.set(self._under_title if lesson and lesson.page == name else None)

    def view(self) -> View:
        """The shared sequence, after saying how it was read."""
        self._view = view = sequence_picker.view()
        source = session.get(settings.SOURCE)
        if source in ("paste", "upload"):
            with self._top:
                reading_summary.show(source, view)
            _headline.set(self._under_title)
        return view

    def controls(self) -> Any:
        """A row for the page's own controls. A phone folds it, to keep the chart in sight."""
        place = st.expander("More controls", type="compact") if self.on_phone else st
        return place.container(horizontal=True, vertical_alignment="bottom")

    def pinned(self) -> View | None:
        """Draw the pin's button here, and return what is pinned."""
        sequence_picker.pin_button()
        if pinned := sequence_picker.pinned():
            self._top.caption(f"Pinned: {in_markdown(pinned.subject.name)}")
        return pinned

    def draw(
        self, chart: Chart, on_click: Callable[[Any], None] | None = None, stale: bool = False
    ) -> None:
        """A second chart of the same name takes the first one's place.

        `on_click` gets a clicked point's customdata before the rerun. A stale chart is dimmed.
        """
        if chart.name not in self._charts:
            live_chart.show(chart, stale, on_click)
        else:
            if chart.name not in self._updates:
                self._updates[chart.name] = self._top.empty()
            with self._updates[chart.name]:
                live_chart.update(chart, stale, next(self._numbers))
        self._charts[chart.name] = chart

    def at_rest(self, name: str, work: Callable[[], Result]) -> Result:
        """Heavy work waits for a slider's release. Until then, this is its last result."""
        if not (self.dragging and name in self._kept):
            self._kept[name] = work()
        return self._kept[name]

    def stop(self) -> NoReturn:
        """End the page early. Unlike `st.stop`, this lets a held slider go on at once."""
        live_slider.end_run()
        st.stop()

    def finish(self, code: str, files: take_away.Files | None = None, boxes: Any = ()) -> None:
        """Offer the charts, the sequence, the report, and the Python that reproduces the page."""
        take_away.section(list(self._charts.values()), self._view, code, files or {}, boxes)


def say(sentence: str, stale: bool = False) -> None:
    place = _headline.get() or st
    _headline.set(None)
    place.markdown(f":gray[{unbroken(sentence)}]" if stale else unbroken(sentence))


def table(rows: list[dict[str, str]], alt: str, stale: bool = False) -> None:
    """As HTML, since st.table parses every cell as Markdown, which is too slow for a drag."""
    head = "".join(f"<th scope=col>{html.escape(name)}</th>" for name in next(iter(rows), ()))
    lines = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row.values()) for row in rows)
    body = "".join(f"<tr>{line}</tr>" for line in (head, *lines))
    kind = "fcm-table stale" if stale else "fcm-table"
    st.html(f'<div class="{kind}"><table aria-label="{html.escape(alt)}">{body}</table></div>')


def formula(title: str, body: str) -> None:
    # Closed, it sends nothing, which spares the browser the typesetting.
    if (section := st.expander(title, icon=":material/function:", on_change="rerun")).open:
        section.markdown(body)
