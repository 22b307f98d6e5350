"""A slider that reports while it is held, and the word to it that a run has ended."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from fcm_ui.state import session
from fcm_ui.web.mounting import encoded, mount


def show(key: str, data: dict[str, Any], on_move: Callable[[Any], None], width: Any) -> None:
    """`data` is what static/slider.js lists."""
    key, heard = f"slider-{key}", st.session_state.setdefault("moves_heard", {})

    def moved() -> None:
        # The browser repeats its last move with every request, so each has a rising number.
        move = st.session_state[key].get("move")
        if move and move["number"] > heard.get(key, 0):
            heard[key] = move["number"]
            on_move(move["value"])
            session.note_held(move["number"] if move["held"] else 0)

    sent = encoded({**data, "heard": heard.get(key, 0)})
    height = 36 if data.get("inline") else 48  # so that the page does not shift as it loads
    mount("slider", key, sent, on_move_change=moved, width=width, height=height)


def end_run() -> None:
    """A held slider sends its next value only now, so that no run is cut short."""
    if number := session.held_move():
        mount("run_end", "run-end", encoded(number))
