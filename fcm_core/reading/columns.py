"""Find a table's header and its column of states, from its first rows."""

import re
from collections import Counter
from itertools import groupby, pairwise

from fcm_core.errors import InputError
from fcm_core.origin import Reading
from fcm_core.reading import panels
from fcm_core.reading.layouts import Plan, Table
from fcm_core.reading.options import ChoiceNeededError, Options, listed, pick
from fcm_core.reading.panels import MOST_TITLES, Rows
from fcm_core.reading.sniffing import is_header_alone
from fcm_core.reading.spelling import MISSING, NUMBER, are_measurements, shape

_DATE = re.compile(r"\d+[-/.:]\d+[-/.:]\d|\d+:\d\d")
_DURATION = re.compile(r"(.*[\W_])?(dur|duration|length|dwell|lasted)([\W_].*)?", re.IGNORECASE)


def as_steps(table: Table, options: Options, reading: Reading) -> Plan:
    if len(table.rows) == 1 and options.header is None and is_header_alone(table.rows[0]):
        raise InputError("The table has a header but no rows.")
    if (
        reading.sheet
        and len(cells := [cell for row in table.rows[:2] for cell in row if cell]) == 1
    ):
        raise InputError(f"The sheet has a header or a note, {listed(cells)}, but no rows.")
    above, header = _find_header(table.rows, options, reading)
    data = [row for row in table.rows[above:] if row != header or len(row) == 1]
    if not data:
        raise InputError("The table has a header but no rows.")
    width = len(header) if header else max(map(len, data))
    commented = (
        table.comment if len(table.comment) == width and options.header is not False else None
    )
    reading.columns = names = name_columns(header or commented, width)
    series = None if options.series is None else pick(options.series, names, "series")
    duration = None if options.duration is None else pick(options.duration, names, "duration")
    reading.series, reading.duration = (None if i is None else names[i] for i in (series, duration))
    column = _choose_column(
        data, [i for i in (series, duration) if i is not None], options, reading
    )
    reading.column = names[column]
    return Plan(above, header, column, series=series, duration=duration)


def lone_header_note(title: str) -> str:
    return (
        f"The first row, {title[:60]!r}, occurs nowhere else and was taken as a header. "
        "If it is a symbol, say that there is no header (--no-header)."
    )


