"""The line under Study's title: whose rows are on show, how far they are, and Stop or Go on."""

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import sequence_picker
from fcm_ui.data import session
from fcm_ui.data import settings as s
from fcm_ui.shell.page import Page
from fcm_ui.views.study import study_files, study_run
from fcm_ui.views.study.study_run import OPENED, Rows


def show(page: Page) -> tuple[Rows, bool]:
    """The rows, and whether more are to be drawn. Where there are none, the script ends here."""
    status = st.container(horizontal=True, vertical_alignment="center", height=48, border=False)
    stop = session.get(s.STUDY_STOP)
    rows = session.own()["study"] = _rows(stop)
    design, done = rows.design, len(rows.frame)
    share, count = study_run.progress(design, done)
    name, is_running = f"**{in_markdown(rows.name)}**", False
    if share == 1 and not rows.name:
        status.caption(f"All {done:,} sequences are in. Another design starts at once.")
    elif share == 1:
        status.markdown(f"{name}: {count}")
    elif refusal := rows.name and study_run.refusal(design, done):
        status.markdown(f"{name}: {count}")
        st.info(refusal)
    else:
        with status:
            if rows.name:
                st.markdown(name)
            page.progress_here().progress(share, count)
        is_running = not stop or (done < stop and not rows.name)
        status.button(
            "Stop" if is_running else "Go on",
            help="A stopped run keeps its results and its link, and can go on later.",
            on_click=session.put,
            args=(s.STUDY_STOP, done if is_running else 0),
        )
    if rows.name:
        help = "Go back to the design that you had before. Rows added here are in Take it away."
        status.button("Close the file", help=help, on_click=study_files.close)
    return rows, is_running


def _rows(stop: int) -> Rows:
    if study_files.is_on_show():
        return session.own()[OPENED]
    if session.get(s.STUDY) == "file":
        st.info("This link was of a saved study, which no link carries. Open it in the sidebar.")
        st.stop()
    design = study_run.design_of(sequence_picker.scene())
    if refusal := study_run.refusal(design):
        st.warning(refusal)
        st.stop()
    return study_run.so_far(design, stop)
