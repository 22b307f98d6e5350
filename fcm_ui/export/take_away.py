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
from fcm_ui.data import preloading, settings
from fcm_ui.data.computed import Files, Subject, opened_files
from fcm_ui.data.scene import Scene
from fcm_ui.export.report import Section, report_html
from fcm_ui.live import cache, components
from fcm_ui.live.layout import Fold, Layout, Place, Script, Slider, find
from fcm_ui.live.parts import Data, Parts
from fcm_ui.live.setting import as_query
from fcm_ui.views.page import Page


def box() -> Any:
    """Draw the folded section, which is filled only while it is open."""
    title = "Take it away: pictures, numbers and Python"
    return st.expander(title, key="take_away", icon=":material/download:", on_change="rerun")


def fill(page: Page, scene: Scene, subjects: list[Subject], layout: Layout, parts: Parts) -> None:
    """Offer what a page shows. With any `subjects`, those and the report are offered too."""
    assert page.python
    preloading.load_readers()  # a text file is read back before it is handed over
    code, files, section = page.python(scene), page.files(scene), _shown(page, scene, layout, parts)
    if subjects:
        report = "fcm-report.html", partial(_report, subjects, section, code)
        files = {"Report (HTML)": report, **_sequences(subjects), **files}
    with st.container(horizontal=True):
        for label, (name, make) in files.items():
            _download(label, name, make)
    closed = [f for f in find(layout, Fold) if f.is_lazy and not st.session_state.get(f.key or "")]
    undrawn = {place.name for place in find(closed, Place)}  # the browser has no picture of these
    for chart in (part for part in section.parts.values() if isinstance(part, Chart)):
        with st.container(horizontal=True, vertical_alignment="center", key=f"save-{chart.name}"):
            if chart.name not in undrawn:
                components.picture_buttons(chart.name, from_chart(chart.title))
            _download("CSV", f"{chart.name}.csv", partial(to_csv, chart.numbers))
            st.markdown(in_markdown(from_chart(chart.title)))
    st.caption("The same numbers in Python:")
    st.code(code, "python", wrap_lines=True)


def _sequences(subjects: list[Subject]) -> Files:
    """Offer the sequences on show, and any file that their Python opens and the user lacks."""
    first = subjects[0].sequence
    files: Files = {
        "Sequence (text)": ("sequence.txt", partial(to_text, first)),
        "Sequence (FASTA)": ("sequence.fasta", partial(to_fasta, first)),
    }
    if len(subjects) > 1:
        files = {"Sequences (FASTA, zipped)": ("sequences.zip", partial(_zipped, subjects))}
    return files | opened_files(subjects)


def _zipped(subjects: list[Subject]) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for number, one in enumerate(subjects, 1):
            name = "-".join(re.findall(r"[\w.]+", one.name))[:80]
            archive.writestr(f"{number}-{name}.fasta", to_fasta(one.sequence))
    return packed.getvalue()


def _download(label: str, name: str, make: Callable[[], str | bytes]) -> None:
    """Draw a button that makes its file only when it is pressed."""
    data = partial(cache.in_turn, make)
    st.download_button(
        label, data, name, key=f"download-{name}", help=f"Save {name}", on_click="ignore"
    )


def _shown(page: Page, scene: Scene, layout: Layout, parts: Parts) -> Section:
    """Gather the parts in the page's order, those of closed sections too, and its settings."""
    places: list[Place | Script] = find(layout, Place | Script)
    placed = [one.name for one in places]
    others = [name for name, part in parts.items() if not isinstance(part, Data)]
    shown = {name: parts[name] for name in (*placed, *others) if name in parts}
    # A report gives each simulation's own k and α, which may all differ from the sidebar's.
    told = (settings.K, settings.ALPHA) if scene[settings.SOURCE] == "simulated" else ()
    sliders = (one for one in find(layout, Slider) if one.setting not in told)
    readings = {one.label: one.reading(scene.values) for one in sliders}
    address = f"/{page.name}?{urlencode(as_query(scene.values), safe=',')}".removesuffix("?")
    return Section(page.title, shown, readings | {"Link": address})


def _report(subjects: list[Subject], section: Section, code: str) -> bytes:
    return report_html(subjects, [section], code).encode("utf-8", "replace")
