"""A whole table of P(s | c) as a Markov chain on contexts, and all that follows from it exactly."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fcm_core.errors import InputError, check_whole, listed
from fcm_core.measures.dependence import ROUNDING
from fcm_core.models import long_run, steps_ahead
from fcm_core.sequences.symbol_names import spell_contexts

MOST_CONTEXTS = 4_096  # the long run takes their cube in time, and their square in memory
MOST_STEPS = 1_000_000
_NOTED_BLINDNESS = 0.01  # of the long run


@dataclass(frozen=True, eq=False)
class MarkovProcess:
    """`probabilities` has a row for each context of k symbols, in the alphabet's order.

    A fitted model also has tables of its own for `shorter` contexts, and marks as `unseen` the rows
    that no count stands behind. Otherwise a shorter context gets what follows it in the long run.
    """

    k: int
    alphabet: tuple[str, ...]
    probabilities: np.ndarray
    shorter: tuple[np.ndarray, ...] = ()
    unseen: np.ndarray | None = None

    @cached_property
    def table(self) -> np.ndarray:
        """The table at order 1 or more, so that a context always holds the latest symbol."""
        return self.probabilities.repeat(1 if self.k else len(self.alphabet), axis=0)

    @cached_property
    def classes(self) -> list[np.ndarray]:
        return long_run.closed_classes(self.table)

    @property
    def stationary(self) -> np.ndarray:
        """Each context's share of the long run."""
        if len(self.classes) > 1:
            raise InputError(self.oddities[0])
        if "_solved" not in vars(self):  # Python 3.11's cached_property would stall all chains
            vars(self)["_solved"] = long_run.stationary(self.table, self.classes[0])
        return vars(self)["_solved"]

    @property
    def shares(self) -> np.ndarray:
        """Each symbol's share of the long run."""
        return self._by_last(self.stationary)

    @property
    def entropy_rate(self) -> float:
        return float(self.stationary @ _surprise(self.table).sum(axis=1))

    @property
    def opening(self) -> np.ndarray:
        """The odds of a sequence's first context."""
        rows = len(self.table)
        return self.stationary if len(self.classes) == 1 else np.full(rows, 1 / rows)

    @cached_property
    def true_order(self) -> int:
        """The last lag that makes a difference, in the contexts that a simulation can meet."""
        met, size = np.flatnonzero(self.opening), len(self.alphabet)
        for order in range(self.k):
            _, first, same = np.unique(met % size**order, return_index=True, return_inverse=True)
            if np.allclose(self.table[met], self.table[met[first]][same], rtol=1e-12, atol=0):
                return order
        return self.k

    def rows(self, order: int) -> np.ndarray:
        """The table for contexts of `order` symbols, up to k."""
        if order == self.k:
            return self.probabilities
        if self.shorter:
            return self.shorter[order]
        size = len(self.alphabet)
        weights = self.opening.reshape(-1, size**order, 1)
        weights = np.where(weights.any(axis=0), weights, 1.0)  # outside the long run, all count
        rows = (weights * self.table.reshape(-1, size**order, size)).sum(axis=0)
        return rows / rows.sum(axis=1, keepdims=True)

    def ahead(self, context: np.ndarray, steps: int) -> np.ndarray:
        """The odds of the symbol that many steps after a context of up to k symbols."""
        return self._by_last(self._weights_ahead(context, steps))

    def course(self, context: np.ndarray, steps: int) -> np.ndarray:
        """The same for every step up to that, one a row."""
        rows = []
        for step in range(1, steps + 1):
            if step == 1 or context.size + step <= self.k:
                weights = self._weights_ahead(context, step)
            else:
                weights = steps_ahead.step(weights, self.table)
            rows.append(self._by_last(weights))
        return np.array(rows)

    def reach(self, symbol: int, context: np.ndarray) -> tuple[float, float]:
        """The chance that a symbol ever comes after a context, and the mean steps if it does."""
        weights, growing = self._certain(context), range(context.size, max(self.k, 1))
        hits = np.zeros(len(growing))
        for step, order in enumerate(growing):
            grown = weights[:, None] * self.rows(order)
            hits[step], grown[:, symbol] = grown[:, symbol].sum(), 0
            weights = grown.ravel()
        later, wait, never = long_run.first_passage(weights, self.table, symbol)
        if not (chance := float(hits.sum()) + later):
            return 0.0, math.inf
        steps = hits @ np.arange(1, hits.size + 1) + later * (hits.size + wait)
        return chance / (chance + never), float(steps / chance)

    def pami(self, max_lag: int) -> np.ndarray:
        curve, size = np.zeros(max_lag), len(self.alphabet)
        windows = (self.stationary[:, None] * self.table).ravel()
        entropies = [
            _surprise(windows.reshape(-1, size**width).sum(axis=0)).sum()
            for width in range(min(self.k, max_lag) + 2)
        ]
        curve[: self.k] = -np.diff(entropies, 2)
        return _cleaned(curve)

    def cramer_v(self, max_lag: int) -> np.ndarray:
        shares, excess = self._lagged_pairs(max_lag, "Cramér's ν")
        scaled = excess / np.sqrt(shares) / np.sqrt(shares[:, None])
        return _cleaned(np.sqrt((scaled**2).sum(axis=(1, 2)) / (shares.size - 1)))

    def cohen_kappa(self, max_lag: int) -> np.ndarray:
        shares, excess = self._lagged_pairs(max_lag, "Cohen's κ")
        differ = ~np.eye(shares.size, dtype=bool)  # these keep their digits where one symbol rules
        return _cleaned(-excess[:, differ].sum(axis=1) / np.outer(shares, shares)[differ].sum())

    @property
    def notes(self) -> list[str]:
        has_gaps = self.unseen is not None and self.unseen.any() and len(self.classes) == 1
        if not has_gaps or (blind := self.stationary[self.unseen].sum()) < _NOTED_BLINDNESS:
            return [*self.oddities]
        return [
            *self.oddities,
            f"{blind:.0%} of the long run is in contexts that nothing was seen to follow. "
            "There the model guesses blindly, so its long run says little about the data.",
        ]

    @cached_property
    def oddities(self) -> list[str]:
        """Sentences on a chain that is absorbing, periodic or split."""
        size, classes = len(self.alphabet), self.classes
        symbols = [[self.alphabet[s] for s in np.unique(members % size)] for members in classes]
        if len(classes) > 1:
            return [self._split(symbols)]
        if classes[0].size == 1:
            after = f" has come {self.k} times in a row" if self.k > 1 else " comes"
            return [
                f"The chain is absorbing: once {listed(symbols[0])}{after}, nothing else ever "
                "does, so that is all of the long run."
            ]
        found = []
        if (period := long_run.period(self.table, classes[0])) > 1:
            found.append(
                f"The chain is periodic: it comes back to a context only after a multiple of "
                f"{period:,} steps. Its long run is a share of the time, and a prediction far "
                "ahead may never settle."
            )
        if gone := [name for name in self.alphabet if name not in symbols[0]]:
            found.append(f"In the long run, the chain never comes to {listed(gone, 6)}.")
        return found

    def _split(self, symbols: list[list[str]]) -> str:
        names = context_names(self.alphabet, max(self.k, 1))
        if all(members.size == 1 for members in self.classes):
            ends = listed((part[0] for part in symbols), 6)
            how = f"between {len(symbols):,} absorbing symbols ({ends})"
        else:
            parts = [listed((names[c] for c in members), 3) for members in self.classes[:4]]
            shown = "; ".join(parts) + ("; …" if len(symbols) > 4 else "")
            how = f"into {len(symbols):,} closed sets of contexts ({shown})"
        return (
            f"The chain is split {how}. It never leaves the one that it gets into, so it has no "
            "single long run."
        )

    def _lagged_pairs(self, max_lag: int, name: str) -> tuple[np.ndarray, np.ndarray]:
        """p_i, and p_ij(h) − p_i p_j for each lag, over the symbols that occur."""
        shares = self.shares
        if (kept := np.flatnonzero(shares)).size < 2:
            raise InputError(f"{name} is undefined: in the long run, a single symbol repeats.")
        lasts = np.arange(len(self.table)) % shares.size
        weights, pairs = self.stationary * (lasts == kept[:, None]), []
        for _ in range(max_lag):
            weights = steps_ahead.step(weights, self.table)
            pairs.append(self._by_last(weights)[:, kept])
        return shares[kept], np.array(pairs) - np.outer(shares[kept], shares[kept])

    def _certain(self, context: np.ndarray) -> np.ndarray:
        """Weights over the contexts of this one's length."""
        weights = np.zeros(len(self.alphabet) ** context.size)
        weights[context_numbers(context, len(self.alphabet))] = 1
        return weights

    def _weights_ahead(self, context: np.ndarray, steps: int) -> np.ndarray:
        """A short context first grows to k symbols."""
        weights = self._certain(context)
        growing = range(context.size, min(context.size + steps, max(self.k, 1)))
        for order in growing:
            weights = (weights[:, None] * self.rows(order)).ravel()
        if steps > len(growing):
            weights = steps_ahead.ahead(weights, self.table, steps - len(growing))
        return weights

    def _by_last(self, weights: np.ndarray) -> np.ndarray:
        """Weights over contexts, summed by their latest symbol."""
        return weights.reshape(*weights.shape[:-1], -1, len(self.alphabet)).sum(axis=-2)


