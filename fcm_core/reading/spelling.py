"""One spelling for each value, and the spellings that mean a missing one."""

import math
import re
from collections.abc import Iterable
from itertools import pairwise

from fcm_core.sequences.accents import composed
from fcm_core.sequences.numerals import DECIMAL, NUMBER

# "None" and "Na" are not here: they are states more often than they are missing values.
MISSING = {"", "NA", "na", "N/A", "n/a", "NaN", "nan", "NAN", "null", "NULL", "<NA>", "#N/A"}
MISSING |= {"#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"}
CONSTANT = re.compile(r"\s*(?:[^\W\d].{0,80}\n\s*)?(?:\w{1,12}\s*[=≈]\s*)?(\d+)[.,](?=\s*\d)")
_TOTAL = re.compile(r"(grand |overall )?totals?:?|sum|summe|gesamt", re.IGNORECASE)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_GROUPED_BY_POINTS = re.compile(r"[+-]?[1-9]\d{0,2}([. ]\d{3})+,\d+")
_INVISIBLE = "[\ufeff\u200b\u00ad\x1a]"
_MOST_LEVELS = 20  # half-star ratings and the like are states; finer numbers are measurements


def clean(text: str) -> str:
    if text.isascii():
        return text.replace("\x1a", "")
    return composed(re.sub(_INVISIBLE, "", text))


def trim(cell: str) -> str:
    """No stray spaces, and composed accents."""
    return " ".join(clean(cell).split())


def tidy(cell: str) -> str:
    """As `trim`, and 1 for 1.0."""
    text = trim(cell)
    if DECIMAL.fullmatch(text) and not _THOUSANDS.fullmatch(text):
        number = float(text.replace(",", "."))
        return str(int(number)) if number.is_integer() and abs(number) < 1e15 else repr(number)
    return text


def number(cell: str, decimal_comma: bool = False) -> float:
    """NaN for what is none. `decimal_comma` settles what 1,234 means."""
    text = trim(cell).strip("$€£% ").replace("−", "-")
    if _GROUPED.fullmatch(text) and not (decimal_comma and could_be_thousands(text)):
        text = text.replace(",", "")
    elif _GROUPED_BY_POINTS.fullmatch(text):
        text = text.replace(".", "").replace(" ", "")
    value = float(text.replace(",", ".")) if NUMBER.fullmatch(text) else math.nan
    return value if math.isfinite(value) else math.nan


def could_be_thousands(cell: str) -> bool:
    return bool(_THOUSANDS.fullmatch(cell))


def has_decimal_comma(cell: str) -> bool:
    return "," in cell and bool(DECIMAL.fullmatch(cell)) and not could_be_thousands(cell)


def shape(cell: str) -> str:
    """What is left of a value when one number is as good as another."""
    return re.sub(r"-?\d[\d.,]*", "9", cell)


def are_measurements(labels: Iterable[str], rows: int) -> bool:
    distinct = set(labels) - MISSING
    fractions = sum(bool(DECIMAL.fullmatch(label)) for label in distinct)
    numbers = fractions + sum(label.removeprefix("-").isdecimal() for label in distinct)
    many = len(distinct) > _MOST_LEVELS or len(distinct) > max(3, 0.7 * rows)
    return many and fractions > 0 and numbers >= 0.9 * len(distinct)


def is_blank(row: list[str]) -> bool:
    """In a table of one column, pandas writes a missing value as "", which is not a blank line."""
    return not "".join(row).strip() and row != [""]


def ends_in_total(rows: list[list[str]]) -> bool:
    """Whether the last row is the word Total, which no other has, and numbers."""
    if len(rows) < 2 or len(rows[-1]) < 2:
        return False
    label, *rest = [cell.strip() for cell in rows[-1] if cell.strip() not in MISSING] or [""]
    if not _TOTAL.fullmatch(label) or any(number(cell) != number(cell) for cell in rest):
        return False
    return not any(label in row for row in rows[:-1])


def rises(cells: list[str]) -> bool:
    """Whether these are numbers that go up but for a few returns, as the times of labels do."""
    values = list(map(number, cells[:40]))
    ups = sum(a < b for a, b in pairwise(values))
    return len(set(values)) > 4 and ups >= 0.78 * (len(values) - 1)