def _find_header(rows: Rows, options: Options, reading: Reading) -> tuple[int, list[str] | None]:
    """The number of rows above the data, and the header among them if there is one."""
    width = Counter(map(_filled_width, rows[len(rows) // 2 :])).most_common(1)[0][0]
    titles = 0
    while titles < min(MOST_TITLES, len(rows) - 1) and _is_title(rows, titles, width):
        titles += 1
    wanted = {
        name.casefold() for name in (options.column, options.series, options.duration) if name
    }
    named = [
        number
        for number, row in enumerate(rows[:MOST_TITLES])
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
            reading.notes.append(lone_header_note(rows[titles][0]))
            if rest and _is_header(rest[0], rest[1:]) and not _is_second_header(rest, rows[titles]):
                reading.notes.append(
                    f"The next row, {rest[0][0]!r}, occurs only once too, and was taken as a "
                    "symbol. If it is the header, give it as the column's name (--column)."
                )
    reading._leave_out("title and comment lines", titles)
    if not header:
        return titles, None
    headers = [rows[titles]]
    while len(headers) < 3 and _is_second_header(rows[titles + len(headers) :], headers[0]):
        headers.append(rows[titles + len(headers)])
    chosen = headers[0] if named else panels.fullest(headers)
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


def _choose_column(rows: Rows, taken: list[int], options: Options, reading: Reading) -> int:
    """`taken` are the columns that were named for the series and the durations."""
    names = reading.columns
    others = {
        i: cells for i in range(len(names)) if i not in taken and (cells := panels.column(rows, i))
    }
    lasting = [i for i, cells in others.items() if _holds_durations(names[i], cells)]
    if options.column is not None:
        chosen = pick(options.column, names, "column")
    else:
        free = {i: cells for i, cells in others.items() if i not in lasting} or others
        chosen = _only_column_of_states(rows, free, names)
        reading.notes += _passed_over({i: free[i] for i in free if i != chosen}, names, chosen)
    if chosen in taken:
        what, option = (
            ("series", "series") if names[chosen] == reading.series else ("durations", "duration")
        )
        raise ChoiceNeededError(f"One column cannot hold both the states and the {what}.", option)
    grouping = [names[i] for i in others if i != chosen and _is_grouping(others[i])]
    if grouping and options.series is None:
        reading.notes.append(
            f"All rows were read as one series. If {listed(grouping)} says which series a row "
            "belongs to, choose it as the series column (--series)."
        )
    if options.duration is None and (lasts := [names[i] for i in lasting if i != chosen]):
        reading.notes.append(
            f"Each row was read as one step. If {lasts[0]!r} says how long its state lasts, "
            "choose it as the duration column (--duration)."
        )
    return chosen


def could_be_states(cells: list[str]) -> bool:
    return bool(cells) and not are_measurements(cells, len(cells)) and not _is_index(cells)


def _only_column_of_states(rows: Rows, columns: dict[int, list[str]], names: list[str]) -> int:
    if not columns:
        raise InputError("The table is empty: it has no values.")
    if len(columns) == 1:
        return next(iter(columns))
    measured = [i for i, cells in columns.items() if are_measurements(cells, len(cells))]
    usable = [i for i, cells in columns.items() if could_be_states(cells)]
    varied = [i for i in usable if len(set(columns[i])) > 1] or usable
    likely = [i for i in varied if not _is_grouping(columns[i])] or varied
    alike = panels.alike_columns([row[: len(names)] for row in rows])
    if len(likely) == 1 and (len(alike) < 3 or likely[0] not in alike):
        return likely[0]
    if likely:
        message = f"Several columns could hold the states: {listed(names[i] for i in varied)}."
        if len(alike) > 1:
            message += (
                " If each row is a series, name its time columns instead "
                f"(--wide {names[alike[0]]}:{names[alike[-1]]})."
            )
    elif measured:
        message = (
            f"No column holds states: {listed(names[i] for i in measured)} holds continuous "
            "measurements. Group them into a few categories first."
        )
    else:
        message = f"No column repeats its values as states do. There are: {listed(names)}."
    raise ChoiceNeededError(message, "column", names)


def _passed_over(columns: dict[int, list[str]], names: list[str], chosen: int) -> list[str]:
    """A note on columns that may be the ones meant, but cannot be read as states."""
    unread = [
        names[i]
        for i, cells in columns.items()
        if not could_be_states(cells) and not _is_key(names[i], cells, is_first=i == 0)
    ]
    note = f"{listed(unread, 4)} had too many distinct values to be states"
    return [f"{note}, so {names[chosen]!r} was read (--column)."] if unread else []


def _is_key(name: str, cells: list[str], is_first: bool) -> bool:
    """Dates, times, row numbers and names, which nobody takes for states."""
    if panels.is_name(name) or all(map(_DATE.match, cells)):
        return True
    if all(map(NUMBER.fullmatch, cells)):
        numbers = [float(cell.replace(",", "")) for cell in cells]
        return sum(a <= b for a, b in pairwise(numbers)) >= 0.7 * (len(cells) - 1)
    return is_first and len(set(cells)) == len(cells) and max(map(len, cells)) < 40


def _holds_durations(name: str, cells: list[str]) -> bool:
    return bool(_DURATION.fullmatch(name)) and all(cell[0].isdecimal() for cell in cells)


def _is_index(cells: list[str]) -> bool:
    """Dates, row numbers and free text: values that do not come back, or that only count up."""
    distinct = len(set(cells))
    if distinct > 256 or all(map(_DATE.match, cells)):
        return True
    if all(cell.isdecimal() for cell in cells):
        rises = sum(int(b) == int(a) + 1 for a, b in pairwise(cells))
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
    if row[0] in panels.column(below, 0) or not row[0]:
        return False
    if width > 1:
        narrow = _filled_width(row) == 1 or len(row) < width
        unlike = shape(row[0]) != shape(below[-1][0])
        return (narrow and unlike) or (row[0][0] == "#" and len(row) != len(below[-1]))
    filled = [other for other in below if other[0] not in MISSING]
    wordy = " " in row[0] and bool(filled) and _is_header(filled[0], filled[1:])
    return _filled_width(row) == 1 and (row[0].startswith("# ") or wordy)


def _is_header(first: list[str], rest: Rows) -> bool:
    if not first[0] and any(first) and panels.are_numbered(rest):  # R's and pandas' row numbers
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
        in_numbers = all(NUMBER.fullmatch(cell) for cell in panels.column(rows[1:], 0))
        return (is_bracketed and rows[0] != ["-"]) or (in_numbers and len(rows[0][0]) > 3)
    return is_bracketed or "header" in verdicts or (verdicts.count("lone") > 1 and len(rows) > 20)


def _verdicts(first: list[str], rest: Rows) -> list[str]:
    """A header's cell differs in kind from those below it, or at least never comes back."""
    verdicts = []
    for column, cell in enumerate(first):
        if not cell or not (below := panels.column(rest, column)):
            continue
        shapes = set(map(shape, below))
        if cell in MISSING or cell.lower() in map(str.lower, below):
            verdicts.append("data")
        elif first in (["x"], ["0"]) and len(below) >= 8:  # R's and pandas' name for one column
            verdicts.append("lone" if len(set(below)) < len(below) / 2 else "data")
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
