"""The paper's experiments, rerun and extended."""

import streamlit as st

from fcm_ui.controls import all_methods, widgets
from fcm_ui.data import session, settings
from fcm_ui.shell.page import show
from fcm_ui.views.study import study_controls, study_files, study_run
from fcm_ui.views.study.declaration import PAGE

if study_files.forget_an_old_stop():
    st.rerun()  # the link is written as a run begins
rows = session.own()[study_run.ROWS] = study_run.latest(session.scene())

show(
    PAGE,
    preset=study_controls.preset,
    lengths=study_controls.lengths,
    symbols=study_controls.symbols,
    seed=lambda label, scene: widgets.seed_box(label, settings.STUDY_SEED),
    opened=study_controls.opened,
    upload=study_controls.upload,
    bar=study_controls.bar,
    stop_or_go_on=study_controls.stop_or_go_on,
    close_file=study_controls.close_file,
    all_methods=all_methods.switch("Also show BIC, AIC, the optimum and any Bayes ceiling."),
    pin_study=study_controls.pin,
)

if rows and study_run.is_running(session.scene(), rows):
    study_run.advance(rows, session.own(), 1)
    st.rerun()
