"""A known table of P(s | c): what it draws, and exactly what endless data from it would show."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from fcm_core.errors import (
    MAX_SYMBOLS,
    ChoiceNeededError,
    InputError,
    check_order,
    check_whole,
    listed,
)
from fcm_core.kernels import urn_walk
from fcm_core.measures.dependence import ROUNDING
from fcm_core.models import long_run
from fcm_core.models.prediction import Prediction
from fcm_core.sequences.origin import Truth
from fcm_core.sequences.seeds import derive_seed, given_or_new, uniforms
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.symbol_names import column_names, in_alphabet, last_context, spell_contexts
from fcm_core.sequences.values import SequenceLike

if TYPE_CHECKING:
    import pandas as pd

MOST_CONTEXTS = 4_096  # the long run takes their cube in time, and their square in memory
MOST_STEPS = 1_000_000


class Source(ABC):
    """All that follows exactly from a table, whether that was given or fitted."""

    @property
    @abstractmethod
    def _chain(self) -> Chain: ...

    @property
    def long_run(self) -> dict[str, float]:
        """Each symbol's share of an endless sequence. A split chain has none, and says so."""
        chain = self._chain
        return dict(zip(chain.alphabet, _by_last(chain._settled, chain).tolist(), strict=True))

    @property
    def entropy_rate(self) -> float:
        """The bits per symbol that no model can beat: each row's entropy, over the long run."""
        chain = self._chain
        return float(chain._settled @ _surprise(chain._table).sum(axis=1))

    @property
    def notes(self) -> list[str]:
        """Sentences on what is unusual: an absorbing, periodic or split chain, or a doubt."""
        chain = self._chain
        notes = [*chain._doubts, *chain._oddities]
        has_gaps = chain._unseen is not None and chain._unseen.any() and len(chain._classes) == 1
        if has_gaps and (blind := chain._settled[chain._unseen].sum()) >= 0.01:
            notes.append(
                f"{blind:.0%} of the long run is in contexts that nothing was seen to follow. "
                "There the model guesses blindly, so its long run says little about the data."
            )
        return notes

    def simulate(self, length: int, seed: int | None = None) -> Sequence:
        """Draw from the table. It starts in the long run, or in any context if there is none.

        A seed always gives the same sequence, and a longer one starts with the shorter.
        """
        chain, seed = self._chain, given_or_new(seed)
        length = check_whole(length, "The length", 1, MAX_SYMBOLS)
        starts, edges = chain._edges
        first = int(starts.searchsorted(uniforms(derive_seed(seed, "start"), 1)[0], "right"))
        symbols = np.empty(length, np.uint8)  # what follows a context of the long run is in it too
        urn_walk.follow_table(symbols, edges, first, np.uint64(seed))
        truth = Truth(chain._order, None, seed, table=chain)
        return Sequence(symbols, chain.alphabet, np.array([0, length]), truth=truth)

    def pami(self, max_lag: int = 10) -> np.ndarray:
        """The exact pami in bits, for the lags 1 to `max_lag`. It is 0 past k."""
        chain, curve = self._chain, np.zeros(check_order(max_lag, "The largest lag", 1))
        windows, size = (chain._settled[:, None] * chain._table).ravel(), len(chain.alphabet)
        entropies = [
            _surprise(windows.reshape(-1, size**width).sum(axis=0)).sum()
            for width in range(min(chain.k, curve.size) + 2)
        ]
        curve[: chain.k] = -np.diff(entropies, 2)
        return _cleaned(curve)

    def cramer_v(self, max_lag: int = 10) -> np.ndarray:
        """The exact Cramér's ν, for the lags 1 to `max_lag`."""
        shares, excess = self._lagged_pairs(max_lag, "Cramér's ν")
        scaled = excess / np.sqrt(shares) / np.sqrt(shares[:, None])
        return _cleaned(np.sqrt((scaled**2).sum(axis=(1, 2)) / (shares.size - 1)))

    def cohen_kappa(self, max_lag: int = 10) -> np.ndarray:
        """The exact Cohen's κ, for the lags 1 to `max_lag`."""
        shares, excess = self._lagged_pairs(max_lag, "Cohen's κ")
        differ = ~np.eye(shares.size, dtype=bool)  # these keep their digits where one symbol rules
        return _cleaned(-excess[:, differ].sum(axis=1) / np.outer(shares, shares)[differ].sum())

    def _lagged_pairs(self, max_lag: int, name: str) -> tuple[np.ndarray, np.ndarray]:
        """p_i, and p_ij(h) − p_i p_j for each lag, over the symbols that occur."""
        chain, max_lag = self._chain, check_order(max_lag, "The largest lag", 1)
        shares = _by_last(chain._settled, chain)
        if (kept := np.flatnonzero(shares)).size < 2:
            raise InputError(f"{name} is undefined: in the long run, a single symbol repeats.")
        lasts = np.arange(len(chain._table)) % shares.size
        weights, pairs = chain._settled * (lasts == kept[:, None]), []
        for _ in range(max_lag):
            weights = long_run.step(weights, chain._table)
            pairs.append(_by_last(weights, chain)[:, kept])
        return shares[kept], np.array(pairs) - np.outer(shares[kept], shares[kept])

    def _ahead(self, context: np.ndarray, steps: int) -> np.ndarray:
        """The odds of the symbol that many steps after a context of up to k symbols."""
        return _by_last(self._weights_ahead(context, steps), self._chain)

    def _course(self, context: np.ndarray, steps: int) -> np.ndarray:
        """The same for every step up to that, one a row."""
        chain, rows = self._chain, []
        for step in range(1, steps + 1):
            if step == 1 or context.size + step <= chain.k:
                weights = self._weights_ahead(context, step)
            else:
                weights = long_run.step(weights, chain._table)
            rows.append(_by_last(weights, chain))
        return np.array(rows)

    def _weights_ahead(self, context: np.ndarray, steps: int) -> np.ndarray:
        """A short context first grows to k symbols."""
        chain, size = self._chain, len(self._chain.alphabet)
        weights = np.zeros(size**context.size)
        weights[int(context @ size ** np.arange(context.size)[::-1])] = 1
        growing = range(context.size, min(context.size + steps, max(chain.k, 1)))
        for order in growing:
            weights = (weights[:, None] * chain._rows(order)).ravel()
        if steps > len(growing):
            weights = long_run.ahead(weights, chain._table, steps - len(growing))
        return weights


