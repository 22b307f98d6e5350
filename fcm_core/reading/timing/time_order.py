"""Put each series in time order, end one where its clock starts again, and find missing steps.

The file's order is evidence. Rows move only if no ordinary reading of the clock allows that order.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fcm_core.reading.timing import quirks
from fcm_core.reading.timing.times import DAY, HOUR, STAMPS, Times

# What was found. With UNSURE the clock steps back, but the rows were left as they stand.
BACKWARDS, MIXED, UNSURE = "backwards", "mixed", "unsure"
_YEAR = 365.25 * DAY
_MOST_MISSING = 1e15


class Gaps(NamedTuple):
    """`places` are of the rows that follow a gap, and `lengths` count the steps missing there."""

    places: np.ndarray
    lengths: np.ndarray

    @property
    def missing(self) -> int:
        return int(self.lengths.sum())


@dataclass(frozen=True)
class Ordered:
    """`rows` are the places of the rows, in order; `series` and `times` go with them.

    `found` says what was wrong with the file's order, if anything. `restarts` began new series, and
    `returns` might have, but were taken for the clock coming round.
    """

    rows: np.ndarray
    series: np.ndarray
    times: np.ndarray
    kind: str = "number"
    found: str | None = None
    restarts: int = 0
    returns: int = 0

    @cached_property
    def steps(self) -> np.ndarray:
        """From each row to the next, and NaN between series."""
        return np.where(self.series[1:] == self.series[:-1], np.diff(self.times), np.nan)

    @property
    def ties(self) -> int:
        return int(np.count_nonzero(self.steps == 0))

    @property
    def is_settled(self) -> bool:
        """Whether the clock runs one way through each series, with nothing to explain."""
        return self.found in (None, BACKWARDS) and not self.restarts and not self.returns

    @cached_property
    def gaps(self) -> Gaps | None:
        """None unless the clock is regular: many steps are one tick, and the rest several."""
        if (places := np.flatnonzero(self.steps > 0)).size < 2:
            return None
        steps = self.steps[places]
        if steps.min() == steps.max():
            return Gaps(places[:0], places[:0])
        if self.kind in ("date", "day of the year") and steps.min() >= DAY - HOUR:
            steps = _on_the_calendar(self.times[places], self.times[places + 1], self.kind)
        few = steps[:: max(1, steps.size // 5_000)]
        low = np.quantile(few, 0.25, method="lower")
        tick = np.median(few[np.abs(few - low) <= low / 4])
        if steps.sum() / _MOST_MISSING > tick:
            return None
        whole = np.rint(ticks := steps / tick)
        fits = (np.abs(ticks - whole) <= 0.1) & (whole > 0)
        if np.mean(fits) < 0.95 or np.mean(whole == 1) < 0.4:
            return None
        return Gaps(places[whole > 1] + 1, whole[whole > 1].astype(np.int64) - 1)

    def is_grid(self, missing: float = np.inf) -> bool:
        """Whether each row has a tick of its own, with at most this share of them missing."""
        size = self.rows.size
        return self.ties <= size / 50 and bool(self.gaps and self.gaps.missing <= missing * size)


def in_order(
    times: Times,
    owners: np.ndarray,
    sure: bool = True,
    states: np.ndarray | None = None,
    told: bool = False,
) -> Ordered:
    """Rows with no time keep their places. A sort would lose them, so it must have been `told`.

    Times that are `sure`, or that the user has `told` of, need less to show that they are a clock.
    """
    rows = np.argsort(owners, kind="stable")
    filed = Ordered(rows, owners[rows], times.values[rows], times.kind)
    if (timed := np.flatnonzero(~np.isnan(filed.times))).size == rows.size:
        return _best(filed, sure, states, told)
    part = Ordered(rows[timed], filed.series[timed], filed.times[timed], times.kind)
    found = _best(part, sure, states, told)
    if found.found == MIXED:
        return found if told else replace(filed, found=UNSURE)
    values, starts = times.values.copy(), np.append(False, np.diff(filed.series) != 0)
    values[found.rows] = found.times
    starts[timed[1:][(np.diff(found.series) > 0) & (np.diff(part.series) == 0)]] = True
    series = np.cumsum(starts)
    rows = rows[_turned(series)] if found.found == BACKWARDS else rows
    return replace(found, rows=rows, series=series, times=values[rows])


def _best(filed: Ordered, sure: bool, states: np.ndarray | None, told: bool) -> Ordered:
    """Numbers are taken as they are, unless they run better as packed dates or times."""
    best = _ordered(filed, sure, states, told)
    if filed.kind in STAMPS or not filed.rows.size or _rank(best)[::2] == (False, 0):
        return best
    for times, is_whole_date in quirks.unpacked(filed.times):
        other = _ordered(replace(filed, times=times.values, kind=times.kind), sure, states, told)
        if _rank(other) < _rank(best) and (other.is_settled or other.returns or is_whole_date):
            best = other
    return best


def _rank(one: Ordered) -> tuple[bool, bool, float]:
    gaps = one.gaps.places.size if one.found != UNSURE and one.gaps else np.inf
    return not (one.is_settled or (one.returns and gaps == 0)), bool(one.found), gaps


def _turned(series: np.ndarray) -> np.ndarray:
    """Rows of one time are turned too."""
    return np.lexsort((-np.arange(series.size), series))


def _sorted(filed: Ordered) -> Ordered:
    order = np.lexsort((filed.times, filed.series))
    return replace(filed, rows=filed.rows[order], times=filed.times[order], found=MIXED)


def _ordered(filed: Ordered, sure: bool, states: np.ndarray | None, told: bool) -> Ordered:
    if not (falls := int(np.count_nonzero(filed.steps < 0))):
        return filed
    rises, unsure = int(np.count_nonzero(filed.steps > 0)), replace(filed, found=UNSURE)
    order = _turned(filed.series)
    turned = replace(filed, rows=filed.rows[order], times=filed.times[order], found=BACKWARDS)
    if kept := _unwound(filed, told) or _unwound(turned, told):
        # On a dial, a long step back is as well a long step on.
        dial = min(quirks.rounds(Times(filed.times, filed.kind)), default=np.inf)
        is_dial = filed.kind in ("time of day", "day of the year") or bool(rises)
        share = 4 if kept.found or dial == DAY / 2 else 3
        if told or not is_dial or np.nanmedian(kept.steps) <= dial / share:
            return kept
        return unsure if kept.found else replace(kept, returns=falls)
    along, merged = filed if rises >= falls else turned, _sorted(filed)
    by_state = states is not None and _runs_by_state(along, states)
    if not (told or by_state) and rises >= 2 * falls and _are_next_days(filed, merged):
        days = np.append(0, np.cumsum(filed.steps < 0)) * (24 if filed.kind == "hour" else DAY)
        return replace(filed, times=filed.times + days, returns=falls)
    is_brief = along is turned and filed.kind != "date" and falls < 3 * rises and not told
    if not (by_state or is_brief) and _starts_again(along, merged):
        sign = 1 if along is filed else -1
        series = np.append(0, np.cumsum(~(sign * filed.steps >= 0)))
        order = np.arange(series.size) if along is filed else _turned(series)
        rows, times, again = filed.rows[order], filed.times[order], min(rises, falls)
        return replace(along, rows=rows, series=series, times=times, restarts=again)
    if told and filed.kind == "time of day" and falls > 2 * rises + 1 and not merged.is_grid(1):
        return turned  # a sort would mix its days
    return merged if told or _is_disorder(along, merged, sure, by_state) else unsure


def _unwound(one: Ordered, told: bool) -> Ordered | None:
    """With times that run on, unless a sort would explain its steps back better."""
    if not (breaks := np.flatnonzero(one.steps < 0)).size:
        return one
    is_count = one.kind in ("number", "time")
    returns = is_count and bool(np.all(one.times[breaks + 1] + np.nanmax(one.steps) > one.times[0]))
    if returns and (told or one.kind == "number"):  # 0 to 23, and again, may well be two series
        return None
    if (times := quirks.unwound(Times(one.times, one.kind), ~np.isnan(one.steps))) is None:
        return None
    kept = replace(one, times=times, returns=breaks.size if returns else 0)
    return kept if kept.is_grid(0) or not _sorted(one).is_grid(0) else None


def _are_next_days(filed: Ordered, merged: Ordered) -> bool:
    """Five o'clock and then nine is the next morning. A stopwatch returns to 0."""
    if filed.kind not in ("time of day", "hour") or merged.is_grid(0.02):
        return False
    hour, breaks = 1 if filed.kind == "hour" else HOUR, np.flatnonzero(filed.steps < 0)
    is_stopwatch = max(filed.times[0], *filed.times[breaks + 1]) <= hour
    return not is_stopwatch and filed.times.max() <= 24 * hour and filed.steps[breaks].max() < -hour


