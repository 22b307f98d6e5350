"""The errors that bad input raises, and the checks on numeric arguments."""

import math
import numbers
import reprlib
from collections.abc import Iterable
from itertools import islice
from typing import Any

import numpy as np

MAX_ALPHABET = 256
MAX_ORDER = 20
MAX_SYMBOLS = 100_000_000
MAX_SEED = 2**63 - 1
MIN_ALPHA = 1e-300  # below this, n/α overflows a float


class InputError(ValueError):
    """Input that cannot be used. The message names the cause, in words fit to show a user.

    Attributes
    ----------
    advice : list of dict
        Where a file was refused, sets of keywords for `read_sequence` that read it, best first.
    """

    _suggestions: tuple[Any, ...] = ()  # what the reader has yet to try

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        self.advice: list[dict[str, Any]] = []


class EmptyError(InputError):
    """Input that holds no symbols. Among several files, such a one is passed over."""


class ChoiceNeededError(InputError):
    """Input that can be read in more than one way. `option` names the override that settles it."""

    def __init__(self, message: str, option: str, choices: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.option, self.choices = option, tuple(choices)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.args[0], self.option, self.choices), vars(self)


def listed(names: Iterable[str], most: int = 12) -> str:
    quoted = [repr(s if len(s) <= 40 else s[:39] + "…") for s in islice(names, most + 1)]
    return ", ".join(quoted[:most]) + (", …" if len(quoted) > most else "")


def is_several(values: Any) -> bool:
    """Whether these are values to go through. A string is not, nor an array of no dimensions."""
    return bool(np.iterable(values)) and not isinstance(values, str)


def check_whole(value: Any, name: str, low: int, high: int) -> int:
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if is_number and low <= value <= high and value == int(value):
        return int(value)
    raise InputError(
        f"{name} must be a whole number from {low:,} to {high:,}, not {reprlib.repr(value)}."
    )


def check_order(value: object, name: str = "k", low: int = 0) -> int:
    return check_whole(value, name, low, MAX_ORDER)


def check_seed(value: object) -> int:
    return check_whole(value, "The seed", 0, MAX_SEED)


def check_alpha(value: Any) -> float:
    try:
        alpha = float(value) if isinstance(value, numbers.Real) else math.nan
    except OverflowError:  # a whole number has no bound
        alpha = -math.inf if value < 0 else math.inf
    if not alpha >= 0:
        raise InputError(
            f"α (alpha) must be a number that is 0 or more, not {reprlib.repr(value)}."
        )
    if 0 < alpha < MIN_ALPHA:
        raise InputError(f"α (alpha) must be 0 or at least {MIN_ALPHA:g}, not {value!r}.")
    return alpha


def check_alphas(values: Any) -> np.ndarray:
    """One α or an array of them, flat."""
    return np.array([check_alpha(v) for v in np.asarray(values, object).flat], np.float64)
