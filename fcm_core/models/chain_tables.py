"""A table as a program or a person gives it, checked and made into a `Chain`."""

import math
import numbers
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from fcm_core.errors import ChoiceNeededError, InputError, listed
from fcm_core.models.base import Model
from fcm_core.models.chains import Chain, chain_of
from fcm_core.models.markov_process import check_contexts, context_names
from fcm_core.sequences.sequence import check_alphabet_size, label_of
from fcm_core.sequences.symbol_names import default_alphabet, joined, typed

VERSION = 1
ROUNDED = 0.015  # how far from 1 rounded probabilities may add up to
_SHAPES = "A table is a square matrix, or has a row for each context and a column for each symbol"


def chain(table: Any, by: str = "rows") -> Chain:
    """A Markov chain with a known table of P(next symbol | context).

    Parameters
    ----------
    table : matrix, DataFrame, dict of dicts, or Model
        A row for each context and a column for each symbol. Each row is scaled to add up to 1, so
        counts will do. A matrix's symbols are A, B, C, …. A context is a tuple or a string, with
        the latest symbol last. A fitted model, its frame, or a tree gives its own table.
    by : {"rows", "columns"}
        With "columns", each column is a context and each row a next symbol, as in many textbooks
        of linear algebra.

    Returns
    -------
    Chain

    Raises
    ------
    InputError
        For a negative entry, an empty row or a missing context, each by name.

    See Also
    --------
    fit : A table from a sequence.

    Examples
    --------
    >>> weather = chain({"sun": {"sun": 9, "rain": 1}, "rain": {"sun": 5, "rain": 5}})
    >>> round(weather.long_run["sun"], 4), round(weather.entropy_rate, 4)
    (0.8333, 0.5575)
    >>> weather.cohen_kappa(3).round(3).tolist()
    [0.4, 0.16, 0.064]
    >>> round(weather.predict("rain", steps=2)["sun"], 4)
    0.7
    >>> chain([[0.9, 0.5], [0.1, 0.5]], by="columns").predict("A")
    {'A': 0.9, 'B': 0.1}
    """
    by_columns = check_direction(by) == "columns"
    if isinstance(table, Model):
        if by_columns:
            raise InputError("A model knows which way its table runs, so leave out by=.")
        return chain_of(table)
    if isinstance(table, Mapping):
        return _of_mapping(_turned_mapping(table) if by_columns else table)
    if hasattr(table, "columns"):
        return _of_frame(_turned_frame(table) if by_columns else table)
    cells = np.array(table, dtype=object)
    if cells.ndim == 1 and not any(map(np.ndim, cells)):
        cells, by_columns = cells[None], False
    if cells.ndim != 2:
        what = "rows of different lengths" if cells.ndim == 1 else f"a {type(table).__name__}"
        raise InputError(f"{_SHAPES}, not {what}.")
    cells = cells.T if by_columns else cells
    check_alphabet_size(cells.shape[1])
    return from_rows(default_alphabet(cells.shape[1]), None, cells.tolist())


def check_direction(by: object) -> str:
    if isinstance(by, str) and by in ("rows", "columns"):
        return by
    raise InputError(f"A table runs by 'rows' or by 'columns', not by {by!r}.")


def check_version(cells: list[Any]) -> None:
    for version in cells:
        if label_of(version).strip() not in (str(VERSION), "", "0"):  # an empty cell reads as 0
            raise InputError(
                f"The table is in format {label_of(version)}, and this release reads format "
                f"{VERSION}. Upgrade FCM Lab to open it."
            )


def is_wrapped(head: str) -> bool:
    """As a model's frame names a symbol's column."""
    return head.startswith("P(") and head.endswith(")")


def misfit(table: np.ndarray) -> float:
    """How far the worst row is from adding up to 1, or else to 100, as a share.

    A row of zeros is an end state's, and does not count.
    """
    table = table[table.any(axis=1)] if table.any() else table
    with np.errstate(all="ignore"):
        return min(float(np.abs(table.sum(axis=1) / one - 1).max()) for one in (1, 100))


def is_turned(table: np.ndarray) -> bool:
    """Whether the columns add up, and the rows clearly do not."""
    return (down := misfit(table.T)) < ROUNDED and misfit(table) > max(2 * down, 0.005)


