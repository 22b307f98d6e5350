"""The steps of a series at which there is no symbol: time goes on through them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fcm_core.errors import InputError

MAX_MISSING = 10**17  # so that a step, times a few phases, still fits in 64 bits


@dataclass(frozen=True, eq=False)
class Holes:
    """Runs of missing steps, each kept by its length.

    A hole at a segment's start is one of missing values. A hole inside a segment is a skip of the
    clock whose neighbours were joined. What is missing after a series' last symbol is not kept.

    Parameters
    ----------
    at : array of int
        The index of the symbol just after each hole, in any order. Holes at one place add up.
    lengths : array of int
        How many steps are missing there. Holes of length 0 are dropped.

    Examples
    --------
    >>> holes = Holes([4, 2, 4], [1, 10, 1])
    >>> holes.at.tolist(), holes.lengths.tolist()
    ([2, 4], [10, 2])
    """

    at: np.ndarray
    lengths: np.ndarray

    def __post_init__(self) -> None:
        at, lengths = np.array(self.at, np.int64), np.array(self.lengths, np.int64)
        if at.ndim != 1 or at.shape != lengths.shape or (at < 0).any() or (lengths < 0).any():
            raise InputError("Each hole needs a place and a length, and neither can be negative.")
        if lengths.sum(dtype=float) > MAX_MISSING:
            raise InputError(f"More than {MAX_MISSING:.0e} steps are missing, which is the limit.")
        if (at[1:] <= at[:-1]).any():
            order = np.argsort(at, stable=True)
            at, lengths = at[order], lengths[order]
            firsts = np.flatnonzero(np.diff(at, prepend=-1))
            at, lengths = at[firsts], np.add.reduceat(lengths, firsts)
        for name, array in (("at", at[lengths > 0]), ("lengths", lengths[lengths > 0])):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def __len__(self) -> int:
        return self.at.size

    def missing_before(self, indexes: np.ndarray) -> np.ndarray:
        """How many steps are missing, over all series, before the symbols at these indexes."""
        return self._totals[self.at.searchsorted(indexes, "right")]

    def within(self, start: int, stop: int) -> Holes:
        """Those before the symbols from `start` up to `stop`, with `start` as index 0."""
        kept = slice(*self.at.searchsorted([start, stop]))
        return Holes(self.at[kept] - start, self.lengths[kept])

    @cached_property
    def _totals(self) -> np.ndarray:
        return np.append(0, self.lengths.cumsum())


NO_HOLES = Holes(np.empty(0), np.empty(0))