def _runs(one: Ordered) -> tuple[np.ndarray, np.ndarray]:
    """Where each rising run starts, and its length."""
    starts = np.append(0, np.flatnonzero(~(one.steps >= 0)) + 1)
    return starts, np.diff(starts, append=one.rows.size)


def _runs_by_state(one: Ordered, states: np.ndarray) -> bool:
    """Whether the table was sorted by its states."""
    moves = np.isnan(one.steps) | (np.diff(states[one.rows]) != 0)
    are_long = np.quantile(_runs(one)[1], 0.5, method="lower") >= 3
    return bool(are_long and np.array_equal(~(one.steps >= 0), moves))


def _starts_again(one: Ordered, merged: Ordered) -> bool:
    """Whether the rising runs of a clock are series, and not pieces of one."""
    values, breaks, (starts, lengths) = one.times, np.flatnonzero(one.steps < 0), _runs(one)
    began = values[starts[np.searchsorted(starts, breaks, "right") - 1]]
    quarter = (values[breaks] - began) / 4
    far = np.maximum(quarter, HOUR + 1) if one.kind == "date" else quarter
    goes_back = np.mean(values[breaks + 1] <= began + quarter) >= 0.8
    are_long = np.quantile(lengths, 0.5, method="lower") >= 3
    if merged.ties - one.ties >= max(breaks.size, min(lengths.min(), 2)):  # the same times again
        are_few, go_far = (
            one.ties <= values.size / 10,
            np.mean(-one.steps[breaks] >= far) >= 0.5,
        )
        return bool(goes_back and (are_few or lengths.mean() >= 6)) or bool(
            are_few and are_long and go_far
        )
    # Times that all lie before the first may be a clock that came round at some other length.
    is_earlier = values[breaks[0] + 1 :].max() < values[0]
    is_date = one.kind in ("date", "day of the year")
    return bool(goes_back and are_long and not (is_date or is_earlier or merged.is_grid()))


