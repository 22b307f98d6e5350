"""The model at work, symbol by symbol: its counts, its predictions and what each symbol costs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from fcm_core.errors import check_alpha, check_order
from fcm_core.kernels import urn_walk
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.values import SequenceLike, as_sequence

_CHUNK = 1 << 16


class Prediction(dict[str, float]):
    """Each symbol's probability after `context`, which a symbol has followed `count` times.

    `ends` more times, the context ended a segment. At a count of 0 a fitted model can only guess
    blindly, and printing the prediction says why. A known table has no count.
    """

    context: tuple[str, ...]
    count: int | None
    ends: int

    def __repr__(self) -> str:
        why = "only ever ends a segment" if self.ends else "was never seen"
        return super().__repr__() + f"  # this context {why}" * (self.count == 0)

    @classmethod
    def of(
        cls,
        shares: np.ndarray,
        alphabet: tuple[str, ...],
        context: np.ndarray,
        count: int | None = None,
        ends: int = 0,
    ) -> Self:
        found = cls(zip(alphabet, shares.tolist(), strict=True))
        found.context = tuple(alphabet[symbol] for symbol in context)
        found.count, found.ends = count, ends
        return found


def symbol_costs(sequence: SequenceLike, k: int, alpha: float) -> np.ndarray:
    """−log2 P of each symbol, in bits, as the model meets it. Their mean is the bitrate.

    >>> (2 ** -symbol_costs("ABABAA", k=1, alpha=1)).round(3).tolist()
    [0.5, 0.5, 0.5, 0.667, 0.667, 0.25]
    """
    sequence, order, alpha = as_sequence(sequence), check_order(k), check_alpha(alpha)
    size, length = len(sequence.alphabet), len(sequence)
    past = np.zeros((2, length), np.int32)
    urn_walk.walk(sequence.symbols.copy(), sequence.bounds, size, order, known=length, past=past)
    costs = np.empty(length)
    with np.errstate(divide="ignore"):
        for start in range(0, length, _CHUNK):
            seen, total = past[:, start : start + _CHUNK]
            costs[start : start + _CHUNK] = 0.0 - np.log2(lidstone(seen, total, size, alpha))
    return costs


def lidstone(seen: np.ndarray, total: np.ndarray, size: int, alpha: float) -> np.ndarray:
    """(n + α) / (N + rα), with its limits at α = 0 and α = ∞."""
    if alpha > 1e100:
        return np.full(seen.shape, 1 / size)
    if alpha == 0:
        return np.where(total > 0, seen / np.maximum(total, 1), 1 / size)
    return (seen + alpha) / (total + size * alpha)


def probabilities(counts: np.ndarray, alpha: float) -> np.ndarray:
    """The predicted distribution for each row of counts."""
    return lidstone(counts, counts.sum(axis=-1, keepdims=True), counts.shape[-1], alpha)


def counts_before(
    symbols: np.ndarray, bounds: np.ndarray, size: int, order: int, rows: int
) -> Iterator[tuple[int, np.ndarray]]:
    """Yield (t, counts): the context's counts before each of up to `rows` symbols from t on.

    With one row at a time, the caller may write symbols[t] after seeing its counts.
    """
    tables = urn_walk.hashed_urns(symbols.size, size, order)
    buffer = np.empty((rows, size))
    for start, end in zip(bounds[:-1].tolist(), bounds[1:].tolist(), strict=True):
        so_far = symbols[:end]
        for first in range(start, end, rows):
            counts = buffer if first + rows <= end else buffer[: end - first]
            urn_walk.predict(so_far, start, first, order, counts, *tables)
            yield first, counts
        urn_walk.predict(so_far, start, end, order, buffer[:1], *tables)


@dataclass(frozen=True, eq=False)
class CommonContexts:
    """The commonest contexts, one a row of symbols, and all that followed each."""

    contexts: np.ndarray
    counts: np.ndarray


def commonest_contexts(sequence: Sequence, order: int, most: int) -> CommonContexts:
    symbols, size = sequence.symbols, len(sequence.alphabet)
    past = np.full((2, len(sequence)), -1, np.int32)
    urn_walk.walk(symbols.copy(), sequence.bounds, size, order, known=len(sequence), past=past)
    totals, counts = past[1], []
    contexts: list[np.ndarray] = []
    # The largest "count so far" is the last visit to the commonest context.
    while len(contexts) < most and totals[last := int(totals.argmax())] >= 0:
        context = symbols[last - order : last]
        matches = totals[order:] >= 0
        for i, symbol in enumerate(context):
            matches &= symbols[i : symbols.size - order + i] == symbol
        visits = np.flatnonzero(matches) + order
        totals[visits] = -1
        contexts.append(context)
        counts.append(np.bincount(symbols[visits], minlength=size))
    return CommonContexts(
        np.array(contexts, np.uint8).reshape(len(contexts), order),
        np.array(counts, np.int64).reshape(len(counts), size),
    )


def running_bitrate(
    sequence: Sequence, order: int, alpha: float, points: int = 240
) -> tuple[np.ndarray, np.ndarray]:
    """The bitrate so far, at about `points` positions spread evenly on a log axis."""
    read = np.unique(np.exp(np.linspace(0, math.log(len(sequence)), points)).round()).astype(int)
    steps = np.add.reduceat(symbol_costs(sequence, order, alpha), np.append(0, read[:-1]))
    return read, steps.cumsum() / read
