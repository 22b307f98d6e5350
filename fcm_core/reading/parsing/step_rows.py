"""A table of one step a row, whose series may lie apart and out of order."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from fcm_core.errors import ChoiceNeededError, InputError, listed
from fcm_core.reading.options import Options, several
from fcm_core.reading.parsing import gathering
from fcm_core.reading.parsing.batches import batches, cells, check_widths
from fcm_core.reading.parsing.coded import Parsed, added, repeated
from fcm_core.reading.parsing.gathering import Durations, Gathered
from fcm_core.reading.parsing.states import SKIPPED
from fcm_core.reading.plans import Plan, Rows
from fcm_core.reading.spelling import MISSING, is_blank, tidy
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.reading.timing import date_order, time_notes, time_order, times
from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.origin import Diagnostic, Reading

_MOST_SERIES = 1_000_000
_KEPT_ROWS = 2_000


@dataclass(frozen=True)
class Seen:
    """The first rows and some later ones, with the series and the time that each was given."""

    rows: Rows
    series: list[int]
    times: list[float] | None = None
    is_dated: bool = False


class _Names(dict[Any, int]):
    """Numbers the values of one column or several, as they first turn up. No value is -1."""

    def __init__(self, columns: tuple[int, ...], may_lack: bool = True) -> None:
        self._columns, self._may_lack, self.codes = columns, may_lack, array("i")
        self.numbers: dict[tuple[str, ...], int] = {}

    def add(self, rows: Rows) -> None:
        columns = [cells(rows, column) for column in self._columns]
        keys = columns[0] if len(columns) == 1 else zip(*columns, strict=True)
        self.codes.extend(map(self.__getitem__, keys))

    def __missing__(self, key: Any) -> int:
        if len(self) == _MOST_SERIES:
            raise InputError(f"There are more than {_MOST_SERIES:,} series, which is the limit.")
        name = (tidy(key),) if isinstance(key, str) else tuple(map(tidy, key))
        is_absent = self._may_lack and any(part in MISSING and part != "NA" for part in name)
        self[key] = code = -1 if is_absent else self.numbers.setdefault(name, len(self.numbers))
        return code

    def names(self) -> list[str]:
        return list(map(", ".join, self.numbers))


def read(
    rows: Iterator[list[str]], plan: Plan, options: Options, reading: Reading
) -> tuple[Parsed, Seen]:
    found, durations = Gathered(options, f"The column {reading.column!r}"), Durations()
    keys = _Names(plan.series, may_lack=bool(options.series))  # a guess refuses nothing
    sides = {i: _Names((i,)) for i in (plan.count, plan.group) if i is not None}
    clock = times.Gatherer(plan.clock) if plan.clock else None
    kept: dict[int, list[str]] = {}
    done, width = 0, len(plan.side_by_side) or 1
    for batch in _data(rows, plan, options, reading):
        check_widths(batch, len(reading.columns), done)
        kept.update(enumerate(batch if done < _KEPT_ROWS else batch[:1], done))
        if plan.duration is not None:
            _add_durations(cells(batch, plan.duration), durations, found)
        states: Iterable[str] = cells(batch, plan.first)
        if plan.side_by_side:
            states = chain(*zip(*(cells(batch, i) for i in plan.side_by_side), strict=True))
        found.codes.extend(map(found.states.__getitem__, states))
        done += len(batch)
        for names in sides.values():
            names.add(batch)
        if plan.series:
            keys.add(batch)
        if clock and plan.clock:
            clock.add([cells(batch, column) for column in plan.clock.columns])
    owners = np.asarray(keys.codes) if plan.series else np.zeros(done, np.int32)
    if owners.min(initial=0) < 0:
        raise InputError(
            f"Data row {owners.argmin() + 1:,} does not say which series it belongs to."
        )
    if not (plan.series or clock or sides or plan.side_by_side):
        _refuse_what_needs_series(options, reading)
        return found.sequence(reading), Seen(list(kept.values()), [0] * len(kept))
    codes = np.asarray(found.codes).reshape(-1, width).max(axis=1)
    ordered, skips = _in_order(owners, clock, codes, plan, options, reading)
    starts = np.flatnonzero(np.diff(ordered.series, prepend=-1))
    if plan.series or ordered.restarts:
        found.names = _series_names(keys.names(), owners[ordered.rows[starts]])
    elif not plan.side_by_side:
        _refuse_what_needs_series(options, reading)
    order = ordered.rows
    if plan.side_by_side:  # each column in turn, with the same series and skips
        titles, firsts = (
            [reading.columns[i] for i in plan.side_by_side],
            order.size * np.arange(width),
        )
        found.names = [f"{a}, {b}".removesuffix(", ") for a in titles for b in found.names or [""]]
        skips = repeated(skips, firsts, np.full(width, order.size))
        starts, order = np.add.outer(firsts, starts), np.add.outer(np.arange(width), width * order)
    found.arrange(order.ravel(), starts.ravel() if found.names else None, skips)
    counts, groups = (
        [] if i is None else _one_each(sides[i], ordered, found.names, option, reading.columns[i])
        for option, i in (("count", plan.count), ("group", plan.group))
    )
    parsed = gathering.labelled(found.sequence(reading), counts, groups, options, reading)
    return parsed, _seen(kept, ordered, owners.size, has_times=bool(ordered.times.size))


def _data(
    rows: Iterator[list[str]], plan: Plan, options: Options, reading: Reading
) -> Iterator[Rows]:
    """The rows of data, with the blank ones between them if those are to end a segment."""
    header = plan.header if len(reading.columns) > 1 else None
    in_sheet = plan.is_alone and reading.format not in ("csv", "text")
    ends = options.empty == "end" or (not options.empty and in_sheet)
    ends = ends and not plan.series and plan.duration is None
    blank = quoted = 0
    for batch in batches(rows, reading):
        if all(batch) and all(map(str.strip, map(itemgetter(0), batch))) and header not in batch:
            yield batch
            continue
        filled = [row for row in batch if not is_blank(row)]
        blank, quoted = blank + len(batch) - len(filled), quoted + batch.count([""])
        reading._leave_out("repeated headers", filled.count(header) if header else 0)
        if data := [row for row in (batch if ends else filled) if row != header]:
            yield data
    if not plan.is_alone:
        return
    if not ends:
        reading._leave_out("blank rows", blank)
    ending = quoted + blank if ends else quoted
    if not options.empty and ending:
        fix = suggest("If nothing is missing there, skip them", empty="skip")
        text = f"Empty cells in the column ({ending:,}) each end a segment."
        reading._report(Diagnostic("empty", text, (fix,)))
    elif not options.empty and blank:
        words = (
            "If they mark missing values or part one series from the next, let them end a segment"
        )
        text = f"Blank rows in the column ({blank:,}) were skipped."
        reading._report(Diagnostic("empty", text, (suggest(words, empty="end"),)))


def _add_durations(column: list[str], durations: Durations, found: Gathered) -> None:
    try:
        found.durations.extend(map(durations.__getitem__, column))
    except InputError as error:
        raise InputError(f"Data row {len(found.durations) + 1:,}: {error}") from None


def _refuse_what_needs_series(options: Options, reading: Reading) -> None:
    if options.gaps and not reading.time:
        raise ChoiceNeededError("To find gaps, name the column that holds the time.", "time")
    if options.lines == "series":
        raise ChoiceNeededError("Each row holds one state, so it is not a series.", "lines")
    if options.record is not None:
        message = "To pick one series, name the series column."
        raise ChoiceNeededError(message, "series", reading.columns)
    if options.count:
        message = "Each row is one step, and a count is of a whole series."
        raise ChoiceNeededError(f"{message} To repeat a step, give a duration column.", "count")


def _in_order(
    owners: np.ndarray,
    clock: times.Gatherer | None,
    states: np.ndarray,
    plan: Plan,
    options: Options,
    reading: Reading,
) -> tuple[time_order.Ordered, Holes]:
    """The rows by series and time, and the steps missing among them."""
    name = several(reading.columns[i] for i in plan.clock.columns) if plan.clock else ""
    moments = clock and _moments(clock, owners, states, name, options, reading)
    if not (moments and plan.clock):
        if options.gaps:
            raise ChoiceNeededError("To find gaps, name the column that holds the time.", "time")
        rows = np.argsort(owners, kind="stable")
        return time_order.Ordered(rows, owners[rows], np.empty(0)), NO_HOLES
    ordered = time_order.in_order(moments, owners, plan.clock.sure, states, bool(options.time))
    if ordered.found == time_order.UNSURE and not options.gaps:
        reading._report(time_notes.unsure(name, ordered))
        return ordered, NO_HOLES
    reading.time = name
    time_notes.rows(ordered, int(np.sum(np.isnan(moments.values) & (states >= 0))), reading)
    is_ticking = plan.duration is None and not {"order", "rising", "falling"} & {*plan.clock.units}
    gaps = ordered.gaps if is_ticking and ordered.found != time_order.UNSURE else None
    if gaps is None and options.gaps and ordered.series[-1:] + 1 < ordered.rows.size:
        raise ChoiceNeededError(f"{name!r} is no regular clock, so it has no gaps.", "gaps")
    skips = time_notes.gaps(f"The times in {name!r}", gaps, options, reading)
    if gaps and ordered.ties > owners.size / 10:  # a row is no tick, so a gap is of unknown length
        return ordered, Holes(skips.at, np.full(len(skips), options.gaps == "end"))
    if gaps and options.empty == "skip" and options.gaps != "end":
        empty = np.flatnonzero(states[ordered.rows] == SKIPPED)
        skips = added(skips, Holes(empty, np.ones(empty.size)))
    return ordered, skips


def _moments(
    clock: times.Gatherer,
    owners: np.ndarray,
    states: np.ndarray,
    name: str,
    options: Options,
    reading: Reading,
) -> times.Times | None:
    """None if the rows are to stay as they are. Only a clock that was named is ever refused."""
    moments, diagnostic = date_order.settled(clock.readings(), owners, options, name)
    reading._report(diagnostic)
    if moments is None or np.sum(np.isnan(moments.values) & (states >= 0)) <= owners.size / 2:
        return moments
    text = f"Most rows have no date or time in {name!r} that can be read."
    if options.time:
        raise with_suggestions(ChoiceNeededError(text, "time"), [time_notes.KEEP_ORDER])
    reading._report(Diagnostic("time", f"{text} They keep the file's order."))
    return None


def _series_names(names: list[str], owners: np.ndarray) -> list[str]:
    """Where a clock starts again under one name, the later series are numbered."""
    if not names:
        return [""] * owners.size
    if owners.size == len(names):
        return names
    turns = np.arange(owners.size) - np.searchsorted(owners, owners)
    pairs = zip(owners.tolist(), turns.tolist(), strict=True)
    return [f"{names[owner]} ({turn + 1})" if turn else names[owner] for owner, turn in pairs]


def _one_each(
    labels: _Names, ordered: time_order.Ordered, names: list[str], option: str, column: str
) -> list[str]:
    """The value that each series has in a column. It need not stand in every row."""
    codes, spelled = np.asarray(labels.codes)[ordered.rows], [*labels.names(), ""]
    series = np.cumsum(np.diff(ordered.series, prepend=ordered.series[:1]) > 0)
    own = np.full(max(len(names), 1), -1)
    np.maximum.at(own, series, codes)
    if (others := np.flatnonzero((codes >= 0) & (codes != own[series]))).size:
        number = series[others[0]]
        both = listed([spelled[codes[others[0]]], spelled[own[number]]])
        who = f"The series {names[number] or str(number + 1)!r}" if names else "The one series"
        raise ChoiceNeededError(
            f"{who} has two {option}s in {column!r}: {both}. A series can have only one.",
            option if names else "series",
        )
    return [spelled[code] for code in own.tolist()]


def _seen(
    kept: dict[int, list[str]], ordered: time_order.Ordered, size: int, has_times: bool
) -> Seen:
    places = np.full(size, -1)
    places[ordered.rows] = np.arange(ordered.rows.size)
    rows = [row for place, row in zip(places[list(kept)], kept.values(), strict=True) if place >= 0]
    places = places[list(kept)]
    places = places[places >= 0]
    moments = ordered.times[places].tolist() if has_times else None
    return Seen(rows, ordered.series[places].tolist(), moments, ordered.kind in times.STAMPS)
