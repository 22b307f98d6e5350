"""What the targets' symbols cost under a reference's model, which need not know them all."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fcm_core.identification.targets import START_CODE, Targets
from fcm_core.kernels import cheapest_path
from fcm_core.models.fitted_model import FittedModel, costs_of, counts_after, look_up, smoothing
from fcm_core.sequences.origin import START
from fcm_core.sequences.sequence import Sequence

_AT_ONCE = 1 << 21  # costs that are held in memory
_SWITCH = 11  # bits, besides those that say where and to which reference


def total_bits(targets: Targets, model: FittedModel) -> np.ndarray:
    """Return what each target costs."""
    bits = np.zeros(len(targets.names))
    for start, stop in _pieces(0, targets.codes.size, _AT_ONCE):
        which, cuts = _within(targets.edges, start, stop)
        bits[which] += np.add.reduceat(_costs(targets, model, start, stop), cuts[:-1])
    return bits


def stretches(
    targets: Targets, models: list[FittedModel], target: int
) -> list[tuple[int, int, int]]:
    """Return the start, the end and the model's number for each stretch of the cheapest path."""
    end = int(targets.edges[target + 1] - targets.edges[target])
    switches = (int(targets.lengths[target]) - 1) * (len(models) - 1)
    price = _SWITCH + math.log2(switches) if switches else math.inf
    totals, starts = np.zeros(len(models)), np.zeros(len(models), np.int32)
    cheapest, since = np.empty(end, np.int32), np.empty(end, np.int32)
    for first, costs in _costs_along(targets, models, target):
        cheapest_path.advance(costs, first, price, totals, starts, cheapest, since)
    found = []
    while end:
        found.append((int(since[end - 1]), end, int(cheapest[end - 1])))
        end = found[-1][0]
    return found[::-1]


def bits_between(
    targets: Targets, models: list[FittedModel], target: int, cuts: np.ndarray
) -> np.ndarray:
    """Return each model's bits between neighbouring `cuts`, which rise from 0 to a target's end."""
    bits = np.zeros((len(models), cuts.size - 1))
    for first, costs in _costs_along(targets, models, target):
        which, own = _within(cuts, first, first + costs.shape[1])
        bits[:, which] += np.add.reduceat(costs, own[:-1], axis=1)
    return bits


def unseen_share(targets: Targets, models: list[FittedModel], target: int) -> float:
    """Return the share of a target's symbols whose context no reference has."""
    unseen, (first, last) = 0, targets.edges[target : target + 2].tolist()
    for start, stop in _pieces(first, last, _AT_ONCE):
        is_new = targets.codes[start:stop] != START_CODE
        for model in models:
            is_new &= _counts(targets, model, start, stop)[1] == 0
        unseen += int(is_new.sum())
    return float(unseen / targets.lengths[target])


def _costs_along(
    targets: Targets, models: list[FittedModel], target: int
) -> Iterator[tuple[int, np.ndarray]]:
    """Yield where each piece starts in the target, and a row of its costs for each model."""
    first, last = targets.edges[target : target + 2].tolist()
    for start, stop in _pieces(first, last, _AT_ONCE // len(models) + 1):
        yield start - first, np.array([_costs(targets, model, start, stop) for model in models])


def _costs(targets: Targets, model: FittedModel, start: int, stop: int) -> np.ndarray:
    which, cuts = _within(targets.edges, start, stop)
    sizes = targets.sizes[which]
    size: Any = int(sizes[0]) if (sizes == sizes[0]).all() else sizes.repeat(np.diff(cuts))
    costs = costs_of(_counts(targets, model, start, stop), size, smoothing(model))
    costs[targets.codes[start:stop] == START_CODE] = 0
    return costs


def _counts(targets: Targets, model: FittedModel, start: int, stop: int) -> np.ndarray:
    """Return n(c,s) and N(c) for each symbol, as two rows."""
    low = max(start - model.k, 0)  # the first contexts reach back
    codes, (_, bounds) = targets.codes[low:stop], _within(targets.bounds, low, stop)
    index = {name: code for code, name in enumerate(model.alphabet)}
    table = np.array([index.get(name, -1) for name in targets.alphabet], np.int16)
    symbols = table.take(codes)
    # A symbol that the model lacks is looked up as another, and all that it touches is then zeroed.
    lacking = np.flatnonzero(symbols < 0)
    symbols[lacking] = 0
    found = look_up(model, Sequence(symbols.astype(np.uint8), model.alphabet, bounds))
    if START in index:  # it is counted among the followers of the empty context alone
        marks = counts_after(model, np.empty(0, np.uint8))[index[START]]
        found[1, bounds[:-1] if model.k else slice(None)] -= marks
    found[0, lacking] = 0
    ends = bounds[bounds.searchsorted(lacking, "right")]
    for later in (lacking + step for step in range(1, model.k + 1)):
        found[:, later[later < ends]] = 0
    return found[:, start - low :]


def _pieces(start: int, stop: int, size: int) -> Iterator[tuple[int, int]]:
    return ((first, min(first + size, stop)) for first in range(start, stop, size))


def _within(edges: np.ndarray, start: int, stop: int) -> tuple[slice, np.ndarray]:
    """Of the parts between `edges`, return those that a piece meets, and their edges in it."""
    first, last = edges.searchsorted(start, "right") - 1, edges.searchsorted(stop)
    return slice(first, last), edges[first : last + 1].clip(start, stop) - start
