"""Ordinary readings of a clock under which a step back is no disorder.

A clock comes round at midnight, at noon or with the year; it goes back an hour in autumn; and a
number such as 2355 or 31012023 may be several fields in one.
"""

from collections.abc import Iterator

import numpy as np

from fcm_core.reading.timing.times import CENTURY, DAY, HOUR, Times, combined, in_full

_MONTHS_AND_YEARS = (28, 29, 30, 31, 365, 366)
# The lengths after which a clock of each kind comes round. 60 hours is MM:SS read as HH:MM.
ROUNDS: dict[str, tuple[float, ...]] = {
    "date": (CENTURY,),
    "time of day": (DAY / 2, DAY, 60 * HOUR),
    "day of the year": (365 * DAY, 366 * DAY),
    "day and time": tuple(days * DAY for days in (7, *_MONTHS_AND_YEARS)),
    "minute": (60,),
    "hour": (12, 24),
    "day": _MONTHS_AND_YEARS,
    "week": (52, 53),
    "month": (12,),
    "quarter": (4,),
    "year": (100,),
    **dict.fromkeys(("time", "number"), (12, 24, 60, 1_440, 2**16, DAY, 1_000 * DAY, 2**32)),
}
# How many of its longest steps a clock may take as it comes round.
_SLACK = {"time of day": 4, "day of the year": np.inf}
# Each field's letter, name, digits and range.
_FIELDS = {
    "Y": ("year", 4, 1800, 2099),
    "y": ("year", 2, 0, 99),
    "q": ("quarter", 1, 1, 4),
    "m": ("month", 2, 1, 12),
    "w": ("week", 2, 1, 53),
    "j": ("day", 3, 1, 366),
    "d": ("day", 2, 1, 31),
    "H": ("hour", 2, 0, 24),
    "M": ("minute", 2, 0, 59),
    "S": ("second", 2, 0, 59),
}
_DATES = ("Ymd", "dmY", "mdY", "ymd", "dmy", "mdy", "md", "dm")
_PACKINGS = (
    *("HM", "HMS", "MS", "Ym", "Yw", "Yq", "Yj", "mY", "ym"),
    *(date + time for date in _DATES for time in ("", "H", "HM", "HMS")),
)


