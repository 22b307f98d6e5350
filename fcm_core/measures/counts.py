"""Count a sequence once, for every order.

Only the counts of counts are kept, since every measure and likelihood follows from them.
`kernels/counting.py` says how they are found, with a worked example.
"""

from dataclasses import dataclass

import numpy as np

from fcm_core.kernels import counting
from fcm_core.sequences.sequence import Sequence


@dataclass(frozen=True, eq=False)
class Counts:
    """Counts of counts for the orders 0 to `max_order`.

    `tallies[n, kind]` has two rows: a count, and how many strings of n symbols have that count.
    A count of 0 ends the list. The cells of order k are `[k + 1, ANY]` and its contexts are
    `[k, FOLLOWED]`.
    """

    length: int
    alphabet_size: int
    tallies: np.ndarray

    @property
    def max_order(self) -> int:
        return self.tallies.shape[0] - 2

    @property
    def segment_count(self) -> int:
        return self.length - int(self.totals(counting.PRECEDED)[1])

    def without_first_symbols(self) -> np.ndarray:
        """The ANY and FOLLOWED tallies, had every segment lost its first symbol."""
        return self.tallies[:, counting.PRECEDED :].copy()

    def totals(self, kind: int) -> np.ndarray:
        """The number of occurrences, for each string length."""
        return (self.tallies[:, kind, 0] * self.tallies[:, kind, 1]).sum(axis=1)

    def entropy_sums(self) -> np.ndarray:
        """Σ n ln n over the strings, by string length and kind."""
        return counting.entropy_sums(self.tallies)


def count(sequence: Sequence, max_order: int) -> Counts:
    size = len(sequence.alphabet)
    return Counts(
        len(sequence), size, counting.tally(sequence.symbols, sequence.bounds, size, max_order)
    )


def of_table(cells: np.ndarray, contexts: np.ndarray, size: int) -> Counts:
    """Any one table of counts, as order 0. It takes each n(c,s) and each N(c) that is above 0."""
    kinds = [np.array(np.unique(counts, return_counts=True)) for counts in (cells, contexts)]
    tallies = np.zeros((2, 4, 2, max(kind.shape[1] for kind in kinds) + 1))
    tallies[1, counting.ANY, :, : kinds[0].shape[1]] = kinds[0]
    tallies[0, counting.FOLLOWED, :, : kinds[1].shape[1]] = kinds[1]
    return Counts(int(cells.sum()), size, tallies)
