"""Controls that more than one page uses, each bound to its setting."""

import secrets
from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from fcm_ui.data import session
from fcm_ui.data.settings import LARGEST_ALPHA, LARGEST_K, Setting
from fcm_ui.live import components

ORDERS: dict[str, Any] = {"min": 0, "max": LARGEST_K, "step": 1}
ALPHAS: dict[str, Any] = {
    "min": 0,
    "max": 1,
    "step": 0.005,
    "typed": f"Type any α up to {LARGEST_ALPHA:,.0f}, also between the slider's steps.",
}
ORDER_HELP = "The order: how many symbols back the model looks. Those symbols are the context."
ALPHA_HELP = (
    "The smoothing: a made-up count that every symbol starts with. Near 0 the model trusts its "
    "first observations; at 1 or more it is cautious."
)


def slider(
    label: str, setting: Setting[Any], help: str, width: Any = "stretch", **look: Any
) -> Any:
    """A live slider. `look` is listed in web/static/slider.js."""
    named = {"name": setting.name, "label": label, "help": help, "value": session.get(setting)}
    components.slider(named | look, width)
    return session.get(setting)


def between(
    label: str, setting: Setting[Any], low: float, high: float, help: str, **more: Any
) -> Any:
    """A live slider in even steps. A setting that is a pair gets two thumbs."""
    return slider(label, setting, help, **{"min": low, "max": high, "step": 1, **more})


def steps(label: str, setting: Setting[Any], usual: Iterable[Any], help: str, **more: Any) -> Any:
    """A live slider over usual values, which also holds an unusual one that came in a link."""
    return slider(label, setting, help, stops=sorted({*usual, session.get(setting)}), **more)


def order(setting: Setting[int], label: str = "Order k", **more: Any) -> int:
    return slider(label, setting, ORDER_HELP, **ORDERS, **more)


def alpha_slider(setting: Setting[float], label: str = "Smoothing α", **more: Any) -> float:
    return slider(label, setting, ALPHA_HELP, **ALPHAS, **more)


def seed_box(setting: Setting[int]) -> None:
    help = "The same seed always gives the same draw, on any machine."
    st.number_input("Seed", 0, 2**53 - 1, help=help, width=100, **session.bound(setting))


def draw_again(setting: Setting[int], label: str = "Draw again", **more: Any) -> None:
    def draw() -> None:
        session.put(setting, (session.get(setting) + 1 + secrets.randbelow(99_998)) % 100_000)

    help = "Draw anew with the same settings and another seed."
    st.button(label, f"{setting.name}_again", help, draw, icon=":material/casino:", **more)


def switch(label: str, setting: Setting[str], names: dict[str, str], help: str, **more: Any) -> str:
    st.segmented_control(
        label,
        names,
        format_func=names.__getitem__,
        required=True,
        help=help,
        **session.bound(setting),
        **more,
    )
    return session.get(setting)


def several(
    label: str,
    setting: Setting[Any],
    usual: Iterable[Any],
    help: str,
    show: Callable[[Any], str] = "{:,}".format,
    **more: Any,
) -> tuple[Any, ...]:
    st.multiselect(
        label,
        sorted({*usual, *session.get(setting)}),
        format_func=show,
        max_selections=4,
        select_all=False,
        placeholder="Up to four",
        help=help,
        **session.bound(setting, shown=list, taken=tuple),
        **more,
    )
    return session.get(setting)


def pin(is_pinned: bool, on_pin: Callable[[], None], on_unpin: Callable[[], None]) -> None:
    if is_pinned:
        help = "Take the pinned result off the charts."
        st.button("Unpin", "pin_button", help, on_unpin, icon=":material/keep_off:")
    else:
        help = "Keep this result on the charts, then move a control to compare old and new."
        st.button("Pin", "pin_button", help, on_pin, icon=":material/keep:")
