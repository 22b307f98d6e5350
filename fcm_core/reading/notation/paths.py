"""A whole series in one line or cell: `A-B-C`, `home > cart`, `(A,3)-(B,2)`, `[1, 2]` or `AABC`."""

import re
from collections.abc import Iterator

from fcm_core.errors import InputError
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.notation import printed_lists
from fcm_core.reading.opening.source import CHUNK
from fcm_core.reading.spelling import MISSING

# Three ways of writing a series that no one mark describes. They stand where a mark would.
SPELLS, BRACKETS, LETTERS = "(,)", "[,]", ""
_SPELL = re.compile(r"\(([^(),]++),\s*+([^(),]++)\)")
MOVES = re.compile(
    r"1\.(\.\.)? ?[^\W\d]\S*( [^\W\d]\S*)?( 2\. ?[^\W\d].*| [\d*]\S*)?"
)  # 1. e4 e5 2. Nf3
MOVE_NUMBER = re.compile(r"(?<!\S)\d+\.+(?!\d)")
_HYPHEN = re.compile(r"(?<=[^-\s])\s*-|-(?![\d.])")  # not a number's minus sign


def split(cell: str, mark: str) -> list[str]:
    if mark == "-" and ("--" in cell or "- -" in cell or cell[:1] == "-"):
        return _HYPHEN.split(cell)
    if mark == SPELLS:
        return [state for state, _ in _SPELL.findall(cell)] or [cell]
    if mark == BRACKETS:
        return printed_lists.items(cell) if cell[:1] == "[" else [cell]
    if mark == LETTERS:
        return list("".join(cell.split()))
    return cell.split(None if mark == " " else mark)


def pieces(cell: str, mark: str) -> Iterator[str]:
    """As `split`, without ever holding all the states of a very long line."""
    start = 0
    while mark != BRACKETS and (cut := cell.find(mark, start + CHUNK)) > 0:
        checkpoint()
        cut -= mark == cell[cut - 1] == "-"
        yield from split(cell[start:cut], mark)
        start = cut + len(mark)
    yield from split(cell[start:], mark)


def named(line: str, name_end: re.Pattern[str] | None) -> list[str]:
    """A line as one cell, or as its name and the rest, without quotation marks around either."""
    if not (line := line.strip()):
        return []
    cells = name_end.split(line, 1) if name_end else [line]
    if '"' in line:
        return [c[1:-1] if c[:1] == c[-1:] == '"' and c.count('"') == 2 else c for c in cells]
    return cells


def spells(cell: str) -> list[tuple[str, str]]:
    """Each state with its duration."""
    if (left := _SPELL.sub("", cell).replace("-", "").strip()) not in MISSING:
        raise InputError(f"{left[:40]!r} stands among spells such as (A,3), but is not one.")
    return _SPELL.findall(cell)
