"""A table's rows, some hundreds at a time, so that clean ones need no look at each."""

from collections.abc import Iterator
from itertools import islice
from operator import itemgetter

from fcm_core.errors import InputError
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.plans import Rows
from fcm_core.reading.spelling import ends_in_total, is_blank
from fcm_core.sequences.origin import Reading

_ROWS, _CELLS = 256, 100_000


def batches(rows: Iterator[list[str]], reading: Reading) -> Iterator[Rows]:
    """All the rows, but for a total at the foot."""
    last = list(islice(rows, 2))
    while more := list(islice(rows, max(2, min(_ROWS, _CELLS // (len(last[-1]) + 1))))):
        checkpoint()
        if all(map(is_blank, more[1:])) and len(last) < 4 * _ROWS:  # a total may be among these
            last += more
        else:
            yield last
            last = more
    while last and is_blank(last[-1]):
        last.pop()
    if ends_in_total(last):
        reading._leave_out("rows of totals")
        last.pop()
    if last:
        yield last


def cells(rows: Rows, column: int) -> list[str]:
    """A column, with an empty cell wherever a row stops short of it."""
    try:
        return list(map(itemgetter(column), rows))
    except IndexError:
        return [row[column] if column < len(row) else "" for row in rows]


def check_widths(rows: Rows, width: int, before: int) -> None:
    """`before` is the number of rows of data above these."""
    if set(map(len, rows)) == {width}:  # then an open quotation can only be in the last
        rows, before = rows[-1:], before + len(rows) - 1
    for place, row in enumerate(rows, before + 1):
        if row and row[-1][-1:] == "\n" and (len(row) < width or row[-1].count("\n") > 1):
            raise InputError(f"Data row {place:,} opens a quotation mark that is not closed.")
        if len(row) > width and "".join(row[width:]).strip():
            raise InputError(
                f"Data row {place:,} has {len(row)} cells, but the table has {width} columns. "
                "A value may hold the delimiter and lack its quotation marks."
            )
