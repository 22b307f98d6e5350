"""A square table of counts or probabilities is a model, and no sequence."""

import math
import re
from collections import defaultdict

from fcm_core.errors import MAX_ALPHABET, ChoiceNeededError, InputError
from fcm_core.reading.guessing import titles
from fcm_core.reading.options import Options
from fcm_core.reading.plans import Rows
from fcm_core.reading.spelling import MISSING, number
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.sequences.origin import Diagnostic

_MARGINS = {"total", "sum", "all"}
_HOW = (
    "To draw a sequence from it, choose My own table on the dashboard, or run "
    "“fcm-lab simulate --table FILE”."
)


def refuse(rows: Rows, options: Options) -> None:
    if _is_told(options):
        return
    if rows and not (options.series or options.count) and _lists_transitions(rows[0]):
        first, last, count = rows[0]
        error = ChoiceNeededError("This is a list of transitions, not a sequence.", "wide", rows[0])
        words = "To fit a model of order 1, take each as a series of two"
        raise with_suggestions(error, [suggest(words, wide=f"{first}:{last}", count=count)])
    is_square = 2 <= len(rows) <= MAX_ALPHABET + 4 and any(_is_one(rows[i:]) for i in range(3))
    if is_square or _lists_shares(rows):
        raise InputError(
            f"This is a transition table, not a sequence: it holds counts or probabilities. {_HOW}"
        )


def refuse_printed(text: str, options: Options) -> Rows:
    """The same for a matrix in brackets, LaTeX or Markdown. Returns its rows, if it may be one."""
    if len(text) > 20_000 or not (
        re.search(r"\d[./]\d", text) or re.fullmatch(r"[\W\d]{,3000}", text)
    ):
        return []
    text = re.sub(r"\\[dt]?frac\{(\d+)\}\{(\d+)\}", r"\1/\2", text)
    text = re.sub(r"\\(begin|end)(\{[^{}]*\})+|\[\d*,\d*\](?= )|^\s*[\w.]+\s*=|[\w.]+\(", "", text)
    is_nested = re.match(r"\s*\[", text)
    lines = re.split(r"[\];]" if is_nested else r"\\\\|\n", text)
    rows = [cells for line in lines if (cells := re.findall(r"[^\s,;&|()\[\]$]+", line))]
    rows = [row for row in rows if not all(re.fullmatch(":?-{2,}:?", cell) for cell in row)]
    if re.search(r"\d[./]\d", text):  # lists of whole numbers are more often series
        refuse(rows, options)
    return rows


def square(rows: Rows, options: Options) -> Diagnostic | None:
    """A few rows of whole numbers, as many as columns, with more values than states would have."""
    values = _numbers(rows, len(rows)) if 2 <= len(rows) <= 30 and not _is_told(options) else []
    if len(distinct := {value for row in values for value in row}) <= max(len(rows), 2):
        return None
    is_sticky = all(row[i] == max(row) > min(row) for i, row in enumerate(values))
    if max(distinct) <= len(distinct) <= len(rows) ** 2 / 2 and not is_sticky:
        return None  # states that are numbered without a gap
    text = f"This square of numbers was read as states, but may be a transition table. {_HOW}"
    fix = suggest("If each row is a series, say so", lines="series")
    return Diagnostic("table", text, (fix,), firm=True, warns=True)


def _is_told(options: Options) -> bool:
    return bool(options.wide or options.lines or options.column or options.bins or options.kind)


def _lists_shares(rows: Rows) -> bool:
    """Rows of a state, the next and its probability."""
    if not 3 <= len(rows) <= 5_000 or any(len(row) != 3 for row in rows):
        return False
    rows, totals = rows[math.isnan(_number(rows[0][2])) :], defaultdict[str, float](float)
    if len({(first, last) for first, last, _ in rows}) < len(rows):
        return False
    for first, _, share in rows:
        totals[first] += _number(share)
    is_closed = len(totals) < len(rows) and len(totals.keys() & {row[1] for row in rows}) > 1
    return is_closed and all(abs(total - 1) <= 0.03 for total in totals.values())


def _number(cell: str) -> float:
    if fraction := re.fullmatch(r"(\d{1,9})/([1-9]\d{0,8})", cell):
        return int(fraction[1]) / int(fraction[2])
    return number(cell) / (100 if cell.endswith("%") else 1)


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
    is_short = size > 1 and len(header) > size + 1 and header[1 : size + 1] == names
    if is_short and not any(map(str.isdecimal, names)):
        # Absorbing last states, such as default, are often given no row.
        return bool(_numbers([row[1:] for row in rows[1:]], len(header) - 1))
    if len(header) == size == len(set(header)) and not any(c[-1:].isdecimal() for c in header):
        rows = rows[1:]
    values = _numbers(rows, len(rows))
    return bool(values) and (_are_shares(values) or (len(rows) > 2 and _are_varied(values)))


def _numbers(rows: Rows, size: int) -> list[list[float]]:
    if any(len(row) != size for row in rows):
        return []
    values = [[0 if cell in MISSING | {"-"} else _number(cell) for cell in row] for row in rows]
    return values if all(value >= 0 for row in values for value in row) else []


def _are_shares(values: list[list[float]]) -> bool:
    return any(
        any(0 < value < whole for row in values for value in row)
        and all(math.isclose(sum(line), whole, abs_tol=slack) for line in lines)
        for whole, slack in ((1, 0.03), (100, 0.5))
        for lines in (values, zip(*values, strict=True))
    )


def _are_varied(values: list[list[float]]) -> bool:
    """More kinds of whole number than so few cells would have if they were states."""
    distinct = {value for row in values for value in row}
    is_many = len(distinct) > max(len(values) + 2, min(len(values) ** 2 / 2, 6 * len(values)))
    return (
        is_many and all(value % 1 == 0 for value in distinct) and max(distinct) > 2 * len(distinct)
    )
