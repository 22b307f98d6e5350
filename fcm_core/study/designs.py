"""What each study draws and measures. A row depends only on the design and the row's number."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from fcm_core.errors import (
    MAX_ALPHABET,
    MAX_SYMBOLS,
    InputError,
    check_alpha,
    check_order,
    check_seed,
    check_whole,
    is_several,
)
from fcm_core.measures.counts import count
from fcm_core.measures.dependence import MEASURES, measures
from fcm_core.measures.replication import EXCESS_COST
from fcm_core.measures.significance import last_beyond, pami_limits
from fcm_core.selection.likelihood import bitrates
from fcm_core.selection.methods import Selector
from fcm_core.sequences.seeds import derive_seed
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.simulation import simulate
from fcm_core.study import rules

STUDY_METHODS = ("two_step", "cutoff", "grid", "bic", "aic", "evidence", "optimum", "ceiling")
TAKEN_NAMES = (*STUDY_METHODS, "alpha_given")  # each has a column NAME_k
ROW_OVERHEAD = 10_000  # a row costs about as much as this many symbols, whatever its length
PAPER_LAGS = 10
_MOST_ALPHAS = 10_001

Row = tuple[int | float | str, ...]


@dataclass(frozen=True, kw_only=True)
class Design(ABC):
    kind: ClassVar[str]

    rules: Any = ()

    @property
    @abstractmethod
    def row_count(self) -> int: ...

    @property
    @abstractmethod
    def mean_length(self) -> int: ...

    @property
    @abstractmethod
    def columns(self) -> list[str]: ...

    @abstractmethod
    def row(self, index: int) -> Row: ...

    @property
    def row_work(self) -> int:
        """What a row costs, in symbols."""
        return self.mean_length + ROW_OVERHEAD

    @property
    def rule_names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.rules)

    def rows(self, indexes: range) -> list[Row]:
        return [self.row(index) for index in indexes]

    def tasks(self, done: int, symbols: int) -> Iterator[range]:
        """The rows after the first `done`, in parts of about this many symbols' work."""
        step = max(1, symbols // self.row_work)
        for first in range(done, self.row_count, step):
            yield range(first, min(first + step, self.row_count))

    def settings(self) -> dict[str, Any]:
        """All that a table on disk says of its design. Of a rule, that is only its name.

        The cutoff and the rules are left out where there are none, as older versions have it.
        """
        given = {f.name: getattr(self, f.name) for f in fields(self)} | {"rules": self.rule_names}
        used = {name: one for name, one in given.items() if one or name not in ("cutoff", "rules")}
        return {"study": self.kind} | used

    def _keep(self, name: str, check: Callable[..., Any], *limits: Any) -> None:
        """A field becomes what its check returns: seed=1.0 must be the same design as seed=1."""
        self._set(name, check(getattr(self, name), *limits))

    def _set(self, name: str, value: Any) -> None:
        object.__setattr__(self, name, value)


@dataclass(frozen=True, kw_only=True)
class OverRanges(Design):
    """The paper's designs, which take k and α from ranges."""

    lowest_order: ClassVar[int]

    k_min: int = 1
    k_max: int = 10
    alpha_min: float = 0.0
    alpha_max: float = 1.0
    alpha_step: float = 0.005
    alphabet_size: int = 4
    seed: int = 1

    def __post_init__(self) -> None:
        self._keep("k_min", check_order, "The smallest k", self.lowest_order)
        self._keep("k_max", check_order, "The largest k", self.k_min)
        self._keep("alphabet_size", check_whole, "The alphabet size", 2, MAX_ALPHABET)
        self._keep("seed", check_seed)
        for name in ("alpha_min", "alpha_max", "alpha_step"):
            self._keep(name, check_alpha)
        if not self.alpha_min <= self.alpha_max < math.inf:
            raise InputError("The range of α must be finite, with its smaller end first.")
        span = self.alpha_max - self.alpha_min
        if not 0 < self.alpha_step < math.inf or span / self.alpha_step >= _MOST_ALPHAS:
            raise InputError(
                f"The step of α must be above 0 and give at most {_MOST_ALPHAS:,} values."
            )

    @cached_property
    def alphas(self) -> np.ndarray:
        steps = math.floor((self.alpha_max - self.alpha_min) / self.alpha_step + 1e-9)
        values = self.alpha_min + np.arange(steps + 1) * self.alpha_step
        return np.array([float(f"{value:.12g}") for value in values])

    @property
    def orders(self) -> range:
        return range(self.k_min, self.k_max + 1)


@dataclass(frozen=True, kw_only=True)
class Recovery(OverRanges):
    """The second experiment: draw (k, α) at random, and see which method finds them again."""

    kind = "recovery"
    lowest_order = 1

    lengths: tuple[int, ...] = (1_000, 10_000, 100_000)
    sequences: int = 1_000
    cutoff: bool = False  # a method on request, since it takes five times as long as all the rest

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep("cutoff", bool)
        self._keep("rules", rules.checked_rules, TAKEN_NAMES)
        self._keep("sequences", check_whole, "The number of sequences", 1, 10_000_000)
        self._keep("lengths", _check_lengths, self.k_max + 1)

    @property
    def row_count(self) -> int:
        return self.sequences * len(self.lengths)

    @property
    def mean_length(self) -> int:
        return sum(self.lengths) // len(self.lengths)

    @property
    def row_work(self) -> int:
        return super().row_work * (EXCESS_COST if self.cutoff else 1)

    @property
    def methods(self) -> tuple[str, ...]:
        return tuple(name for name in STUDY_METHODS if self.cutoff or name != "cutoff")

    @property
    def columns(self) -> list[str]:
        known = ["row", "length", "seed", "k", "alpha", "bps", "alpha_given_k", "confidence"]
        return known + choice_columns((*self.methods, *self.rule_names))

    def row(self, index: int) -> Row:
        # Lengths take turns, so that a part of a run already covers them all.
        number, turn = divmod(index, len(self.lengths))
        length = self.lengths[turn]
        order = self.orders[derive_seed(self.seed, "k", number) % len(self.orders)]
        alpha = float(self.alphas[derive_seed(self.seed, "alpha", number) % self.alphas.size])
        seed = derive_seed(self.seed, number, length)
        sequence = simulate(order, alpha, length, self.alphabet_size, seed)
        counts = count(sequence, self.k_max)
        selector = Selector(counts, min_order=1)
        bps = float(bitrates(counts, order, np.array([alpha]))[0])
        confidence = float(selector.posterior().max())
        row = [index, length, seed, order, alpha, bps, selector.at(order).alpha, confidence]
        for name in self.methods:
            if name == "ceiling":
                choice = selector.bayes(self.k_min, self.alphas)
            elif name == "cutoff":
                choice = selector.at(max(cutoff_of(sequence, selector), 1))
            else:
                choice = getattr(selector, name)()
            row += [choice.k, choice.alpha, choice.bps]
        for choice in rules.choices(self.rules, sequence, seed, selector):
            row += [choice.k, choice.alpha, choice.bps]
        return cells(row)


@dataclass(frozen=True, kw_only=True)
class Features(OverRanges):
    """The first experiment: pami, ν and κ over replicates of every (k, α)."""

    kind = "features"
    lowest_order = 0

    length: int = 100_000
    replicates: int = 100
    max_lag: Any = None  # by default, far enough for a peak at the largest k

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.max_lag is None:
            self._keep("length", check_whole, "The length", PAPER_LAGS + 1, MAX_SYMBOLS)
            self._set("max_lag", max(PAPER_LAGS, min(self.k_max, self.length - 1)))
        self._keep("max_lag", check_order, "The largest lag", 1)
        self._keep("length", check_whole, "The length", self.max_lag + 1, MAX_SYMBOLS)
        self._keep("replicates", check_whole, "The number of replicates", 1, 1_000_000)

    @property
    def row_count(self) -> int:
        return len(self.orders) * self.alphas.size * self.replicates

    @property
    def mean_length(self) -> int:
        return self.length

    @property
    def columns(self) -> list[str]:
        curves = [column for name in MEASURES for column in self.curve_columns(name)]
        return ["row", "replicate", "seed", "k", "alpha", *curves]

    def curve_columns(self, measure: str) -> list[str]:
        return [f"{measure}_{lag}" for lag in range(1, self.max_lag + 1)]

    def row(self, index: int) -> Row:
        replicate, setting = divmod(index, len(self.orders) * self.alphas.size)
        which_alpha, which_order = divmod(setting, len(self.orders))
        order, alpha = self.orders[which_order], float(self.alphas[which_alpha])
        seed = derive_seed(self.seed, order, repr(alpha), replicate)
        sequence = simulate(order, alpha, self.length, self.alphabet_size, seed)
        values = measures(sequence, self.max_lag).ravel().tolist()
        return (index, replicate, seed, order, alpha, *values)


def cutoff_of(sequence: Sequence, selector: Selector) -> int:
    return last_beyond(selector.pami, pami_limits(sequence, selector.counts.max_order)[1])


def choice_columns(methods: Iterable[str]) -> list[str]:
    return [f"{name}_{part}" for name in methods for part in ("k", "alpha", "bps")]


def cells(values: Iterable[Any]) -> Row:
    return tuple([math.nan if value is None else value for value in values])


def shared_fields(
    orders: tuple[int, ...], alphas: tuple[float, ...], step: float, size: int, seed: int
) -> dict[str, Any]:
    """The fields that the paper's designs share, from the ranges of k and α as pairs."""
    return {
        **_ends("k", orders),
        **_ends("alpha", alphas),
        "alpha_step": step,
        "alphabet_size": size,
        "seed": seed,
    }


def _ends(name: str, pair: Any) -> dict[str, Any]:
    try:
        low, high = pair
    except (TypeError, ValueError):
        raise InputError(f"{name}_range must be its two ends, not {pair!r}.") from None
    return {f"{name}_min": low, f"{name}_max": high}


def _check_lengths(given: Any, shortest: int) -> tuple[int, ...]:
    several = given if is_several(given) else [given]
    lengths = {check_whole(length, "Each length", shortest, MAX_SYMBOLS) for length in several}
    if not lengths:
        raise InputError("A study needs at least one length.")
    return tuple(sorted(lengths))
