"""What surrounds every page: the navigation, the URL and the sidebar."""

from pathlib import Path
from typing import Any

import streamlit as st

from fcm_ui import current, loading, settings, state

_PACKAGE = Path(__file__).parent
_PAGES = next(p for p in (_PACKAGE / "dashboard/pages", _PACKAGE.parent / "pages") if p.is_dir())

# In the order of learning. A page's URL is its file's name, as it is before app.py has run.
TITLES = {
    "start": "Start",
    "step": "Step through",
    "simulate": "Simulate",
    "dependence": "Dependence",
    "likelihood": "Likelihood",
    "compare": "Compare",
    "study": "Study",
    "guess": "Guess",
    "glossary": "Glossary",
}
_WITH_SEQUENCE = ("simulate", "dependence", "likelihood", "compare")


def page(name: str) -> Any:
    return st.Page(_PAGES / f"{name}.py", title=TITLES[name], default=name == "start")


def navigation() -> Any:
    chosen = st.navigation([page(name) for name in TITLES], position="top")
    st.set_page_config(f"{chosen.title} · FCM Lab", "🎲", layout="wide")
    return chosen


def shared_controls(chosen: Any) -> None:
    waiting = (
        "Loading the number crunchers. The very first start compiles them, which takes up to "
        "half a minute; later starts skip that."
    )
    if not loading.done.is_set():
        with st.spinner(waiting, show_time=True):
            loading.load()
    state.synchronise()
    st.session_state["framed"] = True
    stepping = chosen.url_path == "step" and state.get(settings.STEP_ON) == "sequence"
    if chosen.url_path in _WITH_SEQUENCE or stepping:
        with st.sidebar:
            current.sidebar()


def require() -> None:
    """Streamlit skips app.py if a fresh server's first request is for a page in `pages/`.

    Declaring the navigation switches that off, so that the rerun goes through app.py.
    """
    if st.session_state.get("framed"):
        return
    chosen = navigation()
    if not st.session_state.get("sent_to_frame"):
        st.session_state["sent_to_frame"] = True
        st.rerun()
    shared_controls(chosen)  # the page itself is the main script
