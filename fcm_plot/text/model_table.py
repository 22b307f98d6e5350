"""A fitted model's whole table as text, a batch of rows at a time, for a terminal or a file."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import Transitions
from fcm_core.sequences.symbol_names import column_names, spell_contexts
from fcm_plot.text.escaping import to_csv


def batches(
    table: Transitions, alphabet: tuple[str, ...], alpha: float
) -> Iterator[tuple[list[str], list[int], np.ndarray]]:
    """The contexts, their counts and their probabilities."""
    for rows in table.batches():
        contexts = spell_contexts(alphabet, table.contexts[rows])
        yield contexts, table.totals[rows].tolist(), probabilities(table.counts(rows), alpha)


def csv_parts(table: Transitions, alphabet: tuple[str, ...], alpha: float) -> Iterator[bytes]:
    """With the columns of `FittedModel.to_frame`. The first part is the header."""
    names = ["context", "count", *column_names(alphabet)]
    yield (header := to_csv(dict.fromkeys(names, ())))
    for contexts, counts, shares in batches(table, alphabet, alpha):
        columns: list[Any] = [contexts, counts, *shares.T.tolist()]
        yield to_csv(dict(zip(names, columns, strict=True)))[len(header) :]


def share(probability: float) -> str:
    """A percentage that is 0% or 100% only where it is exactly so."""
    if 0 < probability < 0.001 or 0.999 < probability < 1:
        return "≈0%" if probability < 0.5 else "≈100%"
    return f"{probability:.{int(0 < probability < 0.01 or 0.99 < probability < 1)}%}"
