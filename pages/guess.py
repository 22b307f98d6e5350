"""An exercise: guess the hidden k and α, and be scored in bits."""

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.charts import comparison
from fcm_ui.charts import sequence as sequence_charts
from fcm_ui.charts.dependence import by_lag
from fcm_ui.controls import widgets
from fcm_ui.export import snippets
from fcm_ui.page_parts import guess_puzzles
from fcm_ui.results import computed
from fcm_ui.shell.page_frame import Page, say, table
from fcm_ui.state import session, settings
from fcm_ui.text import sentences

page = Page("guess", "Can you guess the hidden k and α?")
number, length = session.get(settings.PUZZLE), session.get(settings.PUZZLE_LENGTH)
view = guess_puzzles.puzzle(number, length)

clues, answer = st.columns([7, 3], gap="large")
with answer:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        help = "A shorter sequence is a harder puzzle."
        widgets.steps("Length T", settings.PUZZLE_LENGTH, (1_000, 10_000, 100_000), help, width=150)
        widgets.draw_again(settings.PUZZLE, "New puzzle")
    help = "Look for the last lag where pami is clearly above 0. Beware of the false peak."
    k = guess_puzzles.slider("Your k", settings.K, 1, help, widgets.ORDERS)
    help = "The smaller α is, the more one symbol rules each context at the true k."
    alpha = guess_puzzles.slider("Your α", settings.ALPHA, 0.5, help, widgets.ALPHAS)
    if st.button("Score my guess", type="primary", help="Reveal the answer."):
        st.session_state["scored"] = (number, length)
    if scored := st.session_state.get("scored") == (number, length):
        say(sentences.if_random(view.analysis) + guess_puzzles.verdict(view, k, alpha))
        table(guess_puzzles.score_rows(view, k, alpha), "Your guess beside the methods")
    else:
        say(
            f"Puzzle {number} comes from a model with k from 1 to 7 and α from 0.01 to 1. Read k "
            "off pami, then judge α by how one-sided the contexts are. Your score is the bits "
            "that your model wastes: **0 is perfect**."
        )

truth = view.sequence.truth if scored else None
with clues:
    page.draw(sequence_charts.strip(view.sequence, narrow=page.on_phone))
    left, right = st.columns(2, gap="medium")
    with left:
        shuffled = computed.shuffled(view.subject, view.max_order)
        page.draw(by_lag("pami", view.analysis, truth=truth, shuffled=shuffled, mark_peak=scored))
    with right:
        common = computed.contexts(view.subject, k)
        page.draw(sequence_charts.contexts(common, view.sequence, alpha, "your"))
    if scored:
        page.draw(comparison.by_order(view.analysis, truth))
if scored:
    page.finish(snippets.guess(view, k, alpha))
