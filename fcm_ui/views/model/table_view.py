"""The table's controls, and the places of what `table_frames` draws."""

from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from fcm_core import InputError
from fcm_core.models.base import process_of
from fcm_core.sequences.symbol_names import spell_contexts
from fcm_plot.text import model_table
from fcm_ui.controls.sequence_picker import LENGTHS
from fcm_ui.data import session, settings
from fcm_ui.data.fitted import Fit
from fcm_ui.data.own_table import OwnTable, check_size
from fcm_ui.data.scene import Scene
from fcm_ui.export.take_away import Files
from fcm_ui.shell.page import Page, formula
from fcm_ui.views.model import model_controls, model_snippets, model_words, table_parts
from fcm_ui.views.model.model_controls import Typed

_EDIT = ":material/edit:"
_SORTS = {
    "commonest": "Commonest",
    "rarest": "Rarest",
    "alphabet": "Alphabetical",
    "surest": "Most predictable",
    "least_sure": "Least predictable",
}


def show(page: Page, scene: Scene, fit: Fit) -> None:
    table, alphabet, shown = fit.table, fit.sequence.alphabet, table_parts.on_show(scene, fit)
    context = Typed(settings.CONTEXT, alphabet)

    def choose(row: Any) -> None:
        if isinstance(row, int) and 0 <= row < len(table):
            context.put(_to_type(fit, table.contexts[row]))

    left, right = st.columns([13, 7], gap="medium")
    with left:
        _row_controls(Typed(settings.FIND, alphabet), shown.pages)
        page.show("transition-table", "no-rows", on_click=choose)
    with right:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            context_box("What follows", fit, shown)
            copy_button(fit)
        if shown.error:
            st.error(shown.error)
        page.show("what-follows")
    with left if page.on_phone else st.container():
        page.say()
    page.show("coverage", "long-run", "state-diagram", on_click=choose)
    formula("The table and its intervals", model_words.TABLE_FORMULA)

    def whole() -> bytes:
        return b"".join(model_table.csv_parts(table, alphabet, fit.alpha))

    files: Files = {"Whole table (CSV)": ("whole-table.csv", whole)}
    code = model_snippets.table(fit, [alphabet[symbol] for symbol in shown.context])
    page.finish(
        code, ({} if table_parts.is_too_large(fit) else files) | model_controls.download(fit)
    )


def context_box(label: str, fit: Fit, shown: table_parts.Shown, **more: Any) -> None:
    help = "Type symbols, or click a row of the table. Of a longer history, the last k count."
    box = Typed(settings.CONTEXT, fit.sequence.alphabet).box()
    st.text_input(label, placeholder=_to_type(fit, shown.usual), help=help, **box, **more)


def copy_button(fit: Fit) -> None:
    """Make the fitted table the source, with as many symbols as it was fitted to.

    Where the source is a table already, a copy of its fit would replace it, so that one is opened.
    """
    if session.get(settings.SOURCE) == "table":
        help = "Open the table that the sequence was drawn from, to change it and see what follows."
        edit = partial(session.put, settings.EDITOR, "on")
        is_open = session.get(settings.EDITOR) == "on"
        st.button("Edit your table", "edit_table", help, edit, icon=_EDIT, disabled=is_open)
        return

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
    st.button("Edit a copy", "copy_table", help, copy, icon=_EDIT, disabled=not is_small)


def _row_controls(find: Typed, pages: int) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        help = "Keep the contexts that hold these symbols in a row."
        st.text_input("Search", help=help, width=150, **find.box(settings.TABLE_PAGE))
        help = "A context is predictable where one symbol is very likely to follow it."
        bound = session.bound(settings.SORT, taken=_from_the_top)
        st.selectbox("Sort", _SORTS, 0, _SORTS.__getitem__, help=help, width=170, **bound)
        if pages > 1:
            bound = session.bound(settings.TABLE_PAGE, shown=lambda number: min(number, pages))
            rows = table_parts.ROWS
            help = f"{rows} contexts a page. The whole table is under “Take it away”, below."
            st.number_input("Page", 1, pages, help=help, width=125, **bound)


def _from_the_top(sort: str) -> str:
    model_controls.reset(settings.TABLE_PAGE)
    return sort


def _to_type(fit: Fit, symbols: np.ndarray) -> str:
    alphabet = fit.sequence.alphabet
    text = spell_contexts(alphabet, symbols[None])[0]
    return text.replace(" ", "␣") if len(text) == symbols.size and "␣" not in alphabet else text
