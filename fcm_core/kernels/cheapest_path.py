"""The cheapest way to label each symbol with one of some sources, where a switch has a price.

This is Viterbi's algorithm. As every switch costs the same, a path that switches always comes from
the one that was cheapest a symbol earlier. So it is enough to keep, for each symbol, the cheapest
source and where its last stretch began.
"""

import numpy as np

from fcm_core.kernels.compiling import kernel

# In bits. It stands for ∞, and is more than any finite cost with a switch to it and back.
_RULED_OUT = 2_000.0


@kernel
def advance(
    costs: np.ndarray,
    first: int,
    price: float,
    totals: np.ndarray,
    starts: np.ndarray,
    cheapest: np.ndarray,
    since: np.ndarray,
) -> None:
    """Take the symbols from `first` on, whose `costs` have a row for each source.

    `totals` and `starts` carry over from the last call. For each source they hold how far its path
    lies behind the cheapest, and where that path's last stretch began.
    """
    for t in range(costs.shape[1]):
        best = 0
        for source in range(totals.size):
            if totals[source] > price:
                totals[source], starts[source] = price, first + t
            totals[source] += min(costs[source, t], _RULED_OUT)
            if totals[source] < totals[best]:
                best = source
        lowest = totals[best]
        for source in range(totals.size):
            totals[source] -= lowest
        cheapest[first + t], since[first + t] = best, starts[best]
