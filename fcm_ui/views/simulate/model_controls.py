"""The model that reads a real sequence on Simulate: its sliders, and the fitted one in a click."""

import streamlit as st

from fcm_core import Choice
from fcm_plot.text import notation
from fcm_ui.controls import sequence_picker, widgets
from fcm_ui.data import computed, session, settings
from fcm_ui.data.computed import View
from fcm_ui.data.settings import LARGEST_ALPHA, LARGEST_K, SMALLEST_ALPHA


def sliders() -> None:
    with sequence_picker.beside_the_charts() as look:
        widgets.order(settings.K, "Model's k", **look)
        widgets.alpha_slider(settings.ALPHA, "Model's α", **look)


def fitted_button(view: View) -> None:
    best = view.analysis.evidence
    alpha = _nearest_alpha(best)

    def use() -> None:
        session.put(settings.K, min(best.k, LARGEST_K))
        session.put(settings.ALPHA, alpha)
        if best.k > LARGEST_K:
            session.put(settings.ALSO_K, (best.k,))
            session.notify(f"The slider ends at {LARGEST_K}, so k = {best.k} has its own curve.")

    help = "Read the sequence with the evidence's order, and the most likely α at that order."
    if best.alpha is None:
        help += " Here every α costs the same, so it takes 1."
    elif best.alpha > LARGEST_ALPHA:
        help += f" The largest α that can be set, {LARGEST_ALPHA:,.0f}, stands in for it."
    label = f"Use the fitted {notation.model(best.k, best.alpha)}"
    st.button(label, "use_fitted", help, use, icon=":material/target:")


def _nearest_alpha(best: Choice) -> float:
    alpha = computed.usable(best.alpha)
    return alpha and float(f"{min(max(alpha, SMALLEST_ALPHA), LARGEST_ALPHA):.3g}")
