"""The sequence, what its contexts predict, and the bitrate as the model learns."""

import streamlit as st

from fcm_plot.text import notation
from fcm_ui.controls import typed_symbols, widgets
from fcm_ui.data import computed, session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.data.settings import LARGEST_ALPHA, SMALLEST_ALPHA
from fcm_ui.shell.page import show
from fcm_ui.views.simulate.declaration import PAGE


def also_read(label: str, scene: Scene) -> None:
    help = "Read the same sequence with other orders, at the same α."
    widgets.several(label, settings.ALSO_K, settings.ALL_ORDERS, help, width=200)


def strip_start(label: str, scene: Scene) -> None:
    last = scene.view.sequence.last_position
    bound = session.bound(settings.START, shown=lambda start: min(start, last))
    help = "Which part of the sequence the coloured symbols show."
    st.number_input(label, 1, last, step=20, help=help, width=140, **bound)


def use_fitted(label: str, scene: Scene) -> None:
    best = scene.view.analysis.evidence

    def use() -> None:
        alpha = computed.usable(best.alpha)
        if alpha:
            alpha = float(f"{min(max(alpha, SMALLEST_ALPHA), LARGEST_ALPHA):.3g}")
        session.put(settings.K, best.k)
        session.put(settings.ALPHA, alpha)

    help = "Read the sequence with the evidence's order, and the most likely α at that order."
    if best.alpha is None:
        help += " Here every α costs the same, so it takes 1."
    elif best.alpha > LARGEST_ALPHA:
        help += f" The largest α that can be set, {LARGEST_ALPHA:,.0f}, stands in for it."
    model = notation.model(best.k, best.alpha)
    st.button(f"{label} {model}", "use_fitted", help, use, icon=":material/target:")


def writers(label: str, scene: Scene) -> None:
    help = "Each order writes its own continuation."
    widgets.several(label, settings.CONTINUE_K, settings.ALL_ORDERS, help, width=240)


def prompt(label: str, scene: Scene) -> None:
    st.text_input(
        label,
        help="Each model goes on from the last k symbols of this. Press Enter to use it.",
        placeholder="Type a start, or leave it empty to go on from the end",
        **typed_symbols.bound(scene, settings.PROMPT, scene.view.sequence.alphabet),
    )


def best_alphas(label: str, scene: Scene) -> None:
    bound = session.bound(
        settings.CONTINUE_ALPHA,
        "best_alphas",
        shown=lambda alpha: alpha == settings.FITTED,
        taken=lambda is_on: settings.FITTED if is_on else settings.ZERO,
    )
    st.toggle(label, help="Each order writes with its own most likely α.", **bound)


def again(label: str, scene: Scene) -> None:
    widgets.draw_again(label, settings.CONTINUE_SEED)


show(
    PAGE,
    also_read=also_read,
    strip_start=strip_start,
    use_fitted=use_fitted,
    writers=writers,
    prompt=prompt,
    best_alphas=best_alphas,
    again=again,
)
