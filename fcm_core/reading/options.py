"""The guesses that a user can override."""

import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from fcm_core.errors import MAX_SYMBOLS, InputError, check_whole
from fcm_core.origin import FORMATS, KINDS, MOST_NAMES
from fcm_core.reading.spelling import clean, trim
from fcm_core.sequence import choose_alphabet, label_of

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
LINES = {"series": "One series each", "joined": "One sequence, wrapped"}
EMPTY = {"end": "End a segment", "skip": "Are skipped"}
NO_SEPARATOR = "none"


class ChoiceNeededError(InputError):
    """Input that can be read in more than one way. `option` names the override that settles it."""

    def __init__(self, message: str, option: str, choices: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.option, self.choices = option, tuple(choices)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.option, self.choices), vars(self)


@dataclass(frozen=True, kw_only=True)
class Options:
    """None leaves a choice to the reader. `read_sequence` explains each one."""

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
    max_symbols: int = MAX_SYMBOLS

    @property
    def names_columns(self) -> bool:
        named = self.column or self.series or self.wide or self.duration or self.delimiter
        return self.format == "csv" or (bool(named) and not self.format)

    @property
    def wants_table(self) -> bool:
        return self.names_columns or (self.header is not None and not self.format)

    @classmethod
    def of(cls, **given: Any) -> "Options":
        """Check the keywords of `read_sequence`, and give each one spelling."""
        menus = {"format": FORMATS, "kind": KINDS, "delimiter": DELIMITERS}
        for name, known in (menus | {"lines": LINES, "empty": EMPTY}).items():
            if (value := given.get(name)) is not None and value not in tuple(known):
                raise InputError(f"The {name} must be one of {', '.join(known)}, not {value!r}.")
        if isinstance(given.get("wide"), tuple | list):
            given["wide"] = ":".join(map(str, given["wide"]))
        for name in ("record", "column", "series", "sheet", "wide", "duration"):
            if given.get(name) is not None:
                given[name] = clean(str(given[name]))
        limit = given.get("max_symbols", MAX_SYMBOLS)
        spelled: dict[str, Any] = {
            "alphabet": declared_alphabet(given.get("alphabet")),
            "separator": _separator(given.get("separator")),
            "step": _step(given.get("step")),
            "missing": _missing(given.get("missing")),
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


def _missing(value: Any) -> tuple[str, ...]:
    if value is None:
        return ()
    codes = value.split(",") if isinstance(value, str) else value
    return tuple(
        filter(
            None, (trim(label_of(c)) for c in (codes if isinstance(codes, Iterable) else [codes]))
        )
    )


def declared_alphabet(value: Iterable[Any] | None) -> tuple[str, ...] | None:
    """A string is split at its commas if it has any, and into characters otherwise."""
    if value is None:
        return None
    if isinstance(value, str) and "," in value:
        value = [part.strip() or part for part in value.split(",") if part]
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
        f"No {'column' if what == 'duration' else what} is named {wanted!r}. "
        f"There are: {listed(names)}.",
        what,
        names[:MOST_NAMES],
    )


def pick_span(wanted: str, names: list[str]) -> range:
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
    raise ChoiceNeededError(
        f"{wanted!r} is not two columns in order, as FIRST:LAST. There are: {listed(names)}.",
        "wide",
        names,
    )


def listed(names: Iterable[str], most: int = 12) -> str:
    quoted = [repr(s if len(s) <= 40 else s[:39] + "…") for s in islice(names, most + 1)]
    return ", ".join(quoted[:most]) + (", …" if len(quoted) > most else "")
