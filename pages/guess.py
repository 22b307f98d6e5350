"""An exercise: guess the hidden k and α, and be scored in bits."""

import streamlit as st

from fcm_ui.controls import widgets
from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.shell.page import show
from fcm_ui.views.guess.declaration import PAGE
from fcm_ui.views.guess.parts import scored_guess


def new_puzzle(label: str, scene: Scene) -> None:
    widgets.draw_again(label, settings.PUZZLE)


def score(label: str, scene: Scene) -> None:
    help = "Reveal the answer. A puzzle is scored once, and the sliders stay free to explore."
    if st.button(label, "score", help, type="primary", disabled=bool(scored_guess(scene))):
        puzzle = scene[settings.PUZZLE], scene[settings.PUZZLE_LENGTH]
        guess = scene[settings.GUESS_K], scene[settings.GUESS_ALPHA]
        session.own()["guesses"] = {puzzle: guess} | session.own().get("guesses", {})
        st.rerun()


show(PAGE, new_puzzle=new_puzzle, score=score)
