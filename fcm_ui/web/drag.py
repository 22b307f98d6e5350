"""The session's end of static/drag.js: its drag state, and the message that a slider was let go."""

from typing import Any

import streamlit as st

from fcm_ui.frames.drag_state import DragState
from fcm_ui.frames.parts import encoded
from fcm_ui.results.scheduler import Job
from fcm_ui.state import routes, session, settings
from fcm_ui.web.mounting import mount

_KEY = "unseen-drag"


def state() -> DragState:
    if "drag_state" not in st.session_state:
        st.session_state["drag_state"] = DragState()
    return st.session_state["drag_state"]


def begin(page: str) -> Job:
    """Start a run, which stops the last one's work, and tell the browser what has been heard."""
    if destination := st.session_state.pop("destination", None):
        st.switch_page(routes.page(destination), query_params=session.link())
    own = state()
    job = own.begin_run(page)
    mount(
        "drag", _KEY, encoded({"ticket": own.ticket, "heard": own.heard}), on_message_change=_hear
    )
    return job


def go(page: str) -> None:
    """From a callback: the run that follows opens this page, with the settings as they are."""
    st.session_state["destination"] = page


def _hear() -> None:
    message: Any = st.session_state[_KEY].get("message")
    match message:
        case {"number": int(number), "values": dict(values)} if number > state().heard:
            state().heard = number
            for name in values.keys() & settings.EVERY.keys():
                session.take(settings.EVERY[name], values[name])
            if message.get("go") in list(routes.TITLES):
                go(message["go"])
