"""What a column's title says that it holds."""

import re
from functools import lru_cache

WHO = (
    "subject|subj|person|participant|patient|respondent|user|customer|client|student|child|case"
    "|individual|animal|bird|mouse|rat|series|seq|sequence|chain|sample"
)
_NAMES = re.compile(rf"(.*[\W_])?(p?id|name|key|{WHO}|visitor|session)|id[\W_].*|({WHO})id", re.I)
_OWNERS = {*WHO.split("|"), "visitor", "session", "household", "account", "loan", "firm", "ticker"}
_OWNERS |= {"issuer", "obligor", "borrower", "company", "employee", "cusip", "isin", "permno"}
_OWNERS -= {"seq", "sequence"}
_ROUNDS = {"trial", "session", "block", "run", "round", "visit", "episode", "bout", "night", "game"}
_FILLERS = {"no", "nr", "num", "number", "index", "idx", "id", "utc", "in", "of", "the"}
_UNITS = {"s", "ms", "sec", "secs", "seconds", "min", "mins"}
_NOT_WHEN = {"birth", "birthday", "birthdate", "dob", "born", "duration", "dur", "reaction", "rt"}
_NOT_WHEN |= {"response", "spent", "dwell", "total", "mean", "per", "remaining", "left", "ago"}
_CALENDAR = {unit: unit for unit in ("year", "quarter", "month", "week", "day", "hour", "minute")}
_CALENDAR |= {"yr": "year", "qtr": "quarter", "doy": "day", "hr": "hour", "second": "second"}
_CALENDAR |= dict.fromkeys(("jahr", "año", "ano", "année", "annee"), "year")
_DATES = {"date", "datetime", "timestamp", "yyyymmdd", "yyyymm", "datum", "fecha"}
_CLOCKS = {"t", "wave", "onset", "epoch", "frame", "tick", "timestep", "timepoint"}
_TIMES = {"time", "clock", "hhmm", "hhmmss", "zeit", "uhrzeit", "hora", "heure"}
_MAYBE_CLOCKS = {"step", "trial", "period", "round", "visit", "turn", "start", "begin"}
_MAYBE_CLOCKS |= {"position", "pos", "order", "ts", "occasion"}
_COUNTS = {"count", "counts", "n", "freq", "frequency", "weight", "occurrences", "times", "cnt"}
_COUNTS |= {"total", "users", "visits", "sessions", "cases", "conversions", "journeys"}
_STATES = {"state", "states", "status", "stage", "label", "symbol", "event", "category", "class"}


@lru_cache(1024)
def _words(title: str) -> tuple[str, ...]:
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title[:100])
    return tuple(re.findall(r"[^\W_]+", parted.lower()))


def _head(title: str) -> str:
    """The word that says what it is: `time` in `start_time_ms`."""
    words = [word for word in _words(title) if word not in _FILLERS | _UNITS]
    return words[-1] if words else ""


def is_name(title: str) -> bool:
    """It may name rows. It may name states too, as `page_id` does."""
    return bool(_NAMES.fullmatch(title))


def is_id(title: str) -> bool:
    """It says whose row this is."""
    words = _words(title)
    is_bare = words in (("id",), ("pid",), ("uid",), ("uuid",))
    return is_bare or _head(title).removesuffix("id") in _OWNERS


def is_round(title: str) -> bool:
    """It numbers goes at a task, which may be steps of one series or each a series."""
    return _head(title) in _ROUNDS


def is_count(title: str) -> bool:
    return bool(_COUNTS & set(_words(title)))


def is_state(title: str) -> bool:
    return _head(title) in _STATES


def is_never_a_clock(title: str) -> bool:
    return bool(_NOT_WHEN & set(_words(title)))


def clock_unit(title: str) -> str | None:
    """A part of the calendar, "date", "time", "number", or "maybe" if it names much else."""
    if is_never_a_clock(title) or {"end", "stop"} & set(_words(title)):
        return None
    head = _head(title)
    if head in _TIMES:
        return "time"
    if head in _CALENDAR or head in _DATES:
        return _CALENDAR.get(head, "date")
    return "number" if head in _CLOCKS else "maybe" if head in _MAYBE_CLOCKS else None
