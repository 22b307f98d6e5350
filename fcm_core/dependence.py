"""Serial dependence by lag: pami, Cramér's ν and Cohen's κ, and what chance alone gives."""

import math
from dataclasses import dataclass

import numpy as np

from fcm_core.counts import ANY, FOLLOWED, INNER, PRECEDED, Counts, count
from fcm_core.errors import InputError, check_order
from fcm_core.jit import kernel
from fcm_core.sequence import Sequence, SequenceLike, as_sequence, frequencies

MEASURES = ("pami", "cramer_v", "cohen_kappa")
ROUNDING = 1e-12  # bits; a smaller difference is floating-point noise


def pami(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Partial auto mutual information in bits, for the lags 1 to `max_lag`.

    pami(h) is the plug-in I(first; last | the symbols between), over windows of h + 1 symbols
    (Biswas and Guha, 2009).

    >>> pami("ABABABABA", max_lag=2).round(6).tolist()
    [1.0, 0.0]
    """
    return pami_of(count(*checked(sequence, max_lag)))


def cramer_v(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Cramér's ν for the lags 1 to `max_lag`: 0 for independence, about 1 for a fixed link.

    ν(h) = sqrt(Σ (p_ij(h) − p_i p_j)² / (p_i p_j) / (r − 1)), over the r symbols that occur
    (Weiß and Göb, 2008).

    >>> cramer_v("AABB" * 100, max_lag=2).round(2).tolist()
    [0.0, 1.0]
    """
    return _defined(association(*checked(sequence, max_lag))[0], "Cramér's ν")


def cohen_kappa(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Cohen's κ for the lags 1 to `max_lag`: positive where symbols repeat more than by chance.

    κ(h) = Σ (p_ii(h) − p_i²) / (1 − Σ p_i²) (Weiß and Göb, 2008).

    >>> cohen_kappa("ABAB" * 100, max_lag=2).tolist()
    [-1.0, 1.0]
    """
    return _defined(association(*checked(sequence, max_lag))[1], "Cohen's κ")


@dataclass(frozen=True)
class ChanceLimits:
    """Independent symbols pass these limits 5% of the time."""

    cramer_v: float
    kappa_low: float
    kappa_high: float


def chance_limits(sequence: Sequence) -> ChanceLimits | None:
    """The 5% limits for ν and κ, or None where only one symbol occurs."""
    from scipy.special import chdtri, ndtri  # slow to import, and most runs never need it

    length = len(sequence)
    shares = frequencies(sequence.symbols, len(sequence.alphabet)) / length
    freedom = np.count_nonzero(shares) - 1
    if freedom == 0:
        return None
    squares, cubes = (shares**2).sum(), (shares**3).sum()
    variance = (1 - (1 + 2 * cubes - 3 * squares) / (1 - squares) ** 2) / length
    margin = float(ndtri(0.975)) * math.sqrt(max(variance, 0))
    limit = math.sqrt(chdtri(freedom**2, 0.05) / (length * freedom))
    return ChanceLimits(limit, -1 / length - margin, -1 / length + margin)


def measures(sequence: Sequence, max_lag: int) -> np.ndarray:
    """All of MEASURES, one a row. ν and κ are NaN where only one symbol occurs."""
    return np.vstack((pami_of(count(sequence, max_lag)), association(sequence, max_lag)))


def pami_of(counts: Counts) -> np.ndarray:
    sums = counts.entropy_sums()
    nats = sums[2:, ANY] - sums[1:-1, FOLLOWED] - sums[1:-1, PRECEDED] + sums[:-2, INNER]
    bits = nats / (counts.totals(ANY)[2:] * math.log(2))
    bits[bits < ROUNDING] = 0
    return bits


def peak_lag(curve: np.ndarray) -> int:
    """The lag of the largest value. Ties go to the smaller lag."""
    return int(np.argmax(curve >= curve.max() - ROUNDING)) + 1


def association(sequence: Sequence, max_lag: int) -> np.ndarray:
    """ν and κ, one a row."""
    size = len(sequence.alphabet)
    bits = max(1, (size - 1).bit_length())
    # One table entry stands for several lags, as many as keep the table small beside the sequence.
    group = max(1, min(12, len(sequence).bit_length() - 3) // bits - 1)
    pairs = np.zeros((max_lag, size, size), np.int64)
    singles = np.zeros(size, np.int64)
    _count_pairs(sequence.symbols, sequence.bounds, bits, group, pairs, singles)
    return _association(pairs, singles)


def checked(values: SequenceLike, max_lag: int) -> tuple[Sequence, int]:
    sequence, max_lag = as_sequence(values), check_order(max_lag, "The largest lag", 1)
    if max_lag >= sequence.longest_segment:
        what = "sequence" if sequence.segment_count == 1 else "longest segment"
        raise InputError(
            f"Lag {max_lag} needs {max_lag + 1} symbols in a row, "
            f"but the {what} has only {sequence.longest_segment}."
        )
    return sequence, max_lag


def _defined(curve: np.ndarray, name: str) -> np.ndarray:
    if np.isnan(curve[0]):
        raise InputError(f"{name} is undefined: the sequence repeats a single symbol.")
    return curve


@kernel
def _count_pairs(
    symbols: np.ndarray,
    bounds: np.ndarray,
    bits: int,
    group: int,
    pairs: np.ndarray,
    singles: np.ndarray,
) -> None:
    """pairs[h − 1, i, j] counts an i with a j h places after it."""
    shift, last = np.uint64(bits), (1 << bits) - 1
    for done in range(0, pairs.shape[0], group):
        lags = min(group, pairs.shape[0] - done)
        span = np.uint64(bits * lags)
        mask = (np.uint64(1) << span) - np.uint64(1)
        table = np.zeros(1 << bits * (lags + 1), np.int32)
        for i in range(bounds.size - 1):
            part = symbols[bounds[i] : bounds[i + 1]]
            ahead, window = part[done + lags :], np.uint64(0)
            for t in range(done + 1, min(done + lags, part.size)):
                window = window << shift | np.uint64(part[t])
            for t in range(ahead.size):
                window = window << shift | np.uint64(ahead[t])
                table[np.uint64(part[t]) << span | window & mask] += 1
            for t in range(ahead.size, part.size):
                for lag in range(done + 1, min(done + lags + 1, part.size - t)):
                    pairs[lag - 1, part[t], part[t + lag]] += 1
        for lag in range(lags, 0, -1):  # peel one symbol off the table's keys at a time
            for key in range(1 << bits * (lag + 1)):
                found, table[key] = table[key], 0
                if found:
                    pairs[done + lag - 1, key >> bits * lag, key & last] += found
                    table[key >> bits] += found
    for i in range(singles.size):
        for j in range(singles.size):
            singles[i] += pairs[0, i, j]
    for i in range(1, bounds.size):
        singles[symbols[bounds[i] - 1]] += 1


@kernel
def _association(pairs: np.ndarray, singles: np.ndarray) -> np.ndarray:
    length = occurring = 0
    for i in range(singles.size):
        length += singles[i]
        occurring += singles[i] > 0
    result = np.empty((2, pairs.shape[0]))
    for lag in range(pairs.shape[0]):
        total = 0
        for i in range(singles.size):
            for j in range(singles.size):
                total += pairs[lag, i, j]
        spread = repeats = by_chance = 0.0
        for i in range(singles.size):
            for j in range(singles.size):
                expected = (singles[i] / length) * (singles[j] / length)
                if expected > 0:
                    excess = pairs[lag, i, j] / total - expected
                    spread += excess * excess / expected
                    if i == j:
                        repeats += excess
                        by_chance += expected
        result[0, lag] = math.sqrt(spread / (occurring - 1)) if occurring > 1 else math.nan
        result[1, lag] = repeats / (1 - by_chance) if occurring > 1 else math.nan
    return result
