"""Which of two titles names the earlier state, as in `from` and `to`, or `state` and `previous`."""

import re

EARLIER, PRESENT, LATER = -1, 0, 1
_WORDS = {
    EARLIER: "from source src origin previous prev before start last prior yesterday old t-1",
    LATER: "to target dst dest destination next after end following tomorrow new t+1",
    PRESENT: "state current today now t",
}


def time_of(title: str) -> int | None:
    """Tell whether a title speaks of an earlier, the present or a later state. None if of none.

    >>> [time_of(title) for title in ("PrevState", "state", "X(t + 1)", "weather")]
    [-1, 0, 1, None]
    """
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", title).lower().replace("−", "-")
    words = set(re.findall(r"\bt[+-]1|[a-z]+", re.sub(r"_| ?([+-]) ?", _joined, spaced)))
    times = [time for time, known in _WORDS.items() if words & set(known.split())]
    return None if not times or {EARLIER, LATER} <= set(times) else times[0]


def _joined(match: re.Match[str]) -> str:
    return match[1] or " "


def is_only_a_direction(title: str) -> bool:
    """Whether a title can mean nothing else, as “Source: NOAA” or “After treatment” can."""
    return bool(re.fullmatch(r"(from|to|previous|next)\W*(state)?\W*", title.strip().lower()))


def shared_time(names: list[str]) -> int | None:
    """The time that all these names speak of, as `to_sun` and `to_rain` do."""
    times = set(map(time_of, names))
    return times.pop() if len(times) == 1 else None
