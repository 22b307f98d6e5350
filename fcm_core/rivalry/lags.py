"""The rival `lag`: one far symbol matters, and those between do not.

As a context does, it stays within a segment. Across a hole it would win on any plain chain, by
telling what came before the hole.
"""

import numpy as np

from fcm_core.rivalry.contexts import Contexts, Costs, cheapest, whole_number_price
from fcm_core.rivalry.findings import Finding
from fcm_core.rivalry.screening import Screen

FARTHEST = 256


def costs(contexts: Contexts, lag: int) -> Costs:
    """Of the orders below lag − 1. At that one, the lag would just be the next order."""
    return contexts.costs(contexts.behind(lag), deepest=lag - 2)


def search(contexts: Contexts, screen: Screen) -> Finding | None:
    lags = range(2, min(FARTHEST, contexts.longest_segment - 1) + 1)
    if not lags:
        return None
    padded = np.concatenate((np.zeros(FARTHEST, np.uint16), contexts.symbols + np.uint16(1)))
    best: dict[int, tuple[float, int]] = {}
    for lag in lags:
        covariates = screen.sample(padded[FARTHEST - lag : -lag]) * (screen.places >= lag)
        for order in screen.orders:
            if lag > order + 1 and screen.fits(order, contexts.size + 1):
                bits = screen.cost(order, covariates, contexts.size + 1) + whole_number_price(lag)
                best[order] = min(best.get(order, (bits, lag)), (bits, lag))
    hopeful = sorted({*lags[:2], *(lag for _, lag in best.values())})
    return cheapest(costs(contexts, lag).finding(whole_number_price(lag), lag) for lag in hopeful)
