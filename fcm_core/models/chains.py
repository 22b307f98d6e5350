"""A known table of P(s | c)."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np

from fcm_core.errors import ChoiceNeededError, InputError, listed
from fcm_core.kernels import frozen_walk, urn_walk
from fcm_core.models.base import Model
from fcm_core.models.markov_process import (
    MarkovProcess,
    check_contexts,
    context_names,
    context_numbers,
)
from fcm_core.models.model_files import Stored, require
from fcm_core.sequences.origin import Truth
from fcm_core.sequences.seeds import derive_seed, uniforms
from fcm_core.sequences.sequence import Sequence


@dataclass(frozen=True, eq=False, repr=False)
class Chain(Model):
    """A Markov chain with a known P(s | c) for every context of k symbols, as `chain` gives it.

    It has all the methods of a `Model`. A context shorter than k gets what follows it in the long
    run. Among a segment's first k symbols, one that the long run rules out costs log2 r.

    Attributes
    ----------
    k : int
        The length of its contexts.
    alphabet : tuple of str
        Its symbols, in the table's order.

    Examples
    --------
    >>> from fcm_core import chain
    >>> chain([[9, 1], [5, 5]])
    <Chain of order 1 on 'A', 'B'>
    """

    k: int
    alphabet: tuple[str, ...]
    _probabilities: np.ndarray  # a row for each context, in the alphabet's order
    _doubts: tuple[str, ...] = ()
    _shorter: tuple[np.ndarray, ...] = field(default=(), kw_only=True)  # see MarkovProcess
    _unseen: np.ndarray | None = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        name = f"<Chain of order {self.k} on {listed(self.alphabet)}>"
        return " ".join([name, *self._process.oddities])

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Chain)
            and self.alphabet == other.alphabet
            and np.array_equal(self._probabilities, other._probabilities)
        )

    def __hash__(self) -> int:
        return hash((self.k, self.alphabet))

    @property
    def notes(self) -> list[str]:
        """Sentences on how the table was read, and on an absorbing, periodic or split chain."""
        return [*self._doubts, *super().notes]

    @cached_property
    def _process(self) -> MarkovProcess:
        return MarkovProcess(
            self.k, self.alphabet, self._probabilities, self._shorter, self._unseen
        )

    def _rows_after(self, contexts: np.ndarray) -> np.ndarray:
        rows = self._process.rows(contexts.shape[1])
        return rows[context_numbers(contexts, len(self.alphabet))]

    def _costs(self, sequence: Sequence) -> np.ndarray:
        size, windows = len(self.alphabet), sequence.symbols.astype(np.int32)
        for back in range(1, self.k + 1):
            windows[back:] += sequence.symbols[:-back] * np.int32(size**back)
        with np.errstate(divide="ignore"):
            costs = (0.0 - np.log2(self._probabilities)).ravel()[windows]
        for order in range(self.k):
            at = sequence.bounds[:-1][np.diff(sequence.bounds) > order] + order
            odds = self._process.rows(order).ravel()[windows[at] % size ** (order + 1)]
            costs[at] = 0.0 - np.log2(np.where(odds > 0, odds, 1 / size))
        return costs

    def _simulated(self, length: int, seed: int) -> Sequence:
        process, draw = self._process, uniforms(derive_seed(seed, "start"), 1)[0]
        first = int(_running_sums(process.opening).searchsorted(draw, "right"))
        symbols = np.empty(length, np.uint8)  # what follows a context of the long run is in it too
        urn_walk.follow_table(symbols, self._thresholds, first, np.uint64(seed))
        return Sequence(symbols, self.alphabet, np.array([0, length]), truth=self._truth(seed))

    def _truth(self, seed: int) -> Truth:
        return Truth(self._process.true_order, None, seed, table=self)

    def _was_followed(self, context: np.ndarray) -> bool:
        """Only a table that came from a fit has rows that no count stands behind."""
        if self._unseen is None:
            return True
        size = len(self.alphabet)
        return not self._unseen[context_numbers(context, size) :: size**context.size].all()

    def _redraw(self, symbols: np.ndarray, bounds: np.ndarray, draws: np.ndarray) -> None:
        frozen_walk.redraw_by_table(symbols, bounds, draws, self.k, self._thresholds)

    @cached_property
    def _thresholds(self) -> np.ndarray:
        return _running_sums(self._process.table)

    def _listed(self, most: int | None) -> tuple[dict[str, Any], np.ndarray, int]:
        names = context_names(self.alphabet, self.k)
        return {"context": names[:most]}, self._probabilities[:most].copy(), len(names)

    def _title(self) -> str:
        return f"A known table of order {self.k}"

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

    def _stored(self) -> Stored:
        arrays = {f"order_{j}": rows for j, rows in enumerate(self._shorter)}
        arrays[f"order_{self.k}"] = self._probabilities
        if self._unseen is not None:
            arrays["unseen"] = self._unseen
        return Stored("table", self.k, self.alphabet, {"notes": list(self._doubts)}, arrays)

    @classmethod
    def _restored(cls, stored: Stored) -> Self:
        k, size, notes = stored.k, len(stored.alphabet), stored.values["notes"]
        count, tables = check_contexts(size, k), []
        for order in range(k + 1) if "order_0" in stored.arrays else [k]:
            rows = stored.array(f"order_{order}", np.float64, size**order, size)
            is_sound = (rows >= 0).all() and np.allclose(rows.sum(axis=1), 1, rtol=0, atol=1e-9)
            require(is_sound, "its probabilities do not add up to 1")
            tables.append(rows)
        require(all(isinstance(note, str) for note in notes), "its notes are not text")
        unseen = stored.array("unseen", np.bool_, count) if "unseen" in stored.arrays else None
        *shorter, table = tables
        return cls(k, stored.alphabet, table, tuple(notes), _shorter=tuple(shorter), _unseen=unseen)


def chain_of(model: Model) -> Chain:
    """A model's whole table, which shares its long run once that is found."""
    if isinstance(model, Chain):
        return model
    whole = model._process
    found = Chain(
        whole.k, whole.alphabet, whole.probabilities, _shorter=whole.shorter, _unseen=whole.unseen
    )
    vars(found)["_process"] = whole
    return found


def reading_notes(chain: Chain) -> tuple[str, ...]:
    """Those of its notes that say how its table was read."""
    return chain._doubts


def _running_sums(odds: np.ndarray) -> np.ndarray:
    """They end at exactly 1, so that no draw falls on a probability of 0."""
    sums = odds.cumsum(axis=-1)
    return sums / sums[..., -1:]