def from_columns(
    heads: list[Any], rows: list[list[Any]], labels: list[Any] | None, notes: Iterable[str] = ()
) -> Chain:
    """Take apart a table that may have the columns of a fitted model's frame, or of a file."""
    columns = {place: label_of(head) for place, head in enumerate(heads)}

    def take(name: str) -> list[Any] | None:
        for place, head in columns.items():
            if head == name:
                del columns[place]
                return [row[place] for row in rows]
        return None

    check_version(take("format_version") or [])
    wrapped = list(filter(is_wrapped, columns.values()))
    if wrapped and "depth" in columns.values():
        raise InputError("These are a tree's leaves. A chain needs contexts of one length.")
    is_fitted = bool(wrapped) and take("count") is not None
    if labels is None and 0 in columns and "context" not in columns.values():
        is_text = bool(rows) and all(isinstance(row[0], str | tuple) for row in rows)
        if is_text or columns[0] == "Unnamed: 0":  # as pandas calls an empty corner
            columns[0] = "context"
    if wrapped or labels is None:
        labels = take("context") or labels
    names = [head[2:-1] if len(wrapped) == len(columns) else head for head in columns.values()]
    cells = [[row[place] for place in columns] for row in rows]
    return from_rows(tuple(names), labels, cells, is_fitted, notes)


def from_rows(
    alphabet: tuple[str, ...],
    labels: list[Any] | None,
    rows: list[Any],
    is_fitted: bool = False,
    notes: Iterable[str] = (),
) -> Chain:
    """Without labels, the rows are in the alphabet's order. A fitted model omits unseen ones."""
    size = _checked_alphabet(alphabet)
    if not rows:
        raise InputError("The table has no rows.")
    order, places = _in_order(len(rows), size) if labels is None else _placed(labels, alphabet)
    names, table = context_names(alphabet, order), np.ones((size**order, size))
    missing = [names[place] for place in sorted(set(range(len(names))) - set(places))]
    if missing and not is_fitted:
        raise InputError(f"The table has no row for {_contexts(missing)}.")
    for place, row in zip(places, rows, strict=True):
        table[place] = _checked_row(row, alphabet, names[place] if order else None)
    doubts = [never_seen(missing)] if missing else _doubts(table, names)
    table /= 2.0 ** np.frexp(table.max(axis=1, keepdims=True))[1].clip(-1000, 1000)  # no overflow
    return Chain(order, alphabet, table / table.sum(axis=1, keepdims=True), (*notes, *doubts))


def never_seen(contexts: list[str]) -> str:
    return f"The model never saw {_contexts(contexts)}, so any symbol is as likely to follow."


def _of_mapping(table: Mapping[Any, Any]) -> Chain:
    rows = list(table.values())
    if not all(isinstance(row, Mapping) for row in rows):
        if any(isinstance(row, Mapping) or np.ndim(row) for row in rows):
            raise InputError("A dict must give each context a dict of its next symbols' odds.")
        return from_rows(tuple(map(label_of, table)), None, [rows])
    heads = list(dict.fromkeys(symbol for row in rows for symbol in row))
    if not any(isinstance(key, tuple) for key in table) and set(heads) <= set(table):
        heads = list(table)  # with any symbol that nothing leads to
    cells = [[row.get(head, 0) for head in heads] for row in rows]
    return from_rows(tuple(map(label_of, heads)), list(table), cells)


def _turned_mapping(table: Mapping[Any, Any]) -> Mapping[Any, Any]:
    if not all(isinstance(row, Mapping) for row in table.values()):
        return table
    contexts = dict.fromkeys(context for row in table.values() for context in row)
    order = [*(symbol for symbol in table if symbol in contexts), *contexts]
    return {c: {symbol: row.get(c, 0) for symbol, row in table.items()} for c in order}


