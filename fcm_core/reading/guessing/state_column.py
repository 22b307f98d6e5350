"""A table of one step a row: which column holds the states."""

import re
from itertools import groupby, pairwise, takewhile

from fcm_core.errors import ChoiceNeededError, EmptyError, listed
from fcm_core.reading import many_symbols
from fcm_core.reading.guessing import clocks, row_evidence, titles
from fcm_core.reading.guessing.headers import find_header, name_columns
from fcm_core.reading.guessing.text_formats import is_header_alone
from fcm_core.reading.options import NO_TIME, Options, pick, pick_several, pick_span
from fcm_core.reading.plans import Plan, Rows, TableSample
from fcm_core.reading.spelling import are_measurements, number, rises
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.reading.timing.times import is_stamp
from fcm_core.reading.timing.unread import look_like_stamps
from fcm_core.sequences.numerals import NUMBER
from fcm_core.sequences.origin import Diagnostic, Reading, Suggestion

Columns = dict[int, list[str]]  # the filled cells, by column
_DURATION = re.compile(r"(.*[\W_])?(dur|duration|length|dwell|lasted)([\W_].*)?", re.IGNORECASE)
_WEEKDAY = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}", re.IGNORECASE)
_FEW_STATES = 10
_ROLES = {"series": "series", "duration": "durations", "count": "counts", "group": "groups"}


def as_steps(table: TableSample, options: Options, reading: Reading) -> Plan:
    if len(table.rows) == 1 and options.header is None and is_header_alone(table.rows[0]):
        raise EmptyError("The table has a header but no rows.")
    if (
        reading.sheet
        and len(cells := [cell for row in table.rows[:2] for cell in row if cell]) == 1
    ):
        raise EmptyError(f"The sheet has a header or a note, {listed(cells)}, but no rows.")
    above, header = (
        (1, table.rows[0]) if table.layout.has_header else find_header(table.rows, options, reading)
    )
    data = [row for row in table.rows[above:] if row != header or len(row) == 1]
    if not data:
        raise EmptyError("The table has a header but no rows.")
    width = len(header) if header else max(map(len, data))
    commented = (
        table.comment if len(table.comment) == width and options.header is not False else None
    )
    reading.columns = names = name_columns(header or commented, width)
    series = pick_several(options.series, names, "series")
    duration, count, group = (
        None if wanted is None else pick(wanted, names, option)
        for option in ("duration", "count", "group")
        for wanted in [getattr(options, option)]
    )
    told = pick_several(None if options.time == NO_TIME else options.time, names, "time")
    taken = {group: "group", count: "count", duration: "duration"}
    taken.update((i, "series" if i in series else "time") for i in (*told, *series))
    others = {i: c for i in range(width) if i not in taken and (c := row_evidence.column(data, i))}
    several = _side_by_side(options, names)
    column = several[0] if several else _choose_column(data, others, options, reading)
    if option := next(filter(None, map(taken.get, several or [column])), None):
        message = f"One column cannot hold both the states and the {_ROLES.get(option, option)}."
        raise ChoiceNeededError(message, option)
    reading.column = options.column if several else names[column]
    others = {i: cells for i, cells in others.items() if i != column and i not in several}
    lasting = {i for i, cells in others.items() if _holds_durations(names[i], cells)}
    if lasting and duration is None and not several:
        name = names[min(lasting)]
        words = f"If {name!r} says how long its state lasts, choose it as the duration column"
        fix = suggest(words, duration=name)
        reading._report(Diagnostic("duration", "Each row was read as one step.", (fix,)))
    free = [i for i in others if i not in lasting]
    clock, series = clocks.find(data, free, series, options, reading)
    return Plan(
        above,
        header,
        column,
        series=series,
        duration=duration,
        clock=clock,
        count=count,
        group=group,
        side_by_side=several,
    )


