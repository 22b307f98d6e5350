"""An exercise: guess the hidden k and α, and be scored in bits."""

import streamlit as st

from fcm_ui.controls import widgets
from fcm_ui.export import snippets
from fcm_ui.per_page.guess import puzzles
from fcm_ui.per_page.guess.frames import frames
from fcm_ui.shell.page_frame import Page
from fcm_ui.state import session, settings

page = Page("guess", "Can you guess the hidden k and α?")
number, length = session.get(settings.PUZZLE), session.get(settings.PUZZLE_LENGTH)

clues, answer = st.columns([7, 3], gap="large")
with answer:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        help = "A shorter sequence is a harder puzzle."
        widgets.steps("Length T", settings.PUZZLE_LENGTH, (1_000, 10_000, 100_000), help, width=150)
        widgets.draw_again(settings.PUZZLE, "New puzzle")
    help = "Look for the last lag where pami is clearly above 0. Beware of the false peak."
    k = widgets.slider("Your k", settings.GUESS_K, help, **widgets.ORDERS)
    help = "The smaller α is, the more one symbol rules each context at the true k."
    alpha = widgets.slider("Your α", settings.GUESS_ALPHA, help, **widgets.ALPHAS)
    if st.button("Score my guess", "score", type="primary", help="Reveal the answer."):
        session.own()["scored"] = (number, length)
    page.draw(frames)
    page.say()
    page.show("scores")
with clues:
    page.show("sequence")
    page.side_by_side("pami", "contexts")
    page.show("best-by-order")
if "scores" in page.frame:
    page.finish(snippets.guess(puzzles.puzzle(number, length), k, alpha))
