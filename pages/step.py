"""The model at work, one symbol at a time."""

from functools import partial

import streamlit as st

from fcm_ui.controls import widgets
from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.shell.page import show
from fcm_ui.views.step.declaration import PAGE


def text(label: str, scene: Scene) -> None:
    help, bound = (
        "Each character is one symbol. Press Enter to use it.",
        session.bound(settings.TEXT),
    )
    st.text_input(label, max_chars=settings.MOST_STEPS, help=help, width=280, **bound)


def pin_model(label: str, scene: Scene) -> None:
    model = scene[settings.STEP_K], scene[settings.STEP_ALPHA]
    set_pin = partial(session.put, settings.STEP_PIN)
    widgets.pin(bool(scene[settings.STEP_PIN]), partial(set_pin, model), partial(set_pin, ()))


show(PAGE, text=text, pin_model=pin_model, position=partial(session.take, settings.STEP))