def _side_by_side(options: Options, names: list[str]) -> tuple[int, ...]:
    """The columns that are each a series, where `column` is FIRST:LAST or lists several."""
    wanted = options.column or ""
    if not {":", ","} & set(wanted) or wanted.casefold() in map(str.casefold, names):
        return ()
    if options.duration or options.count or options.group or options.lines == "joined":
        raise ChoiceNeededError(
            "Where each column is a series, none holds durations, counts or groups, and the rows "
            "cannot be joined.",
            "column",
        )
    if ":" in wanted and ("," not in wanted or wanted.partition(":")[0] in names):
        return tuple(pick_span(wanted, names, "column"))
    return pick_several(wanted, names, "column")


def _choose_column(rows: Rows, others: Columns, options: Options, reading: Reading) -> int:
    names = reading.columns
    if options.column is not None:
        return pick(options.column, names, "column")
    if not others:
        raise EmptyError("The table is empty: it has no values.")
    free = {i: c for i, c in others.items() if not _holds_durations(names[i], c)} or others
    if len(names) == 1 and not _are_dates(free[0]):
        return 0
    never = _ids_and_clocks(rows, free, names)
    free = {i: cells for i, cells in free.items() if i not in never}
    if options.bins:
        return _column_of_numbers(free, names)
    if len(free) == 1 and (options.top or len(others) == 1):
        return next(iter(free))
    chosen = _only_column_of_states(rows, free, names, options)
    reading._report(_passed_over({i: free[i] for i in free if i != chosen}, names, chosen))
    return chosen


def could_be_states(cells: list[str]) -> bool:
    return bool(cells) and not are_measurements(cells, len(cells)) and not _is_index(cells)


def _ids_and_clocks(rows: Rows, columns: Columns, names: list[str]) -> set[int]:
    """Columns that say whose a row is, or when it was, and so are never the states."""
    units = {i: clocks.unit_of(names[i], cells) for i, cells in columns.items()}
    timing = {
        i
        for i, unit in units.items()
        if unit and (unit not in ("maybe", "time") or _runs_on(columns[i]))
    }
    timing -= {i for i in timing if units[i] == "label" and not _runs_on(columns[i])}
    found = timing | {i for i in columns if titles.is_id(names[i])}
    for i, cells in columns.items():
        if len(set(cells[:50])) >= 5 and all(map(_WEEKDAY.fullmatch, cells[:50])):
            found.add(i)
    if timing:  # where times recur, what tells their rows apart is an id, whatever its name
        moments = [tuple(row[i] for i in sorted(timing) if i < len(row)) for row in rows]
        if 1 < len(set(moments)) <= len(rows) / 2 and len(rows) >= 12:
            whole = (i for i, cells in columns.items() if len(cells) == len(rows))
            ids = [i for i in whole if _are_crossed(moments, columns[i]) and i not in found]
            found.update(ids if len(ids) == 1 or len(found) + len(ids) < len(columns) else ())
    return found


def _are_crossed(moments: list[tuple[str, ...]], cells: list[str]) -> bool:
    is_once = len(set(zip(moments, cells, strict=True))) == len(cells)
    return is_once and len(set(cells)) <= len(cells) / 2 and not are_measurements(cells, len(cells))


def _runs_on(cells: list[str]) -> bool:
    """Whether numbers mostly move one way, and further than a few states in a cycle would."""
    values = [number(re.sub(r"^[^\W\d]+[-_. ]?", "", cell)) for cell in cells[:500]]
    rises = [a < b for a, b in pairwise(values) if a != b]
    return not rises or not 0.26 < sum(rises) / len(rises) < 0.74


def _column_of_numbers(columns: Columns, names: list[str]) -> int:
    numbers = [i for i, cells in columns.items() if _are_numbers(cells)]
    numbers = [i for i in numbers if not _counts_up(columns[i])] or numbers
    fine = [i for i in numbers if not could_be_states(columns[i])] or numbers
    if len(fine) == 1:
        return fine[0]
    message = f"Several columns hold measurements: {listed(names[i] for i in fine)}."
    error = ChoiceNeededError(
        message if fine else "No column holds numbers to bin.", "column", names
    )
    raise with_suggestions(error, (suggest("Name one", column=names[i]) for i in fine))


