"""A square table of counts or probabilities is a model, and no sequence."""

import math

from fcm_core.errors import MAX_ALPHABET, ChoiceNeededError, InputError
from fcm_core.reading.guessing import titles
from fcm_core.reading.options import Options
from fcm_core.reading.plans import Rows
from fcm_core.reading.spelling import MISSING, number
from fcm_core.reading.suggestions import suggest, with_suggestions

_MARGINS = {"total", "sum", "all"}


def refuse(rows: Rows, options: Options) -> None:
    if options.wide or options.lines or options.column or options.bins or options.kind:
        return
    if rows and not (options.series or options.count) and _lists_transitions(rows[0]):
        first, last, count = rows[0]
        error = ChoiceNeededError("This is a list of transitions, not a sequence.", "wide", rows[0])
        words = "To fit a model of order 1, take each as a series of two"
        raise with_suggestions(error, [suggest(words, wide=f"{first}:{last}", count=count)])
    if 2 <= len(rows) <= MAX_ALPHABET + 4 and any(_is_one(rows[above:]) for above in range(3)):
        raise InputError(
            "This is a transition table, not a sequence: it holds counts or "
            "probabilities. To draw a sequence from it, choose My own table on the dashboard, or "
            "run “fcm-lab simulate --table FILE”."
        )


def _lists_transitions(header: list[str]) -> bool:
    ends = [title.lower() for title in header[:2]]
    is_edge = len(header) == 3 and ends in (["from", "to"], ["source", "target"])
    return is_edge and titles.is_count(header[2])


def _is_one(rows: Rows) -> bool:
    rows = [row for row in rows if row and row[0].lower() not in _MARGINS]
    if len(rows) < 2:
        return False
    header, size = [cell for cell in rows[0] if cell.lower() not in _MARGINS], len(rows) - 1
    names = [row[0] for row in rows[1:]]
    if size > 1 and len(header) - size in (0, 1) and sorted(header[-size:]) == sorted(set(names)):
        values = _numbers([row[1 : size + 1] for row in rows[1:]], size)
        # Numbered rows and columns may hold numbered states, but then only a few.
        is_plain = not all(map(str.isdecimal, names))
        return bool(values) and (is_plain or _are_shares(values) or _are_varied(values))
    if size > 1 and header[1:-1] == names and not any(map(str.isdecimal, names)):
        # An absorbing last state, such as default, is often given no row.
        return bool(_numbers([row[1:] for row in rows[1:]], size + 1))
    if len(header) == size == len(set(header)) and not any(c[-1:].isdecimal() for c in header):
        rows = rows[1:]
    values = _numbers(rows, len(rows))
    return bool(values) and (_are_shares(values) or (len(rows) > 2 and _are_varied(values)))


def _numbers(rows: Rows, size: int) -> list[list[float]]:
    if any(len(row) != size for row in rows):
        return []
    values = [[0 if cell in MISSING | {"-"} else number(cell) for cell in row] for row in rows]
    return values if all(value >= 0 for row in values for value in row) else []


def _are_shares(values: list[list[float]]) -> bool:
    in_parts = any(0 < value < 1 for row in values for value in row)
    return in_parts and any(
        all(math.isclose(sum(line), 1, abs_tol=0.03) for line in lines)
        for lines in (values, zip(*values, strict=True))
    )


def _are_varied(values: list[list[float]]) -> bool:
    """More kinds of whole number than so few cells would have if they were states."""
    distinct = {value for row in values for value in row}
    is_many = len(distinct) > max(len(values) + 2, min(len(values) ** 2 / 2, 6 * len(values)))
    return (
        is_many and all(value % 1 == 0 for value in distinct) and max(distinct) > 2 * len(distinct)
    )
