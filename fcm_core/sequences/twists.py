"""Twists: causes that look like memory, added to a simulation of order k.

Four of them give each position a covariate, and each of its values urns of its own. The other two
work on what the urns drew. Each twist is described once, in `TWISTS` at the end.
"""

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from fcm_core.errors import InputError, check_whole
from fcm_core.kernels import urn_walk
from fcm_core.sequences.origin import Truth
from fcm_core.sequences.seeds import derive_seed, uniforms

SERIES_LENGTH = 100
MOST_PHASES = 16
_LONG = (14, 16, 20, 24, 30, 40, 50, 70, 100)

Drawn = tuple[np.ndarray, np.ndarray]  # symbols, and the bounds of their segments


@dataclass(frozen=True)
class Twist:
    """One twist.

    Attributes
    ----------
    what_if : str
        The end of "What if…".
    describe : callable
        The same with an amount.
    draw : callable
        Draws a sequence from its truth, its length and its alphabet's size.
    rival : str
        The name of the rival that knows of this cause.
    meaning, default, low, high
        What the amount is, and its range. It is a whole number if the default is.
    label, help, stops
        Of the amount's slider.
    is_share : bool
        Whether the amount is shown as a percentage.
    beyond_order : int, optional
        How far the amount must exceed k.
    """

    what_if: str
    describe: Callable[[float], str]
    draw: Callable[[Truth, int, int], Drawn]
    rival: str
    meaning: str
    default: float
    low: int
    high: int
    label: str
    help: str
    stops: tuple[float, ...]
    is_share: bool = False
    beyond_order: int | None = None

    @property
    def is_whole(self) -> bool:
        return isinstance(self.default, int)

    def fits(self, amount: float) -> bool:
        """Whether an amount is in the range, at some order."""
        return self.low <= amount <= self.high and not (self.is_whole and amount != int(amount))

    def lowest(self, order: int) -> int:
        return self.low if self.beyond_order is None else order + self.beyond_order


def checked_amount(twist: Any, amount: Any, order: int) -> float | None:
    """The amount given, or the twist's default; None without a twist."""
    if twist is None and amount is None:
        return None
    if not isinstance(twist, str) or twist not in TWISTS:
        names = ", ".join(TWISTS)
        if twist is None:
            raise InputError(f"An amount needs a twist, one of {names}.")
        raise InputError(f"The twist must be one of {names}, not {twist!r}.")
    kind = TWISTS[twist]
    meaning, low, high = kind.meaning, kind.lowest(order), kind.high
    if kind.beyond_order is not None:
        meaning = f"At k = {order}, {meaning.lower()}"
    if amount is None:
        return max(kind.default, low)
    if kind.is_whole:
        return check_whole(amount, meaning, low, high)
    if isinstance(amount, numbers.Real) and not isinstance(amount, bool):
        number: Any = amount
        if low <= number <= high:
            return float(number)
    raise InputError(f"{meaning} must be a number from {low} to {high:,}, not {amount!r}.")


