"""Written dates, times and numbered periods, as numbers that can be put in order.

Cells that differ only in their digits share a template, such as 9999-99-99. Each template is
matched once, and the digits of all its cells are then read together.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from fcm_core.reading.plans import Clock
from fcm_core.reading.spelling import has_decimal_comma, number

Fields = dict[str, np.ndarray]
HOUR, DAY, CENTURY = 3_600, 86_400, 36_525 * 86_400
STAMPS = ("date", "day of the year", "day and time", "time of day")  # the kinds that are in seconds
SECONDS = {"hour": HOUR, "minute": 60, "second": 1, "order": 1}
_BATCH = 1 << 16
_LEAP_DAY = 11_016  # the 29th of February 2000, the year that dates with none are given
_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_MONTHS = (
    "jan(uary?)?|ene",
    "feb(ruary?)?|fev",
    "mar(ch)?|mrz",
    "apr(il)?|abr|avr",
    "ma[yi]",
    "jun[ei]?",
    "jul[yi]?",
    "aug(ust)?|ago",
    "sep(t|tember)?",
    "o[ck]t(ober)?",
    "nov(ember)?",
    "de[cz](ember)?|dic",
)
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})\.?"
_DAY, _YEAR = r"(?P<day>99?)(st|nd|rd|th)?", r"'?(?P<year>9999|99)"
_TIME = (
    r"(?P<hour>99?9?):(?P<minute>99)(:(?P<second>99)([.,:](?P<fraction>9{1,9}))?)?"
    r" ?((?P<half>[ap])\.? ?m\.?)? ?(z|[a-z]{1,3}t|utc)? ?"
    r"((?P<sign>[+-])(?P<east>99?):?(?P<east_minutes>99)?)?"
)
_DATES = (
    r"(?P<year>9999)(?P<mark>[-/._:])(?P<month>99?)(?P=mark)(?P<day>99?)",
    r"(?P<day>99?)\. ?(?P<month>99?)\. ?(?P<year>9999)",
    r"(?P<first>99?)(?P<mark>[-/.])(?P<middle>99?)(?P=mark)(?P<year>9999)",
    r"(?P<first>99?)(?P<mark>[-/.])(?P<middle>99?)(?P=mark)(?P<last>99)",
    rf"{_DAY}[-/. ]{{0,2}}{_NAME}[-/, ]{{0,2}}{_YEAR}",
    rf"{_NAME}[-/ ]?{_DAY}[-/, ]{{1,2}}{_YEAR}",
    rf"(?P<year>9999)[-/ ]{_NAME}[-/ ]{_DAY}",
)
_WEEKDAY = r"((mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? )?"
_STAMPS = (
    rf"{_WEEKDAY}{_NAME} {{1,2}}{_DAY},? {_TIME}",  # first, or its hour would be a year
    rf"{_WEEKDAY}{_DAY}[- ]{_NAME},? {_TIME}",
    *(rf"{_WEEKDAY}{date}((t|,? {{1,2}}|[_:]){_TIME})?" for date in _DATES),
    rf"{_WEEKDAY}{_NAME} {{1,2}}{_DAY} {_TIME} {_YEAR}",
    _TIME,
    r"(?P<year>9999)([-/_]| ?m)(?P<month>99?)",
    r"(?P<month>99?)[-/](?P<year>9999)",
    rf"{_NAME}[-/_ ]?(?P<year>9999)",
    rf"(?P<year>9999)[-/_ ]?{_NAME}",
    r"(?P<year>9999)[-/_ ]?q(?P<quarter>9)",
    r"q(?P<quarter>9)[-/_ ]?(?P<year>9999)",
    r"(?P<year>9999)[-/_ ]?w(?P<week>99?)",
)
# These are times only where a column's name says so.
_PACKED = (
    r"(?P<year>9999)(?P<month>99)((?P<day>99)(t?(?P<hour>99)(?P<minute>99)(?P<second>99)?z?)?)?"
)
_NUMBERED = r"[a-z]{1,12}[-_. ]?(?P<number>9{1,9})"
_FORMS = {
    "stamp": _STAMPS,
    "date": (*_STAMPS, _PACKED, rf"{_NAME}[-/_ ]?'?(?P<year>99)"),
    "short date": (
        rf"{_WEEKDAY}(?P<first>99?)[-/.](?P<middle>99?)\.?( {_TIME})?",
        rf"{_WEEKDAY}{_NAME}[-/_ ]{{0,2}}(?P<either>99?)",
        rf"{_WEEKDAY}(?P<either>99?)[-/. ]{{0,2}}{_NAME}",
        r"(?P<year>9999)\.(?P<month>99?)",
    ),
    "month": (_NAME, r"(?P<month>99?)(\.9)?"),
    "label": (_NUMBERED,),
}


class Times(NamedTuple):
    """`kind` is one of STAMPS, or the unit of a plain number."""

    values: np.ndarray
    kind: str


def is_stamp(cell: str, unit: str = "stamp") -> bool:
    template = _encoded(cell).translate(_NINES)
    return len(template) < 60 and _match(template, unit) is not None


class Gatherer:
    """A clock's cells, handed over in batches."""

    def __init__(self, clock: Clock) -> None:
        self._clock, self._in_commas = clock, False
        self._kinds: dict[str, str] = {}
        self._waiting: list[list[str]] = [[] for _ in clock.columns]
        self._done: list[dict[str, np.ndarray]] = []

    def add(self, columns: list[list[str]]) -> "Gatherer":
        for waiting, cells in zip(self._waiting, columns, strict=True):
            waiting += cells
        if len(self._waiting[0]) >= _BATCH:
            self._work()
        return self

    def readings(self) -> dict[str, Times]:
        """The times, NaN where a row has none, for each order of day and month that may be meant.

        Where the cells leave no choice, the one key is "".
        """
        if self._waiting[0] or not self._done:
            self._work()
        orders = dict.fromkeys(order for part in self._done for order in part if order) or [""]
        nowhere = [np.full(len(next(iter(part.values()))), math.nan) for part in self._done]
        joined = (
            [p.get(order, p.get("", none)) for p, none in zip(self._done, nowhere, strict=True)]
            for order in orders
        )
        kinds = (self._kinds.get(order) or self._kinds.get("", "number") for order in orders)
        return dict(zip(orders, map(_finished, map(np.concatenate, joined), kinds), strict=True))

    def _work(self) -> None:
        size = len(self._waiting[0])
        fields: Fields = {}
        unread = np.zeros(size, bool)
        for cells, unit in zip(self._waiting, self._clock.units, strict=True):
            if unit not in _FORMS and "," in "".join(cells):
                self._in_commas = self._in_commas or any(map(has_decimal_comma, cells))
            found = _fields(cells, unit, self._in_commas)
            unread |= found.pop("unread")
            fields |= found
            cells.clear()
        readings = {}
        for order, settled in _settled(fields):
            values, kind = combined(settled, size)
            readings[order] = np.where(unread, math.nan, values)
            if self._kinds.get(order) != "date" and not unread.all():
                self._kinds[order] = kind
        self._done.append(readings)


