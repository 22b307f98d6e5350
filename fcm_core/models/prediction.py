"""The model at work, symbol by symbol: its counts, its predictions and what each symbol costs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from fcm_core.display import html_table
from fcm_core.errors import check_alpha, check_order
from fcm_core.kernels import urn_walk
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.symbol_names import joined
from fcm_core.sequences.values import SequenceLike, as_sequence

_CHUNK = 1 << 16


class Prediction(dict[str, float]):
    """A dict from each symbol to its probability, as a model's `predict` gives it.

    Attributes
    ----------
    context : tuple of str
        The symbols that counted, the latest last.
    count : int or None
        How often a symbol followed that context. At 0 a fitted order can only guess blindly, and
        printing the prediction says why. A known table and a tree have no such count.
    ends : int
        How many more times the context ended a segment.

    Examples
    --------
    >>> from fcm_core import fit
    >>> following = fit("ABABAA", k=1, alpha=1).predict("AB")
    >>> following["A"], following.context, following.count
    (0.75, ('B',), 2)
    """

    context: tuple[str, ...]
    count: int | None
    ends: int

    def __repr__(self) -> str:
        remark = f"  # this context {self._why_blind}" if self.count == 0 else ""
        return super().__repr__() + remark

    def _repr_html_(self) -> str:
        import pandas as pd

        note = f"This context {self._why_blind}." if self.count == 0 else ""
        likeliest = sorted(self.items(), key=lambda item: -item[1])
        table = pd.DataFrame(likeliest, columns=["symbol", "probability"])
        return html_table(f"The odds {_after(self.context)}", table, note)

    @property
    def _why_blind(self) -> str:
        return "only ever ends a segment" if self.ends else "was never seen"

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


@dataclass(frozen=True)
class Reach:
    """Whether and when a symbol comes, as a model's `reach` gives it.

    Attributes
    ----------
    symbol : str
        The symbol waited for.
    context : tuple of str
        Where the wait starts, the latest symbol last.
    probability : float
        The chance that the symbol ever comes.
    steps : float
        The mean number of steps until it does, given that it does: 1 or more. It is infinite
        where the probability is 0.

    Examples
    --------
    >>> from fcm_core import chain
    >>> chain([[2, 1, 1], [0, 1, 0], [0, 0, 1]]).reach("B", "A")
    Reach(symbol='B', context=('A',), probability=0.5, steps=2.0)
    """

    symbol: str
    context: tuple[str, ...]
    probability: float
    steps: float

    def _repr_html_(self) -> str:
        table = {"probability": self.probability, "steps": self.steps}
        note = "The steps are a mean, given that it comes."
        return html_table(f"Reaching “{self.symbol}” {_after(self.context)}", table, note)


def _after(context: tuple[str, ...]) -> str:
    return f"after “{joined(context, context)}”" if context else "with no context"


def symbol_costs(sequence: SequenceLike, k: int, alpha: float) -> np.ndarray:
    """The cost −log2 P of each symbol, as a model that learns on the way meets it.

    Parameters
    ----------
    sequence : Sequence, str or iterable
        The symbols.
    k : int
        The order, from 0 to 20. The first k symbols of a segment cost log2 r each.
    alpha : float
        The smoothing α, from 0 to infinity.

    Returns
    -------
    ndarray of shape (len(sequence),)
        In bits. Their mean is the `bitrate`.

    See Also
    --------
    Model.symbol_costs : The same with a model's counts frozen.

    Examples
    --------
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
