"""The one mechanism: the exact cost of every order, with any covariate added to its context."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from fcm_core.kernels import covariate_counts, marginal_likelihood
from fcm_core.kernels.counting import ANY, FOLLOWED
from fcm_core.rivalry.findings import Finding
from fcm_core.sequences.sequence import Sequence, frequencies

_AS_GOOD = 2  # bits, within which the smaller order is taken
_PLENTY = 500  # symbols a cell
_NARROW_STEPS = 1 << 27  # 32 bits hold such a step times a number of phases
_SEARCH_ALPHAS = 2.0 ** np.arange(-8, 5.1, 0.5)


@dataclass(frozen=True, eq=False)
class Costs:
    """The bits of each order from 0, and the α at which a search should work there."""

    bits: np.ndarray
    alphas: np.ndarray

    def order(self, lowest: int = 0) -> int:
        bits = self.bits[lowest:]
        return lowest + int(np.argmax(bits <= bits.min() + _AS_GOOD))

    def finding(self, price: float, found: object = None, phases: int | None = None) -> Finding:
        return Finding(k := self.order(), float(self.bits[k]), price, found, phases)


class Contexts:
    """A sequence's positions, sorted by the `deepest` symbols before each.

    A context that runs off the start of its segment is padded with a start mark, so that every
    model pays for the same symbols. `places` count from 0 in each segment, and `steps` from 0 in
    each series, through its holes. `pause` is called now and then, and stops the work by raising.
    """

    def __init__(
        self, sequence: Sequence, deepest: int, pause: Callable[[], object] = lambda: None
    ) -> None:
        self.symbols, self.bounds = sequence.symbols, sequence.bounds
        self.alphabet, self.size = sequence.alphabet, len(sequence.alphabet)
        self.deepest, self.pause = deepest, pause
        self.longest_segment = sequence.longest_segment
        self.longest_series = sequence.longest_series
        self.series_lengths = np.diff(sequence.series_bounds)
        self.places = np.arange(len(self), dtype=np.uint32)
        self.places -= self.bounds[:-1].astype(np.uint32).repeat(np.diff(self.bounds))
        self.steps = self.places
        if sequence.holes or sequence.series_count < sequence.segment_count:
            is_short = self.longest_series <= _NARROW_STEPS
            self.steps = sequence.steps().astype(np.uint32 if is_short else np.int64, copy=False)
        self._ranked, self._shared = self._sorted()
        self._following = self.symbols[self._ranked]
        self._plain: Costs | None = None

    def __len__(self) -> int:
        return self.symbols.size

    def behind(self, lag: int) -> np.ndarray:
        """The symbol so far back from each position, counted from 1, or 0 for the start mark."""
        earlier = np.zeros(len(self), np.uint16)
        earlier[lag:] = self.symbols[:-lag]
        earlier += 1
        earlier *= self.places >= lag
        return earlier

    @property
    def plain(self) -> Costs:
        """Kept by hand: on Python 3.11, `cached_property` makes all users wait for one."""
        self._plain = self._plain or self.costs(np.zeros(len(self), np.uint8))
        return self._plain

    def costs(self, covariates: np.ndarray, deepest: int | None = None) -> Costs:
        """With each position's covariate, a whole number from 0, in its context."""
        return self._costs(covariates[self._ranked], 0, self.size, deepest)

    def costs_of_leaving(self) -> Costs:
        """Of a sequence that never repeats: which other symbol is next, from order 1 on."""
        firsts = self.bounds.size - 1  # which sort first, having only start marks behind them
        return self._costs(np.zeros(len(self) - firsts, np.uint8), firsts, self.size - 1, None)

    def pair_counts(self) -> np.ndarray:
        """How often each symbol follows the start mark, in row 0, and each symbol."""
        pairs = (self.behind(1) * np.uint32(self.size) + self.symbols)[self._ranked]
        return frequencies(pairs, (self.size + 1) * self.size).reshape(-1, self.size)

    def away_from_holes(self, reach: int) -> Contexts | None:
        """The same, but its costs leave out the first `reach` symbols after each hole.

        None if that leaves nothing.
        """
        is_kept = (self.places >= reach) | (self.steps[self.bounds[:-1]] == 0).repeat(
            np.diff(self.bounds)
        )
        if not (kept := np.flatnonzero(is_kept[self._ranked])).size:
            return None
        part = copy.copy(self)
        part._ranked, part._following, part._plain = self._ranked[kept], self._following[kept], None
        part._shared = np.minimum.reduceat(
            self._shared[: kept[-1] + 1], np.append(0, kept[:-1] + 1)
        )
        return part

    def part(self, symbols: np.ndarray, bounds: np.ndarray) -> Contexts:
        """Of other symbols from the same alphabet, with a series for each segment."""
        return Contexts(Sequence(symbols, self.alphabet, bounds), self.deepest, self.pause)

    def cells(self, order: int) -> tuple[np.ndarray, np.ndarray]:
        """A number for each position's (context, symbol), and for each of those its context's."""
        self.pause()
        cells, contexts = np.empty(len(self), np.uint32), np.empty(len(self), np.uint32)
        count = covariate_counts.number_cells(
            self._ranked, self._following, self._shared, order, cells, contexts
        )
        return cells, contexts[:count].copy()

    def likely_orders(self, *others: int) -> list[int]:
        """Where to search. A cause mostly deepens the best order, but it can hide a low one too.

        With a few symbols and plenty of data, order 2 sees all that order 1 would.
        """
        low = (0, 2) if self.size**3 * _PLENTY <= len(self) else (0, 1, 2)
        return sorted({min(k, self.deepest) for k in (*low, self.plain.order(), *others)})

    def _costs(self, covariates: np.ndarray, skipped: int, size: int, deepest: int | None) -> Costs:
        covariates, shared = covariates.astype(np.uint32), self._shared[skipped:]
        kinds = (int(covariates.max(initial=0)) + 1) * self.size
        if kinds <= 2 * len(self) + (1 << 16):
            cells = covariates * np.uint32(self.size) + self._following[skipped:]
        else:
            pairs = covariates * np.int64(self.size) + self._following[skipped:]
            cells = np.unique(pairs, return_inverse=True)[1].astype(np.uint32)
            kinds = max(len(self), kinds // self.size)
        counts, results = np.zeros((2, kinds), np.uint32), []
        for order in range(1 + (self.deepest if deepest is None else min(deepest, self.deepest))):
            self.pause()
            # Distinct counts sum to at most T, so this leaves room, as in `counting.tally`.
            tallies = np.zeros((2, 2, 2 * math.isqrt(len(self)) + 4))
            covariate_counts.tally(cells, covariates, shared, order, counts, tallies)
            results.append(_weigh(tallies, size))
        return Costs(*np.array(results).T)

    def _sorted(self) -> tuple[np.ndarray, np.ndarray]:
        """By as many symbols at a time as fit in the 16 bits that numpy sorts fastest."""
        bits, words = self.size.bit_length(), []
        for first in range(1, self.deepest + 1, 16 // bits):
            lags = range(first, min(first + 16 // bits, self.deepest + 1))
            word = np.zeros(len(self), np.uint16)
            for lag in lags:
                word = word << bits | self.behind(lag)
            words.append((word, len(lags)))
        ranked = np.arange(len(self), dtype=np.uint32)
        for word, _ in reversed(words):
            self.pause()
            ranked = ranked[np.argsort(word[ranked], stable=True)]
        shared, alike = np.zeros(len(self), np.int8), np.ones(len(self) - 1, bool)
        for word, fields in words:
            in_order = word[ranked]
            differing = in_order[1:] ^ in_order[:-1]
            for field in reversed(range(fields)):
                alike &= differing < 1 << field * bits
                shared[1:] += alike
        shared[0] = -1
        return ranked, shared


def table_cost(table: np.ndarray) -> float:
    """The bits of a table of counts, with a row for each context."""
    tallies = np.zeros((2, 2, table.size + 1))
    for role, counts in enumerate((table, table.sum(axis=1))):
        sizes, repeats = np.unique(counts[counts > 0], return_counts=True)
        tallies[role, :, : sizes.size] = sizes, repeats
    return _weigh(tallies, table.shape[1])[0]


def cheapest(findings: Iterable[Finding]) -> Finding:
    return min(findings, key=lambda finding: finding.bits)


def whole_number_price(number: int) -> float:
    """The bits that name a number from 2 on: the chances 1 / (n (n − 1)) sum to 1."""
    return math.log2(number * (number - 1))


def log_rising(priors: np.ndarray, most: int) -> np.ndarray:
    """ln a (a + 1) … (a + n − 1), with a row for each n up to `most` and a column for each a."""
    table = np.zeros((most + 1, priors.size))
    np.cumsum(np.log(np.arange(most)[:, None] + priors), axis=0, out=table[1:])
    return table


def _weigh(tallies: np.ndarray, size: int) -> tuple[float, float]:
    """−log2 of exp ℓ(α), integrated over α with the prior 1/(1 + α)²; and about the best α."""
    width = int(np.count_nonzero(tallies[:, 0], axis=1).max()) + 1
    as_order_0 = np.zeros((2, 4, 2, width))
    as_order_0[1, ANY], as_order_0[0, FOLLOWED] = tallies[..., :width]
    blind = float(tallies[0, 0] @ tallies[0, 1]) * math.log2(size)
    gains = marginal_likelihood.gains(as_order_0, 0, size, _SEARCH_ALPHAS)
    bits = blind - marginal_likelihood.log_evidence(as_order_0, 0, size) / math.log(2)
    return bits, float(_SEARCH_ALPHAS[gains.argmax()])
