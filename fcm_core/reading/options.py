"""The guesses that a user can override."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from fcm_core.errors import MAX_SYMBOLS, InputError, check_whole
from fcm_core.origin import FORMATS, KINDS
from fcm_core.sequence import choose_alphabet

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}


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
    max_symbols: int = MAX_SYMBOLS

    def __post_init__(self) -> None:
        for name, known in (("format", FORMATS), ("kind", KINDS), ("delimiter", DELIMITERS)):
            if (value := getattr(self, name)) is not None and value not in known:
                raise InputError(f"The {name} must be one of {', '.join(known)}, not {value!r}.")
        check_whole(self.max_symbols, "The limit on symbols", 1, MAX_SYMBOLS)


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
    for key in (str, str.casefold):
        found = [i for i, name in enumerate(names) if key(name) == key(wanted.strip())]
        if len(found) == 1:
            return found[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise ChoiceNeededError(
        f"No {what} is named {wanted!r}. There are: {listed(names)}.", what, names
    )


def listed(names: Iterable[str], most: int = 12) -> str:
    quoted = [repr(name if len(name) <= 40 else name[:39] + "…") for name in names]
    return ", ".join(quoted[:most]) + (", …" if len(quoted) > most else "")
