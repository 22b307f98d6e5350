"""The words that the other pages use."""

from importlib.resources import files

import streamlit as st

from fcm_ui.shell.page_frame import Page

Page("glossary", "What do the words mean?")
sections = (files("fcm_ui.text") / "glossary.md").read_text("utf-8").split("## ")[1:]
for column, section in zip(st.columns(len(sections), gap="large"), sections, strict=True):
    title, _, terms = section.partition("\n")
    column.header(title, anchor=False)
    column.markdown(terms)
st.caption(
    "“The paper” is Contente, Martins, Pinho and Gouveia, *A two-step sequential approach for "
    "hyperparameter selection in finite context models*."
)
