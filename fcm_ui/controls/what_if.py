"""The sidebar's choice of a twist, and the slider for its amount."""

from typing import Any

import streamlit as st

from fcm_core.sequences.twists import TWISTS
from fcm_plot.text import truths
from fcm_ui.controls import widgets
from fcm_ui.frames.scene import Scene
from fcm_ui.state import session, settings

_LONG = (14, 16, 20, 24, 30, 40, 50, 70, 100)
_SLIDERS: dict[str, tuple[str, str, Any]] = {
    "changes": (
        "Changes",
        "How often the source forgets all its habits and starts afresh, evenly spaced.",
        (*range(1, 11), 12, 15, 20),
    ),
    "period": (
        "Period",
        "After this many symbols the seasons repeat. Each season has habits of its own.",
        (*range(2, 13), *_LONG, 200, 365),
    ),
    "lag": (
        "Far lag",
        "The symbol this far back joins the context. It is at least k + 2.",
        (*range(2, 14), *_LONG, 150, 200, 256),
    ),
    "groups": (
        "Groups",
        "The sequence is many series of 100 symbols, and each group has habits of its own.",
        range(2, 13),
    ),
    "dwell": (
        "Mean stay",
        "Each symbol is held for about this many steps, as a state is in the frames of a video.",
        (1, 1.5, 2, 2.5, *range(3, 11), 12, 15, 20, 30, 50),
    ),
    "hidden": (
        "Share misread",
        "This share of the symbols is replaced by blind draws, which may hit the same symbol.",
        [step / 50 for step in range(51)],
    ),
}


def choice() -> None:
    def another(twist: str) -> str:
        session.put(settings.AMOUNT, settings.AMOUNT.default)
        return twist

    names = {"none": "nothing else happens", **truths.WHAT_IF}
    help = "Add a cause that looks like memory. k is then only the order underneath."
    bound = session.bound(settings.TWIST, taken=another)
    st.selectbox("What if…", names, format_func=names.__getitem__, help=help, **bound)


def slider(scene: Scene, **look: Any) -> None:
    twist, amount = scene.twist
    if twist is None or amount is None:
        return
    given = scene[settings.AMOUNT]
    if given != settings.AMOUNT.default and not settings.fits(twist, given):
        _, default, low, high = TWISTS[twist]
        kind = "a whole number" if isinstance(default, int) else "a number"
        session.notify(
            f"The link's amount = “{given:g}” was not used: for {twist} it must be {kind} from "
            f"{low} to {high:,}. It fell back to {amount:g}."
        )
        session.put(settings.AMOUNT, settings.AMOUNT.default)
    label, help, usual = _SLIDERS[twist]
    nearest = scene[settings.K] + 2 if twist == "lag" else 0
    stops = sorted({amount, *(stop for stop in usual if stop >= nearest)})
    if twist == "hidden":
        look["labels"] = [f"{100 * stop:.3g}%" for stop in stops]
    widgets.slider(label, settings.AMOUNT, help, value=amount, stops=stops, **look)
