"""The paper's experiments, rerun and extended."""

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_ui.export import snippets
from fcm_ui.per_page.study import frames, study_controls, study_run
from fcm_ui.shell.page_frame import Page
from fcm_ui.state import session

page = Page("study", "How often does each method find the true k?")
with st.sidebar:
    design = study_controls.sidebar()

status = st.container(horizontal=True, vertical_alignment="center", height=48, border=False)
running = False
if rows := session.own().get("opened_study"):
    design = rows.design
    status.markdown(
        f"**{in_markdown(rows.name)}**: {len(rows.frame):,} of {design.row_count:,} sequences, "
        f"seed {design.seed}."
    )
    status.button(
        "Close the file", help="Go back to the sidebar's design.", on_click=study_controls.close
    )
elif refusal := study_run.refusal(design):
    st.warning(refusal)
    st.stop()
else:
    with status:
        bar = page.progress_here()
    rows = session.own()["study"] = study_run.so_far(design)
    if len(rows.frame) == design.row_count:
        bar.caption(f"All {design.row_count:,} sequences are in. Another design starts at once.")
    else:
        bar.progress(*study_run.progress(design, len(rows.frame)))
        running = st.session_state.get("stopped") != design
        status.button(
            "Stop" if running else "Go on",
            help="A stopped run keeps its results, and can go on later.",
            on_click=st.session_state.update,
            kwargs={"stopped": design if running else None},
        )

study_controls.view_switches(rows)
for row in frames.layout(page.draw(frames.frames), rows):
    page.side_by_side(*row)

page.finish(snippets.study(design), {"All rows (CSV)": ("study.csv", rows.to_csv)})
if running:
    study_run.advance(design, 1)
    st.rerun()
