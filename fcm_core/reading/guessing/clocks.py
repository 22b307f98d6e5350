"""Which columns tell the time, and whether one that starts again shows whose rows are whose."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from statistics import fmean

import numpy as np

from fcm_core.errors import ChoiceNeededError
from fcm_core.reading.guessing import titles
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.messages import Hint, Message
from fcm_core.reading.options import NO_TIME, Options, pick_several, several
from fcm_core.reading.plans import Clock, Rows
from fcm_core.reading.spelling import MISSING, number
from fcm_core.reading.suggestions import suggest
from fcm_core.reading.timing import time_order, times, unread
from fcm_core.sequences.origin import Diagnostic, Reading

_MOST_ROWS, _MOST_CLOCKS = 3_000, 8
_FINER = (("quarter", "month", "week"), ("day",), ("time of day", "hour"), ("minute",), ("second",))


@dataclass(frozen=True)
class _Tried:
    clock: Clock
    times: times.Times
    ordered: time_order.Ordered

    @property
    def ties(self) -> float:
        return self.ordered.ties / max(int(np.sum(~np.isnan(self.ordered.steps))), 1)

    @property
    def rank(self) -> tuple[bool, ...]:
        is_mixed = self.ordered.found in (time_order.MIXED, time_order.UNSURE)
        is_date = self.ordered.kind == "date"
        return self.ties == 1, is_mixed, not is_date, self.ties > 0.3, not self.clock.sure


def unit_of(title: str, cells: list[str], told: bool = False) -> str | None:
    """How to read a column as a clock, by its cells and else by its title; "maybe" if unsure."""
    every, cells, named = cells, cells[:: len(cells) // 30 + 1], titles.clock_unit(title)

    def mostly(fits: Callable[[str], bool]) -> bool:
        return bool(cells) and fmean(map(fits, cells)) >= 0.8

    if mostly(times.is_stamp):
        return "stamp"
    if not (named or told):  # of short dates, only those with a month's name are plainly such
        in_words = len(set(cells)) > 5 and any(map(str.isalpha, cells[0]))
        return "short date" if in_words and _are_short_dates(cells) else None
    if named == "month" and mostly(lambda cell: times.is_stamp(cell, "month")):
        return (
            "month" if all(not c.isdecimal() or 0 < int(c[:9]) <= 12 for c in cells) else "number"
        )
    if named in ("date", "day", "month", None) and _are_short_dates(cells):
        return "short date"
    if mostly(lambda cell: times.is_stamp(cell, "date") and _is_calendar(cell)):
        return "date"
    if mostly(lambda cell: not np.isnan(number(cell))):
        if named == "date" and all(0 < number(cell) <= 366 for cell in cells):
            return "day"  # of the month or of the year
        return "number" if named in (None, "date", "month") else named
    is_numbered = len({cell.rstrip("0123456789") for cell in cells}) == 1
    if is_numbered and mostly(lambda cell: times.is_stamp(cell, "label")):
        return "label"
    return {1: "rising", -1: "falling"}.get(unread.direction(every)) if told else None


def _are_short_dates(cells: list[str]) -> bool:
    """31.01 and Jan 31 lack a part, so each must be a date for any to be one."""
    if not cells or not all(times.is_stamp(cell, "short date") for cell in cells):
        return False
    readings = times.Gatherer(Clock((0,), ("short date",))).add([cells]).readings()
    return any(not np.isnan(one.values).any() for one in readings.values())


def _is_calendar(cell: str) -> bool:
    """20150131 is a date, and 20150000 a number."""
    if not cell.isdecimal():
        return True
    return (
        cell[:2] in ("19", "20")
        and "01" <= cell[4:6] <= "12"
        and "01" <= (cell[6:8] or "1") <= "31"
    )


def find(
    rows: Rows, free: list[int], series: tuple[int, ...], options: Options, reading: Reading
) -> tuple[Clock | None, tuple[int, ...]]:
    """The clock among the `free` columns, and the series' columns, which it may give away."""
    if options.time == NO_TIME:
        return None, series
    names, rows = reading.columns, rows[:_MOST_ROWS]
    told = pick_several(options.time, names, "time")
    units = {i: unit_of(names[i], _filled(rows, i), bool(told)) for i in told or free}
    known = {
        i: unit
        for i, unit in units.items()
        if unit and (told or not titles.is_never_a_clock(names[i]))
    }
    if unknown := [names[i] for i in told if i not in known]:
        raise ChoiceNeededError(f"{unknown[0]!r} holds no dates, times or numbers.", "time", names)
    if not known:
        return None, series
    owners = _numbered(rows, series)
    if told:
        tried = [_try(replace(_clock(list(told), known), sure=True), rows, owners)]
    else:
        tried = [_try(clock, rows, owners) for clock in _candidates(known, rows, names, owners)]
    best, *others = sorted(tried, key=lambda one: one.rank)
    if not series and options.lines != "joined":
        if best.ties >= 0.3 and (
            keys := [i for i in free if i not in known and _once_for_each(best, rows, i, names)]
        ):
            series = (min(keys, key=lambda i: not titles.is_id(names[i])),)
            text = (
                f"Each time occurs once for each {names[series[0]]!r}, so each is a series. "
                "If they are not, say that the rows are one sequence"
            )
            reading.notes.append(Message(text, Hint({"lines": "joined"}), "."))
            return best.clock, series
        keys = [i for i in free if i not in known and _starts_with_each(best.times, rows, i, names)]
        if keys:
            series = (min(keys, key=lambda i: not titles.is_id(names[i])),)
            reading.notes.append(
                f"The time starts again for each {names[series[0]]!r}, so each is a series."
            )
            return best.clock, series
    reading._report(_rivals(best, others, names))
    return best.clock, series


