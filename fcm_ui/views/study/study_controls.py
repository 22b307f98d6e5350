"""The Study page's sidebar: presets, the design, and a table to open."""

from functools import partial
from typing import Any

import streamlit as st

from fcm_core import InputError
from fcm_core.errors import MAX_ORDER
from fcm_core.study.designs import Recovery
from fcm_plot.text import notation
from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import widgets
from fcm_ui.data import limits, session
from fcm_ui.data import settings as s
from fcm_ui.text import study_snippets
from fcm_ui.views.study import study_files
from fcm_ui.views.study.parts import TABS, methods_shown
from fcm_ui.views.study.study_run import DESIGN, OPENED, Rows

_FIRST = {s.STUDY: "features", s.STUDY_LENGTHS: (100_000,)}
PRESETS: dict[str, dict[Any, Any]] = {
    "Quick look": {},
    "Quick look, with the cutoff": {s.STUDY_CUTOFF: "on"},
    "Paper: recovering k and α": {s.STUDY_SEQUENCES: 1_000},
    "Paper: pami, ν and κ, thinned": {**_FIRST, s.STUDY_SEQUENCES: 10, s.STUDY_STEP: 0.1},
    "Paper: pami, ν and κ, in full": _FIRST,
    "Two symbols, k up to 20": {s.STUDY_ALPHABET: 2, s.STUDY_K: (1, 20), s.STUDY_SEQUENCES: 300},
    "Twenty symbols, as in protein": {
        s.STUDY_ALPHABET: 20,
        s.STUDY_K: (1, 5),
        s.STUDY_SEQUENCES: 300,
    },
}
_PRESET = tuple(setting for setting in DESIGN if setting is not s.STUDY_SEED)
_CUSTOM = "Your own design"
_LENGTHS = [step * 10**power for power in range(2, 6) for step in (1, 3)] + [10**6]


def sidebar() -> None:
    _presets()
    opened, is_on_show = session.own().get(OPENED), study_files.is_on_show()
    if session.get(s.STUDY) != "file":
        _design()
    elif opened and is_on_show:
        st.caption("The file's design is beyond these controls. It is that of:")
        st.code(study_snippets.command(opened.design), None, wrap_lines=True)
    if opened and not is_on_show:
        help = "Show the saved study that you opened, and its design."
        st.button(
            f"Back to {in_markdown(opened.name)}", help=help, on_click=study_files.return_to_file
        )
    _uploader()


def _design() -> None:
    is_first = session.get(s.STUDY) == "features"
    help = "How long the sequences are." + (
        " This experiment uses the longest." if is_first else ""
    )
    widgets.several("Lengths T", s.STUDY_LENGTHS, _LENGTHS, help)
    widgets.steps(
        "Replicates of each (k, α)" if is_first else "Sequences at each length",
        s.STUDY_SEQUENCES,
        (10, 30, 100, 300, 1_000, 3_000, 10_000),
        "More sequences give narrower intervals, and take longer.",
    )
    help = "True orders are drawn evenly from this range. The methods try 1 up to its end."
    widgets.between("True k", s.STUDY_K, 1, MAX_ORDER, help)
    help = f"True α are drawn evenly from this range, in steps of {session.get(s.STUDY_STEP):g}."
    widgets.between("True α", s.STUDY_ALPHA, 0, 2, help, step=0.05)
    with st.container(horizontal=True):
        help = "r: how many different symbols there are. The paper has 4."
        st.number_input("Symbols", 2, 26, help=help, width=100, **session.bound(s.STUDY_ALPHABET))
        widgets.seed_box(s.STUDY_SEED)


def view_switches(rows: Rows) -> None:
    if not isinstance(rows.design, Recovery):
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        help = "Each view answers one question about the same sequences."
        tab = widgets.switch("View", s.STUDY_TAB, TABS, help, label_visibility="collapsed")
        if tab in ("accuracy", "map", "confusion"):
            help = "Also show BIC, AIC, the optimum and the Bayes ceiling."
            bound = session.bound(s.STUDY_ALL, shown="on".__eq__, taken=("off", "on").__getitem__)
            st.toggle("All methods", help=help, **bound)
        if tab == "accuracy":
            pin = partial(session.own().__setitem__, "pinned_study")
            is_pinned = session.own().get("pinned_study") is not None
            widgets.pin(is_pinned, partial(pin, rows), partial(pin, None))
    if tab == "confusion":
        help = "Whose choice to set against the true k. The paper shows the two-step's."
        if session.get(s.STUDY_METHOD) not in rows.design.methods:  # the cutoff, in a study without
            session.put(s.STUDY_METHOD, s.STUDY_METHOD.default)
        offered = {*methods_shown(rows, session.get(s.STUDY_ALL)), session.get(s.STUDY_METHOD)}
        names = {n: notation.METHOD_NAMES[n] for n in rows.design.methods if n in offered}
        widgets.switch("Method", s.STUDY_METHOD, names, help)


def _presets() -> None:
    def choose() -> None:
        if (preset := PRESETS.get(st.session_state["preset"])) is not None:
            for setting in _PRESET:
                session.put(setting, preset.get(setting, setting.default))

    fitting = (
        n for n, p in PRESETS.items() if all(session.get(x) == p.get(x, x.default) for x in _PRESET)
    )
    st.session_state["preset"] = next(fitting, _CUSTOM)
    help = "The paper's two experiments, and two that it leaves as future work."
    st.selectbox("Design", [*PRESETS, _CUSTOM], key="preset", on_change=choose, help=help)


def _uploader() -> None:
    # A new key after each file lets Streamlit drop the uploaded bytes.
    key = f"study_file_{st.session_state.get('study_files', 0)}"

    def take() -> None:
        if file := st.session_state[key]:
            st.session_state["study_files"] = st.session_state.get("study_files", 0) + 1
            try:
                study_files.open_file(file, file.name)
            except InputError as error:
                session.notify(f"{file.name} was not opened. {error}")

    help = "A table written by `fcm-lab study … --out`, finished or not."
    size = limits.accepted_megabytes(limits.STUDY_MEGABYTES)
    st.file_uploader(
        "Or open a saved study", key=key, on_change=take, help=help, max_upload_size=size
    )
