"""The session's end of static/screen.js: Present's switch, a term's link, a narrow window."""

from urllib.parse import parse_qsl, urlsplit

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded
from fcm_ui.shell.screen_data import screen_data
from fcm_ui.views.catalogue import HOME, PAGES
from fcm_ui.views.page import Page

_KEY = "unseen-screen"


def begin(page: Page) -> None:
    """Mount the script for this run."""
    data = screen_data(page, session.scene()) | {
        "present": session.get(settings.PRESENT) == "on",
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
    """Follow a term's link within the session, since loading it anew would lose an upload."""
    if href := st.session_state[_KEY].get("go"):
        address = urlsplit(str(href))
        if (page := address.path.strip("/") or HOME.name) in PAGES:
            if lesson := dict(parse_qsl(address.query)).get("lesson"):
                session.take(settings.LESSON, lesson)
            st.session_state["destination"] = page
