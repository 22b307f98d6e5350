"""The session's end of static/line.js: its desk, and the word that a slider was let go."""

from typing import Any

import streamlit as st

from fcm_ui.frames.desk import Desk
from fcm_ui.frames.parts import encoded
from fcm_ui.results.turns import Job
from fcm_ui.state import routes, session, settings
from fcm_ui.web.mounting import mount

_KEY = "unseen-line"


def desk() -> Desk:
    if "desk" not in st.session_state:
        st.session_state["desk"] = Desk()
    return st.session_state["desk"]


def begin(page: str) -> Job:
    """Start a run, which stops the last one's work, and tell the browser what has been heard."""
    if destination := st.session_state.pop("destination", None):
        st.switch_page(routes.page(destination), query_params=session.link())
    own = desk()
    job = own.begin_run(page)
    mount("line", _KEY, encoded({"ticket": own.ticket, "heard": own.heard}), on_word_change=_hear)
    return job


def _hear() -> None:
    word: Any = st.session_state[_KEY].get("word")
    match word:
        case {"number": int(number), "values": dict(values)} if number > desk().heard:
            desk().heard = number
            for name in values.keys() & settings.EVERY.keys():
                session.take(settings.EVERY[name], values[name])
            if word.get("go") in list(routes.TITLES):
                st.session_state["destination"] = word["go"]