def change_points(count: int, length: int) -> list[int]:
    """Where each piece after the first begins, from 0."""
    return [length * piece // (count + 1) for piece in range(1, count + 1)]


def draw(truth: Truth, length: int, size: int) -> Drawn:
    """A simulation's symbols and segment bounds, with its twist if it has one."""
    return (TWISTS[truth.twist].draw if truth.twist else _urns)(truth, length, size)


def _urns(truth: Truth, length: int, size: int, **covariates: Any) -> Drawn:
    symbols, bounds = np.empty(length, np.uint8), np.array([0, length], np.int64)
    _walk(truth, symbols, bounds, size, **covariates)
    return symbols, bounds


def _changes(truth: Truth, length: int, size: int) -> Drawn:
    count, pieces = int(truth.amount or 0), np.empty(length, np.uint8)
    for piece, ends in enumerate(pairwise([0, *change_points(count, length), length])):
        pieces[slice(*ends)] = piece
    return _urns(truth, length, size, covariates=pieces, levels=count + 1)


def _period(truth: Truth, length: int, size: int) -> Drawn:
    count = min(period := int(truth.amount or 0), MOST_PHASES)
    phases = _cycled(np.arange(min(period, length)) * count // period, length)
    return _urns(truth, length, size, covariates=phases, levels=count)


def _lag(truth: Truth, length: int, size: int) -> Drawn:
    """The covariates are the symbols themselves, after a uniform past."""
    back = min(int(truth.amount or 0), length)
    both, bounds = np.empty(back + length, np.uint8), np.array([0, length], np.int64)
    both[:back] = uniforms(derive_seed(truth.seed, "lag"), back) * size
    _walk(truth, both[back:], bounds, size, covariates=both[:length], levels=size)
    return both[back:], bounds


def _groups(truth: Truth, length: int, size: int) -> Drawn:
    count, symbols = int(truth.amount or 0), np.empty(length, np.uint8)
    bounds = np.append(np.arange(0, length, SERIES_LENGTH), length)
    groups = _cycled(np.arange(count).repeat(SERIES_LENGTH), length)
    _walk(truth, symbols, bounds, size, covariates=groups, levels=count)
    return symbols, bounds


def _misread(truth: Truth, length: int, size: int) -> Drawn:
    symbols, bounds = _urns(truth, length, size)
    urn_walk.misread(symbols, size, truth.amount, np.uint64(derive_seed(truth.seed, "hidden")))
    return symbols, bounds


def _walk(truth: Truth, symbols: np.ndarray, bounds: np.ndarray, size: int, **more: Any) -> None:
    alpha = truth.alpha or 0.0
    urn_walk.walk(symbols, bounds, size, truth.k, known=0, alpha=alpha, seed=truth.seed, **more)


def _cycled(values: np.ndarray, length: int) -> np.ndarray:
    return np.tile(values.astype(np.uint8), -(-length // values.size))[:length]


def _dwell(truth: Truth, length: int, size: int) -> Drawn:
    """Collapse repeats, then hold each symbol for 1 + Poisson(mean − 1) steps.

    An urn can repeat a symbol almost for ever, so such repeats are not drawn at all. The odds among
    an urn's other symbols do not depend on them, and what is left is distributed as if they were.
    """
    mean, out = truth.amount or 1.0, np.empty(length, np.uint8)
    edges, seed = _stay_edges(mean), np.uint64(derive_seed(truth.seed, "dwell"))
    needed = int(out.size / mean * (1.05 if truth.k < 2 else 1 + 1.5 / (size - 1))) + 50
    while True:
        drawn = np.empty(needed, np.uint8)
        if truth.k:
            _walk(truth, drawn, np.array([0, needed], np.int64), size, moving=True)
        else:
            _moves_of_one_urn(truth, size, drawn)
        if (filled := urn_walk.hold(drawn, edges, seed, out)) == out.size:
            return out, np.array([0, length], np.int64)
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


TWISTS = {
    "changes": Twist(
        what_if="the source changes",
        describe=lambda count: f"the source changes {'once' if count == 1 else f'{count:,} times'}",
        draw=_changes,
        rival="changes",
        meaning="The number of changes",
        default=3,
        low=1,
        high=255,
        label="Changes",
        help="How often the source forgets all its habits and starts afresh, evenly spaced.",
        stops=(*range(1, 11), 12, 15, 20),
    ),
    "period": Twist(
        what_if="it has seasons",
        describe=lambda period: f"it has seasons that repeat every {period:,} symbols",
        draw=_period,
        rival="period",
        meaning="The period",
        default=7,
        low=2,
        high=1_000_000,
        label="Period",
        help="After this many symbols the seasons repeat. Each season has habits of its own.",
        stops=(*range(2, 13), *_LONG, 200, 365),
    ),
    "lag": Twist(
        what_if="a far symbol matters",
        describe=lambda lag: f"the symbol {lag:,} back matters too",
        draw=_lag,
        rival="lag",
        meaning="The lag",
        default=8,
        low=2,
        high=1_000_000,
        label="Far lag",
        help="The symbol this far back joins the context. It is at least k + 2.",
        stops=(*range(2, 14), *_LONG, 150, 200, 256),
        beyond_order=2,  # a nearer one would only be a deeper order
    ),
    "groups": Twist(
        what_if="series come in groups",
        describe=lambda count: f"its series come in {count:,} groups",
        draw=_groups,
        rival="groups",
        meaning="The number of groups",
        default=4,
        low=2,
        high=256,
        label="Groups",
        help="The sequence is many series of 100 symbols, and each group has habits of its own.",
        stops=tuple(range(2, 13)),
    ),
    "dwell": Twist(
        what_if="each symbol lingers",
        describe=lambda mean: (
            f"each symbol lingers for {mean:g} {'step' if mean == 1 else 'steps'} on average"
        ),
        draw=_dwell,
        rival="dwell",
        meaning="The mean stay",
        default=4.0,
        low=1,
        high=1_000,
        label="Mean stay",
        help="Each symbol is held for about this many steps, as a state is in a video's frames.",
        stops=(1, 1.5, 2, 2.5, *range(3, 11), 12, 15, 20, 30, 50),
    ),
    "hidden": Twist(
        what_if="some symbols are misread",
        describe=lambda share: f"{100 * share:.3g}% of the symbols are misread",
        draw=_misread,
        rival="misread",
        meaning="The share of symbols misread",
        default=0.2,
        low=0,
        high=1,
        label="Share misread",
        help="This share of the symbols is replaced by blind draws, which may hit the same symbol.",
        stops=tuple(step / 50 for step in range(51)),
        is_share=True,
    ),
}
