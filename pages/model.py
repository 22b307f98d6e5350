"""The fitted model at work: its table, its surprises, and its score on other data."""

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.controls import widgets
from fcm_ui.model import model_controls, other_view, surprise_view, table_view
from fcm_ui.shell.page_frame import Page
from fcm_ui.state import session, settings

QUESTIONS = {
    "table": ("The table", "What follows each context?", table_view),
    "surprise": ("Surprises", "Where is the sequence surprising?", surprise_view),
    "other": ("Other data", "How well does the model fit other data?", other_view),
}

_, question, answer = QUESTIONS[session.get(settings.MODEL)]
page = Page("model", question)
model_controls.forget_the_last_source()
view = page.view()

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    names = {name: label for name, (label, *_) in QUESTIONS.items()}
    help = "Three questions about the same fitted model."
    widgets.switch("Ask about", settings.MODEL, names, help)
    wanted = model_controls.sliders(page, view)

view, fit = model_controls.keeping_up(page, view, wanted)
answer.show(page, view, fit, stale=fit != wanted)
