"""The four ways to choose (k, α), and what each costs."""

from collections.abc import Callable

import streamlit as st

from fcm_plot.text import notation
from fcm_ui.data import limits, session
from fcm_ui.data.computed import View
from fcm_ui.data.scene import Scene
from fcm_ui.live import delivery, scheduler
from fcm_ui.shell.page import show
from fcm_ui.views.compare import proofs, words
from fcm_ui.views.compare.declaration import PAGE


def race(label: str, scene: Scene) -> None:
    too_large = words.passes(scene.view.analysis) * len(scene.view.sequence) > limits.GRID_SYMBOLS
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


show(PAGE, race=race, code=code)
