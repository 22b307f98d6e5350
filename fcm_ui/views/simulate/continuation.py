"""The Simulate page's second task: let models of several orders continue the sequence."""

from typing import Any

import streamlit as st

from fcm_ui.controls import widgets
from fcm_ui.data import computed, settings
from fcm_ui.shell.page import Page
from fcm_ui.views import snippets
from fcm_ui.views.simulate import parts


def show(page: Page, row: Any) -> None:
    with row:
        help = "Each order writes its own continuation."
        orders = widgets.several(
            "With k", settings.CONTINUE_K, settings.ALL_ORDERS, help, width=240
        )
        help = (
            "At α = 0 the model writes only what it has seen after a context. With α above 0, one "
            "rare draw leads a deep model into contexts that it has never met, where it is lost."
        )
        kinds = {"zero": "α = 0", "fitted": "Best α for each k"}
        widgets.switch("Smoothing", settings.CONTINUE_ALPHA, kinds, help)
        widgets.draw_again(settings.CONTINUE_SEED, "Write again")

    scene = page.draw(parts.continuing)
    page.say()
    page.show("ending")
    for column, k in zip(
        st.columns(max(len(orders), 1), border=bool(orders)), orders, strict=False
    ):
        with column, st.container(gap="xsmall", key=f"panel-{k}"):
            page.show(f"writer-{k}", f"written-{k}", f"cost-{k}")
    if not orders:
        st.info("Choose at least one order.")
    models, seed = parts.writers(scene), scene[settings.CONTINUE_SEED]
    page.finish(snippets.continuation(scene.view, models, computed.CONTINUATION, seed))
