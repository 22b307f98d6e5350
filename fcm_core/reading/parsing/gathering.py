"""Many series as one sequence: gather them, pick one, and turn durations into steps."""

import math
import re
from array import array
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import numpy as np

from fcm_core.errors import ChoiceNeededError, InputError
from fcm_core.reading.options import Options, pick
from fcm_core.reading.parsing import letters
from fcm_core.reading.parsing.coded import Coded, Parsed, added, coded, repeated
from fcm_core.reading.parsing.states import CUT, SKIPPED, states_of
from fcm_core.reading.spelling import MISSING, number, tidy, trim
from fcm_core.sequences.holes import MAX_MISSING, NO_HOLES, Holes
from fcm_core.sequences.numerals import NUMBER
from fcm_core.sequences.origin import MOST_NAMES, Reading
from fcm_core.sequences.sequence import TooLongError, check_length

_CLOCK = re.compile(r"(?:(\d+) days?,? )?(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)")
_MOST_REPEATS = 10_000_000
_FINEST = 10**6  # durations count to a millionth, which hides what floats add to them


class Durations(dict[str, float]):
    """Each cell's duration as a number. A time such as 0:01:30 is in seconds."""

    def __missing__(self, cell: str) -> float:
        text, length = trim(cell), math.nan
        if NUMBER.fullmatch(text):
            length = float(tidy(text).replace(",", ""))
        elif clock := _CLOCK.fullmatch(text):
            units = zip(clock.groups("0"), (86_400, 3_600, 60, 1), strict=True)
            length = sum(float(count) * seconds for count, seconds in units)
        if not 0 <= length < 1e15:
            raise InputError(f"A duration must be a number that is 0 or more, not {text[:40]!r}.")
        if len(self) < 100_000:
            self[cell] = length
        return length


class Gathered:
    """The codes of all series, end to end. With `durations`, each code stands for a spell."""

    def __init__(self, options: Options, subject: str) -> None:
        self.states, self._options = states_of(options, subject), options
        self.codes, self.durations, self.starts = array(self.states.TYPE), array("d"), array("q")
        self.names: list[str] = []
        self.skips = NO_HOLES

    def add(self, cells: Iterable[str]) -> None:
        """One series, whose name is the caller's to add."""
        self.starts.append(len(self.codes))
        self.codes.extend(map(self.states.__getitem__, cells))

    def arrange(self, order: np.ndarray, starts: np.ndarray | None, skips: Holes) -> None:
        """Put the codes in this order, with series from `starts`. A skip may end a segment."""
        is_cut = self._options.gaps == "end"
        cuts = skips.at if is_cut else skips.at[:0]
        self.skips = Holes(skips.at + cuts.searchsorted(skips.at), skips.lengths - is_cut)
        codes = np.insert(np.asarray(self.codes)[order], cuts, self.states[CUT])
        self.codes = array(self.codes.typecode, codes.tobytes())
        if self.durations:
            self.durations = array("d", np.asarray(self.durations)[order].tobytes())
        if starts is not None:
            self.starts = array("q", (starts + np.searchsorted(cuts, starts)).astype("q").tobytes())

    def sequence(self, reading: Reading, step: float | None = None) -> Parsed:
        """`step` is what one step lasts, unless the user says; None finds the longest that fits."""
        codes, durations = np.asarray(self.codes), np.asarray(self.durations)
        starts, names = np.asarray(self.starts or array("q", [0])), self.names
        skips = self.skips
        is_one = not self.starts or self._options.lines == "joined"
        if durations.size:
            reading.step = self._options.step or step or _common_step(durations)
        if is_one:
            starts = starts[:1]
        elif (chosen := choose(names, self._options, reading)) is not None:
            part = slice(*np.append(starts, codes.size)[chosen : chosen + 2])
            skips = skips.within(part.start, part.stop)
            codes, durations, starts = codes[part], durations[part], starts[:1]
            names = [str(reading.record)]
        if durations.size:
            codes, starts, skips = _in_steps(codes, durations, starts, self._options, reading)
        return self.states.sequence(
            Coded(codes, [], None if is_one else starts, names, skips=skips), reading
        )


def from_runs(text: str, names: list[str], options: Options, reading: Reading) -> Parsed:
    """Series that are each a run of letters, one a line."""
    if options.lines == "joined":
        return letters.from_records(text.replace("\n", ""), options, reading)
    if (chosen := choose(names, options, reading)) is not None:
        text, names = text.split("\n")[chosen], [str(reading.record)]
    return letters.from_records(text, options, reading, names)


def choose(names: list[str], options: Options, reading: Reading) -> int | None:
    """Record the series in the reading, and find the one that is wanted, if only one is."""
    called = (name or str(place) for place, name in enumerate(names, 1))
    reading.record_count = len(names)
    if options.record is None:
        reading.records = list(islice(called, MOST_NAMES))
        return None
    every = list(called)
    reading.records = every[:MOST_NAMES]
    chosen = pick(tidy(options.record), every, "record")
    reading.record, reading._record_number = every[chosen], chosen
    reading._leave_out("other series", len(names) - 1)
    return chosen


