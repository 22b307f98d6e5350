"""A table as text: a CSV file, or cells pasted from a spreadsheet."""

import codecs
import csv
import io
import re
from contextlib import suppress
from fractions import Fraction

from fcm_core.errors import InputError
from fcm_core.models.chain_tables import chain, from_columns
from fcm_core.models.chains import Chain

MOST_BYTES = 16_000_000  # twice the largest table, with every digit


def read_table(content: bytes | str) -> Chain:
    """The first row names the symbols, and the first column the contexts. Both may be left out.

    It takes what `fcm-lab model --csv` prints. An empty cell is 0; 90% and 1/3 are numbers.
    """
    return chain_of_cells(cells_of(content))


def cells_of(content: bytes | str) -> list[list[str]]:
    """Parted by tabs, semicolons, commas or spaces, whichever first gives rows of one width."""
    if len(content) > MOST_BYTES:
        raise InputError(f"A table's file may have up to {MOST_BYTES // 10**6} MB.")
    text = content.removeprefix("\ufeff") if isinstance(content, str) else _decoded(content)
    tried = []
    for mark in "\t;, ":
        lines = io.StringIO(re.sub(r"(?m)^ +| +\r?$", "", text) if mark == " " else text, "")
        with suppress(csv.Error):
            parsed = csv.reader(lines, delimiter=mark, skipinitialspace=mark == " ")
            cells = [row for row in parsed if any(cell.strip() for cell in row)]
            if cells and len(cells[0]) > 1:
                tried.append(cells)
    if not tried:
        raise InputError("This is no table: it needs a column for each of at least 2 symbols.")
    for cells in tried:
        widths = {len(row) for row in cells[1:]} or {len(cells[0])}
        if widths == {len(cells[0]) + 1} and all(_number(row[0]) is None for row in cells[1:]):
            return [["", *cells[0]], *cells[1:]]  # R and blackboards leave out the corner
        if widths == {len(cells[0])}:
            return cells
    head, *rows = tried[0]
    place, odd = next((i, row) for i, row in enumerate(rows, 2) if len(row) != len(head))
    raise InputError(f"Row {place:,} has {len(odd):,} cell(s), but the first has {len(head):,}.")


def chain_of_cells(cells: list[list[str]]) -> Chain:
    heads, *rows = cells
    if heads[0].strip() and all(_number(cell) is not None for cell in heads):
        is_header = len(rows) == len(heads)  # then the symbols are numbers
        if not is_header:
            return chain([[_value(cell) for cell in row] for row in cells])
    names = [_name(head) for head in heads]
    if names[:2] == ["", "context"]:  # pandas numbers the rows
        names, rows = names[1:], [row[1:] for row in rows]
    is_named = names[0] in ("", "context") or any(_number(row[0]) is None for row in rows)
    if is_named or (len(rows) > 1 and {_name(row[0]) for row in rows} == set(names[1:])):
        # As names, " " and "01" must stay as they are.
        labels = [_name(row[0], " " in names or "P( )" in names) for row in rows]
        return from_columns(names[1:], [[*map(_value, row[1:])] for row in rows], labels)
    return from_columns(names, [[*map(_value, row)] for row in rows], None)


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    if b"\0" in content or content.startswith(b"\x1f\x8b"):
        raise InputError("This is not a text file. Save the table as CSV.")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")  # as Excel saves it


def _name(cell: str, has_space: bool = False) -> str:
    """Without the apostrophe that keeps a spreadsheet from running it."""
    cell = re.sub(r"^'(?=\s*[=+@-]|[\t\r])", "", cell)
    return cell if has_space or cell == " " else cell.strip()


def _value(cell: str) -> float | str:
    number = _number(cell)
    return cell.strip() if number is None else number


def _number(cell: str) -> float | None:
    text = cell.strip().replace("−", "-")
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        text = text.replace(",", "")
    text, scale = text.replace(",", ".").removesuffix("%"), 100 if text.endswith("%") else 1
    with suppress(ValueError, ZeroDivisionError, OverflowError):
        return float(Fraction(text) if "/" in text else text or 0) / scale
    return None
