"""What every page does: ask its question, draw charts, read them out, and hand them over."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from fcm_ui.charts.base import Chart, toolbar
from fcm_ui.controls import reading_summary, sequence_picker
from fcm_ui.export import take_away
from fcm_ui.lessons import lesson_views
from fcm_ui.results.computed import View
from fcm_ui.shell import navigation
from fcm_ui.state import session, settings
from fcm_ui.text.escaping import in_markdown
from fcm_ui.text.notation import unbroken


class Page:
    def __init__(self, name: str, question: str) -> None:
        navigation.require()
        self._charts: dict[str, Chart] = {}
        self._slots: dict[str, Any] = {}
        self._view: View | None = None
        self.on_phone = "Mobi" in st.context.headers.get("User-Agent", "")
        # One container for all that comes and goes, so that the charts keep their places.
        self._top = st.container()
        with self._top:
            st.title(question, anchor=False)
            if self.on_phone:
                st.caption("Tap » above for the other pages and more controls.")
            for notice in session.take_notices():
                st.warning(in_markdown(notice), icon=":material/info:")
            lesson_views.banner(name)

    def view(self) -> View:
        """The shared sequence, after saying how it was read."""
        self._view = view = sequence_picker.view()
        source = session.get(settings.SOURCE)
        if source in ("paste", "upload"):
            with self._top:
                reading_summary.show(source, view)
        return view

    def pinned(self) -> View | None:
        """Draw the pin's button here, and return what is pinned."""
        sequence_picker.pin_button()
        if pinned := sequence_picker.pinned():
            self._top.caption(f"Pinned: {in_markdown(pinned.subject.name)}")
        return pinned

    def draw(self, chart: Chart) -> None:
        """A second chart of the same name takes the first one's place."""
        spec = chart.figure()
        if chart.name not in self._slots:
            self._slots[chart.name] = st.container(key=f"chart-{chart.name}").empty()
        elif self._charts[chart.name].figure() == spec:
            return
        self._charts[chart.name] = chart
        figure = go.Figure(spec, _validate=False)
        self._slots[chart.name].plotly_chart(figure, config=toolbar(self.on_phone), alt=chart.title)

    def finish(self, code: str, files: take_away.Files | None = None, boxes: Any = ()) -> None:
        """Offer the charts, the sequence, the report, and the Python that reproduces the page."""
        take_away.section(list(self._charts.values()), self._view, code, files or {}, boxes)


def say(sentence: str) -> None:
    st.markdown(unbroken(sentence))


def table(rows: list[dict[str, str]], alt: str) -> None:
    cells = [{in_markdown(name): in_markdown(cell) for name, cell in row.items()} for row in rows]
    st.table(cells, border="horizontal", hide_index=True, alt=alt)


def formula(title: str, body: str) -> None:
    # Closed, it sends nothing, which spares the browser the typesetting.
    if (section := st.expander(title, icon=":material/function:", on_change="rerun")).open:
        section.markdown(body)
