"""The session's end of static/drag.js: its drag state, and the message that a slider was let go."""

import secrets
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from fcm_ui.live.drag_state import DragState
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded
from fcm_ui.live.scheduler import Job

_KEY = "unseen-drag"


def state() -> DragState:
    if "drag_state" not in st.session_state:
        st.session_state["drag_state"] = DragState()
    return st.session_state["drag_state"]


def begin(page: str, on_release: Callable[[dict[str, Any], Any], None]) -> Job:
    """Start a run, which stops the last one's work, and tell the browser what has been heard.

    Before the next run, `on_release` gets the sliders' values by name, and the page that a link in
    a part leads to, if one was followed. Both come from the browser, and are not yet checked.
    """
    own = state()
    if page != own.page:
        st.session_state.pop("link_to_open", None)
    job = own.begin_run(page)

    def hear() -> None:
        message: Any = st.session_state[_KEY].get("message")
        match message:
            case {"number": int(number), "values": dict(values)} if number > own.heard:
                own.heard = number
                on_release(values, message.get("go"))

    data = {"ticket": own.ticket, "heard": own.heard, "open": st.session_state.get("link_to_open")}
    mount("drag", _KEY, encoded(data), on_message_change=hear)
    return job


def open_link(page: str, query: dict[str, str]) -> None:
    """From a callback, have the browser open this page with other settings.

    `st.switch_page` would first put those in this page's address, and Back would return to that.
    """
    address = f"{page}?{urlencode(query)}".removesuffix("?")
    st.session_state["link_to_open"] = {"address": address, "id": secrets.token_hex(8)}
