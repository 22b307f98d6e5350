"""The model at work, one symbol at a time."""

from functools import partial

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_core import InputError
from fcm_ui.charts import sequence as charts
from fcm_ui.controls import widgets
from fcm_ui.export import snippets
from fcm_ui.results import computed
from fcm_ui.results.computed import View
from fcm_ui.shell.page_frame import Page, formula, say
from fcm_ui.state import session, settings
from fcm_ui.text import sentences
from fcm_ui.web import components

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

try:
    view = None if own_text else page.view()
    subject = view.subject if view else computed.typed(session.get(settings.TEXT))
except InputError as error:
    st.info(f"{error} Type a few symbols, such as ABABAA.")
    page.stop()

sequence = subject.sequence.head(settings.MOST_STEPS)
steps = computed.steps(subject, k, alpha, settings.MOST_STEPS)
costs, old = {"Now": [step.cost for step in steps]}, None
if pin:
    old_steps = computed.steps(subject, pin[0], pin[1], settings.MOST_STEPS)
    costs["Pinned"] = [step.cost for step in old_steps]
    old = components.stepper_data(sequence, pin[0], pin[1], old_steps)
now = components.stepper_data(sequence, k, alpha, steps)
place = {"position": session.get(settings.STEP), "jumps": session.jumps(), "pinned": old}
components.stepper(now | place, "stepper", partial(session.put, settings.STEP))

random = sentences.if_random(view.analysis, view.sequence.truth) if view else ""
bps = sum(costs["Now"]) / len(sequence)
say(random + sentences.learning(k, alpha, bps, len(sequence.alphabet)))
page.draw(charts.costs(sequence, costs))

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
page.finish(snippets.step(View(subject, k, alpha, 1), len(sequence)))
