"""The model at work, one symbol at a time."""

from functools import partial

import streamlit as st

from fcm_core import InputError
from fcm_ui.controls import widgets
from fcm_ui.data import session, settings
from fcm_ui.data.computed import View
from fcm_ui.live import components
from fcm_ui.shell.page import Page, formula
from fcm_ui.views import snippets
from fcm_ui.views.step.parts import parts, subject_of

page = Page("step", "How does the model predict a symbol?")

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    sources = {"text": "My text", "sequence": "The sequence"}
    help = (
        f"A text that you type, or the first {settings.MOST_STEPS} symbols of the shared sequence."
    )
    own_text = widgets.switch("Step through", settings.STEP_ON, sources, help) == "text"
    if own_text:
        help = "Each character is one symbol. Press Enter to use it."
        st.text_input(
            "Text",
            max_chars=settings.MOST_STEPS,
            help=help,
            width=280,
            **session.bound(settings.TEXT),
        )
    k = widgets.order(settings.STEP_K, "Model's k", width=150)
    alpha = widgets.alpha_slider(settings.STEP_ALPHA, "Model's α", width=220)
    pin = session.get(settings.STEP_PIN)
    set_pin = partial(session.put, settings.STEP_PIN)
    widgets.pin(bool(pin), partial(set_pin, (k, alpha)), partial(set_pin, ()))

if not own_text:
    page.view()
try:
    subject = subject_of(page.draw(parts))
except InputError as error:
    st.info(f"{error} Type a few symbols, such as ABABAA.")
    st.stop()

place = {"position": session.get(settings.STEP), "jumps": session.jumps()}
components.stepper(place, partial(session.take, settings.STEP))
page.say()
page.show("costs")

formula(
    "The formula",
    r"""
$$P(s \mid c) = \frac{n(c,s) + \alpha}{N(c) + r\alpha}$$

This is Lidstone's estimate. $n(c,s)$ counts how often the symbol $s$ has followed the context $c$
so far, $N(c)$ counts the context, and $r$ is the size of the alphabet. An **arithmetic coder**
starts with the interval from 0 to 1, and keeps each symbol's share of what is left. Naming a point
in an interval of width $w$ takes about $-\log_2 w$ bits, which is the sum of the costs.
""",
)
page.finish(
    snippets.step(View(subject, k, alpha, 1), min(len(subject.sequence), settings.MOST_STEPS))
)
