"""A table of transitions is a model, and no sequence.

`reading/tables` finds the table, as it does for `--table`. It would make one of almost any square
of numbers, so this file only weighs whether the numbers could be states instead.
"""

import math
import re
from collections import Counter

import numpy as np

from fcm_core.errors import MAX_ALPHABET, ChoiceNeededError, InputError
from fcm_core.models.chain_tables import misfit
from fcm_core.reading.guessing import titles
from fcm_core.reading.messages import Command, Message
from fcm_core.reading.options import Options
from fcm_core.reading.plans import Rows
from fcm_core.reading.spelling import rises
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.reading.tables import edges, finding
from fcm_core.reading.tables.cells import as_array, is_number
from fcm_core.reading.tables.meaning import Matrix
from fcm_core.sequences.origin import Diagnostic

_MOST_CHARACTERS, _MOST_EDGES = 20_000, 5_000
_AROUND = 40  # the words of a title, a footnote or code that may stand around a table
_HOW = Message(
    "To draw a sequence from it, choose My own table on the dashboard",
    Command("fcm-lab simulate --table FILE"),
    ".",
)
_REFUSAL = Message(
    "This is a transition table, not a sequence: it holds counts or probabilities. ", _HOW
)


def check_text(text: str, options: Options, is_printed_list: bool) -> Diagnostic | None:
    """Refuse a whole text that is a table. Return a question about one that may be."""
    if _is_told(options) or len(text) > _MOST_CHARACTERS or not re.search(r"\d", text):
        return None
    words, has_arrows = re.findall(r"[\w./]+", text), re.match(r".*[>→⟶].*\d", text)
    if not (has_arrows or _could_fill_a_matrix(words, text.count("\n"))):
        return None
    try:
        matrix = finding.in_text(text, [])
    except InputError:
        return None
    return _check(matrix, len(words), options, is_printed_list)


def check_rows(rows: Rows, options: Options) -> Diagnostic | None:
    """The same for the first rows of a table or a sheet."""
    if _is_told(options) or not rows:
        return None
    _refuse_counted_pairs(rows, options)
    cells = [cell for row in rows for cell in row]
    if not (_could_fill_a_list(rows) or _could_fill_a_matrix(cells, len(rows))):
        return None
    try:
        matrix = finding.in_rows(rows, [])
    except InputError:
        return None
    return _check(matrix, len(cells), options, False)


def _could_fill_a_matrix(cells: list[str], lines: int) -> bool:
    """A quick test that spares most sequences the parser: they are too tall, or too repetitive."""
    side, counts = math.sqrt(len(cells)), Counter(cells)
    if lines > min(side, MAX_ALPHABET) + 12 or side > MAX_ALPHABET + 4:
        return False
    has_fractions = any(re.search(r"[.,/]\d", cell) for cell in counts)
    recurring = sum(count > 1 for count in counts.values())  # a state is named on both sides
    return len(cells) < 150 or has_fractions or recurring > side / 2 or len(counts) > 3 * side


def _could_fill_a_list(rows: Rows) -> bool:
    """The same for a list of transitions, whose states recur and whose pairs do not."""
    if len(rows) > _MOST_EDGES or any(len(row) not in (3, 4) for row in rows):
        return False
    sources, targets = ([row[place] for row in rows] for place in (-3, -2))
    is_closed = len({*sources} & {*targets}) > 1 and len({*sources}) <= MAX_ALPHABET + 1
    return is_closed and len({*zip(sources, targets, strict=True)}) == len(rows)


def _is_told(options: Options) -> bool:
    return bool(options.wide or options.lines or options.column or options.bins or options.kind)


def _refuse_counted_pairs(rows: Rows, options: Options) -> None:
    """Such a list can be fitted too, as many series of two. A start that rises is a time."""
    if options.series or options.count or len(header := rows[0]) != 3:
        return
    is_list = edges.columns_of(header) == (0, 1, 2) and titles.is_count(header[2])
    if is_list and not rises([row[0] for row in rows[1:41]]):
        first, last, count = header
        error = ChoiceNeededError("This is a list of transitions, not a sequence.", "wide", header)
        words = "To fit a model of order 1, take each as a series of two"
        raise with_suggestions(error, [suggest(words, wide=f"{first}:{last}", count=count)])


def _check(
    matrix: Matrix, words: int, options: Options, is_printed_list: bool
) -> Diagnostic | None:
    if words > _AROUND + 4 * (len(matrix.rows) + 1) * (len(matrix.rows[0]) + 1):
        return None  # the table is only a part of the text
    with_totals = as_array(matrix.rows)
    try:
        matrix.chain("rows")  # which takes the totals off the matrix
    except InputError:
        return None
    numbers, names = as_array(matrix.rows), {*(matrix.heads or ())} & {*(matrix.labels or ())}
    if matrix.is_listed:
        is_counted = matrix.weight_title == "p" or titles.is_count(matrix.weight_title)
        is_weighted = _are_shares(numbers) or (is_counted and _branches(numbers))
        if len(names) > 1 and is_weighted and not (options.count or options.series):
            raise InputError(_REFUSAL)
        return None
    is_named = len(names) > 1 and not all(map(is_number, names))
    is_square = len(numbers) == numbers.shape[1]
    if not is_named and not is_square:
        return None
    if is_printed_list and (numbers % 1 == 0).all():  # lists of whole numbers are often series
        return _question(numbers)
    if is_named or _are_shares(numbers) or _are_shares(numbers.T):
        raise InputError(_REFUSAL)
    if _are_varied(with_totals) and (len(with_totals) > 2 or names):
        raise InputError(_REFUSAL)
    return None if matrix.heads or matrix.labels else _question(numbers)


def _question(numbers: np.ndarray) -> Diagnostic | None:
    """For a few rows of whole numbers with more distinct values than states would have."""
    size, distinct = len(numbers), np.unique(numbers)
    if size > 30 or distinct.size <= size:
        return None
    highest, lowest = numbers.max(axis=1), numbers.min(axis=1)
    is_sticky = ((numbers.diagonal() == highest) & (highest > lowest)).all()
    if distinct.max() <= distinct.size <= size**2 / 2 and not is_sticky:
        return None  # states that are numbered without a gap
    text = "This square of numbers was read as states, but may be a transition table. "
    fix = suggest("If each row is a series, say so", lines="series")
    return Diagnostic("table", Message(text, _HOW), (fix,), firm=True, warns=True)


def _are_shares(numbers: np.ndarray) -> bool:
    """Whether the rows add up, and not only because each holds a single 1."""
    slack = 0.03 if numbers.max() <= 1 else 0.005  # percentages are rounded less
    return misfit(numbers) <= slack and _branches(numbers)


def _branches(numbers: np.ndarray) -> bool:
    """Whether more than one state can follow some state."""
    return bool((np.count_nonzero(numbers, axis=1) > 1).any())


def _are_varied(numbers: np.ndarray) -> bool:
    """More kinds of whole number than so few cells would have if they were states."""
    size, distinct = len(numbers), np.unique(numbers)
    is_many = distinct.size > max(size + 2, min(size**2 / 2, 6 * size)) or distinct.size == size**2
    return bool(is_many and (distinct % 1 == 0).all() and distinct.max() > 2 * distinct.size)