def _is_disorder(one: Ordered, merged: Ordered, sure: bool, by_state: bool) -> bool:
    """Whether the rows are plainly out of order. Numbers may be anything, such as durations."""
    if merged.is_grid(0.02) and merged.ties <= one.ties + 1 and not _slips_a_year(one):
        return True
    if one.kind in ("time of day", "day of the year"):
        return merged.is_grid(1) or (by_state and merged.ties <= one.rows.size / 50)
    days = np.diff(one.times // DAY)[~np.isnan(one.steps)]
    if one.kind == "date" and not (sure or days.min() < 0 < days.max()):
        return False  # the dates are in order, and what ranks the rows of one may be anything
    is_date = one.kind == "date" or 1e8 < one.times.min() <= one.times.max() < 2 * one.times.min()
    falls, rises = -one.steps[one.steps < 0], one.steps[one.steps > 0]
    if by_state or 4 * falls.size > rises.size:
        if one.kind == "date":  # two-digit years on both sides of 1950 lie a century apart
            return not 80 * _YEAR < np.nanmax(merged.steps) <= np.ptp(one.times) < 100 * _YEAR
        return is_date or (merged.ties < 0.3 * one.rows.size if sure else merged.is_grid())
    beside = np.convolve(one.steps < 0, (1, 1, 1), "same") > 0  # a slip of the pen leaps both ways
    if np.nanmax(merged.steps) > 2 * np.nanmax(one.steps[~beside], initial=0):
        return False  # the sort would open a gap
    is_even = np.mean(rises < 1.01 * rises.min()) >= 0.95
    if is_even and np.sum(merged.steps < 0.99 * rises.min()) > one.ties + 1:
        return False  # the sort would shuffle two even stretches together
    if np.median(falls) <= 5 * np.median(rises):
        return True  # rows that were logged a little late
    if one.kind == "date":  # some hours back may be another time zone
        return falls.max() > DAY and not _slips_a_year(one)
    return is_date or merged.is_grid(1)


def _slips_a_year(one: Ordered) -> bool:
    """January may follow December under one year, as in a school year or a water year."""
    if one.kind != "date" or (usual := np.nanmedian(np.abs(one.steps))) > 100 * DAY:
        return False
    return bool(np.all(np.abs(one.steps[one.steps < 0] + _YEAR - usual) <= usual + DAY))


def _on_the_calendar(before: np.ndarray, after: np.ndarray, kind: str) -> np.ndarray:
    """Steps in months or in weekdays, where those are what the dates count."""
    first, second = (np.floor(t / DAY).astype(np.int64) for t in (before, after))
    days = second - first
    if days.min() >= 25:
        months = second.astype("M8[D]").astype("M8[M]") - first.astype("M8[D]").astype("M8[M]")
        if np.mean(np.abs(days - 30.44 * months.astype(float)) <= 4) >= 0.95 and np.any(days % 7):
            return np.maximum(months.astype(float), 0.5)
    if (
        kind == "date"
        and days.min() == 1
        and max(((first + 3) % 7).max(), ((second + 3) % 7).max()) < 5
    ):
        return (days - 2 * ((second + 3) // 7 - (first + 3) // 7)).astype(float)
    return after - before
