"""The Sweep page's two choices, and the way from a point to Overview."""

from typing import Any

import streamlit as st

from fcm_core.sequences.twists import TWISTS
from fcm_ui.controls import sequence_picker
from fcm_ui.data import session, settings
from fcm_ui.data.sweep_plan import NOISE, plan_of
from fcm_ui.live import drag

_VARIED = {"length": "Length T", "k": "Order k", "alpha": "α", "alphabet_size": "Symbols"}
_WATCHED = {
    "found": "k found",
    "k": "k chosen",
    "alpha_error": "Error of α\\*",
    "bits_lost": "Bits lost",
}


def choices() -> None:
    """A table or a fitted model fixes all but the length, and no α made it."""
    scene = sequence_picker.scene()
    twist = scene.twist[0] or NOISE
    varied, watched = (
        _VARIED | {"amount": "Noise" if twist == NOISE else TWISTS[twist].label},
        dict(_WATCHED),
    )
    help = "The setting along the axis. The sidebar holds the others."
    if plan_of(scene).design.source is not None:
        varied, help = {"length": varied["length"]}, "The model fixes all but the length."
        del watched["alpha_error"]
    _switch("Vary", settings.SWEEP, varied, help)
    help = (
        "How often a method finds the true k; which k it picks; how far its α is from the true "
        "one; or the bits per symbol that its choice costs beyond the best k and α."
    )
    _switch("Watch", settings.WATCH, watched, help)


def _switch(label: str, setting: settings.Setting[str], names: dict[str, str], help: str) -> None:
    """A choice that this source does not offer is kept for the next one that does."""
    bound = session.bound(setting, shown=lambda name: name if name in names else setting.default)
    st.segmented_control(
        label, names, format_func=names.__getitem__, required=True, help=help, **bound
    )


def open_point(value: Any) -> None:
    if found := plan_of(sequence_picker.scene()).settings_at(value):
        drag.open_link("overview", session.link(found))
