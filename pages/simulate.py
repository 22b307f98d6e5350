"""The sequence, what its contexts predict, and the bitrate as the model learns."""

import streamlit as st

from fcm_ui.controls import widgets
from fcm_ui.data import session, settings
from fcm_ui.shell.page import Page, formula
from fcm_ui.views import snippets
from fcm_ui.views.simulate import continuation, model_controls, parts

page = Page("simulate", "What does a model learn from this sequence?")
view = page.view()
sequence = view.sequence

row = page.controls()
with row:
    tasks = {"read": "Read it", "continue": "Continue it"}
    help = "Watch the model read the sequence, or let it write what might come next."
    task = widgets.switch("Let the model", settings.TASK, tasks, help)
if task == "continue":
    continuation.show(page, row)
    st.stop()

if not sequence.truth:
    model_controls.sliders()
with row:
    help = "Read the same sequence with other orders, at the same α."
    widgets.several("Also read with k", settings.ALSO_K, settings.ALL_ORDERS, help, width=170)
    if sequence.truth or len(sequence) > 30:
        last = sequence.last_position
        start = session.bound(settings.START, shown=lambda start: min(start, last))
        help = "Which part of the sequence the coloured strip shows."
        st.number_input("Strip from", 1, last, step=20, help=help, width=110, **start)
    if not sequence.truth:
        model_controls.fitted_button(view)
    page.pin()

scene = page.draw(parts.reading)
page.show("sequence")
page.side_by_side("contexts", "running-bitrate")
page.say()

formula(
    "How a sequence is simulated and scored",
    r"""
The first $k$ symbols are drawn uniformly. Each later one is drawn from the model's own prediction,
$P(s \mid c) = \frac{n(c,s) + \alpha}{N(c) + r\alpha}$, and then added to the counts. A small
$\alpha$ lets early luck harden into habit, and at $\alpha = 0$ the sequence falls into a cycle. A
table of your own never learns: each symbol is drawn from the row of its context.

The **bitrate** is the mean of $-\log_2 P$ over all $T$ symbols, with counts that cover only the
past. The first $k$ symbols of a segment cost $\log_2 r$ bits each.
""",
)
page.finish(snippets.simulate(scene))
