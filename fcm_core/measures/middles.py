"""pami at one lag, worked out for one middle.

A window is lag + 1 symbols in a row: a first one, a middle, and a last one. pami is the mean, over
the windows, of what the first tells about the last among those that share a middle.
"""

import math
from dataclasses import dataclass

import numpy as np

from fcm_core.measures.significance import Chance
from fcm_core.sequences.sequence import Sequence

FEW = 40  # windows: so many can be shown one by one
_COMMONEST = 8


@dataclass(frozen=True, eq=False)
class Middle:
    """`counts[i, j]` windows have the first symbol i, these `symbols`, and the last symbol j.

    `pami` is the whole lag's. Half of it comes from middles that are seen `usual` times or fewer.
    `is_sparse` says that those are few, and that chance alone gives half of pami or more.
    """

    symbols: np.ndarray
    counts: np.ndarray
    pami: float
    usual: int
    is_sparse: bool

    @property
    def lag(self) -> int:
        return self.symbols.size + 1


def worked_middle(sequence: Sequence, lag: int, chance: Chance) -> Middle:
    """The middle that shows best where this lag's pami comes from.

    Where counts are sparse, it is a typical rare one. Otherwise it is a common one, chosen
    without a look at its last symbols unless the lag goes beyond chance. So luck is not picked out.
    """
    size, symbols = len(sequence.alphabet), sequence.symbols
    starts = _window_starts(sequence, lag)
    owner = _middle_numbers(symbols, starts, lag, size)
    first, last = symbols[starts], symbols[starts + lag]
    seen = np.bincount(owner)
    by_first, most = _sums(owner * size + first, size)
    nats = _sums((owner * size + first) * size + last, size**2)[0] + seen * np.log(seen)
    nats = np.maximum(nats - by_first - _sums(owner * size + last, size)[0], 0)
    nats[nats < 1e-9 * seen] = 0
    pami = float(nats.sum()) / (starts.size * math.log(2))
    rising = np.argsort(seen, stable=True)
    usual = int(seen[rising[np.searchsorted(nats[rising].cumsum(), nats.sum() / 2)]])
    is_sparse = bool(0 < pami <= 2 * chance.pami_mean[lag - 1]) and usual <= FEW
    if is_sparse:
        alike = np.flatnonzero((seen == usual) & (nats > 0))
        chosen = alike[np.argsort(nats[alike], stable=True)[alike.size // 2]]
    else:  # a middle that always follows one symbol would have nothing to compare
        common = np.lexsort((-seen, most - seen))[:_COMMONEST]
        chosen = common[nats[common].argmax() if pami > chance.pami_limit[lag - 1] else 0]
    own = owner == chosen
    counts = np.bincount(first[own].astype(np.int64) * size + last[own], minlength=size**2)
    at = starts[own.argmax()]
    middle = symbols[at + 1 : at + lag].copy()
    return Middle(middle, counts.reshape(size, size), pami, usual, is_sparse)


def _window_starts(sequence: Sequence, lag: int) -> np.ndarray:
    fits = np.ones(len(sequence), bool)
    for back in range(1, lag + 1):
        fits[np.maximum(sequence.bounds[1:] - back, sequence.bounds[:-1])] = False
    return np.flatnonzero(fits)


def _middle_numbers(symbols: np.ndarray, starts: np.ndarray, lag: int, size: int) -> np.ndarray:
    """For each window, its middle's place among the distinct ones."""
    keys, limit = np.zeros(starts.size, np.int64), 1
    for offset in range(1, lag):
        if limit * size >= 2**63:
            keys, limit = _ranks(keys, limit), starts.size
        keys *= size
        keys += symbols[offset:][starts]
        limit *= size
    return _ranks(keys, limit)


def _ranks(keys: np.ndarray, limit: int) -> np.ndarray:
    if limit <= 4 * keys.size:  # quicker than sorting
        return (np.cumsum(np.bincount(keys) > 0) - 1)[keys]
    return np.unique(keys, return_inverse=True)[1]


def _sums(keys: np.ndarray, per_middle: int) -> tuple[np.ndarray, np.ndarray]:
    """For each middle, Σ n ln n over the counts n of its keys, and the largest n."""
    distinct, counts = np.unique(keys, return_counts=True)
    edges = np.flatnonzero(np.diff(distinct // per_middle, prepend=-1))
    return np.add.reduceat(counts * np.log(counts), edges), np.maximum.reduceat(counts, edges)
