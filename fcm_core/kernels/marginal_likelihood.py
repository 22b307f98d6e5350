"""Kernels for the Dirichlet–multinomial marginal likelihood, from counts of counts.

They work with the *gain* ℓ(α) − ℓ(∞): the nats that a model saves over coding every symbol as
uniform. Gains compare across orders, and stay accurate as α grows, where ℓ's log-gamma terms
cancel. `tallies` is `Counts.tallies`.
"""

import math

import numpy as np

from fcm_core.kernels.compiling import helper, inlined, kernel

_DIRECT = 16  # from this count on, Stirling's series is exact to the last digit
_HUGE = 1e300
_LANES = 8  # values of α that the processor takes at once
_NODES = 16


@inlined
def _log1p(x: float) -> float:
    """ln(1 + x) for x ≥ 0. A call to the C library's would stop loops from being vectorised."""
    whole = np.float64(1.0 + x).view(np.int64)
    exponent = (whole - 0x3FE6A09E667F3BCD) >> 52  # leaves a mantissa in [√½, √2)
    fraction = x if exponent == 0 else np.int64(whole - (exponent << 52)).view(np.float64) - 1.0
    z = fraction / (2.0 + fraction)
    w = z * z
    v = w * w
    even = 1 + v * (1 / 5 + v * (1 / 9 + v * (1 / 13 + v * (1 / 17 + v * (1 / 21)))))
    odd = 1 / 3 + v * (1 / 7 + v * (1 / 11 + v * (1 / 15 + v * (1 / 19))))
    return exponent * 0.6931471805599453 + 2.0 * z * (even + w * odd)


@inlined
def _stirling(x: float) -> float:
    """ln Γ(x) less its leading terms."""
    y = 1.0 / x
    w = y * y
    return y * (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w * (1 / 1188)))))


@helper
def _add_rising(
    tally: np.ndarray, alphas: np.ndarray, scale: float, sign: float, out: np.ndarray
) -> None:
    """Add sign · Σ over the counts n of Σ_{j<n} ln(1 + j/a), for each a = scale · α."""
    prior = np.empty(alphas.size)
    for i in range(alphas.size):
        prior[i] = scale * min(max(alphas[i], 1 / _HUGE), _HUGE)
    exactly = np.zeros(_DIRECT + 2)
    excess = 0.0
    for at in range(tally.shape[1]):
        size, weight = tally[0, at], sign * tally[1, at]
        if size == 0:
            break
        exactly[int(min(size, _DIRECT + 1.0))] += weight
        if size > _DIRECT:
            rest = size - _DIRECT
            excess += weight * rest
            for i in range(prior.size):
                base = prior[i] + _DIRECT
                rising = (base + rest - 0.5) * _log1p(rest / base) - rest
                out[i] += weight * (rising + _stirling(base + rest))
    above = exactly[_DIRECT + 1]
    if above:
        for i in range(prior.size):
            out[i] += excess * _log1p(_DIRECT / prior[i]) - above * _stirling(prior[i] + _DIRECT)
    for j in range(_DIRECT - 1, 0, -1):
        above += exactly[j + 1]
        if above:
            for i in range(prior.size):
                out[i] += above * _log1p(j / prior[i])


@helper
def _shape(tallies: np.ndarray, order: int) -> tuple[float, float, float, float]:
    """The numbers of counted symbols, of cells and of contexts, and the largest context."""
    counted = cells = contexts = largest = 0.0
    for at in range(tallies.shape[3]):
        counted += tallies[order, 1, 0, at] * tallies[order, 1, 1, at]
        cells += tallies[order + 1, 0, 1, at]
        contexts += tallies[order, 1, 1, at]
        largest = max(largest, tallies[order, 1, 0, at])
    return counted, cells, contexts, largest


@kernel
def gains(tallies: np.ndarray, order: int, size: int, alphas: np.ndarray) -> np.ndarray:
    """The gain at each α, which may be 0 or ∞."""
    out = np.zeros(alphas.size)
    if size == 1:
        return out
    _add_rising(tallies[order + 1, 0], alphas, 1.0, 1.0, out)
    _add_rising(tallies[order, 1], alphas, float(size), -1.0, out)
    for i in range(alphas.size):
        if alphas[i] >= _HUGE:
            out[i] = 0.0
        elif alphas[i] == 0:
            counted, cells, contexts, _ = _shape(tallies, order)
            out[i] = (counted - contexts) * math.log(size) if cells == contexts else -math.inf
    return out


@helper
def _gains_along(
    tallies: np.ndarray, order: int, size: int, start: float, step: float, points: int
) -> np.ndarray:
    """The gain at evenly spaced values of ln α."""
    alphas = np.empty(points)
    for i in range(points):
        alphas[i] = math.exp(start + i * step)
    return gains(tallies, order, size, alphas)