def check_steps(steps: Any) -> int:
    return check_whole(steps, "The number of steps", 1, MOST_STEPS)


def check_contexts(size: int, order: int) -> int:
    """The number of contexts, if that is few enough."""
    if size**order > MOST_CONTEXTS:
        raise InputError(
            f"With {size} symbols, k = {order} has {size**order:,} contexts. A table, its long run "
            f"and steps ahead are worked out for up to {MOST_CONTEXTS:,}."
        )
    return size**order


def all_contexts(size: int, order: int) -> np.ndarray:
    """Every context, one a row of symbols, in a table's order."""
    places = size ** np.arange(order)[::-1]
    return (np.arange(size**order)[:, None] // places % size).astype(np.uint8)


def context_numbers(contexts: np.ndarray, size: int) -> np.ndarray:
    """The row of each context in a table."""
    return contexts @ size ** np.arange(contexts.shape[-1])[::-1]


def context_names(alphabet: tuple[str, ...], order: int) -> list[str]:
    return spell_contexts(alphabet, all_contexts(len(alphabet), order))


def _surprise(shares: np.ndarray) -> np.ndarray:
    return 0.0 - shares * np.log2(np.where(shares > 0, shares, 1))


def _cleaned(curve: np.ndarray) -> np.ndarray:
    return np.where(np.abs(curve) < ROUNDING, 0.0, curve)
