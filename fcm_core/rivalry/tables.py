"""What a rival's side values do to the next symbol: the counts behind its picture."""

from dataclasses import dataclass

import numpy as np

from fcm_core.rivalry import changes, periods
from fcm_core.rivalry.contest import series_lengths
from fcm_core.rivalry.contexts import Contexts
from fcm_core.rivalry.results import Rival
from fcm_core.sequences.sequence import Sequence, frequencies

_CONTEXTS, _SYMBOLS, _SIDES = 16, 12, 2000


@dataclass(frozen=True, eq=False)
class SideTables:
    """`counts[z, c, s]` is how often `symbols[s]` followed `contexts[c]` with the side value z,
    out of `totals[z, c]`. Only the commonest contexts and symbols are kept, and the first sides.
    """

    contexts: np.ndarray
    symbols: np.ndarray
    counts: np.ndarray
    totals: np.ndarray

    def shares(self) -> np.ndarray:
        """NaN where a context never occurs with a side value."""
        return self.counts / np.where(self.totals, self.totals, np.nan)[..., None]

    def pooled(self) -> np.ndarray:
        return self.counts.sum(axis=0) / np.maximum(self.totals.sum(axis=0), 1)[:, None]

    def telling(self, most: int) -> list[tuple[int, int]]:
        """The (c, s) whose shares differ most between the side values, by χ²."""
        pooled = self.pooled()
        expected = self.totals[..., None] * pooled
        spread = ((self.counts - expected) ** 2 / (expected * (1 - pooled) + 1e-9)).sum(axis=0)
        spread = spread[:, : 1 if self.symbols.size == 2 else None]  # one of two tells the other
        ranked = np.argsort(-spread, axis=None, stable=True)[:most]
        return [divmod(cell, spread.shape[1]) for cell in ranked.tolist()]


def side_tables(sequence: Sequence, rival: Rival) -> SideTables:
    size = len(sequence.alphabet)
    contexts = Contexts(sequence.symbols, sequence.bounds, size, rival.k)
    sides = _sides(contexts, sequence, rival).astype(np.int32)
    cells, owners = contexts.cells(rival.k)
    owned = owners[cells]
    wanted = np.flatnonzero((contexts.places >= rival.k) & (sides >= 0) & (sides < _SIDES))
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
    shape = min(int(sides.max()) + 1, _SIDES), rows.size + 1, symbols.size + 1
    flat = (sides[wanted] * shape[1] + row) * shape[2] + column
    table = frequencies(flat, int(np.prod(shape))).reshape(shape)[:, :-1]
    examples = wanted[[int((row == i).argmax()) for i in range(rows.size)]]
    spelled = sequence.symbols[examples[:, None] + np.arange(-rival.k, 0)]
    order = np.lexsort(spelled.T[::-1]) if rival.k else np.arange(rows.size)
    return SideTables(spelled[order], symbols, table[:, order, :-1], table[:, order].sum(axis=2))


def _sides(contexts: Contexts, sequence: Sequence, rival: Rival) -> np.ndarray:
    match rival.name:
        case "changes":
            return changes.pieces(contexts.places, rival.found)
        case "period":
            return periods.phases(contexts.places, rival.found, rival._detail)
        case "lag":
            return contexts.behind(rival.found).astype(np.int32) - 1  # start marks are left out
    lengths = series_lengths(sequence)
    if rival.name == "individuals":
        return np.arange(lengths.size, dtype=np.int32).repeat(lengths)
    numbers = {label: number for number, label in enumerate(group_names(rival))}
    return np.array([numbers[label] for label in rival.found], np.int32).repeat(lengths)


def group_names(rival: Rival) -> list[int] | list[str]:
    """In the order of the side values."""
    return sorted(set(rival.found))


def _commonest(counts: np.ndarray, most: int) -> np.ndarray:
    return np.sort(np.argsort(-counts, stable=True)[: min(most, np.count_nonzero(counts))])


def _ranks(kept: np.ndarray, kinds: int) -> np.ndarray:
    """Each value's place among those kept, and one more place for all the others."""
    ranks = np.full(kinds, kept.size, np.int32)
    ranks[kept] = np.arange(kept.size)
    return ranks
