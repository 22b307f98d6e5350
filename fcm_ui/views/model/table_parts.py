"""The parts that show what follows each context: the table, one row, and the state diagram."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fcm_core import InputError
from fcm_core.models.fitted_model import counts_after, ends_after
from fcm_core.sequences.symbol_names import last_context, typed
from fcm_plot.charts import state_diagram
from fcm_plot.charts import transitions as transition_charts
from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.labels import context_labels
from fcm_ui.data import fitted, model_choice, settings
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import LATER, Parts, Text, charts
from fcm_ui.text import chain_sentences, model_sentences, sentences
from fcm_ui.views.model import model_words

ROWS = 16
_MOST_CELLS = 2 * fitted.MOST_WINDOWS


@dataclass(frozen=True, eq=False)
class Shown:
    """The table's rows on screen, under a title that says which they are, or why there are none.

    `context` is the one shown up close. It is `usual` if none is typed, or there is an `error`.
    """

    rows: np.ndarray
    title: str
    pages: int
    usual: np.ndarray
    context: np.ndarray
    error: str


def parts(scene: Scene, fit: Fit) -> Iterator[Parts]:
    table, alphabet, narrow = fit.table, fit.sequence.alphabet, scene.on_phone
    shown = on_show(scene, fit)
    rows, symbols = shown.rows, shown.context
    quick: Parts = {"no-rows": Text(in_markdown(shown.title), "note")}
    if rows.size:
        chosen = _place(symbols, table.contexts[rows])
        quick = charts(
            transition_charts.heat_map(
                table, rows, alphabet, fit.alpha, shown.title, chosen, narrow
            )
        )
    counts = counts_after(fit.model, symbols)
    label = context_labels(alphabet, symbols[None])[0] if symbols.size else ""
    quick |= charts(transition_charts.what_follows(symbols, counts, alphabet, fit.alpha))
    if fit.k and 2 <= len(table) <= state_diagram.MOST_STATES:
        chosen = _place(symbols, table.contexts)
        quick |= charts(state_diagram.of_counts(table, alphabet, fit.alpha, chosen, narrow))
    sentence = model_words.follows(label, symbols.size, counts, ends_after(fit.model, symbols), fit)
    if random := sentences.if_random(scene.view.analysis, scene.view.sequence.truth):
        sentence = f"{random}Any difference in the table is luck."
    sentence = sentences.if_weak(scene.view.analysis) + sentence
    truth = scene.view.sequence.truth
    if truth and truth.table and truth.table.k == fit.k:
        sentence += f" {chain_sentences.recovered(fit.model, truth.table)}"
    quick |= {"sentence": Text(sentence), "coverage": Text(_coverage(fit), "caption")}
    yield quick | {"long-run": LATER}
    yield {"long-run": Text(in_markdown(fitted.outlook(fit).words), "caption")}


def on_show(scene: Scene, fit: Fit) -> Shown:
    rows, title, pages = _rows(scene, fit)
    alphabet = fit.sequence.alphabet
    context = usual = fit.table.contexts[rows[0]] if rows.size else np.empty(0, np.uint8)
    try:
        if names := typed(model_choice.typed_text(scene, settings.CONTEXT, alphabet), alphabet):
            context = last_context(names, alphabet, fit.k)
    except InputError as error:
        return Shown(rows, title, pages, usual, usual, model_words.unknown(error, alphabet))
    return Shown(rows, title, pages, usual, context, "")


def is_too_large(fit: Fit) -> bool:
    """Return whether the whole table has too many cells to offer as a download."""
    return len(fit.table) * fit.table.size > _MOST_CELLS


def _rows(scene: Scene, fit: Fit) -> tuple[np.ndarray, str, int]:
    alphabet = fit.sequence.alphabet
    find = model_choice.typed_text(scene, settings.FIND, alphabet)
    try:
        holding = tuple(map(alphabet.index, typed(find, alphabet)))
        rows = fitted.sorted_rows(fit, scene[settings.SORT], holding)
    except InputError:
        rows = np.empty(0, int)
    if not len(fit.table):
        return rows, model_sentences.coverage(0, fit.k, len(alphabet)), 1
    if not rows.size:
        return rows, f"No context seen before a symbol holds “{find[:40]}” at k = {fit.k}.", 1
    pages = math.ceil(rows.size / ROWS)
    start = (min(scene[settings.TABLE_PAGE], pages) - 1) * ROWS
    shown = rows[start : start + ROWS]
    if pages == 1:
        return shown, "The transition table" + (" (contexts found)" if find else ""), 1
    return shown, f"Contexts {start + 1:,} to {start + shown.size:,} of {rows.size:,}", pages


def _place(context: np.ndarray, contexts: np.ndarray) -> int | None:
    return next((i for i, one in enumerate(contexts) if np.array_equal(one, context)), None)


def _coverage(fit: Fit) -> str:
    notes = [model_sentences.coverage(len(fit.table), fit.k, fit.table.size)]
    notes.append(model_sentences.smoothing_note(fit.shown_alpha))
    if is_too_large(fit):
        notes.append(
            f"The whole table is past this server's limit of {_MOST_CELLS:,} cells for a download. "
            f"Offline, `fcm-lab model FILE -k {fit.k} --alpha {fit.alpha:.6g} --csv` prints it."
        )
    return " ".join(notes)
