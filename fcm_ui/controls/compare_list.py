"""The sequences that stand beside the sidebar's: pinned ones, and other values of a setting."""

import secrets
from collections.abc import Iterable
from typing import Any

import streamlit as st

from fcm_plot.text import truths
from fcm_ui.controls import widgets
from fcm_ui.data import pins, session, settings
from fcm_ui.data.pins import Pin
from fcm_ui.data.scene import Scene
from fcm_ui.data.settings import MOST_PINS
from fcm_ui.live.setting import Setting

_FIGURE_3: dict[Setting[Any], Any] = {
    settings.VARY: "both",
    settings.VARY_ALPHA: (0.0, 0.1, 0.5, 0.8, 1.0),
    settings.VARY_K: (3, 8),
}
_KINDS = {
    "none": "Off",
    "alpha": "Several α",
    "k": "Several k",
    "both": "Several α and k",
    "length": "Several lengths",
    "alphabet_size": "Several alphabet sizes",
}
_ALPHAS = (0.0, 0.005, 0.01, 0.05, 0.1, 0.2, 0.5, 0.8, 1.0, 2.0, 5.0)
_LISTS: dict[Setting[Any], tuple[str, Iterable[float]]] = {
    settings.VARY_ALPHA: ("Values of α", _ALPHAS),
    settings.VARY_K: ("Values of k", settings.ALL_ORDERS),
    settings.VARY_LENGTH: ("Lengths", (100, 300, 1_000, 3_000, 10_000, 30_000, 100_000, 10**6)),
    settings.VARY_ALPHABET_SIZE: ("Alphabet sizes", range(2, 27)),
}


def controls(scene: Scene, has_panels: bool) -> None:
    """Draw Pin, and for a simulation the values that stand side by side."""
    view, pinned = scene.view, scene.pinned
    others = [pin for pin, old in pinned if old.key != view.key]
    if len(others) < len(pinned):
        help = "Take this sequence off the list."
        st.button("Unpin", "pin_button", help, _keep, (others,), icon=":material/keep_off:")
    else:
        help = "Keep this sequence on the charts. Then move a control or open another, to compare."
        if is_full := len(others) == MOST_PINS:
            help = f"{MOST_PINS} sequences are pinned, which is the most. Take one off first."
        if is_unseen := view.subject not in scene.subjects(has_panels):
            help = "No panel shows the sidebar's sequence. Switch Side by side off to pin it."
        pin = {"icon": ":material/keep:", "disabled": is_full or is_unseen}
        st.button("Pin", "pin_button", help, _pin, (others,), **pin)  # type: ignore[arg-type]
    truth = view.sequence.truth
    if truth and not truth.table:
        help = "Draw the same simulation at several values of α, k, length or alphabet size."
        count = len(scene.varied)
        label = f"Side by side ({count})" if count else "Side by side"
        with st.popover(label, help=help, icon=":material/view_column:", key="side_by_side"):
            _values(help, has_panels and truths.is_plain(truth))


def remove_button(place: int, label: str, scene: Scene) -> None:
    """Draw the button that takes the pin at this place off the list."""
    others = [pin for at, (pin, _) in enumerate(scene.pinned) if at != place]
    look: dict[str, Any] = {"type": "tertiary", "icon": ":material/close:"}
    st.button(label, f"unpin_{place}", "Take it off the list.", _keep, (others,), **look)


def _values(help: str, offers_figure: bool) -> None:
    bound = session.bound(settings.VARY)
    st.radio("Side by side", _KINDS, format_func=_KINDS.__getitem__, help=help, **bound)
    for values in settings.SIDE_BY_SIDE[session.get(settings.VARY)].values():
        label, usual = _LISTS[values]
        widgets.several(label, values, usual, help, most=settings.MOST_VARIED)
    if offers_figure:
        help = "Five values of α by two of k, with 100 replicates of 100,000 symbols each."
        st.button("The paper's Figure 3", "figure_3", help, _figure_3, icon=":material/grid_on:")


def _figure_3() -> None:
    for setting in (settings.LENGTH, settings.ALPHABET_SIZE, settings.REPLICATES):
        session.put(setting, setting.default)
    for setting, value in _FIGURE_3.items():
        session.put(setting, value)


def _pin(others: list[Pin]) -> None:
    pin = {setting.name: session.get(setting) for setting in pins.MAKING}
    if pins.own_key(pin) is not None:
        # At random, so that another session's link never finds a file of this one.
        pin[settings.SEED.name] = key = secrets.randbelow(10**6)
        own = session.own()
        own["pinned"] = {**own.get("pinned", {}), key: own["on_show"]}
    _keep([*others, pin][-MOST_PINS:])


def _keep(kept: list[Pin]) -> None:
    keys, own = set(map(pins.own_key, kept)), session.own()
    own["pinned"] = {key: one for key, one in own.get("pinned", {}).items() if key in keys}
    for setting, value in pins.as_settings(kept).items():
        session.put(setting, value)