@dataclass(frozen=True, eq=False, repr=False)
class Chain(Source):
    """P(s | c) for every context of k symbols. See `chain`.

    A context shorter than k gets what follows it in the long run.
    """

    k: int
    alphabet: tuple[str, ...]
    _probabilities: np.ndarray  # a row for each context, in the alphabet's order
    _doubts: tuple[str, ...] = ()
    # A fitted model has its own tables for shorter contexts, and rows that no count stands behind.
    _shorter: tuple[np.ndarray, ...] = field(default=(), kw_only=True)
    _unseen: np.ndarray | None = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        return " ".join([f"<Chain of order {self.k} on {listed(self.alphabet)}>", *self._oddities])

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Chain)
            and self.alphabet == other.alphabet
            and np.array_equal(self._probabilities, other._probabilities)
        )

    def __hash__(self) -> int:
        return hash((self.k, self.alphabet))

    def to_frame(self) -> pd.DataFrame:
        """One row for each context: `context`, and `P(s)` for each next symbol s."""
        import pandas as pd

        frame = pd.DataFrame(self._probabilities, columns=column_names(self.alphabet), copy=True)
        frame.insert(0, "context", context_names(self.alphabet, self.k))
        return frame

    def predict(self, context: str | Iterable[Any] = (), steps: int = 1) -> Prediction:
        """The probability of each symbol, `steps` after a context. Of a history, the last k count.

        Give word states as a list, or with spaces or commas between them.
        """
        with self._own_symbols():
            symbols = last_context(context, self.alphabet, self.k)
        return Prediction.of(self._ahead(symbols, check_steps(steps)), self.alphabet, symbols)

    def symbol_costs(self, sequence: SequenceLike) -> np.ndarray:
        """−log2 P of each symbol of a sequence, in bits. Their mean is the score.

        Among a segment's first k symbols, one that the long run rules out costs log2 r.
        """
        with self._own_symbols():
            sequence, size = in_alphabet(sequence, self.alphabet), len(self.alphabet)
        windows = sequence.symbols.astype(np.int32)
        for back in range(1, self.k + 1):
            windows[back:] += sequence.symbols[:-back] * np.int32(size**back)
        with np.errstate(divide="ignore"):
            costs = (0.0 - np.log2(self._probabilities)).ravel()[windows]
        for order in range(self.k):
            at = sequence.bounds[:-1][np.diff(sequence.bounds) > order] + order
            odds = self._rows(order).ravel()[windows[at] % size ** (order + 1)]
            costs[at] = 0.0 - np.log2(np.where(odds > 0, odds, 1 / size))
        return costs

    def score(self, sequence: SequenceLike) -> float:
        """The bits per symbol of a sequence: infinite if it does what the table rules out."""
        return float(self.symbol_costs(sequence).mean())

    @contextmanager
    def _own_symbols(self) -> Iterator[None]:
        """The advice for a fitted model, to declare more symbols, is of no use here."""
        try:
            yield
        except ChoiceNeededError as error:
            raise InputError(
                f"The table does not know {listed(error.choices, 8)}: its symbols are "
                f"{listed(self.alphabet, 30)}."
            ) from None

    @property
    def _chain(self) -> Chain:
        return self

    @cached_property
    def _table(self) -> np.ndarray:
        """The table at order 1 or more, so that a context always holds the latest symbol."""
        return self._probabilities.repeat(1 if self.k else len(self.alphabet), axis=0)

    @cached_property
    def _classes(self) -> list[np.ndarray]:
        return long_run.closed_classes(self._table)

    @property
    def _settled(self) -> np.ndarray:
        """Each context's share of the long run."""
        if len(self._classes) > 1:
            raise InputError(self._oddities[0])
        if "_shares" not in vars(self):  # Python 3.11's cached_property would stall all chains
            vars(self)["_shares"] = long_run.stationary(self._table, self._classes[0])
        return vars(self)["_shares"]

    @cached_property
    def _order(self) -> int:
        """The last lag that makes a difference, in the contexts that a simulation can meet."""
        met, size = np.flatnonzero(self._opening), len(self.alphabet)
        for order in range(self.k):
            _, first, same = np.unique(met % size**order, return_index=True, return_inverse=True)
            if np.allclose(self._table[met], self._table[met[first]][same], rtol=1e-12, atol=0):
                return order
        return self.k

    @property
    def _opening(self) -> np.ndarray:
        """The odds of a sequence's first context."""
        rows = len(self._table)
        return self._settled if len(self._classes) == 1 else np.full(rows, 1 / rows)

    @cached_property
    def _edges(self) -> tuple[np.ndarray, np.ndarray]:
        """Running sums that end at exactly 1, so that no draw falls on a probability of 0."""
        starts, rows = self._opening.cumsum(), self._table.cumsum(axis=1)
        return starts / starts[-1], rows / rows[:, -1:]

    def _rows(self, order: int) -> np.ndarray:
        """The table for contexts of `order` symbols, up to k."""
        if order == self.k:
            return self._probabilities
        if self._shorter:
            return self._shorter[order]
        size = len(self.alphabet)
        weights = self._opening.reshape(-1, size**order, 1)
        weights = np.where(weights.any(axis=0), weights, 1.0)  # outside the long run, all count
        rows = (weights * self._table.reshape(-1, size**order, size)).sum(axis=0)
        return rows / rows.sum(axis=1, keepdims=True)

    @cached_property
    def _oddities(self) -> list[str]:
        size, classes = len(self.alphabet), self._classes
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
        if (period := long_run.period(self._table, classes[0])) > 1:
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
        if all(members.size == 1 for members in self._classes):
            ends = listed((part[0] for part in symbols), 6)
            how = f"between {len(symbols):,} absorbing symbols ({ends})"
        else:
            parts = [listed((names[c] for c in members), 3) for members in self._classes[:4]]
            shown = "; ".join(parts) + "; …" * (len(symbols) > 4)
            how = f"into {len(symbols):,} closed sets of contexts ({shown})"
        return (
            f"The chain is split {how}. It never leaves the one that it gets into, so it has no "
            "single long run."
        )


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


def context_names(alphabet: tuple[str, ...], order: int) -> list[str]:
    return spell_contexts(alphabet, all_contexts(len(alphabet), order))


def _by_last(weights: np.ndarray, chain: Chain) -> np.ndarray:
    """Weights over contexts, summed by their latest symbol."""
    return weights.reshape(*weights.shape[:-1], -1, len(chain.alphabet)).sum(axis=-2)


def _surprise(shares: np.ndarray) -> np.ndarray:
    return 0.0 - shares * np.log2(np.where(shares > 0, shares, 1))


def _cleaned(curve: np.ndarray) -> np.ndarray:
    return np.where(np.abs(curve) < ROUNDING, 0.0, curve)
