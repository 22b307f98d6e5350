"""A table of one series a row: its header, its names and its time columns."""

from fcm_core.errors import ChoiceNeededError
from fcm_core.reading.guessing import headers, row_evidence, wide_order
from fcm_core.reading.options import LAST, Options, pick, pick_several, pick_span
from fcm_core.reading.plans import Plan, Rows, TableSample
from fcm_core.reading.suggestions import suggest
from fcm_core.sequences.origin import Diagnostic, Reading

_TO_THE_END = 1 << 62


def as_told(table: TableSample, options: Options, reading: Reading) -> Plan:
    if options.column or options.duration:
        raise ChoiceNeededError(
            "Name either the time columns, or one column of states or durations.", "wide"
        )
    above, header = _header(table, options)
    names = _names(table, above, header, reading)
    span = pick_span(str(options.wide), names)
    return _plan(table, above, header, span, options, reading)


def as_series(table: TableSample, options: Options, reading: Reading) -> Plan | None:
    above, header = _header(table, options)
    rows = [row for row in table.rows[above:] if row != header]
    width = max(map(len, rows), default=0)
    is_told_line = len(table.rows) == len(rows) == 1 and options.wants_lines_of_tokens
    if not is_told_line and (
        width < 2 or (len(rows) < 2 and not header and not row_evidence.are_series(rows))
    ):
        return None
    is_told = options.lines == "series" or options.count == LAST or table.layout.format == "text"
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
    if not span:
        return None
    states = [] if is_told else [row[span.start : span.stop] for row in rows]
    may_run_down, runs_down = row_evidence.run_downwards(states)
    if runs_down:
        return None
    plan = _plan(table, above, header, span, options, reading)
    if may_run_down and (names := reading.columns):
        each = f"{names[span[0]]}:{names[span[-1]]}"
        fixes = (
            suggest("If each column is a series, name them", column=each),
            suggest("If each row is, say so", lines="series"),
        )
        text = "Each row was read as a series, but a state says more about the one below it."
        reading._report(Diagnostic("downwards", text, fixes, firm=True))
    if not header and (odd := _odd_columns(rows, span)) and reading.columns:
        rest = f"{odd[0] + 2}:" if odd[0] == span.start else f"{span.start + 1}:{odd[0]}"
        fix = suggest("If it holds something else, name the time columns", wide=rest)
        text = f"Column {odd[0] + 1} has values of its own, and was read as states."
        reading._report(Diagnostic("unlike columns", text, (fix,)))
    return plan


def _header(table: TableSample, options: Options) -> tuple[int, list[str] | None]:
    if table.layout.has_header:
        return 1, table.rows[0]
    if options.header is False:
        return 0, None
    above = max(row_evidence.rows_above(table.rows), bool(options.header))
    if above and len(row_evidence.filled(header := row_evidence.fullest(table.rows[:above]))) > 1:
        return above, header[1:] if _has_own_label(header, table.rows[above:]) else header
    is_header = len(table.comment) == len(table.rows[0]) > 2 and not above
    return above, table.comment if is_header else None


def _has_own_label(header: list[str], rows: Rows) -> bool:
    """`Day 1 2 3` above `R S R`: the header starts with a word that has no cell below it."""
    fits = bool(rows) and all(len(row) == len(header) - 1 for row in rows)
    is_label = not header[0].isdecimal() and all(map(str.isdecimal, header[1:]))
    if not (fits and is_label) or row_evidence.starts_with_names(rows):
        return False
    return len(rows) > 1 or len(rows[0][0]) <= max(map(len, rows[0][1:]), default=0)


def _names(table: TableSample, above: int, header: list[str] | None, reading: Reading) -> list[str]:
    width = max(map(len, [header] if header else table.rows[above:] or [[""]]))
    names = headers.name_columns(header, width)
    reading.columns = names if header or table.layout.format != "text" else []
    return names


def _plan(
    table: TableSample,
    above: int,
    header: list[str] | None,
    span: range,
    options: Options,
    reading: Reading,
) -> Plan:
    names = _names(table, above, header, reading)
    count, group = side_columns(names, options)
    series = pick_several(options.series, names, "series")
    taken = {*series, count, group}
    while span and span[0] in taken:
        span = span[1:]
    while span and span[-1] in taken:
        span = span[:-1]
    if not span or any(i in span for i in taken if i is not None):
        raise ChoiceNeededError("The series column lies among the time columns.", "series")
    if not series:
        others = [i for i in range(len(names)) if i not in span and i not in taken]
        named = row_evidence.name_column(header, table.rows[above:], others)
        named = (
            0 if named is None and others[:1] == [0] and span.start == 1 and not header else named
        )
        series = () if named is None else (named,)
    if header or options.wide:
        reading.wide = f"{names[span[0]]}:{names[span[-1]]}"
    reading._leave_out("title and comment lines", max(above - bool(header), 0))
    # With no header, rows below those seen so far may be longer.
    is_open = not header and span.stop == len(names) and (options.wide or ":").endswith(":")
    stop = _TO_THE_END if is_open else span.stop
    columns, skips = wide_order.columns(header or [], span, options, reading)
    return Plan(
        above,
        header,
        span.start,
        stop,
        series=series,
        count=count,
        group=group,
        columns=columns,
        skips=skips,
    )


def side_columns(names: list[str], options: Options) -> tuple[int | None, int | None]:
    """The columns of counts and of groups, where each row is a series."""
    group = None if options.group is None else pick(options.group, names, "group")
    if options.count is None:
        return None, group
    is_last = options.count == LAST and LAST not in names
    return -1 if is_last else pick(options.count, names, "count"), group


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
