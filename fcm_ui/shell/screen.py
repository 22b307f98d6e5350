"""The session's end of static/screen.js: Present's switch, a term's link, a narrow window."""

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded
from fcm_ui.shell import addresses
from fcm_ui.shell.screen_data import screen_data
from fcm_ui.views.page import Page

_KEY = "unseen-screen"


def begin(page: Page) -> None:
    """Mount the script for this run."""
    data = screen_data(page, session.scene()) | {
        "present": session.get(settings.PRESENT) == "on",
        "at": f"{page.name} {session.get(settings.LESSON)} {session.get(settings.VARIANT)}",
        "narrow": st.session_state.get("narrow", False),
    }
    callbacks = {"on_present_change": _present, "on_go_change": _go, "on_narrow_change": _narrow}
    mount("screen", _KEY, encoded(data), **callbacks)


def _present() -> None:
    if value := st.session_state[_KEY].get("present"):
        session.take(settings.PRESENT, value)


def _narrow() -> None:
    st.session_state["narrow"] = st.session_state[_KEY].get("narrow") is True


def _go() -> None:
    if href := st.session_state[_KEY].get("go"):
        addresses.follow(str(href))
