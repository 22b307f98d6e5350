"""Draw symbols from a table of counts that learns nothing more.

A context is found by a hash of its symbols, so memory follows the contexts seen at any order.
"""

import numpy as np

from fcm_core.kernels.compiling import kernel

_FACTOR = np.uint64(0x9E3779B97F4A7C15)


def index(contexts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The contexts' hashes in order, and the row of each."""
    hashes = np.zeros(len(contexts), np.uint64)
    for column in contexts.T:
        hashes = hashes * _FACTOR + column
    rows = hashes.argsort()
    return hashes[rows], rows


@kernel
def redraw(
    symbols: np.ndarray,
    bounds: np.ndarray,
    uniforms: np.ndarray,
    order: int,
    size: int,
    alpha: float,
    hashes: np.ndarray,
    rows: np.ndarray,
    totals: np.ndarray,
    starts: np.ndarray,
    followers: np.ndarray,
    seen: np.ndarray,
) -> None:
    """Overwrite all but the first `order` symbols of each segment. α must be finite."""
    for i in range(bounds.size - 1):
        for t in range(bounds[i] + order, bounds[i + 1]):
            key = np.uint64(0)
            for back in range(t - order, t):
                key = key * _FACTOR + np.uint64(symbols[back])
            low, high = 0, hashes.size
            while low < high:
                middle = (low + high) >> 1
                if hashes[middle] < key:
                    low = middle + 1
                else:
                    high = middle
            if low == hashes.size or hashes[low] != key:
                symbols[t] = int(uniforms[t] * size)
                continue
            row = rows[low]
            ball = uniforms[t] * (totals[row] + size * alpha)
            if ball >= totals[row]:
                symbols[t] = min(int((ball - totals[row]) / alpha), size - 1)
                continue
            cell = starts[row]
            while ball >= seen[cell]:
                ball, cell = ball - seen[cell], cell + 1
            symbols[t] = followers[cell]


@kernel
def redraw_by_table(
    symbols: np.ndarray, bounds: np.ndarray, uniforms: np.ndarray, order: int, edges: np.ndarray
) -> None:
    """The same from a whole table. `edges` has each context's probabilities, summed up."""
    rows, size = edges.shape
    for i in range(bounds.size - 1):
        row = 0
        for t in range(bounds[i], bounds[i + 1]):
            if t >= bounds[i] + order:
                symbol = 0
                for j in range(size - 1):
                    symbol += uniforms[t] >= edges[row, j]
                symbols[t] = symbol
            row = (row * size + symbols[t]) % rows
