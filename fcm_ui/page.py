"""What every page does: ask its question, draw charts, read them out, and hand them over."""

from typing import Any

import plotly.graph_objects as go
import streamlit as st

from fcm_ui import current, frame, lesson_views, own, results, settings, state, take_away
from fcm_ui.charts.base import Chart, toolbar
from fcm_ui.escaping import in_markdown
from fcm_ui.results import View
from fcm_ui.words import unbroken


class Page:
    def __init__(self, name: str, question: str) -> None:
        frame.require()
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
            for notice in state.take_notices():
                st.warning(in_markdown(notice), icon=":material/info:")
            lesson_views.banner(name)

    def view(self) -> View:
        """The shared sequence, after saying how it was read."""
        self._view = view = current.view()
        source = state.get(settings.SOURCE)
        if source in ("paste", "upload"):
            with self._top:
                _describe_own(source, view)
        return view

    def pinned(self) -> View | None:
        """Draw the pin's button here, and return what is pinned."""
        current.pin_button()
        if pinned := current.pinned():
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


def _describe_own(source: str, view: View) -> None:
    given = own.given(source)
    staying = f"Until then, the charts show {in_markdown(view.subject.name)}."
    if given is None:
        action = "Paste a sequence" if source == "paste" else "Upload a file"
        st.info(f"{action} in the sidebar; a link never carries one. {staying}")
        return
    if given.error:
        still = f"The charts still show {in_markdown(view.subject.name)}."
        st.error(f"{in_markdown(given.explain())} {still}", icon=":material/error:")
    if given.subject:
        lines = results.facts(given.subject)
        shown = (
            f"**{label}:** {in_markdown(unbroken(text[:400]))}{'…' * (len(text) > 400)}"
            for label, text in lines
            if label != "Note"
        )
        st.markdown(f":small[**{in_markdown(given.name)}** · {' · '.join(shown)}]")
        for note in (text for label, text in lines if label == "Note"):
            st.warning(in_markdown(note), icon=":material/info:")
    with st.expander("Change how it is read", bool(given.error or given.options), type="compact"):
        own.overrides(given)
        if given.subject and len(alphabet := dict(results.facts(given.subject))["Alphabet"]) > 400:
            st.text(alphabet)
