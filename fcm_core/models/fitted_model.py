"""The model with a whole sequence's counts, frozen: its table, its predictions and its scores."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np

from fcm_core.errors import MAX_SYMBOLS, check_alpha, check_order
from fcm_core.kernels import frozen_walk, marginal_likelihood, window_table
from fcm_core.measures.counts import of_table
from fcm_core.models import stored_windows
from fcm_core.models.base import Model
from fcm_core.models.chains import chain_of
from fcm_core.models.markov_process import MOST_CONTEXTS, all_contexts
from fcm_core.models.model_files import Stored, require
from fcm_core.models.prediction import lidstone, probabilities
from fcm_core.models.transitions import Transitions, transitions
from fcm_core.selection.analysis import analyze
from fcm_core.selection.likelihood import fit_alpha
from fcm_core.sequences.seeds import uniforms
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.symbol_names import in_alphabet, spell_contexts
from fcm_core.sequences.values import SequenceLike, as_sequence

_CHUNK = 1 << 16


@dataclass(frozen=True, eq=False)
class FittedModel(Model):
    """P(s | c) = (n(c,s) + α) / (N(c) + rα) with a whole sequence's counts, as `fit` gives it.

    It has all the methods of a `Model`. A context shorter than k uses the counts of that shorter
    order, with the same α.

    Attributes
    ----------
    k : int
        The order.
    alpha : float or None
        The smoothing. None where the sequence does not identify it; the model then uses α = 1.
    alphabet : tuple of str
        Its symbols.
    length : int
        How many symbols it was fitted to.

    Examples
    --------
    >>> fit("ABABAA", k=1, alpha=1)
    FittedModel(k=1, alpha=1.0, alphabet=('A', 'B'), length=6)
    """

    k: int
    alpha: float | None
    alphabet: tuple[str, ...]
    length: int
    _table: window_table.WindowTable = field(repr=False)

    @cached_property
    def bps(self) -> float:
        """The bitrate of the fitted sequence at this k and α, as `bitrate` gives it.

        That includes the price of learning, so it is above the model's score on the same sequence.
        """
        _, seen, starts = window_table.cells(self._table)
        size = len(self.alphabet)
        tallies = of_table(seen, np.add.reduceat(seen, starts[:-1]), size).tallies
        gain = marginal_likelihood.gains(tallies, 0, size, np.array([smoothing(self)]))[0]
        return math.log2(size) - float(gain) / (self.length * math.log(2))

    def _rows_after(self, contexts: np.ndarray) -> np.ndarray:
        return probabilities(_counts(self, contexts), smoothing(self))

    def _times_seen(self, context: np.ndarray) -> tuple[int, int]:
        return int(counts_after(self, context).sum()), ends_after(self, context)

    def _unseen_contexts(self) -> np.ndarray:
        return _counts(self, all_contexts(len(self.alphabet), self.k)).sum(axis=1) == 0

    def _costs(self, sequence: Sequence) -> np.ndarray:
        found = look_up(self, sequence)
        costs = np.empty(found.shape[1])
        for start in range(0, costs.size, _CHUNK):
            part = found[:, start : start + _CHUNK]
            costs[start : start + _CHUNK] = costs_of(part, len(self.alphabet), smoothing(self))
        return costs

    def _mean_cost(self, sequence: Sequence) -> float:
        size = len(self.alphabet)
        pieces = window_table.look_up_distinct(self._table, sequence.symbols, sequence.bounds)
        bits = ((costs_of(found, size, smoothing(self)) * times).sum() for found, times in pieces)
        return math.fsum(bits) / len(sequence)

    def _simulated(self, length: int, seed: int) -> Sequence:
        if len(self.alphabet) ** self.k <= MOST_CONTEXTS:
            return chain_of(self).simulate(length, seed)
        return super()._simulated(length, seed)

    def _first_context(self, seed: int) -> np.ndarray:
        """One that was seen, in proportion to how often."""
        table, draws = self._indexed[0], uniforms(seed, self.k)
        if not len(table):
            return (draws * table.size).astype(np.uint8)
        sums = table.totals.cumsum()
        return table.contexts[sums.searchsorted(draws[0] * sums[-1], "right")]

    def _redraw(self, symbols: np.ndarray, bounds: np.ndarray, draws: np.ndarray) -> None:
        table, *index = self._indexed
        law = self.k, table.size, min(float(smoothing(self)), 1e30)
        counts = table.totals, table.starts, table.followers, table.seen
        frozen_walk.redraw(symbols, bounds, draws, *law, *index, *counts)

    @cached_property
    def _indexed(self) -> tuple[Transitions, np.ndarray, np.ndarray]:
        table = transitions_of(self)
        return table, *frozen_walk.index(table.contexts)

    def _listed(self, most: int | None) -> tuple[dict[str, Any], np.ndarray, int]:
        table = transitions_of(self)
        totals = table.totals[:most].astype(np.int64)
        shares = np.empty((totals.size, table.size))
        for rows in table.batches() if most is None else [np.arange(totals.size)]:
            shares[rows] = probabilities(table.counts(rows), smoothing(self))
        contexts = spell_contexts(self.alphabet, table.contexts[:most])
        return {"context": contexts, "count": totals}, shares, len(table)

    def _title(self) -> str:
        alpha = f"{smoothing(self):.3g}".replace("inf", "∞")
        return f"k = {self.k}, α = {alpha}, fitted to {self.length:,} symbols"

    def _stored(self) -> Stored:
        windows, lengths, counts = stored_windows.listed(self._table)
        arrays = {"windows": windows, "lengths": lengths, "counts": counts}
        return Stored("fitted", self.k, self.alphabet, {"alpha": self.alpha}, arrays)

    @classmethod
    def _restored(cls, stored: Stored) -> Self:
        k, size = stored.k, len(stored.alphabet)
        # The smallest array first, so that a false file is found out before much is unpacked.
        lengths = stored.array("lengths", np.uint8, stored.row_counts(k + 1))
        require(0 < lengths.min() <= lengths.max() <= k + 1, "a window has an impossible length")
        counts = stored.array("counts", np.int32, len(lengths))
        length = int(counts.sum(dtype=np.int64))
        require(0 < length <= MAX_SYMBOLS and counts.min() > 0, "its counts are impossible")
        windows = stored.array("windows", np.uint8, len(lengths), k + 1)
        require(windows.max() < size, "it has a symbol outside its alphabet")
        table = stored_windows.table_of(windows, lengths, counts, size)
        return cls(k, stored.alpha, stored.alphabet, length, table)


def fit(sequence: SequenceLike, k: int | None = None, alpha: float | None = None) -> FittedModel:
    """Count a whole sequence and freeze the counts. Memory follows the contexts seen.

    Parameters
    ----------
    sequence : Sequence, str or iterable
        What to learn from.
    k : int, optional
        The order, from 0 to 20. By default, the one that `analyze` finds by the evidence.
    alpha : float, optional
        The smoothing α, from 0 to infinity. By default, the most likely at that k.

    Returns
    -------
    FittedModel

    See Also
    --------
    context_tree : A model whose depth varies with the context.
    chain : A model from a table that is known.

    Examples
    --------
    >>> from fcm_core import example
    >>> model = fit(example("lambda"))
    >>> model.k, round(model.predict("ACG")["T"], 2)
    (3, 0.2)
    """
    sequence = as_sequence(sequence)
    order = None if k is None else check_order(k)
    alpha = None if alpha is None else check_alpha(alpha)
    if order is None and sequence.longest_segment > 1:
        best = analyze(sequence).evidence
        order, alpha = best.k, best.alpha if alpha is None else alpha
    elif alpha is None:
        alpha = fit_alpha(sequence, order or 0).alpha
    order = order or 0
    table = window_table.count(sequence.symbols, sequence.bounds, len(sequence.alphabet), order)
    return FittedModel(order, alpha, sequence.alphabet, len(sequence), table)


def smoothing(model: FittedModel) -> float:
    """Where α is not identified, it is the median of its prior, which is Laplace's 1."""
    return 1.0 if model.alpha is None else model.alpha


