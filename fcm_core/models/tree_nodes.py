"""A fitted tree, made ready to predict: each node's counts, and the weight that stays with it.

That weight is w = β P_e / P_w. Below a node with a single leaf, every context has the same counts
and w is β, so those are not stored.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fcm_core.kernels.context_trie import BOTH, CELL, TOTAL
from fcm_core.kernels.tree_walk import Nodes
from fcm_core.models.prediction import probabilities
from fcm_core.models.tree_leaves import Leaves

_DIRECT = 16  # from this count on, Stirling's series is exact to the last digit
_NEARLY_ZERO = 1e-100


class _Level(NamedTuple):
    """The nodes of one depth, and their cells in the order of node and symbol."""

    firsts: np.ndarray  # of their leaves
    is_tip: np.ndarray
    widths: np.ndarray
    followers: np.ndarray
    seen: np.ndarray
    totals: np.ndarray


def weighted(leaves: Leaves, size: int, alpha: float, beta: float) -> Nodes:
    levels = _levels(leaves, size)
    odds = _log_odds(levels, size, alpha, beta)
    if np.isnan(odds).any():  # every tree rules the sequence out, so take the limit as α falls to 0
        odds = _log_odds(levels, size, _NEARLY_ZERO, beta)
    branches, children = [np.zeros(1, np.int16)], []
    for depth, (level, below) in enumerate(pairwise(levels)):
        branches.append(leaves.contexts[below.firsts, depth])
        children.append(np.bincount(_parents(level, below), minlength=level.firsts.size))
    children.append(np.zeros(levels[-1].firsts.size, np.int64))
    whole = _Level(*map(np.concatenate, zip(*levels, strict=True)))
    return Nodes(
        size=size,
        alpha=min(alpha, 1e100),
        beta=beta,
        branches=np.concatenate(branches),
        children=np.concatenate([[1], *children]).cumsum(),
        cells=np.append(0, whole.widths).cumsum(),
        followers=whole.followers,
        seen=whole.seen,
        totals=whole.totals,
        stays=np.exp(-np.logaddexp(0, -odds)),
        goes=np.exp(-np.logaddexp(0, odds)),
        leaves=whole.firsts,
        contexts=np.array(leaves.contexts, np.int16, order="C"),
        depths=leaves.depths.astype(np.int8),
    )


def path_to(nodes: Nodes, context: np.ndarray) -> list[int]:
    """The nodes from the root to a context, or none if no symbol ever followed it."""
    path, backwards = [0], context[::-1]
    for older in backwards:
        first, end = nodes.children[path[-1] : path[-1] + 2]
        if first == end:
            leaf = nodes.leaves[path[-1]]
            depth = min(context.size, int(nodes.depths[leaf]))
            return path if (nodes.contexts[leaf, :depth] == backwards[:depth]).all() else []
        if not (found := np.flatnonzero(nodes.branches[first:end] == older)).size:
            return []
        path.append(int(first + found[0]))
    return path


def odds_along(nodes: Nodes, path: list[int]) -> np.ndarray:
    """What the tree predicts if it is cut off at the path's last node."""

    def own(node: int) -> np.ndarray:
        cells = slice(*nodes.cells[node : node + 2])
        counts = np.bincount(nodes.followers[cells], nodes.seen[cells], nodes.size)
        return probabilities(counts, nodes.alpha)

    odds = own(path[-1])
    for node in reversed(path[:-1]):
        odds = nodes.stays[node] * own(node) + nodes.goes[node] * odds
    return odds


