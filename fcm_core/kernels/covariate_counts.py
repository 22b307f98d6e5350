"""Counting with a covariate in the context, which is all that most rivals add to an order.

The positions are sorted once by their contexts, the latest symbol first, so that those of any
context, of any order, are neighbours. `shared[i]` is how many symbols the i-th context has in
common with the one before. A covariate then needs no new sort: each context's stretch is
counted by (covariate, symbol) in a small table.
"""

import numpy as np

from fcm_core.kernels.compiling import kernel


@kernel
def tally(
    cells: np.ndarray,
    covariates: np.ndarray,
    shared: np.ndarray,
    order: int,
    counts: np.ndarray,
    out: np.ndarray,
) -> None:
    """The counts of counts at one order: of the cells in `out[0]`, of the contexts in `out[1]`.

    `cells` numbers each position's (covariate, symbol). `counts` has a row for those and one for
    the covariate's values, and is all zeros before and after.
    """
    cap = out.shape[2] - 2
    small, used = np.zeros((2, cap), np.int64), np.zeros(2, np.int64)
    met = np.empty(min(counts.shape[1], cells.size) + 1, np.uint32)
    of_cell, of_level = counts[0], counts[1]
    at, length = np.uint64(0), np.uint64(cells.size)
    while at < length:
        kinds = np.uint64(0)
        while True:
            met[kinds] = at
            kinds += np.uint64(of_cell[cells[at]] == 0)
            of_cell[cells[at]] += 1
            at += np.uint64(1)
            if at == length or shared[at] < order:
                break
        for i in range(kinds):
            of_level[covariates[met[i]]] += of_cell[cells[met[i]]]
        for i in range(kinds):
            cell, level = cells[met[i]], covariates[met[i]]
            for role, count in enumerate((of_cell[cell], of_level[level])):
                if count < cap:
                    small[role, count] += 1
                else:
                    out[role, 0, used[role]], out[role, 1, used[role]] = count, 1
                    used[role] += 1
            of_cell[cell] = of_level[level] = 0
    for role in range(2):
        for size in range(1, cap):
            if small[role, size]:
                out[role, 0, used[role]], out[role, 1, used[role]] = size, small[role, size]
                used[role] += 1


@kernel
def number_cells(
    ranked: np.ndarray,
    following: np.ndarray,
    shared: np.ndarray,
    order: int,
    cells: np.ndarray,
    contexts: np.ndarray,
) -> int:
    """Give each position its cell's number, and each cell its context's. Returns how many cells."""
    latest = np.zeros(256, np.int64)  # each symbol's last cell, from 1
    count = first = 0
    context = -1
    for i in range(ranked.size):
        if shared[i] < order:
            context, first = context + 1, count
        if latest[following[i]] <= first:
            contexts[count] = context
            count += 1
            latest[following[i]] = count
        cells[ranked[i]] = latest[following[i]] - 1
    return count


@kernel
def likeliest(
    cells: np.ndarray, contexts: np.ndarray, covariates: np.ndarray, levels: int, rising: np.ndarray
) -> float:
    """The largest ℓ among four values of α, for one order with these covariates.

    `rising[0, n]` holds ln α (α + 1) … (α + n − 1) for each, and `rising[1, n]` the same of rα.
    """
    width = np.uint64(contexts.size)
    table = np.zeros(levels * contexts.size, np.uint32)
    for t in range(cells.size):
        table[covariates[t] * width + cells[t]] += 1
    a = b = c = d = 0.0
    for level in range(levels):
        row, total = table[level * contexts.size :], np.uint64(0)
        for cell in range(contexts.size):
            n = row[cell]
            a, b = a + rising[0, n, 0], b + rising[0, n, 1]
            c, d = c + rising[0, n, 2], d + rising[0, n, 3]
            total += n
            if cell + 1 == contexts.size or contexts[cell + 1] != contexts[cell]:
                a, b = a - rising[1, total, 0], b - rising[1, total, 1]
                c, d = c - rising[1, total, 2], d - rising[1, total, 3]
                total = np.uint64(0)
    return max(a, b, c, d)
