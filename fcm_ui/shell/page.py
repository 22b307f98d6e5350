"""What every page does: ask its question, give each part a place, and hand them over."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from typing import Any

import streamlit as st

from fcm_plot.charts.base import Chart
from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import (
    compare_list,
    paste_and_upload,
    reading_summary,
    sequence_picker,
    table_editor,
)
from fcm_ui.controls.table_diagram import DIAGRAM, WithTable
from fcm_ui.data import session, settings
from fcm_ui.data.computed import Subject, View
from fcm_ui.data.scene import Scene
from fcm_ui.export import take_away
from fcm_ui.lessons import lesson_views
from fcm_ui.lessons.wording import WithLesson
from fcm_ui.live import components, drag, scheduler
from fcm_ui.live.drag_state import DrawnPage
from fcm_ui.live.parts import Part, Parts, PartsFunction, encoded_parts
from fcm_ui.views import captions


class Page:
    def __init__(self, name: str, question: str) -> None:
        self.frame: Parts = {}
        self.on_phone = session.is_on_phone()
        self._name = name
        self._view: View | None = None
        self._compared: list[Subject] = []
        self._editor: Any = None
        self._later: Iterator[Parts] = iter(())
        self._added: Parts = {}
        self._sent, self._numbers = b"", itertools.count()
        self._bar: Any = None
        self._delivery = st.container(key="unseen").empty()
        # One container for all that comes and goes, so that the charts keep their places.
        self._top = st.container()
        with self._top:
            st.title(question, anchor=False)
            self._under_title = st.container(key="headline", gap="xxsmall")
            if self.on_phone:
                st.caption("Tap » above for the other pages and the sequence.")
            for notice in session.take_notices():
                st.warning(in_markdown(notice), icon=":material/info:")
            self._lesson = lesson_views.banner(name)
            self._first_row = lesson_views.first_row(name)
        # A file's summary would push the sentence out of sight, so it then goes on top.
        self._says_on_top = False

    def view(self, summary_in_sidebar: bool = False) -> View:
        """The shared sequence, after a summary of how its file was read."""
        self._view = view = sequence_picker.view()
        source = session.get(settings.SOURCE)
        if source in ("paste", "upload"):
            given = paste_and_upload.given(source)
            is_read = bool(given and not given.error)
            is_settled = bool(given and is_read and not given.found.question)
            in_sidebar = is_settled and summary_in_sidebar and not self.on_phone
            with st.sidebar if in_sidebar else self._top:
                reading_summary.show(source, view, is_narrow=in_sidebar)
            if not is_settled:  # no verdict stands above a question about the reading
                self._under_title = self._top.container()
            self._says_on_top |= is_read
        elif source == "table" and session.get(settings.EDITOR) == "on":
            self._editor = self._top.container()
        return view

    def controls(self) -> Any:
        """A row for the page's own controls. A phone folds it, to keep the chart in sight."""
        place = st.expander("More controls", type="compact") if self.on_phone else st
        return place.container(horizontal=True, vertical_alignment="bottom")

    def pin(self) -> None:
        """Draw Pin and Side by side here, and say on top what is pinned."""
        scene, on_dependence = sequence_picker.scene(), self._name == "dependence"
        self._compared = compare_list.drawn(scene, on_dependence)
        compare_list.controls(scene, on_dependence)
        with self._top:
            compare_list.listing(scene, on_dependence)
        if self.frame and len(self._compared) > 1:  # its caption named only the first
            self._send()

    def draw(self, frames: PartsFunction) -> Scene:
        """Send the first frame, and let drags ask for others. `finish` sends the later ones."""
        state, scene = drag.state(), sequence_picker.scene()
        if self._editor is not None:
            frames = WithTable(frames)
        if self._lesson:
            frames = WithLesson(frames, self._lesson)
        self._later = frames(scene)
        self._fresh = next(self._later)
        # Where nothing has changed, what came later last time stays until it has come again.
        last = state.drawn
        self._is_repeat = bool(
            last and last.is_whole and (last.frames, last.scene) == (frames, scene)
        )
        self.frame = self._fresh | (last.frame if last and self._is_repeat else {})
        state.drawn = self._drawn = DrawnPage(frames, scene, self.frame, self._is_repeat)
        self._send()
        if self._editor is not None:
            with self._editor:
                table_editor.panel(self._name, lambda: self.show(DIAGRAM))
        return scene

    def show(self, *names: str, on_click: Callable[[Any], None] | None = None) -> None:
        """Places for these parts. `on_click` gets a clicked point's customdata before the rerun."""
        for name in names:
            part = self.frame.get(name)
            with self._first_row.get(name) or nullcontext():
                components.place(name, part.height if isinstance(part, Chart) else None, on_click)

    def side_by_side(self, *names: str, widths: list[int] | None = None) -> None:
        if brought_up := [name for name in names if name in self._first_row]:
            self.show(*brought_up)
            names, widths = tuple(name for name in names if name not in brought_up), None
        if len(names) <= 1:
            self.show(*names)
            return
        for column, name in zip(st.columns(widths or len(names), gap="medium"), names, strict=True):
            with column:
                self.show(name)

    def say(self, on_top: bool = False) -> None:
        """The place for the part named "sentence", which reads the page out, and for "rivals"."""
        if on_top and lesson_views.reads_out(self._name):
            return
        with self._under_title if on_top or self._says_on_top else st.container():
            self.show("sentence", *["rivals"] * ("rivals" in self.frame))

    def add(self, name: str, part: Part) -> None:
        """Show a part that a button has made, and that no drag can make again."""
        self._added[name] = self.frame[name] = part
        self._send()
        self.show(name)

    def progress_here(self) -> Any:
        """Where long work shows its bar from now on."""
        bar = st.empty()

        def show(share: float, text: str) -> None:
            self._bar = bar
            bar.progress(share, text)

        drag.state().run.on_progress = show
        return bar

    def finish(self, code: str, files: take_away.Files | None = None) -> None:
        """Do the work that waited. Then offer the charts, the report, and the page's Python."""
        box = take_away.box()
        self.complete()
        if box.open:
            take_away.fill(box, self._view, self._subjects, code, files or {})

    def complete(self) -> None:
        drag.state().run.is_later = True
        for more in self._later:
            self._fresh = self._fresh | more
            if not self._is_repeat:
                self.frame = self._drawn.frame = self._fresh | self._added
                self._send()
            scheduler.check()
        if self._is_repeat:
            self.frame = self._drawn.frame = self._fresh | self._added
            self._send()
        self._drawn.is_whole = True
        self.end_progress()

    def end_progress(self) -> None:
        if self._bar is not None:
            self._bar.empty()
            self._bar = None

    @property
    def _subjects(self) -> list[Subject]:
        return self._compared or ([self._view.subject] if self._view else [])

    def _send(self) -> None:
        caption = captions.of_page(self._name, self._drawn.scene, self._subjects)
        if (parts := encoded_parts(caption | self.frame)) != self._sent:
            self._sent = parts
            with self._delivery:
                components.delivery(parts, next(self._numbers))


def formula(title: str, body: str) -> None:
    # Closed, it sends nothing, which spares the browser the typesetting.
    section = st.expander(title, key=title, icon=":material/function:", on_change="rerun")
    if section.open:
        section.markdown(body)
