"""The paper's experiments, rerun and extended."""

import streamlit as st

from fcm_ui.data import session
from fcm_ui.shell.page import Page
from fcm_ui.views.study import parts, study_controls, study_files, study_run, study_status

if study_files.forget_an_old_stop():
    st.rerun()  # the link is written as a run begins

page = Page("study", "How often does each method find the true k?")
with st.sidebar:
    study_controls.sidebar()
rows, is_running = study_status.show(page)

study_controls.view_switches(rows)
scene = page.draw(parts.parts)
for row in parts.layout(scene, rows):
    page.side_by_side(*row)

page.finish(parts.snippet(scene, rows), {"All rows (CSV)": ("study.csv", rows.to_csv)})
if is_running:
    study_run.advance(rows, session.own(), 1)
    st.rerun()
