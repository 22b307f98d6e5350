"""Controls that more than one page uses, each bound to its setting."""

import secrets
from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from fcm_ui.state import session
from fcm_ui.state.settings import LARGEST_ALPHA, LARGEST_K, Setting

ORDER_HELP = "The order: how many symbols back the model looks. Those symbols are the context."
ALPHA_HELP = (
    "The smoothing: a made-up count that every symbol starts with. Near 0 the model trusts its "
    "first observations; at 1 or more it is cautious."
)


def order(setting: Setting[int], label: str = "Order k") -> int:
    return st.slider(label, 0, LARGEST_K, help=ORDER_HELP, **session.bound(setting))


def alpha_slider(setting: Setting[float], label: str = "Smoothing α") -> None:
    value = session.get(setting)
    st.slider(
        label if value <= 1 else f"{label} (typed: {value:g})",
        0.0,
        1.0,
        step=0.005,
        format="%g",
        help=ALPHA_HELP,
        **session.bound(setting, shown=lambda v: min(v, 1.0), taken=lambda v: round(v, 3)),
    )


def alpha_box(setting: Setting[float]) -> None:
    st.number_input(
        "Or type α",
        0.0,
        LARGEST_ALPHA,
        step=0.005,
        format="%g",
        help="Any α up to 1,000,000, also between the slider's steps.",
        **session.bound(setting, f"{setting.name}_typed", taken=lambda v: float(f"{v:.12g}")),
        width=100,
    )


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


def steps(label: str, setting: Setting[Any], usual: Iterable[Any], help: str, **more: Any) -> Any:
    """A slider over usual values, which also holds an unusual one that came in a link."""
    options = sorted({*usual, session.get(setting)})
    st.select_slider(
        label, options, format_func="{:,}".format, help=help, **session.bound(setting), **more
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
