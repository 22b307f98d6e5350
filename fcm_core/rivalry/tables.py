"""What a rival's covariates do to the next symbol: the counts behind its picture."""

from dataclasses import dataclass

import numpy as np

from fcm_core.rivalry.contexts import Contexts
from fcm_core.rivalry.kinds import KINDS
from fcm_core.rivalry.results import Rival
from fcm_core.sequences.sequence import Sequence, frequencies

_CONTEXTS, _SYMBOLS, _LEVELS = 16, 12, 2000


@dataclass(frozen=True, eq=False)
class CovariateTables:
    """`counts[z, c, s]` is how often `symbols[s]` followed `contexts[c]` with the covariate z,
    out of `totals[z, c]`. Only the commonest contexts and symbols are kept, and the lowest z.
    """

    contexts: np.ndarray
    symbols: np.ndarray
    counts: np.ndarray
    totals: np.ndarray

    def shares(self) -> np.ndarray:
        """NaN where a context never occurs with a value of z."""
        return self.counts / np.where(self.totals, self.totals, np.nan)[..., None]

    def pooled(self) -> np.ndarray:
        return self.counts.sum(axis=0) / np.maximum(self.totals.sum(axis=0), 1)[:, None]

    def telling(self, most: int) -> list[tuple[int, int]]:
        """The (c, s) whose shares differ most between the values of z, by χ²."""
        pooled = self.pooled()
        expected = self.totals[..., None] * pooled
        spread = ((self.counts - expected) ** 2 / (expected * (1 - pooled) + 1e-9)).sum(axis=0)
        spread = spread[:, : 1 if self.symbols.size == 2 else None]  # one of two tells the other
        ranked = np.argsort(-spread, axis=None, stable=True)[:most]
        return [divmod(cell, spread.shape[1]) for cell in ranked.tolist()]


def covariate_tables(sequence: Sequence, rival: Rival) -> CovariateTables:
    """A rival that has no covariate gets one table."""
    size, contexts = len(sequence.alphabet), Contexts(sequence, rival.k)
    of_rival = KINDS[rival.name].covariates
    covariates = (of_rival(contexts, rival) if of_rival else np.zeros(len(sequence))).astype(
        np.int32
    )
    cells, owners = contexts.cells(rival.k)
    owned = owners[cells]
    wanted = np.flatnonzero(
        (contexts.places >= rival.k) & (covariates >= 0) & (covariates < _LEVELS)
    )
    rows, symbols = (
        _commonest(frequencies(values[wanted], kinds), most)
        for values, kinds, most in (
            (owned, owners.size, _CONTEXTS),
            (sequence.symbols, size, _SYMBOLS),
        )
    )
    row, column = (
        _ranks(rows, owners.size)[owned[wanted]],
        _ranks(symbols, size)[sequence.symbols[wanted]],
    )
    shape = min(int(covariates.max()) + 1, _LEVELS), rows.size + 1, symbols.size + 1
    flat = (covariates[wanted] * shape[1] + row) * shape[2] + column
    table = frequencies(flat, int(np.prod(shape))).reshape(shape)[:, :-1]
    examples = wanted[[int((row == i).argmax()) for i in range(rows.size)]]
    spelled = sequence.symbols[examples[:, None] + np.arange(-rival.k, 0)]
    order = np.lexsort(spelled.T[::-1]) if rival.k else np.arange(rows.size)
    return CovariateTables(
        spelled[order], symbols, table[:, order, :-1], table[:, order].sum(axis=2)
    )


def _commonest(counts: np.ndarray, most: int) -> np.ndarray:
    return np.sort(np.argsort(-counts, stable=True)[: min(most, np.count_nonzero(counts))])


def _ranks(kept: np.ndarray, kinds: int) -> np.ndarray:
    """Each value's place among those kept, and one more place for all the others."""
    ranks = np.full(kinds, kept.size, np.int32)
    ranks[kept] = np.arange(kept.size)
    return ranks
