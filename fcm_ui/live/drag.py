"""The session's end of static/drag.js: its drag state, and the message that a slider was let go."""

import secrets
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from fcm_ui.data import routes, session, settings
from fcm_ui.live.drag_state import DragState
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded
from fcm_ui.live.scheduler import Job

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
    if page != own.page:
        st.session_state.pop("link_to_open", None)
    job = own.begin_run(page)
    data = {"ticket": own.ticket, "heard": own.heard, "open": st.session_state.get("link_to_open")}
    mount("drag", _KEY, encoded(data), on_message_change=_hear)
    return job


def open_link(page: str, query: dict[str, str]) -> None:
    """From a callback: have the browser open this page with other settings.

    `st.switch_page` would first put those in this page's address, and Back would return to that.
    """
    address = f"{page}?{urlencode(query)}".removesuffix("?")
    st.session_state["link_to_open"] = {"address": address, "id": secrets.token_hex(8)}


def _hear() -> None:
    message: Any = st.session_state[_KEY].get("message")
    match message:
        case {"number": int(number), "values": dict(values)} if number > state().heard:
            state().heard = number
            for name in values.keys() & settings.EVERY.keys():
                session.take(settings.EVERY[name], values[name])
            if message.get("go") in list(routes.TITLES):
                st.session_state["destination"] = message["go"]
