"""Count the pairs of symbols that lie each lag apart, and turn them into ν and κ."""

import math

import numpy as np

from fcm_core.kernels.compiling import kernel


def association(symbols: np.ndarray, bounds: np.ndarray, size: int, max_lag: int) -> np.ndarray:
    return association_of(*count_pairs(symbols, bounds, size, max_lag))


def count_pairs(
    symbols: np.ndarray, bounds: np.ndarray, size: int, max_lag: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each lag's table of pairs, and the counts of the symbols."""
    bits = max(1, (size - 1).bit_length())
    # One table entry stands for several lags, as many as keep the table small beside the sequence.
    group = max(1, min(12, symbols.size.bit_length() - 3) // bits - 1)
    pairs = np.zeros((max_lag, size, size), np.int64)
    singles = np.zeros(size, np.int64)
    _count_pairs(symbols, bounds, bits, group, pairs, singles)
    return pairs, singles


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
def association_of(pairs: np.ndarray, singles: np.ndarray) -> np.ndarray:
    """ν and κ, one a row, from each lag's table of pairs and the counts of the symbols."""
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
