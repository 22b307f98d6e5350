"""Put each series in time order, end one where its clock starts again, and find missing steps."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fcm_core.reading.timing.times import DAY, Times

BACKWARDS, MIXED, NO_CLOCK = "backwards", "mixed", "no clock"
# The lengths after which a clock comes round, and time runs on.
_ROUNDS: dict[str, tuple[float, ...]] = {
    "time of day": (DAY,),
    "day of the year": (365 * DAY, 366 * DAY),
    "minute": (60,),
    "hour": (24,),
    "day": (28, 29, 30, 31, 365, 366),
    "week": (52, 53),
    "month": (12,),
    "quarter": (4,),
}


@dataclass(frozen=True)
class Ordered:
    """`rows` are the places of the rows, in order; `series` and `times` go with them.

    `found` says what was wrong with the file's order, if anything.
    """

    rows: np.ndarray
    series: np.ndarray
    times: np.ndarray
    found: str | None = None
    restarts: int = 0


class Gaps(NamedTuple):
    """`places` are of the rows that follow a gap."""

    places: np.ndarray
    missing: int


def in_order(
    times: Times,
    owners: np.ndarray,
    sure: bool = True,
    states: np.ndarray | None = None,
    told: bool = False,
) -> Ordered:
    """Rows with no time keep their places, unless others move. Then they are left out.

    Times that are `sure`, or that the user has `told` of, need less to show that they are a clock.
    """
    rows = np.argsort(owners, kind="stable")
    series, values = owners[rows], times.values[rows]
    timed = np.flatnonzero(~np.isnan(values))
    if timed.size == rows.size:
        return _ordered(rows, series, Times(values, times.kind), sure, states, told)
    part = _ordered(
        rows[timed], series[timed], Times(values[timed], times.kind), sure, states, told
    )
    if part.found in (BACKWARDS, MIXED):
        return part
    values[timed], starts = part.times, np.append(False, series[1:] != series[:-1])
    again = (np.diff(part.series) > 0) & (np.diff(series[timed]) == 0)
    starts[timed[1:][again]] = True
    return Ordered(rows, np.cumsum(starts), values, part.found, part.restarts)


def _ordered(
    rows: np.ndarray,
    series: np.ndarray,
    times: Times,
    sure: bool,
    states: np.ndarray | None,
    told: bool,
) -> Ordered:
    values, inside = times.values, series[1:] == series[:-1]
    steps = np.diff(values) * inside
    if not (falls := np.count_nonzero(steps < 0)):
        return Ordered(rows, series, values)
    sign = 1 if np.count_nonzero(steps > 0) >= falls else -1
    steps, restarts = sign * steps, 0
    if (breaks := np.flatnonzero(steps < 0)).size:
        if (rounds := _rounds(sign * values, steps, breaks, times.kind)) is not None:
            values = values + sign * rounds
        else:
            order = np.lexsort((values, series))
            merged = Ordered(rows[order], series, values[order], MIXED)
            in_file = None if states is None else states[rows]
            if not _starts_again(Times(sign * values, times.kind), steps, inside, merged, in_file):
                is_clock = told or _is_clock(merged, times.kind, sure, breaks.size)
                return merged if is_clock else Ordered(rows, series, values, NO_CLOCK)
            series, restarts = np.append(0, np.cumsum(~inside | (steps < 0))), breaks.size
    if sign > 0:
        return Ordered(rows, series, values, None, restarts)
    order = np.lexsort((-np.arange(rows.size), series))  # rows of one time are turned too
    return Ordered(rows[order], series, values[order], BACKWARDS, restarts)


def _rounds(
    values: np.ndarray, steps: np.ndarray, breaks: np.ndarray, kind: str
) -> np.ndarray | None:
    """What to add to each time, if every fall is only midnight or the end of a month or year."""
    added = np.zeros(values.size)
    longest = steps.max() * (4 if kind == "time of day" else 1)
    for length in reversed(_ROUNDS.get(kind, ())):
        step = steps[breaks] + length
        added[breaks[(step > 0) & (step <= min(longest, length / 2))] + 1] = length
    lengths = added[breaks + 1]
    is_one_month = kind == "day" and lengths.size > 1 and lengths.min() == lengths.max() < 365
    return np.cumsum(added) if lengths.all() and not is_one_month else None


def _starts_again(
    times: Times, steps: np.ndarray, inside: np.ndarray, merged: Ordered, states: np.ndarray | None
) -> bool:
    """Whether the rising runs of a clock are series, and not pieces of one."""
    values, breaks = times.values, np.flatnonzero(steps < 0)
    cuts = ~inside | (steps < 0)
    starts = np.append(0, np.flatnonzero(cuts) + 1)
    lengths = np.diff(starts, append=values.size)
    began = values[starts[np.searchsorted(starts, breaks, "right") - 1]]
    goes_back = np.mean(values[breaks + 1] <= began + (values[breaks] - began) / 4) >= 0.8
    are_long = np.quantile(lengths, 0.5, method="lower") >= 3
    if states is not None and are_long and np.array_equal(cuts, ~inside | (np.diff(states) != 0)):
        return False  # a table that was sorted by its states
    ties = np.count_nonzero((steps == 0) & inside)
    are_few = ties <= values.size / 10
    if _ties(merged) - ties >= max(breaks.size, min(lengths.min(), 2)):  # the same times again
        return bool(goes_back and (are_few or lengths.mean() >= 6)) or bool(are_few and are_long)
    return bool(
        times.kind != "date" and goes_back and are_long and not _is_grid(merged, times.kind)
    )


def _is_clock(merged: Ordered, kind: str, sure: bool, breaks: int) -> bool:
    """Numbers out of order may be something else, such as how long each step took."""
    if kind == "date" or breaks <= merged.rows.size / 20 or merged.times.min() > 1e8:
        return True
    return _ties(merged) < 0.3 * merged.rows.size if sure else _is_grid(merged, kind)


def _is_grid(merged: Ordered, kind: str) -> bool:
    return _ties(merged) <= merged.rows.size / 50 and gaps(merged, kind) is not None


def _ties(ordered: Ordered) -> int:
    return int(np.count_nonzero((np.diff(ordered.times) == 0) & (np.diff(ordered.series) == 0)))


def gaps(ordered: Ordered, kind: str) -> Gaps | None:
    """None unless the clock is regular: many steps are one tick, and the rest several."""
    times, inside = ordered.times, ordered.series[1:] == ordered.series[:-1]
    steps = np.diff(times)
    if (places := np.flatnonzero(inside & (steps > 0))).size < 2:
        return None
    steps = steps[places]
    if steps.min() == steps.max():
        return Gaps(places[:0], 0)
    if kind == "date" and steps.min() >= DAY - 3_600:
        steps = _on_the_calendar(times[places], times[places + 1])
    few = steps[:: max(1, steps.size // 5_000)]
    low = np.quantile(few, 0.25, method="lower")
    ticks = steps / np.median(few[np.abs(few - low) <= low / 4])
    whole = np.rint(ticks)
    fits = (np.abs(ticks - whole) <= 0.1) & (whole > 0)
    if np.mean(fits) < 0.95 or np.mean(whole == 1) < 0.4:
        return None
    return Gaps(places[whole > 1] + 1, int((whole[whole > 1] - 1).sum()))


def _on_the_calendar(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """Steps in months or in weekdays, where those are what the dates count."""
    first, second = (np.floor(t / DAY).astype(np.int64) for t in (before, after))
    days = second - first
    if days.min() >= 25:
        months = second.astype("M8[D]").astype("M8[M]") - first.astype("M8[D]").astype("M8[M]")
        if np.mean(np.abs(days - 30.44 * months.astype(float)) <= 4) >= 0.95 and np.any(days % 7):
            return np.maximum(months.astype(float), 0.5)
    if days.min() == 1 and max(((first + 3) % 7).max(), ((second + 3) % 7).max()) < 5:
        return (days - 2 * ((second + 3) // 7 - (first + 3) // 7)).astype(float)
    return after - before