def _only_column_of_states(rows: Rows, columns: Columns, names: list[str], options: Options) -> int:
    usable, measured, worded = list[int](), list[int](), list[int]()
    for i, cells in columns.items():
        if could_be_states(cells):
            usable.append(i)
        elif _is_key(names[i], cells, i == 0):
            if are_measurements(cells, len(cells)):
                measured.append(i)
        else:
            (measured if _are_numbers(cells) else worded).append(i)
    usable += [i for i in worded if options.top and len(set(columns[i])) < len(columns[i])]
    varied = [i for i in usable if len(set(columns[i])) > 1] or ([] if measured else usable)
    likely = [i for i in varied if not _is_grouping(columns[i])] or varied
    likely = [i for i in likely if names[i] != str(i + 1) or not rises(columns[i])] or likely
    alike = row_evidence.alike_columns([row[: len(names)] for row in rows])
    if len(likely) == 1 and (len(alike) < 3 or likely[0] not in alike):
        return likely[0]
    suggestions: list[Suggestion] = []
    if likely:
        message = f"Several columns could hold the states: {listed(names[i] for i in varied)}."
        if rest := [name for i, name in enumerate(names) if i not in varied]:
            message += f" The table also has {listed(rest, 8)}."
        best = sorted(varied, key=lambda i: _rank(names[i], columns[i]))
        suggestions = [suggest("Name one", column=names[i]) for i in best[:6]]
        suggestions = _with_spans(suggestions, {i: columns[i] for i in usable}, rows, names)
    elif measured:
        message = (
            f"No column holds states: {listed(names[i] for i in measured)} holds continuous "
            "measurements, which can be put in bins."
        )
        for i in measured[:3]:
            suggestions += many_symbols.binning(
                columns[i], **{"column": names[i]} if measured[1:] else {}
            )
    else:
        message = f"No column repeats its values as states do. There are: {listed(names)}."
        if not columns:
            message = f"No column holds states, only ids, dates or times: {listed(names)}."
        for i in worded[:3]:
            suggestions += many_symbols.ways_out(set(columns[i]), column=names[i])
    raise with_suggestions(ChoiceNeededError(message, "column", names), suggestions)


def _rank(name: str, cells: list[str]) -> tuple[bool, ...]:
    """What else a column may be: a series' name, a trial's number, or one of many ids."""
    is_label = titles.is_round(name) or titles.is_name(name)
    return not titles.is_state(name), _is_grouping(cells), is_label, len(set(cells)) > _FEW_STATES


def _with_spans(
    ways: list[Suggestion], columns: Columns, rows: Rows, names: list[str]
) -> list[Suggestion]:
    """Like columns may each be a time point, or each a series. The likelier comes first."""
    varied = {i: cells for i, cells in columns.items() if len(set(cells)) > 1}
    if span := _like_columns(varied, 0.7) if varied else []:
        words = "If each row is a series, name its time columns"
        wide = suggest(words, wide=f"{names[span[0]]}:{names[span[-1]]}")
        ways = [wide, *ways] if len(span) > 5 else [*ways, wide]
    worded = {i: cells for i, cells in varied.items() if not _are_numbers(cells)}
    if span := span or (_like_columns(worded, 0.5) if worded else []):
        every = _widened(span, columns)
        named = f"{names[every[0]]}:{names[every[-1]]}"
        each = suggest("If each column is a series, name them", column=named)
        ways = [each, *ways] if _hold_series(every, rows, names) else [*ways, each]
    return ways


def _like_columns(columns: Columns, share: float) -> list[int]:
    """The longest run of columns, each with much the same values as the next."""
    runs: list[list[int]] = []
    values = {i: set(cells) for i, cells in columns.items()}
    for i, own in values.items():
        before = values.get(i - 1, set())
        if len(own & before) >= share * len(own | before):
            runs[-1].append(i)
        else:
            runs.append([i])
    longest = max(runs, key=len)
    return longest if len(longest) > 1 else []


