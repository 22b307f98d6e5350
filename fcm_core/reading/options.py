"""The guesses that a user can override."""

import csv
import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from fcm_core.errors import (
    MAX_ALPHABET,
    MAX_SYMBOLS,
    ChoiceNeededError,
    InputError,
    check_whole,
    listed,
)
from fcm_core.reading.spelling import clean, trim
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.sequences.origin import FORMATS, KINDS, MOST_NAMES, VERBATIM_KINDS
from fcm_core.sequences.sequence import choose_alphabet, label_of, verbatim_name

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
LINES = {"series": "One series each", "joined": "One sequence, wrapped"}
EMPTY = {"end": "End a segment", "skip": "Are skipped"}
GAPS = {"end": "End a segment", "join": "Are passed over"}
DATES = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
NO_SEPARATOR = NO_TIME = "none"
COLUMN_OPTIONS = ("column", "series", "wide", "duration", "time", "count", "group")
LAST, UPS_AND_DOWNS, ALL_SHEETS = "last", "updown", "all"


@dataclass(frozen=True, kw_only=True)
class Options:
    """None leaves a choice to the reader. `option_help.py` explains each one."""

    format: str | None = None
    kind: str | None = None
    alphabet: tuple[str, ...] | None = None
    record: str | None = None
    column: str | None = None
    series: str | None = None
    sheet: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    fold_case: bool = False
    lines: str | None = None
    separator: str | None = None
    wide: str | None = None
    duration: str | None = None
    step: float | None = None
    missing: tuple[str, ...] = ()
    empty: str | None = None
    time: str | None = None
    dates: str | None = None
    gaps: str | None = None
    count: str | None = None
    group: str | None = None
    collapse: bool = False
    ends: bool = False
    bins: int | tuple[float, ...] | str | None = None
    top: int | None = None
    max_symbols: int = MAX_SYMBOLS

    @property
    def names_columns(self) -> bool:
        named = self.column or self.series or self.wide or self.duration or self.delimiter
        named = named or self.group or self.gaps or (None if self.time == NO_TIME else self.time)
        return self.format == "csv" or (bool(named) and not self.format)

    @property
    def wants_table(self) -> bool:
        return self.names_columns or (self.header is not None and not self.format)

    @property
    def wants_lines_of_tokens(self) -> bool:
        return self.kind == "tokens" and self.lines == "series"

    @classmethod
    def of(cls, **given: Any) -> "Options":
        """Check the keywords of `read_sequence`, and give each one spelling."""
        menus = {"format": FORMATS, "kind": KINDS, "delimiter": DELIMITERS}
        menus |= {"lines": LINES, "empty": EMPTY, "gaps": GAPS, "dates": DATES}
        for name, known in menus.items():
            if (value := given.get(name)) is not None and value not in tuple(known):
                raise InputError(f"The {name} must be one of {', '.join(known)}, not {value!r}.")
        for name, join in (
            ("wide", ":".join),
            *((n, several) for n in ("column", "series", "time")),
        ):
            if isinstance(given.get(name), tuple | list):
                given[name] = join(map(str, given[name])) or None
        for name in ("record", "sheet", *COLUMN_OPTIONS):
            if given.get(name) is not None:
                given[name] = clean(str(given[name]))
        limit = given.get("max_symbols", MAX_SYMBOLS)
        spelled: dict[str, Any] = {
            "alphabet": declared_alphabet(given.get("alphabet"), given.get("kind")),
            "separator": _separator(given.get("separator")),
            "step": _step(given.get("step")),
            "missing": _missing(given.get("missing")),
            "bins": _bins(given.get("bins")),
            "top": _top(given.get("top")),
            "max_symbols": check_whole(limit, "The limit on symbols", 1, MAX_SYMBOLS),
        }
        return cls(**given | spelled)


def _separator(value: Any) -> str | None:
    if value is not None and (not isinstance(value, str) or not value or "\n" in value):
        raise InputError(f"The separator must be a mark such as - or >, not {value!r}.")
    return value and DELIMITERS.get(value, value.strip() or " ")


def _step(value: Any) -> float | None:
    if value is not None and not (isinstance(value, numbers.Real) and 0 < float(value) < math.inf):
        raise InputError(f"The step must be a number above 0, not {value!r}.")
    return None if value is None else float(value)


