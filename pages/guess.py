"""An exercise: guess the hidden k and α, and be scored in bits."""

import streamlit as st

from fcm_ui.controls import sequence_picker, widgets
from fcm_ui.data import session, settings
from fcm_ui.shell.page import Page
from fcm_ui.views.guess import puzzles
from fcm_ui.views.guess.parts import HINT, parts, scored_guess

page = Page("guess", "Can you guess the hidden k and α?")
number, length = session.get(settings.PUZZLE), session.get(settings.PUZZLE_LENGTH)

clues, answer = st.columns([7, 3], gap="large")
with answer:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        help = "A shorter sequence gives fainter clues."
        widgets.steps("Length T", settings.PUZZLE_LENGTH, (1_000, 10_000, 100_000), help, width=150)
        widgets.draw_again(settings.PUZZLE, "New puzzle")
    k = widgets.slider("Your k", settings.GUESS_K, HINT, **widgets.ORDERS)
    help = "The smaller α is, the more one symbol rules each context at the true k."
    alpha = widgets.slider("Your α", settings.GUESS_ALPHA, help, **widgets.ALPHAS)
    guess = scored_guess(sequence_picker.scene())
    help = "Reveal the answer. A puzzle is scored once, and the sliders stay free to explore."
    if st.button("Score my guess", "score", help, type="primary", disabled=bool(guess)):
        session.own()["guesses"] = {(number, length): (k, alpha)} | session.own().get("guesses", {})
        st.rerun()
    page.draw(parts)
    page.say()
    page.show("scores")
with clues:
    page.show("sequence")
    page.side_by_side("excess", "contexts")
    page.show("best-by-order")
if guess:
    page.finish(puzzles.snippet(puzzles.puzzle(number, length), *guess))
