"""Twists: causes that look like memory, added to a simulation of order k.

Four of them give each position a side value, and each value urns of its own. The other two work on
what the urns drew.
"""

import math
import numbers
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fcm_core.errors import InputError, check_whole
from fcm_core.kernels import urn_walk
from fcm_core.sequences.origin import Truth
from fcm_core.sequences.seeds import derive_seed, uniforms

SERIES_LENGTH = 100
MOST_PHASES = 16


class Amount(NamedTuple):
    """What a twist's amount means, and its range. It is a whole number if the default is."""

    meaning: str
    default: float
    low: int
    high: int


TWISTS = {
    "changes": Amount("The number of changes", 3, 1, 255),
    "period": Amount("The period", 7, 2, 1_000_000),
    "lag": Amount("The lag", 8, 2, 1_000_000),
    "groups": Amount("The number of groups", 4, 2, 256),
    "dwell": Amount("The mean stay", 4.0, 1, 1_000),
    "hidden": Amount("The share of symbols misread", 0.2, 0, 1),
}


def checked_amount(twist: Any, amount: Any, order: int) -> float | None:
    """The amount given, or the twist's default; None without a twist."""
    if twist is None and amount is None:
        return None
    if not isinstance(twist, str) or twist not in TWISTS:
        names = ", ".join(TWISTS)
        if twist is None:
            raise InputError(f"An amount needs a twist, one of {names}.")
        raise InputError(f"The twist must be one of {names}, not {twist!r}.")
    meaning, default, low, high = TWISTS[twist]
    if twist == "lag":  # a nearer one would only be a deeper order
        meaning, low = f"At k = {order}, the lag", order + 2
    if amount is None:
        return max(default, low)
    if isinstance(default, int):
        return check_whole(amount, meaning, low, high)
    if isinstance(amount, numbers.Real) and not isinstance(amount, bool):
        number: Any = amount
        if low <= number <= high:
            return float(number)
    raise InputError(f"{meaning} must be a number from {low} to {high:,}, not {amount!r}.")


def change_points(count: int, length: int) -> list[int]:
    """Where each piece after the first begins, from 0."""
    return [length * piece // (count + 1) for piece in range(1, count + 1)]


def draw(truth: Truth, length: int, size: int) -> tuple[np.ndarray, np.ndarray]:
    """A simulation's symbols and segment bounds, with its twist if it has one."""
    amount, whole = truth.amount or 0, int(truth.amount or 0)
    symbols, bounds = np.empty(length, np.uint8), np.array([0, length], np.int64)
    sides, count = np.empty(0, np.uint8), 1
    match truth.twist:
        case "changes":
            sides, count = np.empty(length, np.uint8), whole + 1
            for piece, ends in enumerate(pairwise([0, *change_points(whole, length), length])):
                sides[slice(*ends)] = piece
        case "period":
            count = min(whole, MOST_PHASES)
            sides = _cycled(np.arange(min(whole, length)) * count // whole, length)
        case "lag":  # the sides are the symbols themselves, after a uniform past
            back = min(whole, length)
            both, count = np.empty(back + length, np.uint8), size
            both[:back] = uniforms(derive_seed(truth.seed, "lag"), back) * size
            sides, symbols = both[:length], both[back:]
        case "groups":
            bounds = np.append(np.arange(0, length, SERIES_LENGTH), length)
            sides, count = _cycled(np.arange(whole).repeat(SERIES_LENGTH), length), whole
        case "dwell":
            _dwell(truth, amount, size, symbols)
            return symbols, bounds
    _walk(truth, symbols, bounds, size, sides=sides, side_count=count)
    if truth.twist == "hidden":
        urn_walk.misread(symbols, size, amount, np.uint64(derive_seed(truth.seed, "hidden")))
    return symbols, bounds


def _walk(truth: Truth, symbols: np.ndarray, bounds: np.ndarray, size: int, **more: Any) -> None:
    alpha = truth.alpha or 0.0
    urn_walk.walk(symbols, bounds, size, truth.k, known=0, alpha=alpha, seed=truth.seed, **more)


def _cycled(values: np.ndarray, length: int) -> np.ndarray:
    return np.tile(values.astype(np.uint8), -(-length // values.size))[:length]


def _dwell(truth: Truth, mean: float, size: int, out: np.ndarray) -> None:
    """Collapse repeats, then hold each symbol for 1 + Poisson(mean − 1) steps.

    An urn can repeat a symbol almost for ever, so such repeats are not drawn at all. The odds among
    an urn's other symbols do not depend on them, and what is left is distributed as if they were.
    """
    edges, seed = _stay_edges(mean), np.uint64(derive_seed(truth.seed, "dwell"))
    needed = int(out.size / mean * (1.05 if truth.k < 2 else 1 + 1.5 / (size - 1))) + 50
    while True:
        drawn = np.empty(needed, np.uint8)
        if truth.k:
            _walk(truth, drawn, np.array([0, needed], np.int64), size, moving=True)
        else:
            _moves_of_one_urn(truth, size, drawn)
        if (filled := urn_walk.hold(drawn, edges, seed, out)) == out.size:
            return
        needed = int(needed * 1.2 * out.size / filled)


def _stay_edges(mean: float) -> np.ndarray:
    extra = np.arange(int(mean + 12 * math.sqrt(mean)) + 12)
    rate = max(mean - 1, 1e-300)
    logs = extra * math.log(rate) - rate - np.log(np.maximum(extra, 1)).cumsum()
    return np.append(np.exp(logs).cumsum(), 2.0)


def _moves_of_one_urn(truth: Truth, size: int, out: np.ndarray) -> None:
    """At k = 0 the urn draws as a die does whose sides have Gamma(α) weights (de Finetti)."""
    from scipy.special import gammaincinv  # slow to import

    alpha = min(max(truth.alpha or 0.0, 1e-9), 1e9)
    first, second, start = 1 - uniforms(derive_seed(truth.seed, "die"), 3 * size).reshape(3, size)
    # In logarithms, as Gamma(α + 1) · U^(1/α): at a small α the weights themselves underflow.
    logs = np.log(gammaincinv(alpha + 1, first * (1 - 2.0**-53))) + np.log(second) / alpha
    others = np.where(np.eye(size, dtype=bool), -np.inf, logs)
    edges = np.exp(others - others.max(axis=1, keepdims=True)).cumsum(axis=1)
    out[0] = np.argmax(logs - np.log(1e-300 - np.log(start)))  # Gumbel's draw by weight
    urn_walk.follow_table(out[1:], edges / edges[:, -1:], int(out[0]), np.uint64(truth.seed))
