"""Text boxes for symbols, which stay out of the link where they may be a user's own data."""

from typing import Any

import streamlit as st

from fcm_ui.data import model_choice, session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.setting import Setting


def put(setting: Setting[str], alphabet: tuple[str, ...], text: str) -> None:
    """Keep typed symbols where `model_choice.typed_text` looks for them."""
    if model_choice.is_private(session.scene()):
        session.own()[setting.name] = alphabet, text
    else:
        session.take(setting, text)


def bound(
    scene: Scene, setting: Setting[str], alphabet: tuple[str, ...], *also_reset: Setting[Any]
) -> dict[str, Any]:
    """Return the arguments that bind a text box to a setting for typed symbols."""
    key = f"typed_{setting.name}"
    st.session_state[key] = model_choice.typed_text(scene, setting, alphabet)

    def change() -> None:
        put(setting, alphabet, st.session_state[key])
        session.reset(*also_reset)

    return {"key": key, "on_change": change, "max_chars": settings.MOST_TYPED}
