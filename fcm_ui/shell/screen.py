"""The session's end of web/static/screen.js: Present's switch, a term's link, a narrow window."""

from urllib.parse import parse_qsl, urlsplit

import streamlit as st

from fcm_ui.data import routes, session, settings
from fcm_ui.lessons import active, lesson_views
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded
from fcm_ui.shell.screen_data import screen_data

_KEY = "unseen-screen"


def begin(page: str) -> None:
    """Mount the script for this run.

    Parameters
    ----------
    page : str
        The page's name.
    """
    lessons = {name: lesson.title for name, lesson in active.course().lessons.items()}
    slider, charts = "", tuple[str, ...]()
    if (current := lesson_views.current()) and current.page == page:
        slider, charts = current.slider, current.show
    data = screen_data(page, routes.TITLES, lessons, slider, charts) | {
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
    """Within the session, since loading the address anew would lose an upload."""
    if href := st.session_state[_KEY].get("go"):
        address = urlsplit(str(href))
        if (page := address.path.strip("/") or "start") in routes.TITLES:
            if lesson := dict(parse_qsl(address.query)).get("lesson"):
                session.take(settings.LESSON, lesson)
            st.session_state["destination"] = page
