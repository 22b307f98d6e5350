"""The rival `dwell`: whether a symbol goes on depends on how long it has lasted."""

import numpy as np

from fcm_core.rivalry.contexts import Contexts, table_cost
from fcm_core.rivalry.findings import Finding


def stays(symbols: np.ndarray, bounds: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each stay's symbol and length, and the segments' bounds among the stays."""
    opens = np.append(True, symbols[1:] != symbols[:-1])
    opens[bounds[:-1]] = True
    starts = np.flatnonzero(opens)
    return symbols[starts], np.diff(starts, append=symbols.size), starts.searchsorted(bounds)


def search(contexts: Contexts) -> Finding | None:
    held, lengths, bounds = stays(contexts.symbols, contexts.bounds)
    if held.size in (len(contexts), bounds.size - 1):  # nothing stays, or nothing leaves
        return None
    firsts = table_cost(np.bincount(held[bounds[:-1]], minlength=contexts.size)[None])
    choices = _stay_or_leave(held, lengths, bounds, contexts.size)
    leaving = contexts.part(held, bounds).costs_of_leaving()
    order = leaving.order(lowest=1)
    cost = firsts + table_cost(choices.reshape(-1, 2)) + float(leaving.bits[order])
    return Finding(order, cost, 0.0)


def _stay_or_leave(
    held: np.ndarray, lengths: np.ndarray, bounds: np.ndarray, size: int
) -> np.ndarray:
    """The counts by symbol, by class of the length so far, and by staying or leaving.

    The classes are 1, 2, 3, 4 and then ⌈2 log2 n⌉.
    """
    so_far = np.arange(1, lengths.max() + 1)
    classes = np.where(so_far <= 4, so_far, np.ceil(2 * np.log2(so_far))).astype(np.int64) - 1
    count = int(classes[-1]) + 1
    widths = np.bincount(classes, minlength=count)
    reached = classes[lengths - 1]
    where = held * np.int64(count) + reached

    def table(weights: np.ndarray | None) -> np.ndarray:
        return np.bincount(where, weights, size * count).reshape(size, count)

    ended = table(None)
    passed = ended.sum(axis=1, keepdims=True) - ended.cumsum(axis=1)
    stayed = passed * widths + table(lengths - 1 - (widths.cumsum() - widths)[reached])
    cut_short = np.bincount(where[bounds[1:] - 1], minlength=size * count).reshape(size, count)
    return np.stack((stayed, ended - cut_short), axis=-1)
