"""Where a table of P(s | c) leads in the end: its long run, and the wait for a symbol.

A table has a row for each of the r^k contexts, k ≥ 1. A context's number is its symbols read as
digits in base r, so the latest symbol is the number's remainder. Weights are over the contexts.
"""

import numpy as np

from fcm_core.errors import InputError

_BLOCK = 64  # contexts eliminated at once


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


def reachable(table: np.ndarray, starts: np.ndarray, backwards: bool = False) -> np.ndarray:
    """These contexts, and all that they lead to; or with `backwards`, all that lead to them."""
    sources, targets = _moves(table)[:: -1 if backwards else 1]
    found, count = np.zeros(len(table), bool), 0
    found[starts] = True
    while count < (count := int(found.sum())):
        found[targets[found[sources]]] = True
    return np.flatnonzero(found)


def stationary(table: np.ndarray, members: np.ndarray) -> np.ndarray:
    """The long run within one closed class."""
    weights = np.zeros(len(table))
    weights[members] = _shares(square_matrix(table, members))
    return weights


def first_passage(
    weights: np.ndarray, table: np.ndarray, symbol: int
) -> tuple[float, float, float]:
    """Of these weights: how much ever draws a symbol, its mean wait, and how much never does.

    With Q the moves that do not draw it and b the chance that one does, the first is w (I − Q)⁻¹ b,
    and the first times the second is w (I − Q)⁻² b. Each (I − Q)⁻¹ counts the visits to a context,
    and is the long run of a chain that starts again whenever the wait is over.
    """
    others = table.copy()
    others[:, symbol] = 0
    hopeful = reachable(others, np.flatnonzero(table[:, symbol]), backwards=True)
    members = np.intersect1d(hopeful, reachable(others, np.flatnonzero(weights)))
    is_lost = ~np.isin(np.arange(len(table)), hopeful)
    never = float(weights[is_lost].sum())
    if not members.size:
        return 0.0, 0.0, never
    lost = others * is_lost[np.arange(table.size) % len(table)].reshape(table.shape)
    hits, losses = table[members, symbol], lost[members].sum(axis=1)

    def visits(start: np.ndarray) -> np.ndarray:
        moves = square_matrix(others - lost, members, spare=1)
        moves[0, 1:], moves[1:, 0] = start / start.sum(), hits + losses
        shares = _shares(moves)
        return shares[1:] / shares[0] * start.sum()

    with np.errstate(all="ignore"):
        once = visits(weights[members])
        chance = once @ hits
        wait = visits(once) @ hits / chance
    if not np.isfinite(wait):
        raise InputError("The table's smallest probabilities are too small to find the wait.")
    return float(chance), float(wait), never + float(once @ losses)


def _shares(moves: np.ndarray) -> np.ndarray:
    """The long run of a square matrix, by Grassmann, Taksar and Heyman's elimination, in place.

    It never subtracts, so it stays exact where a chain takes 10¹⁵ steps to cross between its
    parts, which defeats both iteration and an ordinary solver.
    """
    with np.errstate(all="ignore"):
        for end in range(len(moves), 1, -_BLOCK):
            _eliminate(moves, max(end - _BLOCK, 1), end)
        shares = np.ones(len(moves))
        for state in range(1, len(moves)):
            shares[state] = shares[:state] @ moves[:state, state]
            if shares[state] > 1e50:
                shares[: state + 1] /= shares[state]
    if not np.isfinite(shares).all():
        raise InputError("The table's smallest probabilities are too small to find its long run.")
    return shares / shares.sum()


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


def square_matrix(table: np.ndarray, members: np.ndarray, spare: int = 0) -> np.ndarray:
    """The moves between these contexts, which lead to no other, after `spare` empty states."""
    rows, symbols = np.nonzero(table[members])
    targets = np.searchsorted(members, (members[rows] * table.shape[1] + symbols) % len(table))
    matrix = np.zeros((members.size + spare,) * 2)
    matrix[rows + spare, targets + spare] = table[members[rows], symbols]
    return matrix
