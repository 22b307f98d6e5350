"""Take a table's first rows, and let the rules make a plan from them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, chain, pairwise

from fcm_core.errors import EmptyError
from fcm_core.reading.guessing import rules, transition_tables
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening.sample import LONG_LINE
from fcm_core.reading.options import Options
from fcm_core.reading.plans import Layout, Plan, TableSample
from fcm_core.reading.spelling import ends_in_total, is_blank, tidy
from fcm_core.sequences.numerals import NUMBER
from fcm_core.sequences.origin import Reading

_SAMPLE_CELLS, _SAMPLE_LETTERS = 30_000, 300_000


def planned(
    rows: Iterator[list[str]],
    layout: Layout,
    comment: list[str],
    options: Options,
    reading: Reading,
) -> tuple[Plan, Iterator[list[str]]]:
    """The plan, with its header as it was written, and the rows from the first of the data."""
    top = _top(rows)
    if _has_frequency_rows(top):
        rows = _without_frequency_rows(chain(top, rows), reading)
        top = _top(rows)
    if not (places := [place for place, row in enumerate(top) if not is_blank(row)]):
        raise EmptyError("The table is empty: it has no values.")
    if not layout.has_header and _lacks_corner([top[place] for place in places]):
        top[places[0]].insert(0, "")
    if not reading.first_rows:
        reading.first_rows = [" | ".join(top[place][:40])[:200] for place in places[:5]]
    places = places[: _how_many(len(top[place]) for place in places)]
    table = TableSample([_tidied(top[place], options) for place in places], comment, layout)
    if ends_in_total(table.rows):
        table.rows.pop()
        places.pop()
    checkpoint()
    reading._report(transition_tables.check_rows(table.rows, options))
    plan = rules.plan(table, options, reading)
    if plan.rows_to_skip >= len(places):
        raise EmptyError("The table has a header but no rows.")
    header = next(
        (top[p] for p, row in zip(places, table.rows, strict=True) if row is plan.header), None
    )
    if plan.is_by_steps:
        plan = replace(plan, is_alone=_is_alone(table, plan, places))
    elif len(places) - plan.rows_to_skip > 1:
        reading.lines = "joined" if layout.lines == "joined" else options.lines or "series"
    return replace(plan, header=header), chain(top[places[plan.rows_to_skip] :], rows)


def _top(rows: Iterator[list[str]]) -> list[list[str]]:
    """Enough rows to guess from, with the blank ones among them."""
    top, filled, cells, letters = [], 0, 0, 0
    for row in rows:
        top.append(row)
        filled, cells, letters = filled + bool(row), cells + len(row), letters + sum(map(len, row))
        if filled >= 40 and (cells >= _SAMPLE_CELLS or letters >= _SAMPLE_LETTERS):
            break
    return top


def _has_frequency_rows(top: list[list[str]]) -> bool:
    """Below a label, Audacity writes a backslash and the band of frequencies that it covers."""
    marked = [row for row in top if row[:1] == ["\\"]]
    return bool(marked) and all(len(row) == 3 and NUMBER.fullmatch(row[1]) for row in marked)


def _without_frequency_rows(rows: Iterable[list[str]], reading: Reading) -> Iterator[list[str]]:
    for row in rows:
        if row[:1] == ["\\"]:
            reading._leave_out("rows of frequencies")
        else:
            yield row


def _how_many(widths: Iterable[int]) -> int:
    """Guesses look at every column of every row, so one very wide row must shorten the sample."""
    areas = (count * width for count, width in enumerate(accumulate(widths, max), 1))
    return sum(count < 40 or area <= 10 * _SAMPLE_CELLS for count, area in enumerate(areas))


def _lacks_corner(rows: list[list[str]]) -> bool:
    """R's write.table gives the column of row names no cell in the header."""
    fits = len(rows) > 3 and all(len(row) == len(rows[0]) + 1 for row in rows[1:])
    return fits and [row[0] for row in rows[1:4]] == ["1", "2", "3"]


def _is_alone(table: TableSample, plan: Plan, places: list[int]) -> bool:
    """Whether the states are the only column, and not double-spaced, so that a blank row counts."""
    rows, places = table.rows[plan.rows_to_skip :], places[plan.rows_to_skip :]
    if len(places) > 2 and all(below - place > 1 for place, below in pairwise(places)):
        return False
    return not any(cell for row in rows for i, cell in enumerate(row) if i != plan.first)


def _tidied(row: list[str], options: Options) -> list[str]:
    cells = (tidy(cell[:LONG_LINE]) for cell in row[:_SAMPLE_CELLS])
    return ["NA" if cell in options.missing or row == [""] else cell for cell in cells]
