"""The fitted model at work: its table, its long run, its surprises, and its score on other data."""

import streamlit as st

from fcm_ui.controls import widgets
from fcm_ui.data import model_choice, session, settings
from fcm_ui.shell.page import Page
from fcm_ui.views.model import ahead_view, model_controls, other_view, surprise_view, table_view
from fcm_ui.views.model.parts import parts

QUESTIONS = {
    "table": ("The table", "What follows each context?", table_view),
    "ahead": ("Ahead", "What comes later, and in the long run?", ahead_view),
    "surprise": ("Surprises", "Where is the sequence surprising?", surprise_view),
    "other": ("Other data", "How well does the model fit other data?", other_view),
}

_, question, answer = QUESTIONS[session.get(settings.MODEL)]
page = Page("model", question)
page.view()
model_controls.forget_the_last_sequence()
other_view.read_the_second()
scene = page.draw(parts)
fit = model_choice.fit(scene)

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    names = {name: label for name, (label, *_) in QUESTIONS.items()}
    help = "Four questions about the same fitted model."
    widgets.switch("Ask about", settings.MODEL, names, help)
    model_controls.sliders(page, scene, fit)
page.show("limit")
answer.show(page, scene, fit)
