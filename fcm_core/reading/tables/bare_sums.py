"""Sums with no heading, as a spreadsheet's =SUM leaves them beside and below a table.

They must go before the names are matched to the numbers, since they would shift every column.
"""

from fcm_core.errors import InputError, listed
from fcm_core.models.chain_tables import ROUNDED, misfit
from fcm_core.reading.plans import Rows
from fcm_core.reading.tables.cells import ends_in_sums, first_columns, is_text, trimmed


def without_sums(header: list[str] | None, body: Rows, notes: list[str]) -> Rows:
    """Return the body without an unnamed last row or last column that holds sums.

    If the states are numbers, `header` is None and the body may start with their names.
    """
    dropped = []
    if _ends_in_a_row_of_sums(body, header is not None):
        body, dropped = body[:-1], ["the last row"]
    top, rows = (body[0], body[1:]) if header is None else (header, body)
    used = max((len(trimmed(row)) for row in rows), default=0)
    if len(rows) > 1 and 1 < len(trimmed(top)) < used and _is_a_column_of_sums(top, rows, used):
        body, dropped = [row[: used - 1] for row in body], ["the last column", *dropped]
    if dropped:
        notes.append(f"Left out, as totals: {' and '.join(dropped)}.")
    return body


def _ends_in_a_row_of_sums(body: Rows, has_header: bool) -> bool:
    """It has an empty cell for a name. Where spaces part the cells, it is one cell short."""
    if len(body) < 3 or not body[-2][0].strip():
        return False
    *rows, last = body
    if last[0].strip():
        if len(last) >= len(rows[-1]) or not is_text(rows[-1][0]) or is_text(last[0]):
            return False
        last = ["", *last]
    width = len(trimmed(last))
    for summed in [rows] if has_header else [rows, rows[1:]]:
        numbers = first_columns([row[1:width] for row in (*summed, last)], width - 1)
        if len(summed) > 1 and width > 2 and ends_in_sums(numbers.T):
            return True
    return False


def _is_a_column_of_sums(top: list[str], rows: Rows, used: int) -> bool:
    """`top` stops short of the last column. So does a header that has no cell for the corner."""
    heads = [cell.strip().casefold() for cell in trimmed(top)]
    labels = [row[0].strip().casefold() for row in rows]
    numbers = first_columns(rows, used)
    # The first cell of a row may be its name. A row of totals need not have its own sum.
    summed = numbers[:-1] if len(rows) > 2 and len(trimmed(rows[-1])) < used else numbers
    has_sums = any(used - first > 2 and ends_in_sums(summed[:, first:]) for first in (0, 1))
    is_blank_above = len(top) >= max(map(len, rows))
    has_corner = heads[0] not in labels and not set(heads[1:]).isdisjoint(labels)
    if is_blank_above and has_corner and not has_sums:
        raise InputError(
            "The last column has no heading, and does not hold the sums of the rows. "
            "Name it if it is a state, or else delete it."
        )
    if is_blank_above or len(heads) < used - 1 or ends_in_sums(summed):
        return has_sums
    has_corner &= set(heads[1:]) <= set(labels)
    if has_sums and has_corner and misfit(summed[:, 1:]) < ROUNDED:
        raise InputError(
            f"{listed(top[:1])} may be a state, or a title for the rows' names, with sums in the "
            "last column. Give every column a heading, that of the rows' names too."
        )
    return has_sums and has_corner
