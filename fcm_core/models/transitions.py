"""The transition table: each context seen, what followed it, and how sure that is."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fcm_core.kernels import window_table
from fcm_core.models.prediction import lidstone, probabilities

_CELLS_AT_ONCE = 1 << 17


@dataclass(frozen=True, eq=False)
class Transitions:
    """One row for each context seen, in the alphabet's order. Only counts above 0 are kept.

    Row i has the symbols `contexts[i]`, which were followed `totals[i]` times. Its cells are those
    from `starts[i]` up to `starts[i + 1]` of `followers` and of `seen`.
    """

    size: int
    contexts: np.ndarray
    totals: np.ndarray
    starts: np.ndarray
    followers: np.ndarray
    seen: np.ndarray

    def __len__(self) -> int:
        return self.totals.size

    def counts(self, rows: np.ndarray) -> np.ndarray:
        """These rows in full, with a column for every symbol."""
        lengths = self.starts[rows + 1] - self.starts[rows]
        skipped = self.starts[rows] - (lengths.cumsum() - lengths)
        cells = np.arange(lengths.sum()) + skipped.repeat(lengths)
        counts = np.zeros((rows.size, self.size), np.int64)
        counts[np.arange(rows.size).repeat(lengths), self.followers[cells]] = self.seen[cells]
        return counts

    def batches(self) -> Iterator[np.ndarray]:
        """All the rows, so few at a time that their full counts take little memory."""
        step = _CELLS_AT_ONCE // self.size
        return (np.arange(at, min(at + step, len(self))) for at in range(0, len(self), step))

    def confidence(self, alpha: float) -> np.ndarray:
        """The probability of each context's likeliest symbol."""
        most = np.maximum.reduceat(self.seen, self.starts[:-1])
        return lidstone(most, self.totals, self.size, alpha)

    def holding(self, symbols: tuple[int, ...]) -> np.ndarray:
        """The rows whose context has these symbols in a row, anywhere in it."""
        found = np.zeros(len(self), bool)
        for offset in range(self.contexts.shape[1] - len(symbols) + 1):
            here = np.ones(len(self), bool)
            for place, symbol in enumerate(symbols, offset):
                here &= self.contexts[:, place] == symbol
            found |= here
        return np.flatnonzero(found)


def transitions(table: window_table.WindowTable) -> Transitions:
    keys, seen, starts = window_table.cells(table)
    starts = (starts if keys.size else np.zeros(1)).astype(np.int32)
    return Transitions(
        size=table.size,
        contexts=window_table.unpack(table, keys[starts[:-1]])[:, :-1],
        totals=np.add.reduceat(seen, starts[:-1], dtype=np.int32),
        starts=starts,
        followers=(keys % (table.size + 1) - 1).astype(np.uint8),
        seen=seen,
    )


def credible_intervals(counts: np.ndarray, alpha: float) -> tuple[np.ndarray, np.ndarray]:
    """The central 95% of each probability's posterior, Beta(n + α, N − n + (r − 1)α).

    Where that is a single point, as at α = ∞, so is the interval. At α = 0, a context never seen
    leaves every probability anywhere from 0 to 1.

    >>> [end.round(3).tolist() for end in credible_intervals(np.array([0, 0]), 1.0)]
    [[0.025, 0.025], [0.975, 0.975]]
    """
    from scipy.special import betaincinv  # slow to import

    size, totals = counts.shape[-1], counts.sum(axis=-1, keepdims=True)
    point = probabilities(counts, alpha)
    if alpha > 1e12 or size == 1:
        return point, point
    own, others = counts + alpha, totals - counts + (size - 1) * alpha
    low, high = (
        np.where((own > 0) & (others > 0), betaincinv(own, others, tail), point)
        for tail in (0.025, 0.975)
    )
    return np.where(own + others > 0, low, 0.0), np.where(own + others > 0, high, 1.0)
