"""The words that the other pages use."""

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_ui.shell.page import Page
from fcm_ui.text import glossary

Page("glossary", "What do the words mean?")
sections = glossary.sections()
for column, title in zip(st.columns(len(sections), gap="large"), sections, strict=True):
    column.header(title, anchor=False)
    entries = (f"**{in_markdown(t.name)}.** {in_markdown(t.sentence)}" for t in sections[title])
    column.markdown("\n\n".join(entries))
st.caption(
    "“The paper” is Contente, Martins, Pinho and Gouveia, *A two-step sequential approach for "
    "hyperparameter selection in finite context models*."
)
