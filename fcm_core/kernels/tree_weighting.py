"""Sum over all the trees in a `Trie`, and find the best one.

Like `marginal_likelihood`, these work with *gains*: the nats saved over coding every symbol as
uniform. `table[i]` is the gain of term i (see `context_trie`), with a column for each α. `stop[n]`
and `go[n]` are ln of the prior probability that a tree ends within n contexts in a row, and that
it passes them all.
"""

import math

import numpy as np

from fcm_core.kernels.compiling import inlined, kernel

_SLOTS, _OWN = 32, 31  # as in `context_trie`, whose changes numba's cache would not notice
_TIE = 1e-9  # in nats; a tie goes to the smaller tree


@inlined
def _add_logs(a: float, b: float) -> float:
    """ln(e^a + e^b). Calls to the C library would stop the loop over α from being vectorised."""
    gap = abs(a - b)
    gap = gap if gap < 50.0 else 50.0  # also where both are −∞
    halvings = np.int32(gap * 1.4426950408889634 + 0.5)
    x = halvings * 0.6931471805599453 - gap
    w = x * x
    even = 1 + w * (1 / 2 + w * (1 / 24 + w * (1 / 720 + w * (1 / 40320 + w * (1 / 3628800)))))
    odd = 1 + w * (1 / 6 + w * (1 / 120 + w * (1 / 5040 + w * (1 / 362880 + w * (1 / 39916800)))))
    ratio = (even + x * odd) * np.int64((1023 - np.int64(halvings)) << 52).view(np.float64)
    # ln(1 + ratio) as 2 artanh z, about 1 or about 2, whichever is nearer.
    centre = 2.0 if ratio > 0.41421356 else 1.0
    z = (ratio - (centre - 1)) / (ratio + centre + 1)
    w = z * z
    v = w * w
    even = 1 + v * (1 / 5 + v * (1 / 9 + v * (1 / 13 + v * (1 / 17))))
    odd = 1 / 3 + v * (1 / 7 + v * (1 / 11 + v * (1 / 15)))
    return (a if a > b else b) + (centre - 1) * 0.6931471805599453 + 2.0 * z * (even + w * odd)


@kernel
def weigh(
    forks: np.ndarray, terms: np.ndarray, table: np.ndarray, stop: np.ndarray, go: np.ndarray
) -> np.ndarray:
    """The gain of P_w(root) at each α. `sums[d]` gathers the children at depth d of one fork."""
    lanes = table.shape[1]
    sums = np.zeros((_SLOTS, lanes))
    done = 0
    for at in range(forks.size + 1):
        end = forks[at].terms if at < forks.size else terms.size
        for i in range(done, end):
            term = terms[np.uint64(i)]
            row, slot = np.uint64(term // _SLOTS), np.uint64(term % _SLOTS)
            for lane in range(lanes):
                sums[slot, lane] += table[row, lane]
        done = end
        if at < forks.size:
            top, below = forks[at].top, forks[at].depth + np.uint64(1)
            stops, goes = stop[below - top], go[below - top]
            own, children, parent = sums[_OWN], sums[below], sums[top]
            for lane in range(lanes):
                parent[lane] += _add_logs(own[lane] + stops, children[lane] + goes)
                own[lane] = children[lane] = 0.0
    return sums[0]


@kernel
def prune(
    forks: np.ndarray,
    terms: np.ndarray,
    gains: np.ndarray,
    stop: np.ndarray,
    go: np.ndarray,
    tips: np.ndarray,
    starts: np.ndarray,
) -> tuple[float, float]:
    """At one α, the gain of P_w(root), and that of the most probable tree with its prior.

    `gains` is one column of the table, and `tips[d]` is ln of the prior of a tip at depth d.
    `starts` comes true at each row that starts a tip, and stays so only where a leaf starts.
    """
    weighted, best = np.zeros(_SLOTS), np.zeros(_SLOTS)
    splits = np.empty(forks.size, np.bool_)
    done = 0
    for at in range(forks.size + 1):
        end = forks[at].terms if at < forks.size else terms.size
        for i in range(done, end):
            gain, slot = gains[terms[i] // _SLOTS], terms[i] % _SLOTS
            weighted[slot] += gain
            best[slot] += gain
        done = end
        if at < forks.size:
            top, below = forks[at].top, forks[at].depth + np.uint64(1)
            own, goes = best[_OWN], go[below - top]
            weighted[top] += _add_logs(own + stop[below - top], weighted[below] + goes)
            leaf, split = own + stop[1], best[below] + goes + forks[at].tips * tips[below]
            splits[at] = split > leaf + _TIE
            best[top] += max(leaf, split)
            weighted[_OWN] = weighted[below] = best[_OWN] = best[below] = 0.0
    covered = math.inf
    for at in range(forks.size - 1, -1, -1):  # parents first, and from the last row to the first
        if not splits[at] and forks[at].first < covered:
            covered = forks[at].first
            for row in range(forks[at].first + 1, forks[at].last):
                starts[row] = False
    return weighted[0], best[0] if forks.size else best[0] + tips[0]


@kernel
def pool(
    edges: np.ndarray, symbols: np.ndarray, repeats: np.ndarray, size: int, cells: np.ndarray
) -> np.ndarray:
    """Add up the rows between neighbouring edges, as (symbol, count) in `cells`.

    Returns the same edges, counted in cells.
    """
    ends = np.zeros(edges.size, np.int64)
    places = np.full(size, -1)
    used = 0
    for leaf in range(edges.size - 1):
        for row in range(edges[leaf], edges[leaf + 1]):
            symbol = symbols[row]
            if places[symbol] < ends[leaf]:
                places[symbol] = used
                cells[used, 0], cells[used, 1] = symbol, 0
                used += 1
            cells[places[symbol], 1] += repeats[row]
        ends[leaf + 1] = used
    return ends