def _widened(span: list[int], columns: Columns) -> range:
    """With the columns beside it that lack some of its states, as one series may."""
    states = {cell for i in span for cell in columns[i]}

    def fits(i: int) -> bool:
        return i in columns and len(states & {*columns[i]}) > len({*columns[i]}) / 2

    before = sum(1 for _ in takewhile(fits, range(span[0] - 1, -1, -1)))
    after = sum(1 for _ in takewhile(fits, range(span[-1] + 1, max(columns) + 1)))
    return range(span[0] - before, span[-1] + 1 + after)


def _hold_series(span: range, rows: Rows, names: list[str]) -> bool:
    """Whether time runs down these columns: by their titles, by a clock, or by their states."""
    if all(titles.is_id(name.rstrip("0123456789")) for name in names[span.start : span.stop]):
        return True
    if len(span) < 3:  # as likely a forecast and its outcome
        return False
    others = (i for i in range(len(names)) if i not in span)
    if any(clocks.unit_of(names[i], row_evidence.column(rows, i)) for i in others):
        return True
    below, beside = row_evidence.down_and_across([row[span.start : span.stop] for row in rows])
    return below > beside and not any(map(titles.is_name, names[: span.start]))


def _passed_over(columns: Columns, names: list[str], chosen: int) -> Diagnostic | None:
    """Columns that may be the ones meant, but cannot be read as states as they stand."""
    unread = [
        i for i, c in columns.items() if not could_be_states(c) and not _is_key(names[i], c, i == 0)
    ]
    unread = [i for i in unread if not look_like_stamps(columns[i][:12])]  # they get their own note
    if not unread:
        return None
    # Beside a column of states, measurements are usually no more than they seem.
    worded = [i for i in unread if not _are_numbers(columns[i])][:2]
    suggestions = [
        one for i in worded for one in many_symbols.ways_out(set(columns[i]), column=names[i])
    ]
    text = f"{listed((names[i] for i in unread), 4)} had too many distinct values to be states"
    return Diagnostic("passed over", f"{text}, so {names[chosen]!r} was read.", tuple(suggestions))


def _are_dates(cells: list[str]) -> bool:
    """Times of day that recur are states, and so are numbers such as 1.2.10."""
    return all(map(is_stamp, cells)) and len(set(cells)) > len(cells) / 2


def _are_numbers(cells: list[str]) -> bool:
    values = list(map(number, cells[:100]))
    return sum(value == value for value in values) >= 0.9 * len(values)


def _is_key(name: str, cells: list[str], is_first: bool) -> bool:
    """Row numbers and names, which nobody takes for states."""
    if titles.is_name(name) and len(set(cells)) > 0.9 * len(cells):
        return True
    if all(map(NUMBER.fullmatch, cells)):
        numbers = [float(cell.replace(",", "")) for cell in cells]
        return sum(a <= b for a, b in pairwise(numbers)) >= 0.7 * (len(cells) - 1)
    return is_first and len(set(cells)) == len(cells) and max(map(len, cells)) < 40


def _holds_durations(name: str, cells: list[str]) -> bool:
    return bool(_DURATION.fullmatch(name)) and all(cell[0].isdecimal() for cell in cells)


def _counts_up(cells: list[str]) -> bool:
    if not all(cell.isdecimal() for cell in cells) or len(set(cells)) <= 2:
        return False
    return sum(int(b) == int(a) + 1 for a, b in pairwise(cells)) >= 0.7 * (len(cells) - 1)


def _is_index(cells: list[str]) -> bool:
    """Dates, row numbers and free text: values that do not come back, or that only count up."""
    distinct = len(set(cells))
    if distinct > 256 or all(map(is_stamp, cells)) or _counts_up(cells):
        return True
    return distinct == len(cells) and (len(cells) > 8 or all(re.search(r"\d", c) for c in cells))


def _is_grouping(cells: list[str]) -> bool:
    """Whether each value has a single run of rows, as the name of a series does."""
    distinct = len(set(cells))
    return 1 < distinct <= len(cells) / 2 and sum(1 for _ in groupby(cells)) == distinct
