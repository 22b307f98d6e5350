"""The controls for steps ahead, and the places of what `ahead_frames` draws."""

from typing import Any

import streamlit as st

from fcm_core.models.markov_process import MOST_CONTEXTS
from fcm_plot.text.escaping import visible
from fcm_ui.controls import widgets
from fcm_ui.data import settings
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.shell.page import Page, formula
from fcm_ui.views import saved_models
from fcm_ui.views.model import ahead_parts, model_controls, model_snippets, table_view

_STEPS = (*range(1, 11), 12, 15, 20, 30, 50, 70, 100, 200)
_FORMULA = r"""
Each step multiplies the odds of every context by the table once more. The **long run** is the set
of odds $\pi$ that a step leaves as they are: each symbol's share of an endless sequence from this
model. It can differ from the data's own shares, where series are short or come to an end.

The **entropy rate** is $-\sum_c \pi(c) \sum_s P(s \mid c) \log_2 P(s \mid c)$: what this model
would pay a symbol for its own endless output.

The **time to reach** a symbol counts the steps until it first comes, one or more. It is a mean over
the futures in which it does come, and is solved from the table, not simulated.
"""


def show(page: Page, scene: Scene, fit: Fit) -> None:
    shown, question = ahead_parts.contexts(scene, fit), ahead_parts.question_of(scene, fit)
    alphabet = fit.sequence.alphabet
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        table_view.context_box("After", fit, shown, width=220)
        help = "How far past the context to look. 1 is the next symbol."
        steps = widgets.steps("Steps ahead", settings.STEPS, _STEPS, help, width=260)
        _reach_box(question.symbol, alphabet)
        table_view.copy_button(fit)
    if shown.error:
        st.error(shown.error)
    page.show("too-deep", "reach", "ahead")
    page.say()
    page.show("long-run")
    formula("Steps ahead and the long run", _FORMULA)
    if question.table or len(alphabet) ** fit.k <= MOST_CONTEXTS:
        code = model_snippets.ahead(fit, question.table, question.names, steps, question.symbol)
    else:
        code = model_snippets.table(fit, question.names)
    page.finish(code, saved_models.saved("Model (.fcm)", "model.fcm", lambda: question.model))


def _reach_box(symbol: str, alphabet: tuple[str, ...]) -> None:
    def choose() -> None:
        model_controls.Typed(settings.REACH, alphabet).put(st.session_state["reach_symbol"])

    st.session_state["reach_symbol"] = symbol
    help = "A symbol to wait for: will it ever come after that context, and how soon?"
    more: dict[str, Any] = {"key": "reach_symbol", "on_change": choose, "help": help}
    st.selectbox("Time to reach", alphabet, format_func=visible, width=150, **more)
