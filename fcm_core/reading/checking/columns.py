"""Account for every column: say what each was used for, and question those passed over."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

from fcm_core.errors import listed
from fcm_core.reading.guessing import titles
from fcm_core.reading.guessing.row_evidence import information, says_much_more
from fcm_core.reading.options import LAST, Options, several
from fcm_core.reading.parsing.batches import cells
from fcm_core.reading.parsing.step_rows import Seen
from fcm_core.reading.plans import Plan, Rows
from fcm_core.reading.spelling import MISSING
from fcm_core.reading.suggestions import suggest
from fcm_core.sequences.numerals import DECIMAL, NUMBER
from fcm_core.sequences.origin import NOT_USED, Diagnostic, Reading, Suggestion

_MOST_COLUMNS = 200


def account(plan: Plan, options: Options, reading: Reading) -> None:
    names = reading.columns
    if plan.count is not None:
        reading.count = options.count if plan.count < 0 or not names else names[plan.count]
    if not names:
        return
    uses = [NOT_USED] * len(names)
    roles = {
        "time": plan.clock.columns if plan.clock and reading.time else (),
        "states": plan.side_by_side
        or range(plan.first, min(plan.stop or plan.first + 1, len(names))),
        "group": [plan.group],
        "series" if plan.is_by_steps else "names": plan.series,
        "duration": [plan.duration],
        "count": [None if reading.count == LAST and plan.count == -1 else plan.count],
    }
    for use, places in roles.items():
        for place in places:
            if place is not None:
                uses[place] = use
    reading.uses = dict(zip(names, uses, strict=True))
    reading.series = several(names[i] for i in plan.series) or None
    reading.duration, reading.group = (
        None if i is None else names[i] for i in (plan.duration, plan.group)
    )


def unused(reading: Reading) -> list[int]:
    return [i for i, use in enumerate(reading.uses.values()) if use == NOT_USED][:_MOST_COLUMNS]


def of_series_rows(rows: Rows, plan: Plan, options: Options, reading: Reading) -> Diagnostic | None:
    """Whole numbers beside the series may say how often each occurred."""
    if options.count or options.lines == "joined" or len(rows) < 2:
        return None
    names = reading.columns or plan.header or ["1"]
    guessed = [] if options.series or (plan.header and reading.columns) else list(plan.series)
    stop = plan.stop or plan.first + 1
    are_distinct = len({tuple(row[plan.first : stop]) for row in rows}) == len(rows)
    found = []
    for i in (*unused(reading), *guessed):
        column = [cell.strip().replace(",", "") for cell in cells(rows, i)]
        if not all(cell.isdecimal() and len(cell) < 19 for cell in column) or {*column} == {"1"}:
            continue
        is_id = len(set(column)) == len(column) and (
            len(set(map(len, column))) == 1 or all(int(a) < int(b) for a, b in pairwise(column))
        )
        if titles.is_count(names[i]) or (not plan.header and are_distinct and not is_id):
            found.append(names[i])
    if not found:
        return None
    words = "If {!r} says how many times each occurred, choose it as the count column"
    suggestions = (suggest(words.format(name), count=name) for name in found)
    return Diagnostic("count", "Each row was counted once.", tuple(suggestions), firm=True)


def of_step_rows(seen: Seen, plan: Plan, options: Options, reading: Reading) -> Diagnostic | None:
    """A column may say which series a row belongs to, and have been passed over."""
    if options.lines == "joined" or len(reading.columns) < 2:
        return None
    names = reading.columns
    keys = [i for _, i in sorted(_keys(seen, plan, reading))]
    if not keys:
        return None
    suggestions: list[Suggestion] = []
    for i in keys[:4]:
        for chosen in dict.fromkeys((tuple(sorted({*plan.series, i})), (i,))):
            which = " and ".join(repr(names[one]) for one in chosen)
            say = "says" if len(chosen) == 1 else "say"
            words = f"If {which} {say} which series a row belongs to"
            words += ", choose it as the series column" if len(chosen) == 1 else ", choose them all"
            suggestions.append(suggest(words, series=several(names[one] for one in chosen)))
    if reading.record_count == 1:
        text = "All rows were read as one series."
    else:
        text = f"{listed((names[i] for i in keys), 3)} changes within a series."
    return Diagnostic("series", text, tuple(suggestions), firm=True)


def _keys(seen: Seen, plan: Plan, reading: Reading) -> Iterator[tuple[int, int]]:
    """Each column that could part the series further, after its rank."""
    names, series, size = reading.columns, seen.series, len(seen.rows)
    count = len(set(series))
    moments = list(zip(series, seen.times or range(size), strict=True))
    is_tied = len(set(moments)) <= 0.7 * size
    by_id = any(titles.is_id(names[i]) for i in plan.series)
    by_time = any(titles.clock_unit(names[i]) for i in plan.series)
    # Within series that were named, runs of one value are usually a trait that changed.
    may_be_any = count == 1 or count < sum(1 for _ in groupby(series)) <= size / 3
    restarts = {_restarts(cells(seen.rows, i)) for i in unused(reading)}
    has_owner = False
    for i in unused(reading):
        column, name = cells(seen.rows, i), names[i]
        values, pairs = set(column), len(set(zip(series, column, strict=True)))
        if pairs == count or values & (MISSING - {"NA"}) or all(map(DECIMAL.fullmatch, values)):
            continue
        is_id, recurs = titles.is_id(name), len(values) <= size / 1.5
        in_blocks = pairs <= size / 2 and _runs(series, column) == pairs
        is_named = is_id or not all(map(NUMBER.fullmatch, values))
        if (
            is_tied
            and len(set(zip(moments, column, strict=True))) >= 0.98 * size
            and (recurs or is_id)
        ):
            has_owner = True
            yield 0 if is_id else 1, i
        elif is_id and recurs and (in_blocks or not by_id):
            yield 2, i
        elif by_time and pairs == size and recurs and is_named:
            yield 3, i
        elif in_blocks:
            is_any = may_be_any and not titles.clock_unit(name)
            if is_any or titles.is_round(name) or _starts(series, column) in restarts:
                yield 4, i
        elif count == 1 and recurs and len(values) >= 8 and _untangles(seen, column, plan.first):
            yield 4, i
    # A trial's number is no clock if it stays the same for many rows of one series.
    timing = plan.clock.columns if plan.clock and is_tied and not has_owner else ()
    yield from ((5, i) for i in timing if titles.is_round(names[i]))


def _runs(series: list[int], column: list[str]) -> int:
    by_series = defaultdict(list)
    for owner, cell in zip(series, column, strict=True):
        by_series[owner].append(cell)
    return sum(1 for own in by_series.values() for _ in groupby(own))


def _starts(series: list[int], column: list[str]) -> tuple[int, ...]:
    pairs = pairwise(zip(series, column, strict=True))
    return (0, *(place for place, (before, now) in enumerate(pairs, 1) if before != now))


def _restarts(column: list[str]) -> tuple[int, ...]:
    """The rows at which a counter, such as a fixation's number, stands at its beginning."""
    if column[:2] not in (["0", "1"], ["1", "2"]):
        return ()
    return tuple(place for place, cell in enumerate(column) if cell == column[0])


def _untangles(seen: Seen, column: list[str], first: int) -> bool:
    """Whether a state says much more about the next with the same value than about the next."""
    states, places = cells(seen.rows, first), list(range(len(column)))
    if seen.times:
        places.sort(key=seen.times.__getitem__)
    apart = pairwise(sorted(places, key=column.__getitem__))
    within = information((states[a], states[b]) for a, b in apart if column[a] == column[b])
    across = information((states[a], states[b]) for a, b in pairwise(places))
    return says_much_more(within, across, len(set(states)), len(states))
