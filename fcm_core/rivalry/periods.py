"""The rival `period`: what comes next depends on the phase of a cycle.

Every short period is screened. Longer ones are proposed by a spectrum of what each order fails to
predict, and then moved to the best whole number and the best number of phases.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from fcm_core.rivalry.contexts import Contexts, cheapest, whole_number_price
from fcm_core.rivalry.findings import Finding
from fcm_core.rivalry.screening import Screen

_MOST_BINS = 16  # a longer period may be cut into 2 to 16 phases
_ALL_UP_TO, _EACH_PHASE_UP_TO = 31, 1024
_SPECTRUM = 1 << 17  # points, at most
_SIGNALS, _PROPOSALS = 3, 2
_HARMONICS = (1, 3, 8)

Cycle = tuple[int, int]  # a period, and its number of phases


def phases(steps: np.ndarray, period: int, bins: int) -> np.ndarray:
    within = steps - steps // period * period  # faster than numpy's %
    if bins < period:
        within = within * bins // period
    return within.astype(np.uint16)


def price(period: int) -> float:
    return 2 + whole_number_price(period)


def search(contexts: Contexts, screen: Screen) -> Finding | None:
    # One series must go round three times. Among many, twice is enough to tell a cycle.
    longest = contexts.longest_series // (3 if len(contexts) < 2 * contexts.longest_series else 2)
    if longest < 2:
        return None

    @cache
    def rough(order: int, period: int, bins: int) -> float:
        return screen.cost(order, phases(screen.steps, period, bins), bins) + price(period)

    def best(order: int, cycles: list[Cycle]) -> Cycle:
        return min(cycles, key=lambda cycle: rough(order, *cycle))

    def refined(order: int, period: int, bins: int) -> Cycle:
        for _ in range(2):
            step = period * period // (4 * contexts.longest_series) + 1  # the spectrum's blur
            while step:
                near = [p for p in (period, period - step, period + step) if bins < p <= longest]
                moved = best(order, [(p, bins) for p in near])[0]
                period, step = moved, step // 2 if moved == period else step
            before, (_, bins) = bins, best(order, _cuts(period, range(2, _MOST_BINS + 1)))
            if bins in (before, period):
                break
        return period, bins

    short = [(period, period) for period in range(2, min(_ALL_UP_TO, longest) + 1)]
    hopeful, long = set(), []
    for order in screen.orders:
        if not screen.fits(order, 2):
            continue
        proposed = sorted(set(_proposals(contexts, order, longest)))
        cycles = short + [cycle for period in proposed for cycle in _cuts(period, (4, 12))]
        hopeful.add(best(order, [(p, bins) for p, bins in cycles if bins == p]))
        long += [(rough(order, p, bins), order, p, bins) for p, bins in cycles if bins < p]
    for _, order, period, bins in sorted(long)[:2]:
        if screen.fits(order, bins):
            hopeful.add(refined(order, period, bins))
    return cheapest(
        contexts.costs(phases(contexts.steps, period, bins)).finding(price(period), period, bins)
        for period, bins in sorted(hopeful)
    )


def _cuts(period: int, bins: range | tuple[int, ...]) -> list[Cycle]:
    each = [(period, period)] if period <= _EACH_PHASE_UP_TO else []
    return each + [(period, count) for count in bins if period > _MOST_BINS]


def _proposals(contexts: Contexts, order: int, longest: int) -> Iterator[int]:
    """The periods with most power in their first few harmonics, or in all of them."""
    if longest <= _MOST_BINS:
        return
    cells, owners = contexts.cells(order)
    signals = _signals(np.bincount(cells), owners)
    # A long sequence is heard twice: its start in full, and the whole of it in blocks.
    steps = contexts.steps - first if (first := contexts.steps.min()) else contexts.steps
    span = contexts.longest_series - int(first)
    for block in sorted({1, -(-span // _SPECTRUM)}):
        contexts.pause()
        heard = slice(None) if block * _SPECTRUM >= span else steps < _SPECTRUM
        power = _power(signals, cells[heard], steps[heard] // block)
        turn = 2 * (power.size - 1) * block  # a period p peaks at the multiples of turn / p
        lowest, highest = max(_MOST_BINS + 1, 4 * block), min(longest, block * _SPECTRUM // 3)
        if lowest > highest:
            continue
        # Every whole number, until they lie closer than the spectrum can tell apart.
        fine = np.rint(turn / np.arange(turn / highest, turn / lowest, 0.25))
        periods = np.unique(np.clip(np.append(fine, lowest), lowest, highest)).astype(np.int64)
        total = np.zeros(periods.size)
        for harmonic in range(1, _HARMONICS[-1] + 1):
            total += power[
                np.rint(harmonic * turn / periods).astype(np.int64).clip(0, power.size - 1)
            ]
            if harmonic in _HARMONICS:
                yield from periods[_peaks(total)].tolist()
        if block == 1:
            yield _sharpest(power, min(highest, _EACH_PHASE_UP_TO))


def _signals(counts: np.ndarray, owners: np.ndarray) -> np.ndarray:
    """A few uncorrelated scores for each cell, with mean 0 in every context and variance 1."""
    scores = np.random.default_rng(0).standard_normal((_SIGNALS, counts.size))
    for score in scores:
        score -= (np.bincount(owners, score * counts) / np.bincount(owners, counts))[owners]
    variances, axes = np.linalg.eigh(
        np.einsum("ic,jc,c->ij", scores, scores, counts / counts.sum())
    )
    real = variances > 1e-9
    return np.einsum("ij,ic->jc", axes[:, real] / np.sqrt(variances[real]), scores)


def _power(signals: np.ndarray, cells: np.ndarray, times: np.ndarray) -> np.ndarray:
    """The signals' spectra, each less the 1 that noise gives. Series are added step by step."""
    points = 2 << int(times.max()).bit_length()
    power = np.zeros(points // 2 + 1)
    for signal in signals:
        wave = np.fft.rfft(np.bincount(times, signal[cells]).astype(np.float32), points)
        power += (wave.real**2 + wave.imag**2) / cells.size - 1
    return power


def _peaks(heights: np.ndarray) -> np.ndarray:
    edged = np.pad(heights, 1, constant_values=-np.inf)
    tops = np.flatnonzero((heights > edged[:-2]) & (heights >= edged[2:]))
    return tops[np.argsort(-heights[tops], stable=True)[:_PROPOSALS]]


def _sharpest(power: np.ndarray, highest: int) -> int:
    """The period whose harmonics, all together, stand out most: each phase is then its own."""
    periods = np.arange(_MOST_BINS + 1, highest + 1)
    counts = periods // 2
    firsts = counts.cumsum() - counts
    harmonics = np.arange(counts.sum()) - firsts.repeat(counts) + 1
    at = np.rint(harmonics * (2 * (power.size - 1) / periods).repeat(counts)).astype(np.int64)
    return int(periods[(np.add.reduceat(power[at], firsts) / np.sqrt(counts)).argmax()])
