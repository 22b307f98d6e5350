"""Cutting a sequence into pieces, and sorting series into groups, each with counts of its own.

Both work in nats at one α. The likelihood does not depend on the order in which symbols are
counted, so moving one from a part to another changes it by a few table entries.
"""

import math

import numpy as np

from fcm_core.kernels.compiling import helper, kernel


@helper
def _clear(cells: np.ndarray, contexts: np.ndarray, counts: np.ndarray) -> None:
    if counts.shape[1] < cells.size:
        for cell in range(counts.shape[1]):
            counts[0, cell] = counts[1, cell] = 0
    else:
        for cell in cells:
            counts[0, cell] = counts[1, contexts[cell]] = 0


@kernel
def best_cut(
    cells: np.ndarray,
    contexts: np.ndarray,
    places: np.ndarray,
    logs: np.ndarray,
    counts: np.ndarray,
) -> tuple[float, int]:
    """What the best cut between two places gains, and how many symbols lie before it.

    `logs[0, n]` is ln(n + α) and `logs[1, n]` is ln(n + rα). `counts` has rows for the cells and
    the contexts on the left, then on the right, and is all zeros before and after.
    """
    for cell in cells:
        counts[2, cell] += 1
        counts[3, contexts[cell]] += 1
    gain, best, cut = 0.0, -math.inf, 0
    for t in range(cells.size):
        if gain > best and t and places[t] != places[t - 1]:
            best, cut = gain, t
        cell = cells[t]
        context = contexts[cell]
        counts[2, cell] -= 1
        counts[3, context] -= 1
        gain += (logs[0, counts[0, cell]] - logs[0, counts[2, cell]]) - (
            logs[1, counts[1, context]] - logs[1, counts[3, context]]
        )
        counts[0, cell] += 1
        counts[1, context] += 1
    _clear(cells, contexts, counts)
    return best, cut


@kernel
def likelihoods_up_to(
    cells: np.ndarray, contexts: np.ndarray, ends: np.ndarray, logs: np.ndarray, counts: np.ndarray
) -> np.ndarray:
    """ℓ of the first so many symbols, for each of the rising `ends`."""
    out, total, start = np.empty(ends.size), 0.0, 0
    for i in range(ends.size):
        for cell in cells[start : ends[i]]:
            context = contexts[cell]
            total += logs[0, counts[0, cell]] - logs[1, counts[1, context]]
            counts[0, cell] += 1
            counts[1, context] += 1
        out[i], start = total, ends[i]
    _clear(cells[:start], contexts, counts)
    return out


@kernel
def regroup(
    starts: np.ndarray,
    terms: np.ndarray,
    members: np.ndarray,
    labels: np.ndarray,
    rising: np.ndarray,
    table: np.ndarray,
    sweeps: int,
    fits: np.ndarray,
) -> float:
    """Move each of the `members` in turn to the group that predicts it best, until few move.

    Series i has the rows `starts[i]` to `starts[i + 1]` of `terms`. A row is a cell or a context,
    its count, and 0 for a cell or 1 for a context. `rising[0, n]` is ln α (α + 1) … (α + n − 1),
    and `rising[1, n]` minus the same of rα. No group is emptied.

    `table` has a row for each group, and is all zeros before and after. `fits` gets ℓ of each
    member given the rest of its group. Returns ℓ of them all.
    """
    groups = table.shape[0]
    sizes, total = np.zeros(groups, np.int64), 0.0
    for sweep in range(sweeps + 1):  # the first only counts
        moved = 0
        for i in range(members.size):
            own = terms[starts[members[i]] : starts[members[i] + 1]]
            old = new = labels[i]
            if sweep:
                sizes[old] -= 1
                for j in range(own.shape[0]):
                    table[old, own[j, 0]] -= own[j, 1]
            best = -math.inf
            for group in range(groups):
                if group != old and (sweep == 0 or sizes[old] == 0):
                    continue
                fit = 0.0
                for j in range(own.shape[0]):
                    before, role = table[group, own[j, 0]], own[j, 2]
                    fit += rising[role, np.uint32(before + own[j, 1])] - rising[role, before]
                if sweep and group == old:
                    total -= fit
                score = fit + math.log(sizes[group] + 1.0)
                if score > best:
                    best, new = score, group
                    fits[i] = fit
            total += fits[i]
            moved += new != old
            labels[i] = new
            sizes[new] += 1
            for j in range(own.shape[0]):
                table[new, own[j, 0]] += own[j, 1]
        if sweep and moved <= members.size >> 9:
            break
    for i in range(members.size):
        for j in range(starts[members[i]], starts[members[i] + 1]):
            table[labels[i], terms[j, 0]] = 0
    return total
