"""The best order against its rivals: what else would explain the sequence, and in how many bits."""

from functools import partial

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.shell.page import show
from fcm_ui.views.memory.declaration import PAGE


def add_twist(label: str, scene: Scene) -> None:
    def add() -> None:
        session.put(settings.TWIST, "changes")
        session.put(settings.AMOUNT, settings.AMOUNT.default)

    help = "Let the source change along the way. “What if…” in the sidebar has more twists."
    st.button(label, "add_twist", help, add, icon=":material/alt_route:")


show(PAGE, add_twist=add_twist, choose_rival=partial(session.take, settings.RIVAL))
