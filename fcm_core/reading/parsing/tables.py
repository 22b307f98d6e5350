"""A table as a sequence: one step a row, one series a row, or one series a cell."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import replace
from operator import itemgetter
from typing import Any

from fcm_core.errors import InputError
from fcm_core.origin import Reading
from fcm_core.reading.opening.source import CHUNK
from fcm_core.reading.options import ChoiceNeededError, Options
from fcm_core.reading.parsing import gathering, paths
from fcm_core.reading.parsing.gathering import Durations, Gathered
from fcm_core.reading.plans import Layout, Plan
from fcm_core.reading.spelling import MISSING, is_blank, tidy
from fcm_core.sequence import Sequence

Rows = Iterable[list[str]]
_MOST_SERIES = 1_000_000


def read_table(
    body: Rows, plan: Plan, layout: Layout, options: Options, reading: Reading
) -> Sequence:
    """`body` starts at the first row of data."""
    if plan.stop is None and plan.mark is None:
        return _by_steps(body, plan, plan.header, plan.is_alone, options, reading)
    if layout.lines == "joined":
        options = replace(options, lines="joined")
    filled = (row for row in body if row and row != plan.header and not is_blank(row))
    return (_by_rows if plan.mark is None else _by_cells)(filled, plan, options, reading)


def _by_rows(rows: Rows, plan: Plan, options: Options, reading: Reading) -> Sequence:
    found = Gathered(options, "The table")
    if plan.header:
        rows = _padded(rows, len(plan.header))
    for row in rows:
        cells = row[plan.first : plan.stop]
        while cells and not cells[-1]:
            cells.pop()
        found.add(_name(row, plan), cells)
    return found.sequence(reading)


def _by_cells(rows: Rows, plan: Plan, options: Options, reading: Reading) -> Sequence:
    assert plan.mark is not None
    if len(reading.columns) > 1:
        rows = _padded(rows, len(reading.columns))
    mark, found, durations = plan.mark, Gathered(options, "The text"), Durations()
    runs, names = [], []
    for row in rows:
        cell = row[plan.first].strip() if plan.first < len(row) else ""
        if mark == paths.LETTERS:
            runs.append("" if cell in MISSING else "".join(cell.split()))
            names.append(_name(row, plan))
        elif mark == paths.SPELLS:
            spells = paths.spells(cell)
            found.add(_name(row, plan), map(itemgetter(0), spells))
            found.durations.extend(durations[length] for _, length in spells)
        else:
            split = paths.split if len(cell) < CHUNK else paths.pieces
            found.add(_name(row, plan), split(cell.removesuffix(mark), mark))
    if runs:
        return gathering.from_runs("\n".join(runs), names, options, reading)
    counted = mark == paths.SPELLS and all(length.is_integer() for length in durations.values())
    return found.sequence(reading, step=1 if counted else None)


def _name(row: list[str], plan: Plan) -> str:
    return "" if plan.series is None or plan.series >= len(row) else row[plan.series].strip()


def _by_steps(
    rows: Rows,
    plan: Plan,
    header: list[str] | None,
    is_alone: bool,
    options: Options,
    reading: Reading,
) -> Sequence:
    if plan.series is None and options.record is not None:
        raise ChoiceNeededError(
            "To pick one series, name the series column.", "series", reading.columns
        )
    if options.lines == "series" and plan.series is None:
        raise ChoiceNeededError("Each row holds one state, so it is not a series.", "lines")
    found = Gathered(options, f"The column {reading.column!r}")
    width = len(reading.columns)
    rows = _padded(
        _with_blanks(rows, plan, header if width > 1 else None, is_alone, options, reading),
        width,
        plan,
    )
    if plan.duration is not None:
        rows = _timed(rows, plan.duration, found)
    if plan.series is None:
        found.codes.extend(map(found.states.__getitem__, map(itemgetter(plan.first), rows)))
    else:
        _by_series(rows, plan.first, plan.series, found)
    return found.sequence(reading)


def _with_blanks(
    rows: Rows,
    plan: Plan,
    header: list[str] | None,
    is_alone: bool,
    options: Options,
    reading: Reading,
) -> Iterator[list[str]]:
    """The rows of data, with the blank ones between them if those are to end a segment."""
    ends = options.empty == "end" or (not options.empty and is_alone and reading.format == "xlsx")
    ends = ends and plan.series is None and plan.duration is None
    waiting = blank = quoted = 0
    for row in rows:
        if not (row and row[0].strip()):
            if is_blank(row):
                waiting += 1
                continue
            quoted += len(row) == 1
        if waiting:
            yield from ([] for _ in range(waiting * ends))
            blank, waiting = blank + waiting, 0
        if row == header:
            reading._leave_out("repeated headers")
        else:
            yield row
    if is_alone and not ends:
        reading._leave_out("blank rows", blank)
    if is_alone and not options.empty and (ending := quoted + blank * ends):
        reading.notes.append(
            f"Empty cells in the column ({ending:,}) each end a segment. "
            "If nothing is missing there, skip them (--empty skip)."
        )
    elif is_alone and not options.empty and blank:
        reading.notes.append(
            f"Blank rows in the column ({blank:,}) were skipped. If they mark missing values or "
            "part one series from the next, let them end a segment (--empty end)."
        )


def _padded(rows: Rows, width: int, plan: Plan | None = None) -> Iterator[list[str]]:
    """Rows that fit the header. With a `plan`, each gives an empty cell wherever it has none."""
    for number, row in enumerate(rows, 1):
        if (
            row
            and "\n" in row[-1]
            and (len(row) < width or row[-1].count("\n") > 1)
            and row[-1][-1] == "\n"
        ):
            raise InputError(f"Data row {number:,} opens a quotation mark that is not closed.")
        if len(row) < width:
            row = _Short(row) if plan else row
        elif len(row) > width and "".join(row[width:]).strip():
            raise InputError(
                f"Data row {number:,} has {len(row)} cells, but the table has {width} columns. "
                "A value may hold the delimiter and lack its quotation marks."
            )
        yield row


class _Short(list[str]):
    def __getitem__(self, place: Any) -> Any:
        return super().__getitem__(place) if place < len(self) else ""


def _timed(rows: Rows, column: int, found: Gathered) -> Iterator[list[str]]:
    durations = Durations()
    for number, row in enumerate(rows, 1):
        try:
            found.durations.append(durations[row[column]])
        except InputError as error:
            raise InputError(f"Data row {number:,}: {error}") from None
        yield row


def _by_series(rows: Rows, column: int, series: int, found: Gathered) -> None:
    """Rows of one series may lie apart, as they do in a table sorted by date."""
    numbers: dict[str, int] = {}
    spellings: dict[str, int] = {}
    owners = array("i")
    for number, row in enumerate(rows, 1):
        if (owner := spellings.get(row[series])) is None:
            if (name := tidy(row[series])) in MISSING and name != "NA":
                raise InputError(f"Data row {number:,} does not say which series it belongs to.")
            if len(spellings) == _MOST_SERIES:
                raise InputError(
                    f"There are more than {_MOST_SERIES:,} series, which is the limit."
                )
            owner = spellings[row[series]] = numbers.setdefault(name, len(numbers))
        owners.append(owner)
        found.codes.append(found.states[row[column]])
    found.sort(owners, list(numbers))
