"""The reader's own coin flips, beside the digits of π."""

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.shell.page import show
from fcm_ui.views.coin.declaration import PAGE


def flips(label: str, scene: Scene) -> None:
    st.text_input(
        label,
        max_chars=settings.MOST_FLIPS,
        placeholder="HTTHHT…",
        help="Any two keys will do. Until you type, a made-up example stands in.",
        **session.bound(settings.FLIPS),
    )


show(PAGE, flips=flips)
