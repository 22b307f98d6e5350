"""The likelihood of α at one order, and the bitrate that is the same curve upside down."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fcm_core.display import html_table
from fcm_core.errors import check_alpha, check_alphas, check_order
from fcm_core.kernels import marginal_likelihood
from fcm_core.kernels.counting import ANY, FOLLOWED
from fcm_core.measures.counts import Counts, count
from fcm_core.sequences.values import SequenceLike, as_sequence

INTERVAL_DROP = 1.920729410347062  # half the 95% point of χ² with one degree of freedom


@dataclass(frozen=True)
class AlphaFit:
    """The most likely α at order k, its 95% likelihood interval, and the bitrate there.

    Get one from `fit_alpha`.

    Attributes
    ----------
    k : int
        The order.
    alpha : float or None
        α*. It is 0 where every context is deterministic, infinite where the counts are no more
        uneven than uniform draws, and None where ℓ is flat, so that α is not identified.
    low, high : float
        The ends of the interval, within which ℓ is at most 1.92 nats below its peak.
    bps : float
        Bits per symbol at α*.

    Examples
    --------
    >>> found = fit_alpha("AABABBABAAAB" * 20, k=3)
    >>> found.low < found.alpha < found.high
    True
    """

    k: int
    alpha: float | None
    low: float
    high: float
    bps: float

    def _repr_html_(self) -> str:
        cells = {
            "α*": "any" if self.alpha is None else self.alpha,
            "95% interval from": self.low,
            "to": self.high,
            "bits per symbol": self.bps,
        }
        return html_table(f"The most likely α at k = {self.k}", cells)


def bitrate(sequence: SequenceLike, k: int, alpha: float) -> float:
    """The bits per symbol of the adaptive model P(s | c) = (n(c,s) + α) / (N(c) + rα).

    The first k symbols of a segment cost log2 r bits each. At α = 0 the result is infinite if a
    known context is ever followed by a new symbol.

    Parameters
    ----------
    sequence : Sequence, str, list, array or Series
        The symbols.
    k : int
        The order: how many symbols the context holds, from 0 to 20.
    alpha : float
        The smoothing, from 0 to infinity.

    Returns
    -------
    float
        Bits per symbol, the price of learning the counts included.

    Examples
    --------
    >>> round(bitrate("ABABAA", k=1, alpha=1), 6)
    1.028321
    """
    order, alpha = check_order(k), check_alpha(alpha)
    counts = count(as_sequence(sequence), order)
    return float(bitrates(counts, order, np.array([alpha]))[0])


def log_likelihood(sequence: SequenceLike, k: int, alpha: Any) -> Any:
    """ℓ(α), the Dirichlet–multinomial log marginal likelihood in nats, for one α or an array.

    Parameters
    ----------
    sequence : Sequence, str, list, array or Series
        The symbols.
    k : int
        The order: how many symbols the context holds, from 0 to 20.
    alpha : float or array_like
        The smoothing, from 0 to infinity.

    Returns
    -------
    float or numpy.ndarray
        ℓ, in the shape of `alpha`. The first k symbols of a segment are not in it.

    Examples
    --------
    >>> round(log_likelihood("ABABAA", k=1, alpha=1), 6)  # ln(½ · ½ · ⅔ · ⅔ · ¼)
    -3.583519
    """
    order = check_order(k)
    alphas = check_alphas(alpha)
    values = log_likelihoods(count(as_sequence(sequence), order), order, alphas)
    return values.reshape(np.shape(alpha)) if np.ndim(alpha) else float(values[0])


def fit_alpha(sequence: SequenceLike, k: int) -> AlphaFit:
    """α*, which maximises ℓ over [0, ∞] at order k, with its 95% likelihood interval.

    Parameters
    ----------
    sequence : Sequence, str, list, array or Series
        The symbols.
    k : int
        The order: how many symbols the context holds, from 0 to 20.

    Returns
    -------
    AlphaFit
        α*, its interval, and the bitrate there.

    Examples
    --------
    >>> fit_alpha("ABCABCABC", k=1).alpha
    0.0
    """
    order = check_order(k)
    return fit(count(as_sequence(sequence), order), order)


def gains(counts: Counts, order: int, alphas: np.ndarray) -> np.ndarray:
    """ℓ(α) − ℓ(∞) in nats."""
    return marginal_likelihood.gains(counts.tallies, order, counts.alphabet_size, alphas)


def log_likelihoods(counts: Counts, order: int, alphas: np.ndarray) -> np.ndarray:
    uniform = -counts.totals(FOLLOWED)[order] * math.log(counts.alphabet_size)
    return gains(counts, order, alphas) + uniform


def bitrates(counts: Counts, order: int, alphas: np.ndarray) -> np.ndarray:
    return to_bps(counts, gains(counts, order, alphas))


def whole_bits(counts: Counts, order: int, alpha: float) -> float:
    """What the symbols with a full context cost, if the whole sequence's counts predict them."""
    size = counts.alphabet_size
    if alpha > 1e100:
        return float(counts.totals(FOLLOWED)[order]) * math.log2(size)

    def logs(tally: np.ndarray, prior: float) -> float:
        seen, repeats = tally[:, tally[0] > 0]
        return math.fsum(repeats * seen * np.log2(seen + prior))

    contexts, cells = counts.tallies[order, FOLLOWED], counts.tallies[order + 1, ANY]
    return max(0.0, logs(contexts, size * alpha) - logs(cells, alpha))


def to_bps(counts: Counts, gain: Any) -> Any:
    return math.log2(counts.alphabet_size) - gain / (counts.length * math.log(2))


def fit(counts: Counts, order: int) -> AlphaFit:
    best, gain = marginal_likelihood.maximise(counts.tallies, counts.alphabet_size, order, order)[
        :, 0
    ].tolist()
    bps = to_bps(counts, gain)
    if math.isnan(best):
        return AlphaFit(order, None, 0.0, math.inf, bps)
    floor = gain - INTERVAL_DROP
    inside = min(max(best, 1e-30), 1e30)
    at_zero, at_infinity = gains(counts, order, np.array([0.0, math.inf]))
    low = 0.0 if at_zero >= floor else _crossing(counts, order, floor, 1e-30, inside)
    high = math.inf if at_infinity >= floor else _crossing(counts, order, floor, 1e30, inside)
    return AlphaFit(order, best, low, high, bps)


def _crossing(counts: Counts, order: int, floor: float, outside: float, inside: float) -> float:
    """Where the gain first reaches `floor`, coming from outside the interval."""
    steps = np.linspace(0, 1, 64)
    for _ in range(6):
        alphas = outside * (inside / outside) ** steps
        reached = gains(counts, order, alphas) >= floor
        reached[0], reached[-1] = False, True
        first = int(reached.argmax())
        outside, inside = alphas[first - 1], alphas[first]
    return float(inside)
