"""The section at the foot of a page that hands over its pictures, numbers, report and code."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from fcm_core.reading.saving import to_fasta, to_text
from fcm_plot.charts.base import Chart
from fcm_plot.text.escaping import from_chart, in_markdown, to_csv
from fcm_ui.results import cache, contests, preloading
from fcm_ui.results.computed import View
from fcm_ui.web import components

Files = dict[str, tuple[str, Callable[[], str | bytes]]]  # label: the file's name and its maker


def box() -> Any:
    title = "Take it away: pictures, numbers and Python"
    return st.expander(title, key="take_away", icon=":material/download:", on_change="rerun")


def fill(
    place: Any, charts: list[Chart], view: View | None, code: str, files: Files, boxes: Any
) -> None:
    preloading.load_readers()  # a text file is read back before it is handed over
    if view:
        files = {
            "Report (HTML)": ("fcm-report.html", partial(_report, view, boxes)),
            "Sequence (text)": ("sequence.txt", partial(to_text, view.sequence)),
            "Sequence (FASTA)": ("sequence.fasta", partial(to_fasta, view.sequence)),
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


def _download(label: str, name: str, make: Callable[[], str | bytes]) -> None:
    """The file is made only when its button is pressed."""
    data = partial(cache.in_turn, make)
    st.download_button(
        label, data, name, key=f"download-{name}", help=f"Save {name}", on_click="ignore"
    )


def _report(view: View, boxes: Any) -> bytes:
    from fcm_ui.export.report import view_report

    rivals = None if contests.is_plain(view.sequence) else contests.result(view)
    return view_report(view, rivals, boxes).encode("utf-8", "replace")
