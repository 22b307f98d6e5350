"""What follows each context? The table, one row of it up close, and the state diagram."""

import math
from typing import Any

import numpy as np
import streamlit as st

from fcm_core import InputError
from fcm_core.fitted_model import counts_after, ends_after
from fcm_core.symbol_names import last_context, spell_contexts, typed
from fcm_ui.charts import transitions as charts
from fcm_ui.export.take_away import Files
from fcm_ui.model import model_controls, model_snippets, model_words, state_diagram
from fcm_ui.model.model_controls import Typed
from fcm_ui.results import fitted
from fcm_ui.results.computed import View
from fcm_ui.results.fitted import Fit
from fcm_ui.shell.page_frame import Page, formula, say
from fcm_ui.state import session, settings
from fcm_ui.text import model_sentences, model_table, sentences
from fcm_ui.text.escaping import in_markdown

_ROWS = 16
_MOST_CELLS = 2 * fitted.MOST_WINDOWS
_SORTS = {
    "commonest": "Commonest",
    "rarest": "Rarest",
    "alphabet": "Alphabetical",
    "surest": "Most predictable",
    "least_sure": "Least predictable",
}


def show(page: Page, view: View, fit: Fit, stale: bool) -> None:
    table, alphabet = fit.table, fit.sequence.alphabet
    find, context = Typed(settings.FIND, alphabet), Typed(settings.CONTEXT, alphabet)

    def choose(row: Any) -> None:
        if isinstance(row, int) and 0 <= row < len(table):
            context.put(_to_type(fit, table.contexts[row]))

    left, right = st.columns([13, 7], gap="medium")
    with left:
        rows, title = _rows(fit, find)
    with right:
        first = table.contexts[rows[0]] if rows.size else np.empty(0, np.uint8)
        symbols = _context(fit, context, first)
    with left:
        if rows.size:
            chosen = _place(symbols, table.contexts[rows])
            chart = charts.heat_map(table, rows, alphabet, fit.alpha, title, chosen, page.on_phone)
            page.draw(chart, choose, stale)
        else:
            st.info(in_markdown(title))
    counts = counts_after(fit.model, symbols)
    label = model_table.context_labels(alphabet, symbols[None])[0] if symbols.size else ""
    with right:
        page.draw(charts.what_follows(label, counts, alphabet, fit.alpha), stale=stale)
    with left if page.on_phone else st.container():
        sentence = model_words.follows(
            label, symbols.size, counts, ends_after(fit.model, symbols), fit
        )
        if random := sentences.if_random(view.analysis, view.sequence.truth):
            sentence = f"{random}Any difference in the table is luck."
        say(sentences.if_weak(view.analysis) + sentence, stale)
    files = _download(fit)
    if fit.k and 2 <= len(table) <= state_diagram.MOST_STATES:
        chosen = _place(symbols, table.contexts)
        diagram = state_diagram.diagram(table, alphabet, fit.alpha, chosen, page.on_phone)
        page.draw(diagram, choose, stale)
    formula("The table and its intervals", model_words.TABLE_FORMULA)
    page.finish(model_snippets.table(fit, [alphabet[symbol] for symbol in symbols]), files)


def _rows(fit: Fit, find: Typed) -> tuple[np.ndarray, str]:
    """The rows on show, and a title that says which they are, or why there are none."""
    alphabet, sort = fit.sequence.alphabet, session.get(settings.SORT)
    try:
        holding = tuple(map(alphabet.index, typed(find.text, alphabet)))
        rows = fitted.sorted_rows(fit, sort, holding)
    except InputError:
        rows = np.empty(0, int)
    pages = max(math.ceil(rows.size / _ROWS), 1)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        help = "Keep the contexts that hold these symbols in a row."
        st.text_input("Search", help=help, width=150, **find.box(settings.TABLE_PAGE))
        help = "A context is predictable where one symbol is very likely to follow it."
        bound = session.bound(settings.SORT, taken=_from_the_top)
        st.selectbox("Sort", _SORTS, 0, _SORTS.__getitem__, help=help, width=170, **bound)
        if pages > 1:
            bound = session.bound(settings.TABLE_PAGE, shown=lambda number: min(number, pages))
            help = f"{_ROWS} contexts a page. The whole table is under “Take it away”, below."
            st.number_input("Page", 1, pages, help=help, width=125, **bound)
    if not len(fit.table):
        return rows, model_sentences.coverage(0, fit.k, len(alphabet))
    if not rows.size:
        return (
            rows,
            f"No context seen before a symbol holds “{find.text[:40]}” at k = {fit.k}.",
        )
    start = (min(session.get(settings.TABLE_PAGE), pages) - 1) * _ROWS
    shown = rows[start : start + _ROWS]
    if pages == 1:
        return shown, "The transition table" + " (contexts found)" * bool(find.text)
    return shown, f"Contexts {start + 1:,} to {start + shown.size:,} of {rows.size:,}"


def _from_the_top(sort: str) -> str:
    model_controls.reset(settings.TABLE_PAGE)
    return sort


def _context(fit: Fit, context: Typed, usual: np.ndarray) -> np.ndarray:
    help = "Type symbols, or click a row. Of a longer history, the last k count."
    hint = _to_type(fit, usual)
    st.text_input("What follows", placeholder=hint, help=help, **context.box())
    try:
        names = typed(context.text, fit.sequence.alphabet)
        return last_context(names, fit.model.alphabet, fit.model.k) if names else usual
    except InputError as error:
        st.error(model_words.unknown(error, fit.sequence.alphabet))
        return usual


def _place(context: np.ndarray, contexts: np.ndarray) -> int | None:
    return next((i for i, one in enumerate(contexts) if np.array_equal(one, context)), None)


def _to_type(fit: Fit, symbols: np.ndarray) -> str:
    alphabet = fit.sequence.alphabet
    text = spell_contexts(alphabet, symbols[None])[0]
    return text.replace(" ", "␣") if len(text) == symbols.size and "␣" not in alphabet else text


def _download(fit: Fit) -> Files:
    table, alphabet = fit.table, fit.sequence.alphabet
    notes = [model_sentences.coverage(len(table), fit.k, table.size)]
    notes.append(model_sentences.smoothing_note(model_words.shown_alpha(fit)))
    if is_too_large := len(table) * table.size > _MOST_CELLS:
        notes.append(
            f"The whole table is past this server's limit of {_MOST_CELLS:,} cells for a download. "
            f"Offline, `fcm-lab model FILE -k {fit.k} --alpha {fit.alpha:.6g} --csv` prints it."
        )
    st.caption(" ".join(notes))

    def make() -> bytes:
        return b"".join(model_table.csv_parts(table, alphabet, fit.alpha))

    return {} if is_too_large else {"Whole table (CSV)": ("whole-table.csv", make)}
