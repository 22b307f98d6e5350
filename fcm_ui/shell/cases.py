"""A page's cases worth trying: one click sets them, and a second one takes them back."""

from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.setting import EVERY, Setting
from fcm_ui.views.page import Page, at

_KEY = "cases"
_SEQUENCE = (*settings.SEQUENCE, settings.DEEPEST, settings.TWIST, settings.AMOUNT, settings.VARY)

Values = dict[Setting[Any], Any]


def settings_of(page: Page) -> dict[str, Values]:
    """Return all that each case sets. What it does not name goes back to its default.

    That covers the sequence and whatever the page's other cases name, and no more.
    """
    named = {
        label: {EVERY[name]: EVERY[name].rule.parse(text) for name, text in parse_qsl(query)}
        for label, query in page.cases.items()
    }
    covered = [setting for case in named.values() for setting in case]
    if at(page.has_sequence, Scene()):
        covered += _SEQUENCE
    return {
        label: {setting: case.get(setting, setting.default) for setting in covered}
        for label, case in named.items()
    }


def buttons(page: Page, scene: Scene) -> None:
    cases = settings_of(page)
    now = {setting: scene[setting] for setting in next(iter(cases.values()))}
    on_show = next((label for label, case in cases.items() if case == now), None)

    def choose() -> None:
        before = st.session_state.setdefault("before_cases", {})
        if not on_show:
            before[page.name] = now
        defaults = {setting: setting.default for setting in now}
        wanted = cases.get(st.session_state[_KEY]) or before.pop(page.name, defaults)
        session.put_all({EVERY[name]: value for name, value in session.values().items()} | wanted)

    st.session_state[_KEY] = on_show
    help = "Cases worth seeing. Click the chosen one again to get your own settings back."
    st.pills("Try", list(cases), key=_KEY, on_change=choose, help=help)
