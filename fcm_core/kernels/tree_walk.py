"""Predict with a fitted context tree, by walking from its root back along a context.

Each node on the way takes its weight of what is left, and spreads that as (n + α) / (N + rα). What
is left where the context leads to no node is spread evenly. So P(s) is the same `even` share for
every symbol, plus each node's `factor` times its count of s.
"""

import math
from typing import NamedTuple

import numpy as np

from fcm_core.kernels.compiling import inlined, kernel

_LONGEST_PATH = 32


class Nodes(NamedTuple):
    """Node 0 is the root. Node i has the children from `children[i]` up to `children[i + 1]`,
    sorted by `branches`, and the cells from `cells[i]` up to `cells[i + 1]`, sorted by `followers`.

    A node without children goes back in one way only, to the leaf `leaves[i]`, whose context is a
    row of `contexts` with a length in `depths`. There and in `branches`, −1 is the start mark.
    """

    size: int
    alpha: float  # finite
    beta: float
    branches: np.ndarray
    children: np.ndarray
    cells: np.ndarray
    followers: np.ndarray
    seen: np.ndarray
    totals: np.ndarray
    stays: np.ndarray  # w
    goes: np.ndarray  # 1 − w, with its digits
    leaves: np.ndarray
    contexts: np.ndarray
    depths: np.ndarray


@inlined
def _find(values: np.ndarray, low: int, end: int, value: int) -> int:
    """Its place in a sorted stretch, or −1."""
    high = end
    while low < high:
        middle = (low + high) >> 1
        if values[np.uint64(middle)] < value:
            low = middle + 1
        else:
            high = middle
    return low if low < end and values[np.uint64(low)] == value else -1


@inlined
def _walk(
    nodes: Nodes, symbols: np.ndarray, start: int, t: int, path: np.ndarray, factors: np.ndarray
) -> tuple[int, float]:
    """For the symbol at t, of a segment from `start`: the nodes on its path, and `even`."""
    node, depth, left, even = 0, 0, 1.0, 0.0
    while node >= 0:
        first, end = nodes.children[node], nodes.children[node + 1]
        if first < end:
            weight, left = left * nodes.stays[node], left * nodes.goes[node]
            older = np.int64(symbols[t - 1 - depth]) if t - depth > start else -1
            child = _find(nodes.branches, first, end, older)
        else:
            leaf, weight, child = nodes.leaves[node], 0.0, -1
            for back in range(depth, nodes.depths[leaf]):
                weight, left = weight + left * nodes.beta, left * (1 - nodes.beta)
                older = np.int64(symbols[t - 1 - back]) if t - back > start else -1
                if older != nodes.contexts[leaf, back]:
                    break
            else:
                weight, left = weight + left, 0.0
        path[depth] = node
        factors[depth] = weight / (nodes.totals[node] + nodes.size * nodes.alpha)
        even += factors[depth] * nodes.alpha
        node, depth = child, depth + 1
    return depth, even + left / nodes.size


@kernel
def predict(nodes: Nodes, contexts: np.ndarray, out: np.ndarray) -> None:
    """Fill a row of `out` for each context, which is taken to start its segment."""
    path, factors = np.empty(_LONGEST_PATH, np.int64), np.empty(_LONGEST_PATH)
    for row in range(contexts.shape[0]):
        count, even = _walk(nodes, contexts[row], 0, contexts.shape[1], path, factors)
        for symbol in range(nodes.size):
            out[row, symbol] = even
        for i in range(count):
            for cell in range(nodes.cells[path[i]], nodes.cells[path[i] + 1]):
                out[row, nodes.followers[cell]] += factors[i] * nodes.seen[cell]


@kernel
def costs(nodes: Nodes, symbols: np.ndarray, bounds: np.ndarray, out: np.ndarray) -> None:
    """−log2 P of each symbol."""
    path, factors = np.empty(_LONGEST_PATH, np.int64), np.empty(_LONGEST_PATH)
    for segment in range(bounds.size - 1):
        for t in range(bounds[segment], bounds[segment + 1]):
            count, chance = _walk(nodes, symbols, bounds[segment], t, path, factors)
            for i in range(count):
                first, end = nodes.cells[path[i]], nodes.cells[path[i] + 1]
                cell = _find(nodes.followers, first, end, symbols[t])
                if cell < 0:  # then no longer context saw it either
                    break
                chance += factors[i] * nodes.seen[cell]
            out[t] = 0.0 - math.log2(min(chance, 1.0))


@kernel
def redraw(
    nodes: Nodes, symbols: np.ndarray, bounds: np.ndarray, draws: np.ndarray, first: int, last: int
) -> None:
    """Overwrite the steps of each segment from `first` up to `last`, with a draw for each."""
    path, factors = np.empty(_LONGEST_PATH, np.int64), np.empty(_LONGEST_PATH)
    for segment in range(bounds.size - 1):
        start = bounds[segment]
        for t in range(start + first, min(start + last, bounds[segment + 1])):
            count, even = _walk(nodes, symbols, start, t, path, factors)
            rest = draws[t] - even * nodes.size
            if rest < 0:
                symbols[t] = min(int(draws[t] / even), nodes.size - 1)
                continue
            # Whatever rounding leaves over goes to the last node that has any weight.
            node, ball = 0, 0.0
            for i in range(count):
                if factors[i] > 0 and rest >= 0:
                    node, ball = path[i], rest / factors[i]
                    rest -= factors[i] * nodes.totals[node]
            cell = nodes.cells[node]
            while ball >= nodes.seen[cell] and cell + 1 < nodes.cells[node + 1]:
                ball, cell = ball - nodes.seen[cell], cell + 1
            symbols[t] = nodes.followers[cell]
