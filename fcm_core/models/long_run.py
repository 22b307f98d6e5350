"""Where a table of P(s | c) leads: a number of steps ahead, and in the long run.

A table has a row for each of the r^k contexts, k ≥ 1. A context's number is its symbols read as
digits in base r, so the latest symbol is the number's remainder. Weights are over the contexts.
"""

import numpy as np

from fcm_core.errors import InputError

_BLOCK = 64  # contexts eliminated at once


def step(weights: np.ndarray, table: np.ndarray) -> np.ndarray:
    """The weights one symbol later. There may be a stack of them, one a row."""
    size = table.shape[1]
    # Contexts that differ only in their oldest symbol lead to the same ones.
    moved = weights.reshape(-1, size, len(table) // size).transpose(2, 0, 1)
    moved = moved @ table.reshape(size, -1, size).swapaxes(0, 1)
    return moved.swapaxes(0, 1).reshape(weights.shape)


def ahead(weights: np.ndarray, table: np.ndarray, steps: int) -> np.ndarray:
    """The weights that many symbols later.

    It goes step by step until they settle, and turns to squaring once that would have been faster.
    """
    budget = len(table) ** 3 * steps.bit_length() // (10 * table.size + 100_000)
    for done in range(min(steps, budget)):
        weights, before = step(weights, table), weights
        is_settled = done % 16 == 0 and np.allclose(weights, before, rtol=1e-14, atol=1e-100)
        if is_settled or done + 1 == steps:
            return weights / weights.sum()
    power, steps = _matrix(table, np.arange(len(table))), steps - budget
    while steps:
        if steps & 1:
            weights = weights @ power
        if steps := steps >> 1:
            power = power @ power
            power /= power.sum(axis=1, keepdims=True)  # or the rounding would double each time
    return weights


def closed_classes(table: np.ndarray) -> list[np.ndarray]:
    """The sets of contexts that all lead to each other, and that the chain never leaves."""
    if table.all():
        return [np.arange(len(table))]
    from scipy.sparse import coo_array, csgraph  # slow to import

    sources, targets = _moves(table)
    graph = coo_array((np.ones(sources.size), (sources, targets)), shape=(len(table),) * 2)
    labels = csgraph.connected_components(graph, connection="strong")[1]
    left = labels[sources[labels[sources] != labels[targets]]]
    closed = dict.fromkeys(labels[~np.isin(labels, left)].tolist())
    return [np.flatnonzero(labels == label) for label in closed]


def period(table: np.ndarray, members: np.ndarray) -> int:
    """The greatest common divisor of the lengths of a closed class's cycles."""
    sources, targets = _moves(table)
    depth = np.full(len(table), -1)
    front, level = members[:1], 0
    while front.size:
        depth[front], level = level, level + 1
        rows, symbols = np.nonzero(table[front])
        reached = np.unique((front[rows] * table.shape[1] + symbols) % len(table))
        front = reached[depth[reached] < 0]
    inside = depth[sources] >= 0
    return int(np.gcd.reduce(depth[sources[inside]] + 1 - depth[targets[inside]]))


def stationary(table: np.ndarray, members: np.ndarray) -> np.ndarray:
    """The long run within one closed class, by Grassmann, Taksar and Heyman's elimination.

    It never subtracts, so it stays exact where a chain takes 10¹⁵ steps to cross between its
    parts, which defeats both iteration and an ordinary solver.
    """
    moves = _matrix(table, members)
    with np.errstate(all="ignore"):
        for end in range(members.size, 1, -_BLOCK):
            _eliminate(moves, max(end - _BLOCK, 1), end)
        shares = np.ones(members.size)
        for state in range(1, members.size):
            shares[state] = shares[:state] @ moves[:state, state]
            if shares[state] > 1e50:
                shares[: state + 1] /= shares[state]
    if not np.isfinite(shares).all():
        raise InputError("The table's smallest probabilities are too small to find its long run.")
    weights = np.zeros(len(table))
    weights[members] = shares / shares.sum()
    return weights


def _eliminate(moves: np.ndarray, start: int, end: int) -> None:
    """Watch the chain only while it is below `start`, and keep what tells the others' shares.

    The work follows the moves that exist, and most of it is one product of matrices.
    """
    rows = np.flatnonzero(moves[:start, start:end].any(axis=1))
    columns = np.flatnonzero(moves[start:end, :start].any(axis=0))
    into, out = moves[rows, start:end].T.copy(), moves[start:end, columns]
    within = moves[start:end, start:end]
    for i in reversed(range(end - start)):
        out[i] += within[i, i + 1 :] @ out[i + 1 :]
        leaving = out[i].sum() + within[i, :i].sum()
        into[i] = (into[i] + within[i + 1 :, i] @ into[i + 1 :]) / leaving
        within[:i, i] /= leaving
        within[:i, :i] += within[:i, i, None] * within[i, :i]
    moves[rows, start:end] = into.T
    if rows.size * columns.size * 8 > start**2:  # slices are far faster than lists of indexes
        wide = np.zeros((end - start, start))
        wide[:, columns] = out
        for first in range(0, start, 256):
            part = slice(first, min(first + 256, start))
            moves[part, :start] += moves[part, start:end] @ wide
    else:
        moves[np.ix_(rows, columns)] += into.T @ out


def _moves(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From which context to which each probability above 0 leads."""
    cells = np.flatnonzero(table)
    return cells // table.shape[1], cells % len(table)


def _matrix(table: np.ndarray, members: np.ndarray) -> np.ndarray:
    """The square matrix of moves between these contexts, which lead to no other."""
    rows, symbols = np.nonzero(table[members])
    targets = (members[rows] * table.shape[1] + symbols) % len(table)
    matrix = np.zeros((members.size,) * 2)
    matrix[rows, np.searchsorted(members, targets)] = table[members[rows], symbols]
    return matrix
