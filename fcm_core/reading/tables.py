"""One column of a table as a sequence, with each series a segment."""

from array import array
from collections.abc import Iterator
from itertools import chain, islice

from fcm_core.errors import InputError
from fcm_core.origin import MOST_NAMES, Reading
from fcm_core.reading import columns
from fcm_core.reading.options import ChoiceNeededError, Options, pick
from fcm_core.reading.states import MISSING, States, tidy
from fcm_core.sequence import Sequence

_SAMPLE_CELLS = 30_000
_MOST_SERIES = 1_000_000


def read_table(all_rows: Iterator[list[str]], options: Options, reading: Reading) -> Sequence:
    if options.kind not in (None, "tokens", "dna"):
        raise ChoiceNeededError("In a table each cell is one symbol: a state or a base.", "kind")
    rows = (row for row in all_rows if "".join(row).strip())
    first = list(islice(rows, 40))
    if not first:
        raise InputError("The table is empty: it has no values.")
    first += islice(rows, _SAMPLE_CELLS // max(map(len, first)))
    sample = [[tidy(cell) for cell in row] for row in first]
    skipped, header = columns.find_header(sample, options, reading)
    data = [row for row in sample[skipped:] if row != header or len(row) == 1]
    if not data:
        raise InputError("The table has a header but no rows.")
    width = len(header) if header else max(map(len, data))
    reading.columns = names = columns.name_columns(header, width)
    series = None if options.series is None else pick(options.series, names, "series")
    column = columns.choose_column(data, series, options, reading)
    reading.column, reading.series = names[column], None if series is None else names[series]

    states = States(options, f"The column {names[column]!r}")
    repeated = first[skipped - 1] if header and width > 1 else None
    body = _padded(chain(first[skipped:], rows), width, repeated, reading)
    if series is None:
        if options.record is not None:
            raise ChoiceNeededError("To pick one series, name the series column.", "series", names)
        return states.sequence([array("h", (states[row[column]] for row in body))], reading)
    parts = _by_series(body, column, series, states)
    reading.records, reading.record_count = list(islice(parts, MOST_NAMES)), len(parts)
    if options.record is None:
        return states.sequence(parts.values(), reading)
    reading.record = list(parts)[pick(tidy(options.record), list(parts), "record")]
    reading._leave_out("other series", len(parts) - 1)
    return states.sequence([parts[reading.record]], reading)


def _padded(
    rows: Iterator[list[str]], width: int, header: list[str] | None, reading: Reading
) -> Iterator[list[str]]:
    for number, row in enumerate(rows, 1):
        if (
            "\n" in row[-1]
            and (len(row) < width or row[-1].count("\n") > 1)
            and row[-1][-1] == "\n"
        ):
            raise InputError(f"Data row {number:,} opens a quotation mark that is not closed.")
        if len(row) < width:
            row += [""] * (width - len(row))
        elif len(row) > width and "".join(row[width:]).strip():
            raise InputError(
                f"Data row {number:,} has {len(row)} cells, but the table has {width} columns. "
                "A value may hold the delimiter and lack its quotation marks."
            )
        if row == header:
            reading._leave_out("repeated headers")
        else:
            yield row


def _by_series(
    rows: Iterator[list[str]], column: int, series: int, states: States
) -> dict[str, "array[int]"]:
    """Rows of one series may lie apart, as they do in a table sorted by date."""
    parts: dict[str, array[int]] = {}
    spellings: dict[str, array[int]] = {}
    for number, row in enumerate(rows, 1):
        if (part := spellings.get(row[series])) is None:
            if (name := tidy(row[series])) in MISSING - {"NA"}:
                raise InputError(f"Data row {number:,} does not say which series it belongs to.")
            if len(spellings) == _MOST_SERIES:
                raise InputError(
                    f"There are more than {_MOST_SERIES:,} series, which is the limit."
                )
            part = spellings[row[series]] = parts.setdefault(name, array("h"))
        part.append(states[row[column]])
    return parts
