"""The switch that brings up the other methods, on Study and on Sweep."""

from collections.abc import Callable

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene


def switch(help: str) -> Callable[[str, Scene], None]:
    """Return the handler that draws it."""

    def draw(label: str, scene: Scene) -> None:
        taken = ("off", "on").__getitem__
        bound = session.bound(settings.STUDY_ALL, shown="on".__eq__, taken=taken)
        st.toggle(label, help=help, **bound)

    return draw
