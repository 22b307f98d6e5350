"""The Study page's sidebar: presets, the design, and a table to open."""

import uuid
from typing import Any

import pandas as pd
import streamlit as st

from fcm_core import InputError
from fcm_core.errors import MAX_ORDER
from fcm_core.study.designs import Design, Features, Recovery, shared_fields
from fcm_core.study.table import read_table
from fcm_ui.controls import widgets
from fcm_ui.results import limits
from fcm_ui.state import session
from fcm_ui.state import settings as s

_DESIGN: tuple[s.Setting[Any], ...] = (
    s.STUDY,
    s.STUDY_LENGTHS,
    s.STUDY_SEQUENCES,
    s.STUDY_K,
    s.STUDY_ALPHA,
    s.STUDY_STEP,
    s.STUDY_ALPHABET,
    s.STUDY_CUTOFF,
)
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
_CUSTOM = "Your own design"
_LENGTHS = [step * 10**power for power in range(2, 6) for step in (1, 3)] + [10**6]

Opened = tuple[str, str, Design, pd.DataFrame]  # a key for caches, the file's name, and its content


def sidebar() -> Design:
    _presets()
    is_first = session.get(s.STUDY) == "features"
    help = "How long the sequences are." + (
        " This experiment uses the longest." if is_first else ""
    )
    lengths = widgets.several("Lengths T", s.STUDY_LENGTHS, _LENGTHS, help)
    count = widgets.steps(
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
    _uploader()
    shared = shared_fields(
        session.get(s.STUDY_K),
        session.get(s.STUDY_ALPHA),
        session.get(s.STUDY_STEP),
        session.get(s.STUDY_ALPHABET),
        session.get(s.STUDY_SEED),
    )
    if is_first:
        return Features(length=max(lengths), replicates=count, **shared)
    cutoff = session.get(s.STUDY_CUTOFF) == "on"
    return Recovery(lengths=lengths, sequences=count, cutoff=cutoff, **shared)


def opened() -> Opened | None:
    return st.session_state.get("opened_study")


def close() -> None:
    st.session_state["opened_study"] = None


def _presets() -> None:
    def choose() -> None:
        close()
        if (preset := PRESETS.get(st.session_state["preset"])) is not None:
            for setting in _DESIGN:
                session.put(setting, preset.get(setting, setting.default))

    fitting = (
        n for n, p in PRESETS.items() if all(session.get(x) == p.get(x, x.default) for x in _DESIGN)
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
                st.session_state["opened_study"] = (uuid.uuid4().hex, file.name, *read_table(file))
            except InputError as error:
                session.notify(f"{file.name} was not opened. {error}")

    help = "A table written by `fcm-lab study … --out`, finished or not."
    size = limits.accepted_megabytes(limits.STUDY_MEGABYTES)
    st.file_uploader(
        "Or open a saved study", key=key, on_change=take, help=help, max_upload_size=size
    )
