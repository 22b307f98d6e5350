"""The widgets of the Study page: its sidebar, its switches, and Stop or Go on."""

from functools import partial

import streamlit as st

from fcm_core import InputError
from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import widgets
from fcm_ui.data import limits, session
from fcm_ui.data import settings as s
from fcm_ui.data.scene import Scene
from fcm_ui.live import delivery
from fcm_ui.text import study_snippets
from fcm_ui.views.study import study_files, study_run
from fcm_ui.views.study.presets import PRESETS
from fcm_ui.views.study.study_run import DESIGN, OPENED, ROWS

_PRESET = tuple(setting for setting in DESIGN if setting is not s.STUDY_SEED)
_CUSTOM = "Your own design"
_LENGTHS = [step * 10**power for power in range(2, 6) for step in (1, 3)] + [10**6]


def opened(label: str, scene: Scene) -> None:
    """Offer the way back to an opened file, or give its design if no control can show that."""
    if not (rows := scene.own.get(OPENED)):
        return
    if not study_run.file_on_show(scene):
        help = "Show the saved study that you opened, and its design."
        back = f"Back to {in_markdown(rows.name)}"
        st.button(back, help=help, on_click=study_files.return_to_file)
    elif scene[s.STUDY] == "file":
        st.caption("The file's design is beyond these controls. It is that of:")
        st.code(study_snippets.command(rows.design), None, wrap_lines=True)
        if rules := rows.design.rule_names:
            st.caption(f"With its own rules, from Python: {in_markdown(', '.join(rules))}.")


def lengths(label: str, scene: Scene) -> None:
    help = "How long the sequences are."
    if scene[s.STUDY] == "features":
        help += " This experiment uses the longest."
    widgets.several(label, s.STUDY_LENGTHS, _LENGTHS, help)


def symbols(label: str, scene: Scene) -> None:
    help = "r: how many different symbols there are. The paper has 4."
    st.number_input(label, 2, 26, help=help, width=100, **session.bound(s.STUDY_ALPHABET))


def pin(label: str, scene: Scene) -> None:
    keep = partial(session.own().__setitem__, "pinned_study")
    is_pinned = scene.own.get("pinned_study") is not None
    widgets.pin(is_pinned, partial(keep, scene.own[ROWS]), partial(keep, None))


def bar(label: str, scene: Scene) -> None:
    rows = scene.own[ROWS]
    delivery.progress_here().progress(*study_run.progress(rows.design, len(rows.table)))


def stop_or_go_on(label: str, scene: Scene) -> None:
    rows = scene.own[ROWS]
    stop = len(rows.table) if study_run.is_running(scene, rows) else 0
    help = "A stopped run keeps its results and its link, and can go on later."
    st.button(label, help=help, on_click=session.put, args=(s.STUDY_STOP, stop))


def close_file(label: str, scene: Scene) -> None:
    help = "Go back to the design that you had before. Rows added here are in Take it away."
    st.button(label, help=help, on_click=study_files.close)


def preset(label: str, scene: Scene) -> None:
    def choose() -> None:
        if (chosen := PRESETS.get(st.session_state["preset"])) is not None:
            for setting in _PRESET:
                session.put(setting, chosen.get(setting, setting.default))

    fitting = (
        n for n, p in PRESETS.items() if all(session.get(x) == p.get(x, x.default) for x in _PRESET)
    )
    st.session_state["preset"] = next(fitting, _CUSTOM)
    help = "The paper's two experiments, and two that it leaves as future work."
    st.selectbox(label, [*PRESETS, _CUSTOM], key="preset", on_change=choose, help=help)


def upload(label: str, scene: Scene) -> None:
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
    st.file_uploader(label, key=key, on_change=take, help=help, max_upload_size=size)
