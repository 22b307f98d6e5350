"""The Simulate page's second task: let models of several orders continue the sequence."""

from typing import Any

import streamlit as st

from fcm_core.sequence import spell
from fcm_ui.controls import widgets
from fcm_ui.export import snippets
from fcm_ui.results import computed
from fcm_ui.results.computed import View
from fcm_ui.shell.page_frame import Page, say
from fcm_ui.state import session, settings
from fcm_ui.text import notation, sentences


def show(page: Page, view: View, row: Any) -> None:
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
        fitted = widgets.switch("Smoothing", settings.CONTINUE_ALPHA, kinds, help) == "fitted"
        widgets.draw_again(settings.CONTINUE_SEED, "Write again")

    seed, whole = session.get(settings.CONTINUE_SEED), len(view.sequence)
    fits = [computed.curve(view.subject, k, whole).fit for k in orders]
    models = [(fit.k, computed.usable(fit.alpha) if fitted else 0.0) for fit in fits]
    if random := sentences.if_random(view.analysis, view.sequence.truth):
        say(random + "What a model writes here repeats its luck.")
    ending = spell(view.sequence.alphabet, view.sequence.symbols[-60:])
    st.text(f"The sequence ends: …{ending}")
    columns = st.columns(max(len(orders), 1), border=bool(orders))
    for column, (k, alpha), fit in zip(columns, models, fits, strict=False):
        with column, st.container(gap="xsmall"):
            st.markdown(f"**{notation.model(k, alpha)}**")
            st.text(computed.continuation(view.subject, k, alpha, seed))
            st.caption(
                f"Reads the sequence at {notation.fixed(fit.bps, 3)} bits a symbol, at best."
            )
    if not orders:
        st.info("Choose at least one order.")
    page.finish(snippets.continuation(view, models, computed.CONTINUATION, seed))
