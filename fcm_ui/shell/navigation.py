"""What surrounds every page: the navigation, the URL and the sidebar."""

from typing import Any

import streamlit as st

from fcm_ui.controls import sequence_picker
from fcm_ui.results import preloading
from fcm_ui.state import routes, session, settings
from fcm_ui.web import live_slider

_WITH_SEQUENCE = ("simulate", "dependence", "likelihood", "compare", "model", "beyond")


def menu() -> Any:
    session.synchronise()  # first, so that a new page and its settings are one step of the history
    chosen = st.navigation([routes.page(name) for name in routes.TITLES], position="top")
    session.arrive(chosen.url_path)
    st.set_page_config(f"{chosen.title} · FCM Lab", "🎲", layout="wide")
    return chosen


def shared_controls(chosen: Any) -> None:
    preloading.load_behind_the_scenes()
    if preloading.missing(name := chosen.url_path or "start"):
        waiting = (
            "Loading the number crunchers. The very first start compiles them, which takes up to "
            "half a minute; later starts skip that."
        )
        with st.spinner(waiting, show_time=True):
            preloading.load_for(name)
    st.session_state["framed"] = True
    stepping = name == "step" and session.get(settings.STEP_ON) == "sequence"
    if name in _WITH_SEQUENCE or stepping:
        sequence_picker.sidebar()


def run(chosen: Any) -> None:
    chosen.run()
    live_slider.end_run()


def require() -> None:
    """Streamlit skips app.py if a fresh server's first request is for a page in `pages/`.

    Declaring the navigation switches that off, so that the rerun goes through app.py.
    """
    if st.session_state.get("framed"):
        return
    chosen = menu()
    if not st.session_state.get("sent_to_frame"):
        st.session_state["sent_to_frame"] = True
        st.rerun()
    shared_controls(chosen)  # the page itself is the main script
