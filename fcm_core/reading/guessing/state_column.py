"""A table of one step a row: which column holds the states."""

import re
from itertools import groupby, pairwise

from fcm_core.errors import InputError
from fcm_core.origin import Reading
from fcm_core.reading.guessing import row_evidence
from fcm_core.reading.guessing.headers import find_header, name_columns
from fcm_core.reading.guessing.text_formats import is_header_alone
from fcm_core.reading.options import ChoiceNeededError, Options, listed, pick
from fcm_core.reading.plans import Plan, Rows, Table
from fcm_core.reading.spelling import NUMBER, are_measurements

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
    above, header = find_header(table.rows, options, reading)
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


def _choose_column(rows: Rows, taken: list[int], options: Options, reading: Reading) -> int:
    """`taken` are the columns that were named for the series and the durations."""
    names = reading.columns
    others = {
        i: cells
        for i in range(len(names))
        if i not in taken and (cells := row_evidence.column(rows, i))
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
    alike = row_evidence.alike_columns([row[: len(names)] for row in rows])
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
    if row_evidence.is_name(name) or all(map(_DATE.match, cells)):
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
