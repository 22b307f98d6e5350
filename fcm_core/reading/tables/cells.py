"""The numbers in a table's cells: fractions, percentages, and commas of either meaning."""

import math
import re
import unicodedata
from functools import lru_cache

import numpy as np

from fcm_core.models.chain_tables import ROUNDED, misfit
from fcm_core.reading.plans import Rows
from fcm_core.reading.spelling import MISSING, could_be_thousands, has_decimal_comma, number, trim

Values = list[list[float | str]]  # a cell that is no number stays as it is, to be refused by name

_ZEROS = MISSING | {"-", "--", "–", "—", ".", "·"}
_POINTED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+")


@lru_cache(maxsize=4096)
def value(cell: str, decimal_comma: bool = False) -> float:
    """NaN for what is no number."""
    if len(text := trim(cell)) == 1 and unicodedata.category(text) == "No":  # such as ⅓
        return unicodedata.numeric(text)
    if len(parts := re.split("//?|⁄", text)) == 2:
        above, below = (number(part, decimal_comma) for part in parts)
        return above / below if below else math.nan
    return number(text, decimal_comma) / (100 if text.endswith("%") else 1)


def is_number(cell: str) -> bool:
    return not math.isnan(value(cell))


def is_text(cell: str) -> bool:
    """Neither a number, nor a way to write none."""
    return not is_number(cell) and cell.strip() not in _ZEROS


def is_whole(cell: str) -> bool:
    return cell.strip().removeprefix("-").isdecimal()


def trimmed(row: list[str]) -> list[str]:
    """The row up to its last cell that holds anything."""
    return row[: max((at + 1 for at, cell in enumerate(row) if cell.strip()), default=0)]


def values(rows: Rows, notes: list[str]) -> Values:
    """One table writes all its numbers in one way, so every cell is evidence for the others."""
    distinct = {cell.strip() for row in rows for cell in row}
    found = _read(rows, any(has_decimal_comma(cell.strip("% ")) for cell in distinct))
    if any(could_be_thousands(cell.strip("% ")) for cell in distinct):
        is_percent = any("%" in cell for cell in distinct)
        if _adds_up(as_decimals := _read(rows, True)) or is_percent:
            return as_decimals
    plain = [cell for cell in distinct if not is_whole(cell) and cell not in _ZEROS]
    has_counts = any(is_whole(cell) and int(cell) > 100 for cell in distinct)
    if plain and has_counts and all(map(_POINTED_THOUSANDS.fullmatch, plain)):
        notes.append(f"The point in numbers such as {min(plain)} was taken to mark thousands.")
        return _read([[cell.replace(".", "") for cell in row] for row in rows], False)
    if gaps := sorted(distinct & MISSING - {""}):
        notes.append(f"Cells that hold {gaps[0]} were taken as 0.")
    return found


def as_array(table: Values) -> np.ndarray:
    """With NaN for text."""
    return np.array([[math.nan if isinstance(c, str) else c for c in row] for row in table], float)


def first_columns(rows: Rows, width: int) -> np.ndarray:
    """The numbers in that many columns, with NaN for text and 0 where a row stops short."""
    return as_array(values([[*row, *[""] * width][:width] for row in rows], []))


def ends_in_sums(numbers: np.ndarray) -> bool:
    """Whether the last column sums the others, but for rounding."""
    sums, last = numbers[:, :-1].sum(axis=1), numbers[:, -1]
    are_counts = (numbers % 1 == 0).all() and not (last[:-1] == 100).all()
    return bool(last.any() and np.allclose(sums, last, 0.001 if are_counts else ROUNDED, 0))


def _read(rows: Rows, decimal_comma: bool) -> Values:
    def read(cell: str) -> float | str:
        found = 0.0 if cell in _ZEROS else value(cell, decimal_comma)
        return cell if math.isnan(found) else found

    return [[read(cell.strip()) for cell in row] for row in rows]


def _adds_up(table: Values) -> bool:
    numbers = as_array(table)
    return any(misfit(lines) < ROUNDED for lines in (numbers, numbers.T, numbers[:, :-1]))
