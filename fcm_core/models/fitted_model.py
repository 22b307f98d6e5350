"""The model with a whole sequence's counts, frozen: its table, its predictions and its scores."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from fcm_core.errors import check_alpha, check_order
from fcm_core.kernels import marginal_likelihood, window_table
from fcm_core.kernels.counting import ANY, FOLLOWED
from fcm_core.models.chains import Chain, Source, all_contexts, check_contexts, check_steps
from fcm_core.models.prediction import Prediction, lidstone, probabilities
from fcm_core.models.transitions import Transitions, transitions
from fcm_core.selection.analysis import analyze
from fcm_core.selection.likelihood import fit_alpha
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.symbol_names import column_names, in_alphabet, last_context, spell_contexts
from fcm_core.sequences.values import SequenceLike, as_sequence

if TYPE_CHECKING:
    import pandas as pd

_CHUNK = 1 << 16


@dataclass(frozen=True, eq=False)
class FittedModel(Source):
    """P(s | c) = (n(c,s) + α) / (N(c) + rα), with the counts of a whole sequence. See `fit`.

    A context shorter than k uses the counts of that shorter order, with the same α. `alpha` is
    None where the sequence does not identify it; the model then predicts with α = 1.

    Up to 4,096 possible contexts, it also has a `chain`'s long run, exact curves and simulations.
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
        tallies = _tallies(seen, np.add.reduceat(seen, starts[:-1]))
        gain = marginal_likelihood.gains(tallies, 0, size, np.array([smoothing(self)]))[0]
        return math.log2(size) - float(gain) / (self.length * math.log(2))

    def to_frame(self) -> pd.DataFrame:
        """One row for each context seen: `context`, `count`, and `P(s)` for each next symbol s.

        >>> fit("ABABAA", k=1, alpha=1).to_frame()
          context  count  P(A)  P(B)
        0       A      3  0.40  0.60
        1       B      2  0.75  0.25
        """
        import pandas as pd

        table = transitions_of(self)
        shares = np.empty((len(table), table.size))
        for rows in table.batches():
            shares[rows] = probabilities(table.counts(rows), smoothing(self))
        frame = pd.DataFrame(shares, columns=column_names(self.alphabet), copy=False)
        frame.insert(0, "context", spell_contexts(self.alphabet, table.contexts))
        frame.insert(1, "count", table.totals.astype(np.int64))
        return frame

    def predict(self, context: str | Iterable[Any] = (), steps: int = 1) -> Prediction:
        """The probability of each symbol, `steps` after a context. Of a history, the last k count.

        Give word states as a list, or with spaces or commas between them.

        >>> model = fit("ABABAA", k=2, alpha=1)
        >>> model.predict("BBAB")
        {'A': 0.75, 'B': 0.25}
        >>> model.predict("BB")
        {'A': 0.5, 'B': 0.5}  # this context was never seen
        """
        symbols, steps = last_context(context, self.alphabet, self.k), check_steps(steps)
        counts = counts_after(self, symbols)
        shares = (
            probabilities(counts, smoothing(self)) if steps == 1 else self._ahead(symbols, steps)
        )
        seen = int(counts.sum()), ends_after(self, symbols)
        return Prediction.of(shares, self.alphabet, symbols, *seen)

    def symbol_costs(self, sequence: SequenceLike) -> np.ndarray:
        """−log2 P of each symbol of a sequence, in bits. Their mean is the score."""
        found = look_up(self, sequence)
        costs = np.empty(found.shape[1])
        for start in range(0, costs.size, _CHUNK):
            part = found[:, start : start + _CHUNK]
            costs[start : start + _CHUNK] = costs_of(part, len(self.alphabet), smoothing(self))
        return costs

    def score(self, sequence: SequenceLike) -> float:
        """The bits per symbol of a sequence, from which the model learns nothing.

        At α = 0 it is infinite if a known context is ever followed by a new symbol.

        >>> round(fit("ABABAA", k=1, alpha=1).score("BAB"), 6)  # ⅜ · ¾ · ⅗
        0.85568
        """
        sequence, size = in_alphabet(sequence, self.alphabet), len(self.alphabet)
        pieces = window_table.look_up_distinct(self._table, sequence.symbols, sequence.bounds)
        bits = ((costs_of(found, size, smoothing(self)) * times).sum() for found, times in pieces)
        return math.fsum(bits) / len(sequence)

    @cached_property
    def _chain(self) -> Chain:
        size, alpha, table = len(self.alphabet), smoothing(self), transitions_of(self)
        counts = np.zeros((check_contexts(size, self.k), size))
        rows = table.contexts @ size ** np.arange(self.k)[::-1]
        counts[rows] = table.counts(np.arange(len(table)))
        shorter = []
        if self.k:  # the last symbol of each context, and every one before it, has a shorter one
            windows = all_contexts(size, self.k)
            asked = Sequence(windows.ravel(), self.alphabet, np.arange(len(windows) + 1) * self.k)
            seen = look_up(self, asked)[0].reshape(windows.shape)
            shorter = [
                seen[:: size ** (self.k - 1 - j), j].reshape(-1, size) for j in range(self.k)
            ]
        return Chain(
            self.k,
            self.alphabet,
            probabilities(counts, alpha),
            _shorter=tuple(probabilities(part, alpha) for part in shorter),
            _unseen=counts.sum(axis=1) == 0,
        )


def fit(sequence: SequenceLike, k: int | None = None, alpha: float | None = None) -> FittedModel:
    """Count a whole sequence and freeze the counts. Memory follows the contexts seen.

    Unless they are given, k is the order that `analyze` finds by the evidence, and α the most
    likely at that k. Other sequences and contexts are matched to the model by their symbols' names.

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
    size, width = len(model.alphabet), context.size + 1
    windows = np.column_stack((np.tile(context, (size, 1)), np.arange(size, dtype=np.uint8)))
    asked = Sequence(windows.ravel(), model.alphabet, np.arange(size + 1) * width)
    return look_up(model, asked)[0, width - 1 :: width].astype(np.int64)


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


def _tallies(cells: np.ndarray, contexts: np.ndarray) -> np.ndarray:
    """The counts of counts of one order, laid out as `Counts.tallies` has those of order 0."""
    kinds = [np.array(np.unique(counts, return_counts=True)) for counts in (cells, contexts)]
    tallies = np.zeros((2, 4, 2, max(kind.shape[1] for kind in kinds) + 1))
    tallies[1, ANY, :, : kinds[0].shape[1]] = kinds[0]
    tallies[0, FOLLOWED, :, : kinds[1].shape[1]] = kinds[1]
    return tallies
