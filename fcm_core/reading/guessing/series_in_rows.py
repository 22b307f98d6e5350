"""A table of one series a row: its header, its names and its time columns."""

from fcm_core.origin import Reading
from fcm_core.reading.guessing import headers, row_evidence
from fcm_core.reading.options import ChoiceNeededError, Options, listed, pick, pick_span
from fcm_core.reading.plans import Plan, Rows, Table

_TO_THE_END = 1 << 62


def as_told(table: Table, options: Options, reading: Reading) -> Plan:
    if options.column or options.duration:
        raise ChoiceNeededError(
            "Name either the time columns, or one column of states or durations.", "wide"
        )
    above, header = _header(table, options)
    names = _names(table, above, header, reading)
    span = pick_span(str(options.wide), names)
    return _plan(table, above, header, span, options, reading)


def as_series(table: Table, options: Options, reading: Reading) -> Plan | None:
    above, header = _header(table, options)
    rows = [row for row in table.rows[above:] if row != header]
    if (
        not rows
        or (width := max(map(len, rows))) < 2
        or (len(rows) < 2 and not header and not row_evidence.are_series(rows))
    ):
        return None
    is_told = options.lines == "series" or table.layout.format == "text"
    if (
        header
        and sum(len(row_evidence.filled(row)) > len(row_evidence.filled(header)) for row in rows)
        < len(rows) / 5
    ):
        span = row_evidence.time_columns(header, rows)
        if span is None and is_told:
            span = range(row_evidence.starts_with_names(rows, header[0]), len(header))
    else:
        first = int(row_evidence.starts_with_names(rows, header[0] if header else ""))
        span, header = range(first, width), None
        if not is_told and not (row_evidence.are_series(rows) and _are_all_states(rows, span)):
            return None
    if not span or (
        not is_told and row_evidence.run_downwards([r[span.start : span.stop] for r in rows])
    ):
        return None
    names = _names(table, above, header, reading)
    plan = _plan(table, above, header, span, options, reading)
    others = [names[i] for i in range(len(names)) if i not in span and i != plan.series]
    titles = set(header or ())
    if others := [name for name in others if name in titles]:
        reading.notes.append(
            f"{names[span[0]]!r} to {names[span[-1]]!r} were taken as the time points, and not "
            f"{listed(others, 4)} (--wide)."
        )
    elif not header and (odd := _odd_columns(rows, span)) and reading.columns:
        reading.notes.append(
            f"Column {odd[0] + 1} has values of its own, and was read as states. "
            "If it holds something else, name the time columns (--wide)."
        )
    return plan


def _header(table: Table, options: Options) -> tuple[int, list[str] | None]:
    if options.header is False:
        return 0, None
    above = max(row_evidence.rows_above(table.rows), bool(options.header))
    if above and len(row_evidence.filled(header := row_evidence.fullest(table.rows[:above]))) > 1:
        return above, header
    is_header = len(table.comment) == len(table.rows[0]) > 2 and not above
    return above, table.comment if is_header else None


def _names(table: Table, above: int, header: list[str] | None, reading: Reading) -> list[str]:
    width = max(map(len, [header] if header else table.rows[above:] or [[""]]))
    names = headers.name_columns(header, width)
    reading.columns = names if header or table.layout.format != "text" else []
    return names


def _plan(
    table: Table,
    above: int,
    header: list[str] | None,
    span: range,
    options: Options,
    reading: Reading,
) -> Plan:
    names = _names(table, above, header, reading)
    if options.series:
        series: int | None = pick(options.series, names, "series")
        span = span[1:] if series == span.start else span
    else:
        others = [i for i in range(len(names)) if i not in span]
        series = row_evidence.name_column(header, table.rows[above:], others)
        series = 0 if series is None and span.start == 1 and not header else series
    if series in span or not span:
        raise ChoiceNeededError("The series column lies among the time columns.", "series")
    if header or options.wide:
        reading.wide = f"{names[span[0]]}:{names[span[-1]]}"
    reading._leave_out("title and comment lines", above - (header in table.rows[:above]))
    # With no header, rows below those seen so far may be longer.
    is_open = not header and span.stop == len(names) and (options.wide or ":").endswith(":")
    return Plan(above, header, span.start, _TO_THE_END if is_open else span.stop, series=series)


def _odd_columns(rows: Rows, span: range) -> list[int]:
    """Well-filled columns whose several values are found in no other column."""
    alike = row_evidence.alike_columns(rows)
    values = {i: row_evidence.column(rows, i) for i in span if i not in alike}
    return [
        i for i, cells in values.items() if len(cells) > 0.9 * len(rows) > 5 and len(set(cells)) > 1
    ]


def _are_all_states(rows: Rows, span: range) -> bool:
    """Only a series' first and last states may be peculiar to their places."""
    return len(span) >= 3 and all(
        i in (0, span[0], span[-1]) and len(set(row_evidence.column(rows, i))) <= len(rows) / 4
        for i in _odd_columns(rows, span)
    )