def _cells(rows: Rows, column: int) -> list[str]:
    return [row[column] if column < len(row) else "" for row in rows]


def _filled(rows: Rows, column: int) -> list[str]:
    return [cell for cell in _cells(rows[:300], column) if cell not in MISSING]


def _numbered(rows: Rows, columns: tuple[int, ...]) -> np.ndarray:
    numbers: dict[tuple[str, ...], int] = {}
    keys = zip(*(_cells(rows, i) for i in columns), strict=True) if columns else [()] * len(rows)
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys])


def _clock(columns: list[int], units: dict[int, str]) -> Clock:
    plain = ("number", "maybe", "time", "label")
    spelled = [units[i].replace("maybe", "number") for i in columns[:1]]
    spelled += ["order" if units[i] in plain else units[i] for i in columns[1:]]
    sure = units[columns[0]] not in ("maybe", "time", "hour", "minute", "second")
    sure = sure and "order" not in spelled
    return Clock(tuple(columns), tuple(spelled), sure)


def _try(clock: Clock, rows: Rows, owners: np.ndarray) -> _Tried:
    checkpoint()
    readings = times.Gatherer(clock).add([_cells(rows, i) for i in clock.columns]).readings()
    tried = [
        _Tried(clock, one, time_order.in_order(one, owners, clock.sure))
        for one in readings.values()
    ]
    return min(tried, key=lambda one: (np.isnan(one.times.values).sum(), one.rank))


def _candidates(
    units: dict[int, str], rows: Rows, names: list[str], owners: np.ndarray
) -> Iterator[Clock]:
    """Each column with the finer ones that belong to it: year, month and day are one clock."""
    columns = list(units)[:_MOST_CLOCKS]
    kinds = {i: _try(_clock([i], units), rows[:50], owners[:50]).times.kind for i in columns}
    depth = {
        "year": 0,
        "month": 1,
        "week": 1,
        "date": 2,
        "day": 2,
        "day of the year": 2,
        "hour": 3,
        "minute": 4,
    }
    taken: set[int] = set()
    for first in sorted(columns, key=lambda i: (kinds[i] != "date", depth.get(kinds[i], 9))):
        if first in taken:
            continue
        parts = [first]
        finer = list(_FINER[depth.get(kinds[first], 9) :])
        if kinds[first] == "date":
            finer.append(("number", "time"))
        for wanted in finer:
            found = [i for i in columns if kinds[i] in wanted and i not in {*taken, *parts}]
            found = [i for i in found if units[i] != "label"]
            is_part = found and (kinds[first] != "date" or _has_ties(parts, rows, owners))
            if is_part:
                parts.append(min(found, key=lambda i: (kinds[i] != "month", i)))
        taken.update(parts)
        clock = _clock(parts, units)
        # A time of day with no telling name may be how long something took.
        is_vague = kinds[first] == "time of day" and titles.clock_unit(names[first]) is None
        yield replace(clock, sure=False) if is_vague else clock


def _has_ties(columns: list[int], rows: Rows, owners: np.ndarray) -> bool:
    keys = set(zip(owners.tolist(), *(_cells(rows, i) for i in columns), strict=True))
    return len(keys) < len(rows)


def _starts_with_each(clock: times.Times, rows: Rows, column: int, names: list[str]) -> bool:
    """Whether the time turns back only where this column moves on to a new value."""
    cells = _cells(rows, column)
    runs = [value for value, _ in groupby(cells)]
    if not 1 < len(runs) == len(set(runs)) <= len(cells) / 2 or MISSING & set(runs):
        return False
    steps = np.diff(clock.values)
    inside = np.diff(_numbered(rows, (column,))) == 0
    sign = 1 if np.sum(steps[inside] > 0) >= np.sum(steps[inside] < 0) else -1
    turns = sign * steps < 0
    recurs = np.unique(clock.values).size <= 0.8 * (1 + np.count_nonzero(steps))
    is_whose = titles.is_id(names[column]) or recurs
    return bool(is_whose and turns.any() and turns[inside].mean() <= 0.02 < turns[~inside].mean())


def _once_for_each(clock: _Tried, rows: Rows, column: int, names: list[str]) -> bool:
    """Whether this column tells the rows of one time apart, with values that come back."""
    cells, moments = _cells(rows, column), clock.times.values.tolist()
    values, size = set(cells), len(cells)
    if MISSING & values or len(set(zip(moments, cells, strict=True))) < 0.98 * size:
        return False
    if titles.is_id(names[column]):
        return len(values) <= size / 1.5
    is_crossed = len(values) * len(set(moments)) <= 3 * size
    return is_crossed and len(values) <= size / 6 and not titles.is_state(names[column])


def _rivals(best: _Tried, others: list[_Tried], names: list[str]) -> Diagnostic | None:
    """Another column of dates, by which the rows would stand in another order."""
    rivals = [
        several(names[i] for i in one.clock.columns)
        for one in others
        if one.times.kind == "date"
        and one.ordered.found in (time_order.BACKWARDS, time_order.MIXED)
        and not np.array_equal(one.ordered.rows, best.ordered.rows)
    ]
    if not rivals:
        return None
    suggestions = (suggest("If that is the time, choose it", time=name) for name in rivals)
    return Diagnostic(
        "time", f"By {rivals[0]!r}, the rows would stand in another order.", tuple(suggestions)
    )
