"""The sequence, what its contexts predict, and the bitrate as the model learns."""

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.charts import sequence as charts
from fcm_ui.charts.base import DASHES, EXTRAS, PINNED
from fcm_ui.controls import widgets
from fcm_ui.export import snippets
from fcm_ui.page_parts import simulate_continuation, simulate_model
from fcm_ui.results import computed
from fcm_ui.shell.page_frame import Page, formula, say
from fcm_ui.state import session, settings
from fcm_ui.text import notation, sentences

page = Page("simulate", "What does a model learn from this sequence?")
view = page.view()
sequence = view.sequence

row = page.controls()
with row:
    tasks = {"read": "Read it", "continue": "Continue it"}
    help = "Watch the model read the sequence, or let it write what might come next."
    task = widgets.switch("Let the model", settings.TASK, tasks, help)
if task == "continue":
    simulate_continuation.show(page, view, row)
    page.stop()

if not sequence.truth:
    simulate_model.sliders()
with row:
    help = "Read the same sequence with other orders, at the same α."
    orders = widgets.several(
        "Also read with k", settings.ALSO_K, settings.ALL_ORDERS, help, width=170
    )
    if sequence.truth or len(sequence) > 30:
        start = session.bound(settings.START, shown=lambda start: min(start, len(sequence)))
        help = "Which part of the sequence the coloured strip shows."
        st.number_input("Strip from", 1, len(sequence), step=20, help=help, width=110, **start)
    if not sequence.truth:
        simulate_model.fitted_button(view)
    pinned = page.pinned()

run = computed.running_bitrate(view.subject, view.k, view.alpha)
lines = [charts.model_line(sequence, view.k, view.alpha, run)]
for k, colour, dash in zip(orders, EXTRAS, DASHES, strict=False):
    lines.append((f"k = {k}", colour, dash, computed.running_bitrate(view.subject, k, view.alpha)))
if pinned:
    old = computed.running_bitrate(pinned.subject, pinned.k, pinned.alpha)
    lines.append((f"Pinned {notation.model(pinned.k, pinned.alpha)}", PINNED, "dash", old))

page.draw(
    charts.strip(sequence, min(session.get(settings.START), len(sequence)) - 1, page.on_phone)
)
left, right = st.columns(2, gap="medium")
with left:
    page.draw(charts.contexts(computed.contexts(view.subject, view.k), sequence, view.alpha))
with right:
    page.draw(charts.running(lines, len(sequence.alphabet)))
if random := sentences.if_random(view.analysis, sequence.truth):
    random += "Uneven bars of rare contexts are luck. "
say(random + sentences.learning(view.k, view.alpha, float(run[1][-1]), len(sequence.alphabet)))

formula(
    "How a sequence is simulated and scored",
    r"""
The first $k$ symbols are drawn uniformly. Each later one is drawn from the model's own prediction,
$P(s \mid c) = \frac{n(c,s) + \alpha}{N(c) + r\alpha}$, and then added to the counts. A small
$\alpha$ lets early luck harden into habit, and at $\alpha = 0$ the sequence falls into a cycle.

The **bitrate** is the mean of $-\log_2 P$ over all $T$ symbols, with counts that cover only the
past. The first $k$ symbols of a segment cost $\log_2 r$ bits each.
""",
)
page.finish(snippets.simulate(view))
