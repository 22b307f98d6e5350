"""The widgets of the Model page that take typed symbols, or that lead to a table of one's own."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from fcm_core import InputError
from fcm_core.models.base import process_of
from fcm_core.sequences.symbol_names import SIGNS, spell_contexts
from fcm_plot.text.escaping import visible
from fcm_ui.controls import typed_symbols
from fcm_ui.controls.sidebar import LENGTHS
from fcm_ui.data import model_choice, session, settings
from fcm_ui.data.fitted import Fit
from fcm_ui.data.own_table import OwnTable, check_size
from fcm_ui.data.scene import Scene
from fcm_ui.views.model import ahead_parts, surprise_view, table_parts

_EDIT = ":material/edit:"
_CONTEXT_HELP = "Type symbols, or click a row of the table. Of a longer history, the last k count."


def refit(label: str, scene: Scene) -> None:
    help = "The order that the evidence chooses, and the most likely α there."
    if model_choice.training(scene) != scene.view:
        help += " Both come from the training part alone."
    both = settings.MODEL_K, settings.MODEL_ALPHA
    st.button(label, "refit", help, session.reset, both, icon=":material/undo:")


def search(label: str, scene: Scene) -> None:
    box = typed_symbols.bound(scene, settings.FIND, _alphabet(scene), settings.TABLE_PAGE)
    st.text_input(
        label, help="Keep the contexts that hold these symbols in a row.", width=150, **box
    )


def table_page(label: str, scene: Scene) -> None:
    pages = table_parts.on_show(scene, model_choice.fit(scene)).pages
    bound = session.bound(settings.TABLE_PAGE, shown=lambda number: min(number, pages))
    help = f"{table_parts.ROWS} contexts a page. The whole table is under “Take it away”, below."
    st.number_input(label, 1, pages, help=help, width=125, **bound)


def context(label: str, scene: Scene) -> None:
    fit = model_choice.fit(scene)
    usual = _to_type(fit, table_parts.on_show(scene, fit).usual)
    box = typed_symbols.bound(scene, settings.CONTEXT, fit.sequence.alphabet)
    st.text_input(label, placeholder=usual, help=_CONTEXT_HELP, **box)


def earlier_context(label: str, scene: Scene) -> None:
    fit = model_choice.fit(scene)
    usual = _to_type(fit, ahead_parts.contexts(scene, fit).usual)
    box = typed_symbols.bound(scene, settings.CONTEXT, fit.sequence.alphabet)
    st.text_input(label, placeholder=usual, help=_CONTEXT_HELP, width=220, **box)


def choose_context(scene: Scene, row: Any) -> None:
    """Take the context that was clicked in this scene's table or diagram."""
    fit = model_choice.fit(scene)
    if isinstance(row, int) and 0 <= row < len(fit.table):
        typed_symbols.put(
            settings.CONTEXT, fit.sequence.alphabet, _to_type(fit, fit.table.contexts[row])
        )


def reach(label: str, scene: Scene) -> None:
    fit, key = model_choice.fit(scene), "reach_symbol"
    st.session_state[key] = ahead_parts.question_of(scene, fit).symbol
    st.selectbox(
        label,
        fit.sequence.alphabet,
        format_func=visible,
        key=key,
        help="A symbol to wait for: will it ever come after that context, and how soon?",
        on_change=lambda: typed_symbols.put(
            settings.REACH, fit.sequence.alphabet, st.session_state[key]
        ),
        width=170,
    )


def rank(label: str, scene: Scene) -> None:
    count = surprise_view.panel(model_choice.fit(scene)).ranking.series.size
    bound = session.bound(settings.RANK, shown=lambda rank: min(rank, count))
    help = "The series whose symbols are tinted, from the most surprising. Or click its bar."
    st.number_input(label, 1, count, help=help, width=220, **bound)


def edit_table(label: str, scene: Scene) -> None:
    help = "Open the table that the sequence was drawn from, to change it and see what follows."
    edit, is_open = partial(session.put, settings.EDITOR, "on"), scene[settings.EDITOR] == "on"
    st.button(label, "edit_table", help, edit, icon=_EDIT, disabled=is_open)


def copy_table(label: str, scene: Scene) -> None:
    """Offer to make the fitted table the source, with as many symbols as it was fitted to."""
    fit = model_choice.fit(scene)

    def copy() -> None:
        rows = process_of(fit.model).probabilities.round(6)
        session.put(settings.TABLE, OwnTable.of(fit.sequence.alphabet, rows, 4))
        session.put(settings.LENGTH, min(max(len(fit.sequence), LENGTHS[0]), LENGTHS[-1]))
        session.put(settings.SOURCE, "table")
        session.put(settings.EDITOR, "on")

    help = "Copy this table to “My own table”, to change it and see what follows. Its symbols and "
    help += "probabilities then go in the link. It replaces the table there; Back brings that back."
    try:
        check_size(fit.sequence.alphabet, fit.k)
        is_small = True
    except InputError as error:
        help, is_small = f"This one cannot be copied to “My own table”. {error}", False
    st.button(label, "copy_table", help, copy, icon=_EDIT, disabled=not is_small)


def _alphabet(scene: Scene) -> tuple[str, ...]:
    return model_choice.fit(scene).sequence.alphabet


def _to_type(fit: Fit, symbols: np.ndarray) -> str:
    alphabet = fit.sequence.alphabet
    text = spell_contexts(alphabet, symbols[None])[0]
    signs = {ord(name): sign for name, sign in SIGNS.items() if sign not in alphabet}
    return text.translate(signs) if len(text) == symbols.size else text