def labelled(
    parsed: Parsed, counts: list[str], groups: list[str], options: Options, reading: Reading
) -> Parsed:
    """Give each series its group, and repeat it as many times as it occurred."""
    if options.lines == "joined" and (counts or groups):
        option = "count" if counts else "group"
        raise ChoiceNeededError(f"Joined rows are one series, which has no {option}s.", option)
    if (chosen := reading._record_number) is not None:
        counts, groups = counts[chosen : chosen + 1], groups[chosen : chosen + 1]
    spelled = {group: tidy(group) for group in set(groups)}
    groups = list(map(spelled.__getitem__, groups))
    if absent := (MISSING - {"NA"}) & set(spelled.values()):
        place = min(map(groups.index, absent)) + 1
        raise ChoiceNeededError(f"Series {place:,} has no group in {options.group!r}.", "group")
    if counts:
        parsed, times = _repeated(coded(parsed, len(counts)), _whole_numbers(counts), options)
        groups = np.repeat(np.array(groups, object), times).tolist() if groups else []
        reading.record_count = int(times.sum())
        reading._leave_out("series with a count of 0", np.count_nonzero(times == 0))
    reading.groups = tuple(groups) or None
    return parsed


def _whole_numbers(cells: list[str]) -> np.ndarray:
    known = {cell: number(cell) for cell in set(cells)}
    counts = np.array([known[cell] for cell in cells])
    if (wrong := np.flatnonzero(~(counts >= 0) | (np.floor(counts) != counts))).size:
        raise ChoiceNeededError(
            f"Series {wrong[0] + 1:,} has the count {cells[wrong[0]][:40]!r}, "
            "but a count must be a whole number that is 0 or more.",
            "count",
        )
    return np.minimum(counts, 1e18)


def _repeated(series: Coded, times: np.ndarray, options: Options) -> tuple[Coded, np.ndarray]:
    """The limits are checked first, so a huge count takes no memory."""
    edges = np.append(series.series_starts, series.codes.size)
    sizes, symbols = np.diff(edges), np.diff(np.append(0, np.cumsum(series.codes >= 0))[edges])
    times = times * (symbols > 0)
    check_length(max(times @ symbols, times @ sizes / 2), options.max_symbols)
    if times.sum() > _MOST_REPEATS:
        raise TooLongError(f"The counts add up to more than the limit of {_MOST_REPEATS:,} series.")
    times = times.astype(np.int64)
    runs = zip(edges.tolist(), edges[1:].tolist(), times.tolist(), strict=False)
    data = b"".join(series.codes[start:stop].tobytes() * count for start, stop, count in runs)
    starts, firsts = np.cumsum(sizes := np.repeat(sizes, times)) - sizes, np.cumsum(times) - times
    skips = [
        repeated(series.skips.within(*edges[i : i + 2]), starts[own], sizes[own])
        for i in np.unique(edges[:-1].searchsorted(series.skips.at, "right") - 1)
        for own in [slice(firsts[i], firsts[i] + times[i])]
    ]
    codes = np.frombuffer(data, series.codes.dtype)
    return replace(
        series, codes=codes, starts=starts, names=None, skips=added(NO_HOLES, *skips)
    ), times


def _common_step(durations: np.ndarray) -> float:
    """The longest step that every duration is a whole number of."""
    step = math.gcd(*(round(Fraction(length) * _FINEST) for length in np.unique(durations)))
    return step / _FINEST or 1.0


def _in_steps(
    codes: np.ndarray, durations: np.ndarray, starts: np.ndarray, options: Options, reading: Reading
) -> tuple[np.ndarray, np.ndarray, Holes]:
    """A step takes the state that holds at its middle, so rounding never adds up."""
    assert reading.step
    if not codes.size:
        return codes, starts, NO_HOLES
    with np.errstate(over="ignore", invalid="ignore"):
        edges = np.append(0, np.cumsum(durations / reading.step))
        origins = np.repeat(edges[starts], np.diff(starts, append=codes.size))
        steps = np.floor(edges[1:] - origins + 0.500001) - np.floor(edges[:-1] - origins + 0.500001)
    missing = np.flatnonzero((codes < 0) & (codes != SKIPPED) & (steps > 1))
    lengths = np.minimum(steps[missing] - 1, MAX_MISSING / 2 / max(missing.size, 1))
    steps = np.where(codes < 0, np.minimum(steps, 1), steps)  # the others take no room
    total = np.nan_to_num(steps[codes >= 0].sum(), nan=np.inf)
    try:
        check_length(total, options.max_symbols)
    except TooLongError as error:
        message = f"{error} In steps of {reading.step:g} it has {total:,.0f}: take a longer step."
        raise ChoiceNeededError(message, "step") from None
    counts = np.nan_to_num(steps).astype(np.int64)
    reading._leave_out(
        "spells too short for a step", np.count_nonzero((counts == 0) & (codes >= 0))
    )
    places = np.append(0, np.cumsum(counts))
    return np.repeat(codes, counts), places[starts], Holes(places[missing], lengths)
