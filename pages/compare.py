"""The four ways to choose (k, α), and what each costs."""

from collections.abc import Callable

import streamlit as st

from fcm_plot.text import notation
from fcm_ui.data import limits, session, settings
from fcm_ui.data.computed import View
from fcm_ui.data.scene import Scene
from fcm_ui.live import delivery, scheduler
from fcm_ui.shell.page import show
from fcm_ui.views.compare import proofs
from fcm_ui.views.compare.declaration import PAGE


def differ(label: str, scene: Scene) -> None:
    def simulate_a_false_peak() -> None:
        for setting in (*settings.SEQUENCE, settings.TWIST, settings.AMOUNT, settings.DEEPEST):
            session.put(setting, {settings.K: 9, settings.ALPHA: 0.5}.get(setting, setting.default))

    help = "Simulate order 9 with α = 0.5, where sparse counts mislead the two-step rule."
    st.button(label, "differ", help, simulate_a_false_peak, icon=":material/alt_route:")


def race(label: str, scene: Scene) -> None:
    too_large = proofs.passes(scene.view) * len(scene.view.sequence) > limits.GRID_SYMBOLS
    help = "Time the grid the long way, beside the two-step rule. Any control stops it."
    if st.button(label, "race", help, disabled=too_large, icon=":material/timer:"):
        prove("race", proofs.race, scene)
    if too_large:
        st.caption(
            f"That is past this server's limit of {limits.GRID_SYMBOLS:,} symbols read a request. "
            f"On your own machine, `{limits.RAISE_THEM}` raises it tenfold."
        )


def code(label: str, scene: Scene) -> None:
    best, has_coder = scene.view.analysis.evidence, proofs.has_coder()
    model = notation.model(best.k, best.alpha)
    st.caption(f"A range coder writes the sequence with the evidence's {model}.")
    help = "Encode the sequence, decode it from the bytes alone, and compare the sizes."
    if st.button(label, "code", help, disabled=not has_coder, icon=":material/folder_zip:"):
        prove("code", proofs.code, scene)
    if not has_coder:
        st.caption(
            "This is off because its coder, the constriction library, is not installed. It exists "
            "for Python up to 3.14 on Windows, macOS and x86-64 Linux. Nothing else needs it."
        )


def prove(name: str, proof: Callable[[View], proofs.Outcome], scene: Scene) -> None:
    """Run a proof under a progress bar, and then show the page again with its outcome."""
    delivery.progress_here()
    with scheduler.turn(is_long=True):
        outcome = proof(scene.view)
    session.own()["proofs"] = {**scene.own.get("proofs", {}), name: outcome}
    st.rerun()


show(PAGE, differ=differ, race=race, code=code)