def _top(value: Any) -> int | None:
    return None if value is None else check_whole(value, "The states to keep", 1, MAX_ALPHABET - 1)


def _bins(value: Any) -> int | tuple[float, ...] | str | None:
    if value is None or (isinstance(value, str) and value == UPS_AND_DOWNS):
        return value
    try:
        if isinstance(value, numbers.Integral) or str(value).strip().isdecimal():
            return check_whole(int(value), "", 2, MAX_ALPHABET)
        parts = value.removesuffix(",").split(",") if isinstance(value, str) else value
        edges = tuple(map(float, parts if isinstance(parts, Iterable) else [parts]))
    except (TypeError, ValueError):
        edges = ()
    if 0 < len(edges) < MAX_ALPHABET and all(a < b for a, b in pairwise([*edges, math.inf])):
        return edges
    raise InputError(
        f"The bins must be a number from 2 to {MAX_ALPHABET}, rising edges such as '0,5' or '0,', "
        f"or {UPS_AND_DOWNS}, not {value!r}."
    )


def _missing(value: Any) -> tuple[str, ...]:
    if value is None:
        return ()
    codes = value.split(",") if isinstance(value, str) else value
    return tuple(
        filter(None, (trim(label_of(c)) for c in (codes if np.iterable(codes) else [codes])))
    )


def declared_alphabet(
    value: Iterable[Any] | None, kind: str | None = None
) -> tuple[str, ...] | None:
    """A string is split at its commas if it has any, and into characters otherwise."""
    if value is None:
        return None
    if isinstance(value, str) and "," in value:
        value = [part.strip() or part for part in value.split(",") if part]
    if kind == "bytes" and isinstance(value, bytes):
        value = value.decode("latin-1")
    if kind in VERBATIM_KINDS and np.iterable(value):
        value = [verbatim_name(name) if isinstance(name, str) else name for name in value]
    if not (names := choose_alphabet(set(), value)):
        raise InputError("The declared alphabet is empty.")
    return names


def pick(wanted: str, names: list[str], what: str) -> int:
    """The position of a name, which may differ in case or be a number counted from 1."""
    for key in (str, str.casefold, lambda name: name.lstrip("# ")):
        found = [i for i, name in enumerate(names) if key(name) == key(wanted.strip())]
        if len(found) == 1:
            return found[0]
    if wanted.isdecimal() and len(wanted) < 19 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise ChoiceNeededError(
        f"No {what if what in ('record', 'series', 'sheet') else 'column'} is named {wanted!r}. "
        f"There are: {listed(names)}.",
        what,
        names[:MOST_NAMES],
    )


def pick_several(wanted: str | None, names: list[str], what: str) -> tuple[int, ...]:
    """Positions of names with commas between them. A name may hold a comma itself."""
    if wanted is None:
        return ()
    parts = [wanted] if wanted in names else next(csv.reader([trim(wanted)]), [""]) or [""]
    return tuple(dict.fromkeys(pick(part.strip(), names, what) for part in parts))


def several(names: Iterable[str]) -> str:
    """What `pick_several` takes apart."""
    if len(names := list(names)) == 1:
        return names[0]
    return ",".join('"' + n.replace('"', '""') + '"' if {*n} & {*',"'} else n for n in names)


def pick_span(wanted: str, names: list[str], option: str = "wide") -> range:
    """The positions from FIRST to LAST. A name may hold a colon, and either may be left out."""
    for cut in (place for place, character in enumerate(wanted) if character == ":"):
        first, last = wanted[:cut].strip(), wanted[cut + 1 :].strip()
        try:
            start = pick(first, names, "column") if first else 0
            stop = pick(last, names, "column") + 1 if last else len(names)
        except ChoiceNeededError:
            continue
        if start < stop:
            return range(start, stop)
    message = f"{wanted!r} is not two columns in order, as FIRST:LAST. There are: {listed(names)}."
    turned = suggest(
        "Name them as they stand in the file", **{option: ":".join(wanted.split(":")[::-1])}
    )
    raise with_suggestions(ChoiceNeededError(message, option, names), [turned])