def _finished(values: np.ndarray, kind: str) -> Times:
    if kind in ("rising", "falling"):
        return Times(np.arange(values.size) * (1.0 if kind == "rising" else -1.0), kind)
    if kind == "day of the year" and not np.any(values // DAY == _LEAP_DAY):
        return Times(values - DAY * (values // DAY > _LEAP_DAY), kind)
    return Times(values, kind)


def _fields(cells: list[str], unit: str, decimal_comma: bool) -> Fields:
    if unit in _FORMS:
        return _by_template(cells, unit)
    if unit in ("rising", "falling"):
        return {unit: np.zeros(len(cells)), "unread": np.zeros(len(cells), bool)}
    try:
        values = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        known = {cell: number(cell, decimal_comma) for cell in set(cells)}
        values = np.fromiter(map(known.__getitem__, cells), float, len(cells))
    unread = ~(np.abs(values) < 1e30)
    return {unit: np.where(unread, 1, values), "unread": unread}


@lru_cache(1024)
def _match(template: bytes, unit: str) -> re.Match[str] | None:
    text = template.decode("latin-1").lower()
    start, stop = len(text) - len(text.lstrip(" \t[")), len(text.rstrip(" \t\n]"))
    matches = (re.compile(form).fullmatch(text, start, stop) for form in _FORMS[unit])
    return next(filter(None, matches), None)


def _encoded(text: str) -> bytes:
    """Some systems put a narrow space before PM."""
    return (text if text.isascii() else re.sub(r"\s", " ", text)).encode("utf-8", "replace")


def _templates(cells: list[str]) -> Iterator[tuple[bytes, np.ndarray | slice, np.ndarray]]:
    """Each template that is short enough, with its cells' places and their bytes, a row each."""
    data = _encoded("\0".join([*cells, ""]))
    if data.count(0) != len(cells):
        data = _encoded("\0".join([*(cell.replace("\0", "") for cell in cells), ""]))
    nines, flat = data.translate(_NINES), np.frombuffer(data, np.uint8)
    first = nines[: nines.find(0) + 1]
    if 0 < len(first) < 60 and nines == first * len(cells):
        yield first[:-1], slice(None), flat.reshape(len(cells), -1)
        return
    numbers: dict[bytes, int] = defaultdict(count().__next__)
    codes = np.fromiter(map(numbers.__getitem__, nines.split(b"\0")), np.int32, len(cells))
    starts = np.append(0, np.flatnonzero(flat == 0) + 1)
    groups = np.split(np.argsort(codes), np.cumsum(np.bincount(codes)))
    for template, places in zip(numbers, groups, strict=False):
        if len(template) < 60:
            yield template, places, flat[starts[places, None] + np.arange(len(template))]


def _by_template(cells: list[str], unit: str) -> Fields:
    fields: Fields = {"unread": np.ones(len(cells), bool)}
    for template, places, letters in _templates(cells):
        if match := _match(template, unit):
            fields["unread"][places] = False
            for name, values in _parts(match, letters).items():
                if name not in fields:
                    fields[name] = np.full(len(cells), _ABSENT.get(name, 0), values.dtype)
                fields[name][places] = values
    return fields


_ABSENT = {"year": -1, "first": -1, "last": -1, "month": 1, "day": 1}


def _parts(match: re.Match[str], letters: np.ndarray) -> Fields:
    parts, written = {}, match.groupdict()
    for name, text in written.items():
        if text and text[0] == "9":
            digits = (letters[:, place] - np.int32(48) for place in range(*match.span(name)))
            parts[name] = next(digits)
            for digit in digits:
                parts[name] = 10 * parts[name] + digit
    if called := written.get("name"):
        month = next(n for n, form in enumerate(_MONTHS, 1) if re.fullmatch(form, called))
        parts["month"] = np.full(len(letters), month)
    if written.get("year") == "99":
        parts["year"] = in_full(parts["year"])
    if "quarter" in parts:
        parts["month"] = 3 * parts.pop("quarter") - 2
    if "hour" in parts:
        hours, zone = parts.pop("hour"), 60 * parts.pop("east", 0) + parts.pop("east_minutes", 0)
        if half := written.get("half"):
            hours = hours % 12 + (12 if half == "p" else 0)
        minutes = (
            60 * hours + parts.pop("minute") - zone * (-1 if written.get("sign") == "-" else 1)
        )
        fraction = parts.pop("fraction", 0) / 10 ** len(written.get("fraction") or "")
        parts["second"] = 60.0 * minutes + parts.get("second", 0) + fraction
    return parts


def in_full(years: np.ndarray) -> np.ndarray:
    """Two digits mean a year from 1950 to 2049."""
    return years + np.where(years < 50, 2000, 1900)


def _settled(fields: Fields) -> Iterator[tuple[str, Fields]]:
    if "either" in fields:  # Mar 10 is a day, or a month of 2010
        either = fields.pop("either")
        yield from (("mdy", fields | {"day": either}), ("ymd", fields | {"year": in_full(either)}))
        return
    if "first" not in fields:
        yield "", fields
        return
    first, middle, last = fields["first"], fields["middle"], fields.get("last", np.array(-1))
    year = np.where(last < 0, fields.get("year", -1), in_full(last))
    orders = {"dmy": (year, middle, first), "mdy": (year, first, middle)}
    if "last" in fields:
        orders["ymd"] = (in_full(first), middle, last)
    for order, values in orders.items():
        parts = list(zip(("year", "month", "day"), values, strict=True))
        parts = parts[not fields.keys() & {"year", "last"} :]
        yield order, fields | {n: np.where(first < 0, fields.get(n, -1), v) for n, v in parts}


def combined(fields: Fields, size: int) -> Times:
    within = [fields[unit] * length for unit, length in SECONDS.items() if unit in fields]
    seconds = sum(within, np.zeros(size))
    if len(fields) == 1 and "second" not in fields:
        ((unit, values),) = fields.items()
        return Times(values.astype(float), unit)
    if "year" not in fields and "month" not in fields:
        days = fields.get("day", 0) + 7 * fields.get("week", 0) + fields.get("number", 0)
        kind = "day and time" if "day" in fields else "number"
        days = days + fields.get("time", 0)
        return Times(days * DAY + seconds, "time of day" if len(within) == len(fields) else kind)
    year = fields.get("year", np.full(size, 2000))
    year = in_full(year) if 0 <= year.min(initial=0) <= year.max(initial=0) < 100 else year
    month = 3 * fields["quarter"] - 2 if "quarter" in fields else fields.get("month", 1)
    day = fields.get("day", 1)
    valid = (year >= 0) & (year < 10_000) & (month >= 1) & (month <= 12) & (day >= 1)
    valid &= day <= (31 if "month" in fields else 366)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    low = months.min(initial=0)
    firsts = np.arange(low, months.max(initial=0) + 1).astype("M8[M]").astype("M8[D]")
    days = firsts.astype(np.int64)[months - low] + day - 1
    if "week" in fields:  # ISO's first week holds the 4th of January
        days = days + 3 - (days + 6) % 7 + 7 * (fields["week"] - 1)
    values = np.where(valid, days * float(DAY) + seconds, math.nan)
    return Times(values, "date" if "year" in fields else "day of the year")
