"""The sidebar's choice of a twist, and the slider for its amount."""

from typing import Any

import streamlit as st

from fcm_core.sequences.twists import TWISTS
from fcm_ui.controls import widgets
from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene


def choice() -> None:
    def another(twist: str) -> str:
        session.put(settings.AMOUNT, settings.AMOUNT.default)
        return twist

    names = {"none": "nothing else happens", **{n: kind.what_if for n, kind in TWISTS.items()}}
    help = "Add a cause that looks like memory. k is then only the order underneath."
    bound = session.bound(settings.TWIST, taken=another)
    st.selectbox("What if…", names, format_func=names.__getitem__, help=help, **bound)


def slider(scene: Scene, **look: Any) -> None:
    twist, amount = scene.twist
    if twist is None or amount is None:
        return
    given, kind = scene[settings.AMOUNT], TWISTS[twist]
    if given != settings.AMOUNT.default and not kind.fits(given):
        number = "a whole number" if kind.is_whole else "a number"
        session.notify(
            f"The link's amount = “{given:g}” was not used: for {twist} it must be {number} from "
            f"{kind.low} to {kind.high:,}. It fell back to {amount:g}."
        )
        session.put(settings.AMOUNT, settings.AMOUNT.default)
    stops = sorted({amount, *(s for s in kind.stops if s >= kind.lowest(scene[settings.K]))})
    if kind.is_share:
        look["labels"] = [f"{100 * stop:.3g}%" for stop in stops]
    widgets.slider(kind.label, settings.AMOUNT, kind.help, value=amount, stops=stops, **look)
