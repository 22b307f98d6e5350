"""What stands above a table of one step a row: titles, a header, and units below it."""

import re
from collections import Counter

from fcm_core.errors import listed
from fcm_core.reading.guessing import row_evidence
from fcm_core.reading.guessing.row_evidence import MOST_TITLES
from fcm_core.reading.messages import Hint, Message
from fcm_core.reading.options import NO_TIME, Options
from fcm_core.reading.plans import Rows
from fcm_core.reading.spelling import MISSING, shape
from fcm_core.sequences.numerals import NUMBER
from fcm_core.sequences.origin import Reading


def lone_header_note(title: str) -> str:
    text = (
        f"The first row, {title[:60]!r}, occurs nowhere else and was taken as a header. "
        "If it is a symbol, say that there is no header"
    )
    return Message(text, Hint({"header": False}), ".")


def find_header(rows: Rows, options: Options, reading: Reading) -> tuple[int, list[str] | None]:
    """The number of rows above the data, and the header among them if there is one."""
    width = Counter(map(_filled_width, rows[len(rows) // 2 :])).most_common(1)[0][0]
    titles = 0
    while titles < min(MOST_TITLES, len(rows) - 1) and _is_title(rows, titles, width):
        titles += 1
    wanted = {
        part.casefold()
        for name in (options.column, options.series, options.duration, options.time, options.group)
        if name and name != NO_TIME
        for part in (name, name.partition(":")[0], name.partition(",")[0])
        if part
    }
    named = [
        number
        for number, row in enumerate(rows[:MOST_TITLES])
        if any(_is_named(rows, number, i, wanted) for i in range(len(row)))
        and (width == 1 or _filled_width(row) > 1 or number >= titles)
    ]
    header = options.header
    if named and header is not False:
        titles, header = named[0], True
    elif header is None:
        rest = [row for row in rows[titles + 1 :] if width == 1 or row != rows[titles]]
        repeats = len(rows) - titles - 1 - len(rest)
        header = repeats <= len(rest) / 5 and _is_header(rows[titles], rest)
        header = header and not (repeats and _is_data(rows[titles], rest))
        if header and width == 1:
            reading.notes.append(lone_header_note(rows[titles][0]))
            if rest and _is_header(rest[0], rest[1:]) and not _is_second_header(rest, rows[titles]):
                text = (
                    f"The next row, {rest[0][0]!r}, occurs only once too, and was taken as a "
                    "symbol. If it is the header, give it as the column's name"
                )
                reading.notes.append(Message(text, Hint({"column": None}), "."))
    reading._leave_out("title and comment lines", titles)
    if not header:
        return titles, None
    headers = [rows[titles]]
    while len(headers) < 3 and _is_second_header(rows[titles + len(headers) :], headers[0]):
        headers.append(rows[titles + len(headers)])
    chosen = headers[0] if named else row_evidence.fullest(headers)
    for row in headers:
        if row is not chosen:
            reading._leave_out("second header rows")
            reading.notes.append(
                f"The row {listed(filter(None, row), 4)} was taken as a second header."
            )
    return titles + len(headers), chosen


def name_columns(header: list[str] | None, width: int) -> list[str]:
    """A column with no name, or with one that is taken, goes by its number."""
    cells = [*(header or []), *[""] * width][:width]
    uses = Counter(cells)
    return [
        cell if cell and uses[cell] == 1 else f"{cell} ({number})" if cell else str(number)
        for number, cell in enumerate(cells, 1)
    ]


def _is_named(rows: Rows, number: int, place: int, wanted: set[str]) -> bool:
    """Whether this cell is a wanted column's name. One that recurs in other rows is a state."""
    cell = rows[number][place]
    if cell.casefold() not in wanted or cell.isdecimal():
        return False
    others = (row for row in rows if row != rows[number] or (number and len(row) == 1))
    is_state = number and sum(row[place : place + 1] == [cell] for row in others) > 1
    return not is_state and not (number and _is_twin(rows, number))


def _is_twin(rows: Rows, number: int) -> bool:
    """Whether a row has numbers just where the next has, and so is data like it."""
    digits = [[cell[:1].isdecimal() for cell in row] for row in rows[number : number + 2]]
    return any(digits[0]) and digits[0] == digits[-1]


def _filled_width(row: list[str]) -> int:
    return max((i + 1 for i, cell in enumerate(row) if cell), default=0)


def _is_title(rows: Rows, number: int, width: int) -> bool:
    row, below = rows[number], rows[number + 1 :]
    if width == 1 and number and row[0] in MISSING:  # the gap under a title
        return True
    if row[0] in row_evidence.column(below, 0) or not row[0]:
        return False
    if width > 1:
        narrow = _filled_width(row) == 1 or len(row) < width
        unlike = shape(row[0]) != shape(below[-1][0])
        return (narrow and unlike) or (row[0][0] == "#" and len(row) != len(below[-1]))
    filled = [other for other in below if other[0] not in MISSING]
    wordy = " " in row[0] and bool(filled) and _is_header(filled[0], filled[1:])
    return _filled_width(row) == 1 and (row[0].startswith("# ") or wordy)


def _is_header(first: list[str], rest: Rows) -> bool:
    if (
        not first[0] and any(first) and row_evidence.are_numbered(rest)
    ):  # R's and pandas' row numbers
        return True
    verdicts = _verdicts(first, rest)
    if "header" in verdicts or "data" in verdicts:
        return verdicts.count("header") >= verdicts.count("data")
    return "lone" in verdicts or len(verdicts) > 1


def _is_second_header(rows: Rows, header: list[str]) -> bool:
    """Units or explanations below the names, or the names below those of their groups."""
    if len(rows) < 4 or rows[0] == header or not any(rows[0]):
        return False
    verdicts = _verdicts(rows[0], [row for row in rows[1:] if row != header])
    is_bracketed = all(re.fullmatch(r"[(\[].*[)\]]|-|", cell) for cell in rows[0])
    if "data" in verdicts or not verdicts:
        return False
    if len(header) == 1:
        in_numbers = all(NUMBER.fullmatch(cell) for cell in row_evidence.column(rows[1:], 0))
        return (is_bracketed and rows[0] != ["-"]) or (in_numbers and len(rows[0][0]) > 3)
    return is_bracketed or "header" in verdicts or (verdicts.count("lone") > 1 and len(rows) > 20)


def _verdicts(first: list[str], rest: Rows) -> list[str]:
    """A header's cell differs in kind from those below it, or at least never comes back."""
    verdicts = []
    for column, cell in enumerate(first):
        if not cell or not (below := row_evidence.column(rest, column)):
            continue
        shapes = set(map(shape, below))
        if cell in MISSING or cell.lower() in map(str.lower, below):
            verdicts.append("data")
        elif first in (["x"], ["0"]) and len(below) >= 8:  # R's and pandas' name for one column
            is_odd = cell == "x" and all(map(NUMBER.fullmatch, below))
            verdicts.append("lone" if is_odd or len(set(below)) < len(below) / 2 else "data")
        elif all(re.search(r"\d", value) for value in below):
            verdicts.append("data" if shape(cell) in shapes else "header")
        elif (longest := max(map(len, below))) <= 3 and len(cell) > longest + 1:
            verdicts.append("header")
        elif (len(cell) == 1 and cell.islower() == below[0].islower()) or (
            longest <= 3 and len(below) < 8
        ):
            verdicts.append("unsure")
        else:
            verdicts.append("lone" if len(set(below)) < len(below) else "unsure")
    return verdicts


def _is_data(row: list[str], rest: Rows) -> bool:
    """A row that comes back whole is data, unless it lacks the numbers that others have."""
    return all(
        bool(re.search(r"\d", a)) == bool(re.search(r"\d", b))
        for a, b in zip(row, rest[0], strict=False)
    )