@helper
def _climb(tallies: np.ndarray, order: int, size: int, centre: float) -> tuple[float, float]:
    """Refine a peak that lies within 1 of ln α = centre.

    The gain is analytic within π of the real axis of ln α, so a polynomial through a few close
    points matches it almost to rounding, and its peak costs no more evaluations.
    """
    step = 2.2 / (_NODES - 1)
    start = centre - 1.1
    newton = _gains_along(tallies, order, size, start, step, np.int64(_NODES))
    best = 0
    for i in range(_NODES):
        best = i if newton[i] > newton[best] else best
    for j in range(1, _NODES):
        for i in range(_NODES - 1, j - 1, -1):
            newton[i] = (newton[i] - newton[i - 1]) / j
    low, high = best - 1.0, best + 1.0
    for _ in range(32):
        middle, value, slope = (low + high) / 2, 0.0, 0.0
        for i in range(_NODES - 1, -1, -1):
            slope = slope * (middle - i) + value
            value = value * (middle - i) + newton[i]
        low, high = (middle, high) if slope > 0 else (low, middle)
    centre = start + low * step
    return math.exp(centre), _gains_along(tallies, order, size, centre, 0.0, np.int64(1))[0]


@kernel
def maximise(tallies: np.ndarray, size: int, lowest: int, highest: int) -> np.ndarray:
    """α* and its gain, as two rows, for a range of orders. α* is NaN where ℓ is flat."""
    out = np.zeros((2, highest - lowest + 1))
    for order in range(lowest, highest + 1):
        counted, cells, contexts, largest = _shape(tallies, order)
        best_alpha, best_gain = math.inf, 0.0
        if size == 1 or counted == contexts:
            best_alpha = math.nan
        elif cells == contexts:
            best_alpha, best_gain = 0.0, (counted - contexts) * math.log(size)
        else:
            # ℓ still rises at the first point, and is within rounding of ℓ(∞) at the last.
            start = math.log((cells - contexts) / (size * (counted - contexts))) - 1
            points = (int(math.log(1e6 * largest) - start) // _LANES + 1) * _LANES
            scan = _gains_along(tallies, order, size, start, 1.0, points)
            noise = 4e-15 * counted + 1e-13
            for i in range(1, points - 1):  # pooled contexts can give ℓ more than one peak
                if scan[i - 1] < scan[i] >= scan[i + 1] and abs(scan[i]) > noise:
                    alpha, gain = _climb(tallies, order, size, start + i)
                    if gain > max(best_gain, noise):
                        best_alpha, best_gain = alpha, gain
        out[0, order - lowest], out[1, order - lowest] = best_alpha, best_gain
    return out


@helper
def _integrand(
    tallies: np.ndarray, order: int, size: int, start: float, step: float, points: int
) -> np.ndarray:
    """ln of e^gain times the prior 1/(1 + α)², as a density over ln α."""
    out = _gains_along(tallies, order, size, start, step, points)
    for i in range(points):
        distance = abs(start + i * step)
        out[i] -= distance + 2 * _log1p(math.exp(-distance))
    return out


@helper
def _integrate_peak(
    tallies: np.ndarray, order: int, size: int, start: float, heights: np.ndarray
) -> float:
    """ln of the area under one peak, given its log heights at unit steps from `start`."""
    step = 1.0
    while True:
        top, first, last = -math.inf, 0, heights.size - 1
        for i in range(heights.size):
            top = max(top, heights[i])
        while heights[first + 1] < top - 25 and heights[first] < top - 25:
            first += 1
        while heights[last - 1] < top - 25 and heights[last] < top - 25:
            last -= 1
        area = alternating = 0.0
        for i in range(first, last + 1):
            term = math.exp(heights[i] - top) * (0.5 if i == first or i == last else 1.0)  # noqa: SIM109
            area += term
            alternating += term if i & 1 else -term
        # The alternating sum is the error of a rule with twice the step, far above this one's.
        if (last - first >= 24 and abs(alternating) < 1e-5 * area) or last - first > 4096:
            return top + math.log(area * step)
        points = max(65, 2 * (last - first) + 1)
        start, step = start + first * step, (last - first) * step / (points - 1)
        heights = _integrand(tallies, order, size, start, step, points)


@kernel
def log_evidence(tallies: np.ndarray, order: int, size: int) -> float:
    """ln ∫ e^gain(α) / (1 + α)² dα."""
    counted, _, contexts, largest = _shape(tallies, order)
    if size == 1 or counted == contexts:
        return 0.0
    # Beyond these ends the gain has levelled off, and the prior's tails hold less than e^−20.
    start = -math.log(size * counted) - 20
    points = int(math.log(counted * largest) + 22 - start)
    scan = _integrand(tallies, order, size, start, 1.0, points)
    total, first = -math.inf, 0
    for i in range(1, points):
        if i == points - 1 or scan[i - 1] > scan[i] <= scan[i + 1]:
            area = _integrate_peak(tallies, order, size, start + first, scan[first : i + 1])
            total = max(total, area) + _log1p(math.exp(-abs(total - area)))
            first = i
    return total