def term_gains(counts: np.ndarray, size: int, alphas: np.ndarray) -> np.ndarray:
    """The nats that a count adds to ln P_e, over blind guessing: by count, role and α."""
    counts, table = counts[:, None], np.zeros((counts.size, 3, alphas.size))
    inside, zero = (alphas > 0) & (alphas < 1e100), alphas == 0
    table[:, CELL, inside] = _rising(counts, alphas[inside])
    table[:, TOTAL, inside] = -_rising(counts, size * alphas[inside])
    table[:, BOTH] = table[:, CELL] + table[:, TOTAL]
    # At α = 0 a context's first symbol is free to be anything, and the rest must repeat it.
    table[:, TOTAL, zero] = -math.inf
    table[:, BOTH, zero] = (counts - 1) * math.log(size)
    return table


def _levels(leaves: Leaves, size: int) -> list[_Level]:
    shared, widths, levels = leaves.shared(), np.diff(leaves.edges), list[_Level]()
    rows, (followers, seen) = np.arange(shared.size, dtype=np.int32), leaves.cells.T
    while rows.size:
        is_first = shared[rows] < len(levels)
        nodes = is_first.cumsum() - 1
        count, keys = int(nodes[-1]) + 1, nodes.repeat(widths) * size + followers
        if count * size <= 4 * keys.size:
            sums = np.bincount(keys, seen)
            sums = sums[keys := np.flatnonzero(sums)]
        else:
            keys, places = np.unique(keys, return_inverse=True)
            sums = np.bincount(places, seen)
        is_tip, owners = np.bincount(nodes) == 1, keys // size
        cells = np.bincount(owners), (keys % size).astype(np.uint8), sums.astype(np.int32)
        totals = np.bincount(owners, sums).astype(np.int32)
        levels.append(_Level(rows[is_first], is_tip, *cells, totals))
        is_kept = (goes_on := ~is_tip[nodes]).repeat(widths)
        rows, widths = rows[goes_on], widths[goes_on]
        followers, seen = followers[is_kept], seen[is_kept]
    return levels


def _parents(level: _Level, below: _Level) -> np.ndarray:
    return level.firsts.searchsorted(below.firsts, "right") - 1


def _log_odds(levels: list[_Level], size: int, alpha: float, beta: float) -> np.ndarray:
    """ln(w / (1 − w)) of every node, from the root down. That of a tip is not used."""
    found, gains = [], np.empty(0)
    with np.errstate(divide="ignore", invalid="ignore"):
        stop, go = np.log(beta), np.log1p(-beta)
        for level, below in reversed(list(zip(levels, [*levels[1:], None], strict=True))):
            own, count = _estimates(level, size, alpha), level.firsts.size
            split = go + (np.bincount(_parents(level, below), gains, count) if below else 0)
            found.append(np.where(level.is_tip, 0, stop + own - split))
            gains = np.where(level.is_tip, own, np.logaddexp(stop + own, split))
    return np.concatenate(found[::-1])


def _estimates(level: _Level, size: int, alpha: float) -> np.ndarray:
    """The gain of P_e at each node."""
    counts = np.union1d(level.seen, level.totals)
    gains = term_gains(counts, size, np.array([alpha]))[:, :, 0]
    starts, totals = level.widths.cumsum() - level.widths, counts.searchsorted(level.totals)
    cells = np.add.reduceat(gains[counts.searchsorted(level.seen), CELL], starts)
    return np.where(level.widths == 1, gains[totals, BOTH], cells + gains[totals, TOTAL])


def _rising(counts: np.ndarray, priors: np.ndarray) -> np.ndarray:
    """Σ ln(1 + j/a) over j < n, for each count n and prior a. Log-gammas would cancel."""

    def stirling(x: np.ndarray) -> np.ndarray:
        w = 1 / (x * x)
        return (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / x

    steps = np.log1p(np.arange(_DIRECT + 1)[:, None] / priors)
    first = steps.cumsum(axis=0)[np.minimum(counts[:, 0], _DIRECT) - 1]
    rest, base = np.maximum(counts - _DIRECT, 0), priors + _DIRECT
    later = rest * (steps[-1] - 1) + (base + rest - 0.5) * np.log1p(rest / base)
    return first + later + (stirling(base + rest) - stirling(base))
