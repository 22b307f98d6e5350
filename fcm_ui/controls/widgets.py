"""Widgets that more than one page's script uses, each bound to its setting."""

import secrets
from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from fcm_ui.data import session
from fcm_ui.live.setting import Setting

Handlers = dict[str, Callable[..., object]]  # by the names that a layout gives them


def seed_box(label: str, setting: Setting[int]) -> None:
    help = "The same seed always gives the same draw, on any machine."
    st.number_input(label, 0, 2**53 - 1, help=help, width=100, **session.bound(setting))


def draw_again(label: str, setting: Setting[int], **more: Any) -> None:
    def draw() -> None:
        session.put(setting, (session.get(setting) + 1 + secrets.randbelow(99_998)) % 100_000)

    help = "Draw anew with the same settings and another seed."
    st.button(label, f"{setting.name}_again", help, draw, icon=":material/casino:", **more)


def several(
    label: str, setting: Setting[Any], usual: Iterable[float], help: str, most: int = 4, **more: Any
) -> None:
    """Offer a choice among the usual values, and any unusual ones that came in a link."""
    st.multiselect(
        label,
        sorted({*usual, *session.get(setting)}),
        format_func="{:,.12g}".format,
        max_selections=most,
        select_all=False,
        placeholder="Choose some",
        help=f"{help} Choose up to {most}.",
        **session.bound(setting, shown=list, taken=tuple),
        **more,
    )


def pin(is_pinned: bool, on_pin: Callable[[], None], on_unpin: Callable[[], None]) -> None:
    if is_pinned:
        help = "Take the pinned result off the charts."
        st.button("Unpin", "pin_button", help, on_unpin, icon=":material/keep_off:")
    else:
        help = "Keep this result on the charts, then move a control to compare old and new."
        st.button("Pin", "pin_button", help, on_pin, icon=":material/keep:")
