"""Whether a line or a cell holds a whole series, and what parts its states."""

import re
from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean

from fcm_core.errors import InputError
from fcm_core.reading.guessing.text_formats import has_sentences
from fcm_core.reading.notation.paths import BRACKETS, LETTERS, MOVES, SPELLS, split
from fcm_core.reading.opening.sample import LONG_LINE
from fcm_core.reading.spelling import MISSING
from fcm_core.reading.timing.times import is_stamp
from fcm_core.sequences.numerals import NUMBER

ARROWS = ("->", "=>", "→", ">>", ">")
_PLAIN_MARKS = (*ARROWS, "|", "-", "–")
_LOOSE_MARKS = (";", ",", " ", "/")  # as common inside one state as between two
_SPELL_LIST = re.compile(
    r"\([^(),]+,\s*[\d.]+\s*\)((\s*-\s*|\s*(?=\(\D))\([^(),]+,\s*[\d.]+\s*\))*"
)
_LOPSIDED = re.compile(r"[^-\s] -\S|[^-\s]- ")


def plain_mark(cells: Iterable[str]) -> str | None:
    """What parts the states in these cells, if it leaves no doubt that each is a series."""
    if not (distinct := _distinct(cells)):
        return None
    body = distinct[len(distinct) > 1 :]  # the first may be a header
    whole = [c if len(c) < LONG_LINE else c[: c.rfind(")") + 1] for c in body]
    if _mostly(map(_SPELL_LIST.fullmatch, whole)) and any(cell.count("(") > 1 for cell in distinct):
        return SPELLS
    if _mostly(cell[0] + cell[-1] == "[]" for cell in body) and _parts_states(distinct, BRACKETS):
        return BRACKETS
    if _mostly(map(MOVES.fullmatch, body)) and any(" 2." in cell for cell in body):
        return " " if not has_sentences(" ".join(body)) else None
    return next((mark for mark in _PLAIN_MARKS if _parts_states(distinct, mark)), None)


def loose_mark(cells: list[str]) -> str | None:
    """The same for spaces, commas and runs of letters, which names and remarks have too."""
    distinct = _distinct(cells)
    mark = next((mark for mark in _LOOSE_MARKS if _parts_states(distinct, mark)), None)
    return mark or (LETTERS if are_runs(cells) else None)


def are_runs(cells: list[str]) -> bool:
    """Whether each cell is a series of letters or digits, and not a word, a number or a code."""
    cells = [cell for cell in cells if cell not in MISSING]
    cells = cells[len(cells) > 2 :]
    if not cells or any(len(cell.split(None, 1)[0]) < 10 for cell in cells if " " in cell):
        return False
    joined = "".join(cells).replace(" ", "")
    length, distinct, letters = len(joined) / len(cells), len(set(cells)), len(set(joined))
    spread = max(map(len, cells)) - min(map(len, cells))
    if len(joined) < 5 * letters or letters < 2:
        return False
    if distinct <= min(len(cells) / 2, 256) and (length < 8 or distinct < 30):
        return False
    if joined.isdecimal():
        return length >= 20 or (length >= 6 and letters <= 6) or (length >= 8 and spread > 3)
    if re.sub(r"[-.*?]", "", joined).isalpha():
        return length >= 15 or (letters <= 12 and length >= (4 if spread > 1 else 8))
    return joined.isalnum() and length >= 12 and letters <= 9


def shared(rows: Iterable[Iterable[str]]) -> float:
    """The share of values that turn up at more than one position, as the states of a series do."""
    places, values = defaultdict(set), []
    for row in rows:
        for place, value in enumerate(row):
            if value not in MISSING:
                places[value].add(place)
                values.append(value)
    return fmean(len(places[value]) > 1 for value in values) if values else 0


def are_varied(rows: list[list[str]], times: int) -> bool:
    """Whether rows combine their parts freely, unlike `light rain` and `heavy rain`."""
    distinct = set(map(tuple, rows))
    repeating = fmean(len(set(row)) < len(row) for row in distinct)
    return repeating >= 0.25 or len(distinct) > times * len({part for row in rows for part in row})


def _distinct(cells: Iterable[str]) -> list[str]:
    return [cell for cell in dict.fromkeys(cells) if cell not in MISSING][:300]


def _mostly(verdicts: Iterable[object]) -> bool:
    return fmean(map(bool, verdicts)) >= 0.9


def _parts_states(cells: list[str], mark: str) -> bool:
    if mark != BRACKETS and sum(mark in cell for cell in cells) < max(1, 0.3 * len(cells)):
        return False
    cells = cells[len(cells) > 1 and mark not in cells[0] :]  # a header, or a series of one
    try:
        rows = [[part.strip() for part in split(cell.removesuffix(mark), mark)] for cell in cells]
    except InputError:
        return False
    parts = [part for row in rows for part in row]
    states, words = set(parts), {word for cell in cells for word in cell.split()}
    if len(states) < 2 or max(map(len, rows)) < 3:
        return False
    if mark == BRACKETS:
        return shared(rows) >= 0.5
    if not _mostly(not re.search(r"[,;\t<]", cell.replace(mark, "")) for cell in cells):
        return False
    if not _mostly(
        part.count(" ") < 5 and re.search(r"[^ -/:-@\[-`{-~]|^[*%]$", part)
        for part in parts
        if part not in ("", "?")
    ):
        return False
    if mark in (*ARROWS, "|"):
        in_prose = len(states) == len(parts) and any(" " in state for state in states)
        is_clean = not any(mark[-1] in state for state in states)
        return is_clean and not in_prose and parts.count("") <= 0.1 * len(parts)
    # What remains is also found in dates, in compound words, in prose and among aligned letters.
    if "" in states or _mostly(map(is_stamp, cells)) or _mostly(map(NUMBER.fullmatch, cells)):
        return False
    if mark != " " and (spaced := [state.split() for state in states if " " in state]):
        is_lopsided = mark == "-" and any(map(_LOPSIDED.search, cells))
        is_list = any(all(len(w) == 1 or NUMBER.fullmatch(w) for w in state) for state in spaced)
        if is_lopsided or is_list or len(states) > len(words):
            return False
    if re.fullmatch("[ACGTUN]+", "".join(states), re.IGNORECASE):
        return len({len(state) for state in states - MISSING}) == 1 and len(min(states)) <= 2
    if 1 < len(rows) <= len(states) and len(set(map(len, rows))) == 1 and len(rows[0]) < 5:
        return False  # a few codes of one form, such as 4-4-2
    if mark == "-" and all(len(state) == 1 for state in states):
        return True
    in_prose = mark in _LOOSE_MARKS and has_sentences(" ".join(cells))
    return not in_prose and shared(rows) >= 0.6 and are_varied(rows, 1 + (mark in _LOOSE_MARKS))
