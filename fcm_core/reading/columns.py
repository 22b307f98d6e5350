"""Find a table's header and its column of states, from its first rows."""

import re
from collections import Counter
from itertools import groupby

from fcm_core.errors import InputError
from fcm_core.origin import Reading
from fcm_core.reading.options import ChoiceNeededError, Options, listed, pick
from fcm_core.reading.states import MISSING, are_measurements

Rows = list[list[str]]
_MOST_TITLES = 30


def find_header(rows: Rows, options: Options, reading: Reading) -> tuple[int, list[str] | None]:
    """The number of rows above the data, and the header among them if there is one."""
    width = Counter(map(_filled_width, rows[len(rows) // 2 :])).most_common(1)[0][0]
    titles = 0
    while titles < min(_MOST_TITLES, len(rows) - 1) and _is_title(rows, titles, width):
        titles += 1
    wanted = {name.casefold() for name in (options.column, options.series) if name}
    named = [
        number
        for number, row in enumerate(rows[:_MOST_TITLES])
        if any(cell.casefold() in wanted and not cell.isdecimal() for cell in row)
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
            reading.notes.append(
                f"The first row, {rows[titles][0]!r}, occurs nowhere else and was taken as a "
                "header. If it is a symbol, say that there is no header."
            )
            if rest and _is_header(rest[0], rest[1:]):
                reading.notes.append(
                    f"The next row, {rest[0][0]!r}, occurs only once too, and was taken as a "
                    "symbol. If it is the header, give it as the column's name."
                )
    reading._leave_out("title and comment lines", titles)
    return (titles + 1, rows[titles]) if header else (titles, None)


def name_columns(header: list[str] | None, width: int) -> list[str]:
    """A column with no name, or with one that is taken, goes by its number."""
    cells = [*(header or []), *[""] * width][:width]
    return [
        cell if cell and cells.count(cell) == 1 else f"{cell} ({number})" if cell else str(number)
        for number, cell in enumerate(cells, 1)
    ]


def choose_column(rows: Rows, series: int | None, options: Options, reading: Reading) -> int:
    names = reading.columns
    if options.column is not None:
        chosen = pick(options.column, names, "column")
    else:
        chosen = _only_column_of_states(rows, series, names)
    if chosen == series:
        raise ChoiceNeededError("One column cannot hold both the states and the series.", "series")
    grouping = [n for i, n in enumerate(names) if i != chosen and _is_grouping(_values(rows, i))]
    if grouping and series is None:
        reading.notes.append(
            f"All rows were read as one series. If {listed(grouping)} says which series a row "
            "belongs to, choose it as the series column."
        )
    return chosen


def _only_column_of_states(rows: Rows, series: int | None, names: list[str]) -> int:
    columns = {i: cells for i in range(len(names)) if i != series and (cells := _values(rows, i))}
    if not columns:
        raise InputError("The table is empty: it has no values.")
    if len(columns) == 1:
        return next(iter(columns))
    measured = [i for i, cells in columns.items() if are_measurements(cells, len(cells))]
    usable = [i for i, cells in columns.items() if i not in measured and not _is_index(cells)]
    varied = [i for i in usable if len(set(columns[i])) > 1] or usable
    likely = [i for i in varied if not _is_grouping(columns[i])] or varied
    if len(likely) == 1:
        return likely[0]
    if likely:
        message = f"Several columns could hold the states: {listed(names[i] for i in varied)}."
    elif measured:
        message = (
            f"No column holds states: {listed(names[i] for i in measured)} holds continuous "
            "measurements. Group them into a few categories first."
        )
    else:
        message = f"No column repeats its values as states do. There are: {listed(names)}."
    raise ChoiceNeededError(message, "column", names)


def _values(rows: Rows, column: int) -> list[str]:
    return [row[column] for row in rows if column < len(row) and row[column] not in MISSING]


def _is_index(cells: list[str]) -> bool:
    """Dates, row numbers and free text: values that do not come back, or that only count up."""
    distinct = len(set(cells))
    if distinct > 256 or all(re.match(r"\d+[-/.:]\d+[-/.:]\d|\d+:\d\d", cell) for cell in cells):
        return True
    if all(cell.isdecimal() for cell in cells):
        rises = sum(int(b) == int(a) + 1 for a, b in zip(cells, cells[1:], strict=False))  # noqa: RUF007
        if distinct > 2 and rises >= 0.7 * (len(cells) - 1):
            return True
    return distinct == len(cells) and (len(cells) > 8 or all(re.search(r"\d", c) for c in cells))


def _is_grouping(cells: list[str]) -> bool:
    """Whether each value has a single run of rows, as the name of a series does."""
    distinct = len(set(cells))
    return 1 < distinct <= len(cells) / 2 and sum(1 for _ in groupby(cells)) == distinct


def _filled_width(row: list[str]) -> int:
    return max((i + 1 for i, cell in enumerate(row) if cell), default=0)


def _is_title(rows: Rows, number: int, width: int) -> bool:
    row, below = rows[number], rows[number + 1 :]
    if width == 1 and number and row[0] in MISSING:  # the gap under a title
        return True
    if row[0] in _values(below, 0) or not row[0]:
        return False
    if width > 1:
        narrow = _filled_width(row) == 1 or len(row) < width
        unlike = _shape(row[0]) != _shape(below[-1][0])
        return (narrow and unlike) or (row[0][0] == "#" and len(row) != len(below[-1]))
    filled = [other for other in below if other[0] not in MISSING]
    wordy = " " in row[0] and bool(filled) and _is_header(filled[0], filled[1:])
    return _filled_width(row) == 1 and (row[0].startswith("# ") or wordy)


def _is_header(first: list[str], rest: Rows) -> bool:
    """A header's cell differs in kind from those below it, or at least never comes back."""
    verdicts = []
    for column, cell in enumerate(first):
        if not cell or not (below := _values(rest, column)):
            continue
        shapes = set(map(_shape, below))
        if cell in MISSING or cell.lower() in map(str.lower, below):
            verdicts.append("data")
        elif all(re.search(r"\d", value) for value in below):
            verdicts.append("data" if _shape(cell) in shapes else "header")
        elif (longest := max(map(len, below))) <= 3 and len(cell) > longest + 1:
            verdicts.append("header")
        elif (len(cell) == 1 and cell.islower() == below[0].islower()) or (
            longest <= 3 and len(below) < 8
        ):
            verdicts.append("unsure")
        else:
            verdicts.append("lone" if len(set(below)) < len(below) else "unsure")
    if "header" in verdicts or "data" in verdicts:
        return verdicts.count("header") >= verdicts.count("data")
    return "lone" in verdicts or len(verdicts) > 1


def _is_data(row: list[str], rest: Rows) -> bool:
    """A row that comes back whole is data, unless it lacks the numbers that others have."""
    return all(
        bool(re.search(r"\d", a)) == bool(re.search(r"\d", b))
        for a, b in zip(row, rest[0], strict=False)
    )


def _shape(cell: str) -> str:
    return re.sub(r"-?\d[\d.,]*", "9", cell)
