"""The section at the foot of a page that hands over its pictures, numbers, report and code."""

import io
import re
import zipfile
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from fcm_core.reading.saving import to_fasta, to_text
from fcm_plot.charts.base import Chart
from fcm_plot.text.escaping import from_chart, in_markdown, to_csv
from fcm_ui.data import preloading, routes, session
from fcm_ui.data.computed import Subject, View
from fcm_ui.export.report import Section, report_html
from fcm_ui.live import cache, components, drag
from fcm_ui.live.parts import Data

Files = dict[str, tuple[str, Callable[[], str | bytes]]]  # label: the file's name and its maker


def box() -> Any:
    """The folded section, which is filled only while it is open."""
    title = "Take it away: pictures, numbers and Python"
    return st.expander(title, key="take_away", icon=":material/download:", on_change="rerun")


def fill(place: Any, view: View | None, subjects: list[Subject], code: str, files: Files) -> None:
    """Offer what the page has drawn.

    Parameters
    ----------
    place : container
        From `box`.
    view : View or None
        With one, the sequences and the report are offered too.
    subjects : list of Subject
        Every sequence that is drawn.
    code : str
        The page's Python.
    files : Files
        The page's own downloads.
    """
    preloading.load_readers()  # a text file is read back before it is handed over
    section = _shown()
    charts = [part for part in section.frame.values() if isinstance(part, Chart)]
    if view:
        files = {
            "Report (HTML)": ("fcm-report.html", partial(_report, subjects, section, code)),
            **_sequences(subjects),
            **files,
        }
    with place:
        with st.container(horizontal=True):
            for label, (name, make) in files.items():
                _download(label, name, make)
        for chart in charts:
            with st.container(
                horizontal=True, vertical_alignment="center", key=f"save-{chart.name}"
            ):
                components.picture_buttons(chart.name, from_chart(chart.title))
                _download("CSV", f"{chart.name}.csv", partial(to_csv, chart.numbers))
                st.markdown(in_markdown(from_chart(chart.title)))
        st.caption("The same numbers in Python:")
        st.code(code, "python")


def _sequences(subjects: list[Subject]) -> Files:
    """Those that are drawn, and any file that the page's Python opens and its user lacks."""
    first = subjects[0].sequence
    files: Files = {
        "Sequence (text)": ("sequence.txt", partial(to_text, first)),
        "Sequence (FASTA)": ("sequence.fasta", partial(to_fasta, first)),
    }
    if len(subjects) > 1:
        files = {"Sequences (FASTA, zipped)": ("sequences.zip", partial(_zipped, subjects))}
    return files | opened_files(subjects)


def opened_files(subjects: list[Subject]) -> Files:
    """The files that these sequences' Python opens, and that their user lacks."""
    return {one.file[0]: one.file for one in subjects if one.file}


def _zipped(subjects: list[Subject]) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for number, one in enumerate(subjects, 1):
            name = "-".join(re.findall(r"[\w.]+", one.name))[:80]
            archive.writestr(f"{number}-{name}.fasta", to_fasta(one.sequence))
    return packed.getvalue()


def _download(label: str, name: str, make: Callable[[], str | bytes]) -> None:
    """The file is made only when its button is pressed."""
    data = partial(cache.in_turn, make)
    st.download_button(
        label, data, name, key=f"download-{name}", help=f"Save {name}", on_click="ignore"
    )


def _shown() -> Section:
    """The parts in the page's order, and then the words and tables of its closed sections."""
    state = drag.state()
    frame = state.drawn.frame if state.drawn else {}
    folded = [name for name, part in frame.items() if not isinstance(part, Data)]
    parts = {name: frame[name] for name in (*state.placed, *folded) if name in frame}
    address = f"/{state.page}?{urlencode(session.link(), safe=',')}".removesuffix("?")
    return Section(routes.TITLES[state.page], parts, state.readings | {"Link": address})


def _report(subjects: list[Subject], section: Section, code: str) -> bytes:
    return report_html(subjects, [section], code).encode("utf-8", "replace")
