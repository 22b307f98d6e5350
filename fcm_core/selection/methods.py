"""The ways to choose (k, α), all from one set of counts."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from fcm_core.display import html_table, json_number
from fcm_core.kernels import marginal_likelihood
from fcm_core.measures.counts import Counts
from fcm_core.measures.dependence import pami_of, peak_lag
from fcm_core.selection.criteria import Criteria, criteria_of
from fcm_core.selection.likelihood import gains, to_bps

METHODS = ("two_step", "grid", "evidence", "optimum")
GRID_ALPHAS = np.arange(101) / 100
_UNDERFLOW = 750  # nats below the best, where a probability is 0 in floating point

Value = TypeVar("Value")


class _Lazy(Generic[Value]):
    """A `cached_property` without Python 3.11's lock, which lets one thread compute at a time."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute = compute

    def __get__(self, instance: Any, owner: type) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value = vars(instance)[self._compute.__name__] = self._compute(instance)
        return value


@dataclass(frozen=True)
class Choice:
    """An order, a smoothing and the bitrate they give.

    Attributes
    ----------
    k : int
        The order.
    alpha : float or None
        The smoothing, from 0 to infinity. It is None where no α does better than another.
    bps : float
        Bits per symbol.

    Examples
    --------
    >>> from fcm_core import analyze
    >>> choice = analyze("AAB" * 100).evidence
    >>> choice.k, choice.alpha
    (2, 0.0)
    """

    k: int
    alpha: float | None
    bps: float

    def _repr_html_(self) -> str:
        alpha = "any" if self.alpha is None else self.alpha
        return html_table(
            "A choice of model", {"k": self.k, "α": alpha, "bits per symbol": self.bps}
        )

    def to_dict(self) -> dict[str, Any]:
        """Plain values fit for strict JSON: infinity is "inf" and an undefined value is None."""
        return {"k": self.k, "alpha": json_number(self.alpha), "bps": json_number(self.bps)}


class Selector:
    """Chooses among the orders from `min_order` (0 or 1) up to the deepest counted.

    The paper's two methods never try order 0. Ties go to the smaller k.
    """

    def __init__(self, counts: Counts, min_order: int = 0) -> None:
        self.counts = counts
        self.min_order = min_order
        best = marginal_likelihood.maximise(
            counts.tallies, counts.alphabet_size, 0, counts.max_order
        )
        self._alphas: list[float] = best[0].tolist()
        self._gains: list[float] = best[1].tolist()
        self._rounding = 1e-13 * counts.length + 1e-12
        self._integrals: dict[int, float] = {}

    @_Lazy
    def pami(self) -> np.ndarray:
        return pami_of(self.counts)

    def at(self, order: int) -> Choice:
        """The most likely α at this order."""
        alpha = self._alphas[order]
        bps = to_bps(self.counts, self._gains[order])
        return Choice(order, None if math.isnan(alpha) else alpha, bps)

    def two_step(self) -> Choice:
        return self.at(peak_lag(self.pami))

    def optimum(self) -> Choice:
        return self.at(self._best(self._gains))

    def grid(self) -> Choice:
        rows = {}

        def best_on_grid(order: int) -> float:
            rows[order] = gains(self.counts, order, GRID_ALPHAS)
            return float(rows[order].max())

        scores = self._scores(best_on_grid, 1, 1.0)
        order = self._best(scores)
        at = int(np.argmax(rows[order] >= scores[order] - self._rounding))
        return Choice(order, float(GRID_ALPHAS[at]), to_bps(self.counts, float(rows[order][at])))

    def evidence(self) -> Choice:
        if self.counts.segment_count > 1:
            return self.at(self._best(self._log_posterior))
        # The winner alone needs few integrals, as no order's evidence is above its best gain.
        scores = self._scores(self._log_evidence, 1, 1.0)
        if not self.min_order:
            scores[0] = float(np.logaddexp(math.log(len(scores)), self._log_evidence(0)))
        return self.at(self._best(scores))

    def posterior(self) -> np.ndarray:
        """P(k | sequence) for k = 0, 1, …, with the prior 1/(1 + α)² on α."""
        weights = np.exp(np.array(self._log_posterior) - max(self._log_posterior))
        return weights / weights.sum()

    def no_pattern(self) -> float:
        """The posterior of independent, equally likely symbols, which k = 0's includes."""
        return math.exp(-np.logaddexp(0, self._log_odds_of_a_pattern))

    def bayes(self, lowest: int, alphas: np.ndarray) -> Choice:
        """The most probable order, for one who knows that k ≥ lowest and α is one of `alphas`."""

        def total(order: int) -> float:
            return float(np.logaddexp.reduce(gains(self.counts, order, alphas)))

        return self.at(self._best(self._scores(total, lowest, math.log(alphas.size) + 1)))

    def aic(self) -> Choice:
        return self.at(self._best((-self._criteria.aic / 2).tolist()))

    def bic(self) -> Choice:
        return self.at(self._best((-self._criteria.bic / 2).tolist()))

    @_Lazy
    def _criteria(self) -> Criteria:
        return criteria_of(self.counts)

    def _log_evidence(self, order: int) -> float:
        if order not in self._integrals:
            tallies, size = self.counts.tallies, self.counts.alphabet_size
            self._integrals[order] = marginal_likelihood.log_evidence(tallies, order, size)
        return self._integrals[order]

    @_Lazy
    def _evidence(self) -> list[float]:
        return self._scores(self._log_evidence, self.min_order, _UNDERFLOW)

    @_Lazy
    def _log_odds_of_a_pattern(self) -> float:
        return float(np.logaddexp.reduce(self._evidence)) - math.log(len(self._evidence))

    @_Lazy
    def _log_posterior(self) -> list[float]:
        """Up to a constant. Where order 0 is tried, half the prior is on no pattern at all.

        Without that, noise would get a deep order: one too deep to learn anything pays nothing
        for its parameters.
        """
        weights = self._evidence if self.counts.segment_count == 1 else self._like_for_like()
        if self.min_order:
            return [-math.inf, *weights[1:]]
        shift = self._log_odds_of_a_pattern - float(np.logaddexp.reduce(weights))
        return [float(np.logaddexp(0, weights[0] + shift)), *(w + shift for w in weights[1:])]

    def _like_for_like(self) -> list[float]:
        """Weigh each order against the one below, on the symbols that both predict.

        The plain evidence would charge it one more blind symbol in every segment.
        """
        shortened, size = self.counts.without_first_symbols(), self.counts.alphabet_size
        weights = [self._log_evidence(0)]
        for order in range(1, self.counts.max_order + 1):
            below = marginal_likelihood.log_evidence(shortened, order - 1, size)
            weights.append(weights[-1] + self._log_evidence(order) - below)
        return weights

    def _scores(self, score: Callable[[int], float], lowest: int, margin: float) -> list[float]:
        """Score each order, but for those whose very best gain trails by more than `margin`."""
        scores = [-math.inf] * len(self._gains)
        for order in sorted(range(lowest, len(scores)), key=self._gains.__getitem__, reverse=True):
            if self._gains[order] + margin < max(scores):
                break
            scores[order] = score(order)
        return scores

    def _best(self, scores: list[float]) -> int:
        orders = range(self.min_order, len(scores))
        top = max(scores[self.min_order :])
        return next(order for order in orders if scores[order] >= top - self._rounding)