def transitions_of(model: FittedModel) -> Transitions:
    return transitions(model._table)


def counts_after(model: FittedModel, context: np.ndarray) -> np.ndarray:
    """How often each symbol followed a context of up to k symbols."""
    return _counts(model, context[None])[0]


def _counts(model: FittedModel, contexts: np.ndarray) -> np.ndarray:
    size, width = len(model.alphabet), contexts.shape[1] + 1
    windows = np.empty((len(contexts), size, width), np.uint8)
    windows[:, :, :-1], windows[:, :, -1] = contexts[:, None], np.arange(size)
    asked = Sequence(windows.ravel(), model.alphabet, np.arange(0, windows.size + 1, width))
    return look_up(model, asked)[0, width - 1 :: width].astype(np.int64).reshape(-1, size)


def ends_after(model: FittedModel, context: np.ndarray) -> int:
    """How often a context of up to k symbols ended a segment."""
    if not context.size:
        return 0
    seen = look_up(model, Sequence(context.copy(), model.alphabet, np.array([0, context.size])))
    return int(seen[0, -1] - counts_after(model, context).sum())


def blind_symbols(model: FittedModel) -> int:
    """How many symbols `bps` charges a blind guess for: the first k of each segment."""
    return model.length - int(window_table.cells(model._table)[1].sum())


def look_up(model: FittedModel, values: SequenceLike) -> np.ndarray:
    """n(c,s) and N(c) for each symbol of a sequence."""
    sequence = in_alphabet(values, model.alphabet)
    return window_table.look_up(model._table, sequence.symbols, sequence.bounds)


def costs_of(found: np.ndarray, size: int, alpha: float) -> np.ndarray:
    with np.errstate(divide="ignore"):
        return 0.0 - np.log2(lidstone(found[0], found[1], size, alpha))