def _turned_frame(frame: Any) -> Any:
    """Rows that have no names are in the columns' order."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        frame = pd.DataFrame({head: list(frame[head]) for head in frame.columns})
    if frame.size and isinstance(frame.iat[0, 0], str):
        frame = frame.set_index(frame.columns[0])
    elif isinstance(frame.index, pd.RangeIndex) and len(frame) == frame.shape[1]:
        frame = frame if {*frame.index} == {*frame.columns} else frame.set_axis(frame.columns)
    return frame.T


def _of_frame(frame: Any) -> Chain:
    heads = list(frame.columns)
    if len(set(heads)) < len(heads):
        _checked_alphabet(tuple(map(label_of, heads)))
    rows = [list(row) for row in zip(*(frame[head] for head in heads), strict=True)]
    labels = list(frame.index) if hasattr(frame, "index") else None
    if labels and all(isinstance(label, numbers.Integral) for label in labels):
        # Numbers name the contexts, unless they only count the rows.
        are_symbols = {*map(label_of, labels)} == {*map(label_of, heads)}
        has_names = "context" in heads or (heads and isinstance(rows[0][0], str | tuple))
        if has_names or (type(frame.index).__name__ == "RangeIndex" and not are_symbols):
            labels = None
    return from_columns(heads, rows, labels)


def _checked_alphabet(alphabet: tuple[str, ...]) -> int:
    check_alphabet_size(len(alphabet))
    if len(alphabet) < 2:
        raise InputError("A table needs a column for each of at least 2 symbols.")
    if "" in alphabet:
        raise InputError(f"Symbol {alphabet.index('') + 1} has no name.")
    if twice := [name for name in dict.fromkeys(alphabet) if alphabet.count(name) > 1]:
        raise InputError(f"The table has two columns for {listed(twice, 6)}.")
    return len(alphabet)


def _in_order(count: int, size: int) -> tuple[int, list[int]]:
    order = round(math.log(count, size))
    if size**order != count:
        raise InputError(
            f"{_SHAPES}. With {size} symbols, that is 1, {size}, {size**2:,}, … rows, "
            f"not {count:,}."
        )
    return order, list(range(check_contexts(size, order)))


def _placed(labels: list[Any], alphabet: tuple[str, ...]) -> tuple[int, list[int]]:
    """The order, and the number of each row's context."""
    contexts = [_context(label, alphabet) for label in labels]
    order, codes = len(contexts[0]), {name: code for code, name in enumerate(alphabet)}
    places: dict[int, None] = {}
    check_contexts(len(alphabet), order)
    for context in contexts:
        if len(context) != order:
            both = (listed([joined(one, alphabet)]) for one in (contexts[0], context))
            raise InputError(f"The contexts {' and '.join(both)} are not of the same length.")
        place = sum(codes[name] * len(alphabet) ** i for i, name in enumerate(reversed(context)))
        if place in places:
            twice = _contexts([joined(context, alphabet)])
            raise InputError(f"The table has two rows for {twice}.")
        places[place] = None
    return order, list(places)


def _context(label: Any, alphabet: tuple[str, ...]) -> list[str]:
    if label is None or (isinstance(label, float) and math.isnan(label)):
        return []
    if isinstance(label, tuple | list):
        if set(names := [label_of(part) for part in label]) <= set(alphabet):
            return names
    elif (label := label_of(label)) in alphabet:
        return [label]
    else:
        with suppress(ChoiceNeededError):
            return typed(label, alphabet)
    raise InputError(
        f"The context {listed([str(label)])} is not made of the table's symbols, which are "
        f"{listed(alphabet)}."
    )


def _checked_row(row: list[Any], alphabet: tuple[str, ...], context: str | None) -> list[float]:
    after = "" if context is None else f" after {listed([context])}"
    values = []
    for symbol, cell in zip(alphabet, row, strict=True):
        value = math.nan
        with suppress(TypeError, ValueError, OverflowError):
            value = math.nan if isinstance(cell, str | bytes) else float(cell)
        if not 0 <= value < math.inf:
            shown = listed([cell]) if isinstance(cell, str) else str(cell)[:40]
            fault = "negative" if value < 0 else "not a finite number"
            raise InputError(f"The entry for {listed([symbol])}{after} is {fault}: {shown}.")
        values.append(value)
    if not any(values):
        row_name = "The row" if context is None else f"The row for {listed([context])}"
        raise InputError(f"{row_name} is empty: give at least one symbol a number above 0.")
    return values


def _doubts(table: np.ndarray, names: list[str]) -> list[str]:
    """Counts are scaled without a word, but probabilities that do not add up may be a slip."""
    if np.isin(table, (0, 1)).all():
        return []
    if len(table) == table.shape[1] and misfit(table) > ROUNDED and is_turned(table):
        return [
            "The columns add up, but the rows do not, and were scaled. A row is a context and a "
            "column is what follows it. If the table is the other way round, read it by columns."
        ]
    off = np.flatnonzero(np.abs(table.sum(axis=1) - 1) > ROUNDED)
    if table.max() > 1 or not off.size:
        return []
    where = f" after {_contexts([names[row] for row in off])}" if len(table) > 1 else ""
    return [f"The probabilities{where} do not add up to 1, and were scaled."]


def _contexts(names: list[str]) -> str:
    if len(names) == 1:
        return f"the context {listed(names)}"
    return f"{len(names):,} contexts ({listed(names, 4)})"
