"""The paper's experiments, rerun and extended."""

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.export import snippets
from fcm_ui.shell.page_frame import Page
from fcm_ui.study import study_controls, study_run, study_views
from fcm_ui.text.escaping import in_markdown

page = Page("study", "How often does each method find the true k?")
with st.sidebar:
    design = study_controls.sidebar()

status = st.container(horizontal=True, vertical_alignment="center", height=48, border=False)
running = False
if opened := study_controls.opened():
    key, name, design, frame = opened
    rows = study_run.Rows((key,), design, frame)
    status.markdown(
        f"**{in_markdown(name)}**: {len(frame):,} of {design.row_count:,} sequences, seed "
        f"{design.seed}."
    )
    status.button(
        "Close the file", help="Go back to the sidebar's design.", on_click=study_controls.close
    )
elif refusal := study_run.refusal(design):
    st.warning(refusal)
    page.stop()
else:
    bar = status.empty()
    rows = study_run.so_far(design)
    if len(rows.frame) == design.row_count:
        bar.caption(f"All {design.row_count:,} sequences are in. Another design starts at once.")
    else:
        study_run.show_progress(bar, design, len(rows.frame))
        running = st.session_state.get("stopped") != design
        status.button(
            "Stop" if running else "Go on",
            help="A stopped run keeps its results, and can go on later.",
            on_click=st.session_state.update,
            kwargs={"stopped": design if running else None},
        )

study_views.show(page, rows)

page.finish(snippets.study(design), {"All rows (CSV)": ("study.csv", rows.to_csv)})
if running and not page.dragging:
    study_run.advance(design, 1, bar)
    st.rerun()