def unpacked(values: np.ndarray) -> Iterator[tuple[Times, bool]]:
    """The times that these numbers could spell, each with whether it has a whole year and day."""
    few = values[:: values.size // 12 + 1].tolist()
    scales = (s for s in (1, 10, 100) if all(abs(s * v - round(s * v)) < 1e-6 for v in few))
    for scale in scales:  # 23.55 and 2020.4 have a point between their fields
        digits = [round(scale * value) for value in few]
        for packing in _PACKINGS if scale == 1 else ("HM", "Ym", "Yq"):
            if all(_fields(one, packing) for one in digits) and (
                fields := _fields(np.rint(scale * values).astype(np.int64), packing)
            ):
                times = combined(fields, values.size)
                if np.ptp(fields[_FIELDS[packing[0]][0]]) or "Y" in packing:
                    yield times, {"Y", "d"} <= {*packing}
        if scale == 1:
            return


def _fields(digits: np.ndarray | int, packing: str) -> dict[str, np.ndarray] | None:
    fields = {}
    for letter in reversed(packing):
        name, width, low, high = _FIELDS[letter]
        digits, field = divmod(digits, 10**width)
        fits = (low <= field) & (field <= high)
        if not (fits if isinstance(fits, bool) else fits.all()):
            return None
        fields[name] = in_full(np.asarray(field)) if letter == "y" else np.asarray(field)
    return None if np.any(digits) else fields


def unwound(times: Times, inside: np.ndarray) -> np.ndarray | None:
    """Times that never fall within a series, if each step back has an ordinary cause."""
    values, kind = times
    if kind == "date" and _falls(values, inside).size:
        for length in (DAY / 2, DAY):
            if (later := _later_that_day(values, inside, length)) is not None:
                values = later
                break
    if not (breaks := _falls(values, inside)).size:
        return values
    steps = np.diff(values) * inside
    longest = max(steps.max(), 1 if kind != "date" else 0) * _SLACK.get(kind, 1.5)
    usual = np.median(steps[steps > 0]) if steps.max() > 0 else 0
    added, misses = np.zeros(values.size), np.full(breaks.size, np.inf)
    for length in rounds(times):
        step = steps[breaks] + length
        fits = (step > 0) & (step <= min(longest, length / 2)) & (np.abs(step - usual) < misses)
        added[breaks[fits] + 1], misses[fits] = length, np.abs(step - usual)[fits]
    if kind in ("date", "time of day", "day of the year", "day and time"):
        left = breaks[added[breaks + 1] == 0]
        added[left + 1] = HOUR if _go_back_an_hour(values, steps, inside, left, kind) else 0
    lengths = added[breaks + 1]
    is_one_month = kind == "day" and lengths[0] < 365 and _repeats_a_month(values, breaks)
    return values + np.cumsum(added) if lengths.all() and not is_one_month else None


def _repeats_a_month(days: np.ndarray, breaks: np.ndarray) -> bool:
    """As several series do. On a calendar, at most two months in a row are alike, with 31 days."""
    if breaks.size < 2 or np.ptp(days[breaks]) or np.ptp(days[breaks + 1]):
        return False
    return bool(breaks.size > 2 or days[breaks[0]] != 31 or days[0] == days[breaks[0] + 1])


def rounds(times: Times) -> tuple[float, ...]:
    """The lengths after which these times could come round."""
    lengths, low, high = ROUNDS.get(times.kind, ()), times.values.min(), times.values.max()
    if times.kind in ("time of day", "hour", "time", "number"):  # noon is 12, and never 0
        hour = HOUR if times.kind == "time of day" else 1
        is_half = hour <= low and high < 13 * hour
        return lengths[:1] if is_half else tuple(n for n in lengths[1:] if high <= n)[:1]
    return () if times.kind == "year" and high >= 100 else lengths


def _falls(values: np.ndarray, inside: np.ndarray) -> np.ndarray:
    return np.flatnonzero((values[1:] < values[:-1]) & inside)


def _later_that_day(values: np.ndarray, inside: np.ndarray, length: float) -> np.ndarray | None:
    """Under one date, the hours may come round once: at noon with no PM, or after midnight."""
    days, hours = np.divmod(values, DAY)
    if length < DAY and not HOUR <= hours.min() <= hours.max() < 13 * HOUR:
        return None
    hours, firsts = hours % length, np.append(True, ~inside | (days[1:] != days[:-1]))
    steps = np.diff(hours, prepend=0) * ~firsts
    if length == DAY and np.any((steps < 0) & (steps > -DAY / 2)):
        return None
    for least in (0, HOUR):  # on one date of the year, the clocks go back as well
        count = np.cumsum(steps < -least)
        count -= np.maximum.accumulate(count * firsts)
        if count.max() <= 1:
            break
    if length < DAY:  # a series may begin after noon
        date = np.cumsum(firsts) - 1
        count += (np.append(True, ~inside)[firsts] & (np.bincount(date, count) == 0))[date]
    return days * DAY + hours + length * count if count.max() <= 1 else None


def _go_back_an_hour(
    values: np.ndarray, steps: np.ndarray, inside: np.ndarray, breaks: np.ndarray, kind: str
) -> bool:
    """Summer time ends at night, and once a year."""
    series = np.append(0, np.cumsum(~inside))[breaks]
    apart = np.abs(np.diff(values[breaks])) > 100 * DAY
    at_night = (values[breaks + 1] + HOUR) % DAY < 5 * HOUR
    is_elapsed = kind == "time of day" and np.any(values[breaks + 1] < HOUR)
    fits = (steps[breaks] >= -HOUR) & (steps[breaks] + HOUR <= 4 * steps.max()) & at_night
    return bool(fits.all() and (apart | (np.diff(series) > 0)).all() and not is_elapsed)
