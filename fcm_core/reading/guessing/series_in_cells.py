"""A table of one series a cell: which column holds them, and what stands above."""

from collections.abc import Callable

from fcm_core.errors import ChoiceNeededError, listed
from fcm_core.reading.guessing import headers, row_evidence, separators
from fcm_core.reading.guessing.series_in_rows import side_columns
from fcm_core.reading.guessing.text_formats import SERIES_TITLE
from fcm_core.reading.notation import paths
from fcm_core.reading.notation.paths import BRACKETS, LETTERS, SPELLS
from fcm_core.reading.options import NO_SEPARATOR, NO_TIME, Options, pick_several
from fcm_core.reading.plans import Plan, TableSample
from fcm_core.reading.spelling import MISSING, shape
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.sequences.origin import Reading

Marks = dict[int, str]  # by column, what parts the states in its cells


def plain_marks(table: TableSample, options: Options) -> Marks:
    if table.layout.mark is not None:
        return {int(table.layout.name_end is not None): table.layout.mark}
    guessed = _marks(table, options, separators.plain_mark)
    if (told := options.separator) in (None, NO_SEPARATOR):
        return guessed if options.kind in (None, "tokens") else {}
    marks = _marks(table, options, lambda cells: told if told in "".join(cells) else None)
    if not marks:
        raise ChoiceNeededError(f"No cell has {told!r} between its states.", "separator")
    return {i: mark for i, mark in guessed.items() if mark == told} or marks  # dates have - too


def loose_marks(table: TableSample, options: Options) -> Marks:
    if options.kind == "prose" or options.bins:
        return {}
    if options.kind in ("letters", "protein") and (options.column or len(table.rows[-1]) == 1):
        return _marks(table, options, lambda _: LETTERS)
    marks = _marks(table, options, separators.loose_mark)
    if options.kind == "tokens" or any(len(name) > 1 for name in options.alphabet or ()):
        return {i: mark for i, mark in marks.items() if mark != LETTERS}
    return {i: mark for i, mark in marks.items() if mark == LETTERS or not options.kind}


def is_titled(table: TableSample, column: int) -> bool:
    return any(map(SERIES_TITLE.fullmatch, row_evidence.column(table.rows[:5], column)))


def as_series(table: TableSample, options: Options, reading: Reading, marks: Marks) -> Plan | None:
    if not marks:
        return None
    titled = [column for column in marks if is_titled(table, column)]
    column = titled[0] if len(titled) == 1 else next(iter(marks))
    above = _rows_above(table, column, marks[column], options)
    width = max(map(len, table.rows))
    wide_enough = [row for row in table.rows[:above] if len(row) > column and row[column]]
    header = (
        row_evidence.fullest(wide_enough[::-1] if width == 1 else wide_enough)
        if wide_enough
        else None
    )
    names = headers.name_columns(header, width)
    if table.layout.mark is None:
        reading.columns, reading.column = names, names[column]
    if len(marks) > 1 and len(titled) != 1:
        message = f"Several columns could hold the series: {listed(names[i] for i in marks)}."
        suggestions = (suggest("Name one", column=names[i]) for i in marks)
        raise with_suggestions(ChoiceNeededError(message, "column", names), suggestions)
    for option in ("time", "gaps"):
        if getattr(options, option) not in (None, NO_TIME):
            raise ChoiceNeededError("Each cell is a whole series, so it has no clock.", option)
    count, group = side_columns(names, options)
    count = width - 1 if count == -1 and column < width - 1 else count
    if not (series := pick_several(options.series, names, "series")):
        others = sorted(set(range(width)) - {column, count, group})
        named = row_evidence.name_column(header, table.rows[above:], others)
        named = 0 if table.layout.name_end and 0 in others else named
        series = () if named is None else (named,)
    if column in (*series, count, group):
        raise ChoiceNeededError("One column cannot hold both the states and the series.", "series")
    if marks[column] not in (SPELLS, BRACKETS, LETTERS):
        reading.separator = marks[column]
    is_guessed = options.header is None and not table.layout.has_header
    if header and width == 1 and is_guessed and not is_titled(table, 0):
        reading.notes.append(headers.lone_header_note(header[0]))
    reading._leave_out("title and comment lines", above - bool(header))
    return Plan(above, header, column, mark=marks[column], series=series, count=count, group=group)


def _marks(table: TableSample, options: Options, find: Callable[[list[str]], str | None]) -> Marks:
    if options.duration or options.separator == NO_SEPARATOR:
        return {}
    among = list(range(max(map(len, table.rows))))
    if wanted := options.column:
        top = table.rows[: row_evidence.MOST_TITLES]
        named = [
            i for row in top for i, cell in enumerate(row) if cell.casefold() == wanted.casefold()
        ]
        numbered = [int(wanted) - 1] if wanted.isdecimal() and int(wanted) - 1 in among else []
        among = (numbered or named)[:1]
    found = {i: find(cells) for i in among if (cells := row_evidence.column(table.rows, i))}
    return {i: mark for i, mark in found.items() if mark is not None}


def _rows_above(table: TableSample, column: int, mark: str, options: Options) -> int:
    """Titles and headers have nothing in this column, or a word that is none of its states."""
    if options.header is False or table.layout.has_header:
        return int(table.layout.has_header)
    cells = [row[column] if column < len(row) else "" for row in table.rows]
    for number, cell in enumerate(cells[: min(row_evidence.MOST_TITLES, len(cells) - 1)]):
        first, below = table.rows[number][0], table.rows[number + 1][0]
        if column and "9" in shape(first) and shape(first) == shape(below):
            break
        parts = {part.strip() for part in paths.split(cell, mark)}
        later = {
            p.strip()
            for other in cells[number + 1 : number + 300]
            for p in paths.split(other, mark)
        }
        if mark == LETTERS:
            is_foreign = bool(SERIES_TITLE.fullmatch(cell)) or len(parts - later) > len(parts) / 2
        else:
            is_foreign = (
                not parts & later and (len(parts) < 3 or mark == " ") and cell[:1] not in ("(", "[")
            )
        if not (is_foreign and cell not in MISSING) and (cell or number > 3 or not column):
            break
    else:
        number = 0
    return max(number, bool(options.header))
