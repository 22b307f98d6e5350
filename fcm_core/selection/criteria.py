"""The textbook's criteria for an order: its fit to the whole sequence, and a price for its size."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fcm_core.kernels.counting import ANY, FOLLOWED
from fcm_core.measures.counts import Counts


@dataclass(frozen=True, eq=False)
class Criteria:
    """Arrays with a value for each order from 0. The lowest AIC or BIC wins."""

    alphabet_size: int
    log_likelihood: np.ndarray
    aic: np.ndarray
    bic: np.ndarray

    def rows(self) -> list[dict[str, Any]]:
        """Plain values for each order. The parameters are exact, however many there are."""
        return [
            {
                "k": order,
                "log_likelihood": float(self.log_likelihood[order]),
                "parameters": self.alphabet_size**order * (self.alphabet_size - 1),
                "aic": float(self.aic[order]),
                "bic": float(self.bic[order]),
            }
            for order in range(self.aic.size)
        ]


def criteria_of(counts: Counts) -> Criteria:
    """AIC = 2p − 2L and BIC = p ln T − 2L, where an order has p = r^k (r − 1) parameters.

    L is in nats, with the whole sequence's counts and α = 0. The first k symbols of a segment are
    guessed blindly, so that every order is scored on the same T symbols.
    """
    size, sums = counts.alphabet_size, counts.entropy_sums()
    blind = counts.length - counts.totals(ANY)[1:]
    fit = sums[1:, ANY] - sums[:-1, FOLLOWED] - blind * math.log(size)
    parameters = float(size) ** np.arange(counts.max_order + 1) * (size - 1)  # past any int64
    return Criteria(
        size, fit, 2 * parameters - 2 * fit, parameters * math.log(counts.length) - 2 * fit
    )
