"""The numbers behind a curve over α."""

import math
from dataclasses import dataclass

import numpy as np

from fcm_core import AlphaFit, Sequence
from fcm_core.measures.counts import Counts, count
from fcm_core.models.grid_search import one_pass
from fcm_core.selection import likelihood


@dataclass(frozen=True, eq=False)
class Curve:
    """The likelihood of α at one order, over `counts.length` symbols."""

    fit: AlphaFit
    counts: Counts

    @classmethod
    def of(cls, sequence: Sequence, k: int) -> "Curve":
        counts = count(sequence, k)
        return cls(likelihood.fit(counts, k), counts)

    def log_likelihood(self, alphas: np.ndarray) -> np.ndarray:
        return likelihood.log_likelihoods(self.counts, self.fit.k, alphas)

    def bitrate(self, alphas: np.ndarray) -> np.ndarray:
        return likelihood.bitrates(self.counts, self.fit.k, alphas)

    def drop(self, alphas: np.ndarray) -> np.ndarray:
        """ℓ(α) − ℓ(α*)."""
        return (self.fit.bps - self.bitrate(alphas)) * self.counts.length * math.log(2)


def real_passes(sequence: Sequence, k: int) -> dict[float, float]:
    """The bitrate the long way, at a few values of α."""
    return {alpha: one_pass(sequence, k, alpha) for alpha in (0.003, 0.01, 0.03, 0.1, 0.3, 1.0)}
