"""Blend the predictions of several orders, one yes-or-no question at a time."""

import math

import numpy as np

from fcm_core.kernels.compiling import kernel

_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)


def new_model(length: int, size: int, orders: tuple[int, ...]) -> tuple[np.ndarray, ...]:
    entries = min(4 * length * len(orders) * size.bit_length(), 1 << 26)
    weights = np.full((len(orders), 12), 1 / len(orders))
    return np.array(orders), np.zeros((entries, 2), np.uint16), weights, np.ones_like(weights)


@kernel
def advance(
    symbols: np.ndarray,
    bounds: np.ndarray,
    size: int,
    first: int,
    last: int,
    say: np.ndarray,
    orders: np.ndarray,
    counts: np.ndarray,
    weights: np.ndarray,
    squares: np.ndarray,
) -> float:
    """Predict and learn symbols[first:last]. Returns their bits, and adds to each order's say."""
    keys, inputs = np.zeros(orders.size, np.uint64), np.zeros(orders.size)
    slots, levels = np.zeros(orders.size, np.int64), np.zeros(orders.size, np.int64)
    segment, bits = np.searchsorted(bounds, first, "right") - 1, 0.0
    for t in range(first, last):
        if t == bounds[segment + 1]:
            segment += 1
        key, depth, active = np.uint64(1), 0, 0
        while active < orders.size and orders[active] <= t - bounds[segment]:
            while depth < orders[active]:
                depth += 1
                key = (key + np.uint64(symbols[t - depth])) * _SCRAMBLE
                key ^= key >> np.uint64(29)
            keys[active] = key
            active += 1
        low, high = 0, size
        while high - low > 1:
            middle = (low + high) // 2
            odds = math.log((high - middle) / (middle - low))
            for i in range(active):
                slots[i] = (keys[i] * np.uint64(2 * middle + 1)) % np.uint64(len(counts))
                no, yes = int(counts[slots[i], 0]), int(counts[slots[i], 1])
                inputs[i] = math.log((yes + 0.4) / (no + 0.4))
                levels[i] = 2 * min(int(math.log2(no + yes + 1)), 5) + (no * yes == 0)
                odds += weights[i, levels[i]] * inputs[i]
                say[i] += abs(weights[i, levels[i]] * inputs[i])
            chance = 1 / (1 + math.exp(-min(max(odds, -14.0), 14.0)))
            answer = int(symbols[t] >= middle)
            bits -= math.log2(chance if answer else 1 - chance)
            for i in range(active):
                slope = (answer - chance) * inputs[i]
                squares[i, levels[i]] += slope * slope
                weights[i, levels[i]] += 0.1 * slope / math.sqrt(squares[i, levels[i]])
                counts[slots[i], answer] += 1
                if counts[slots[i], answer] == 1023:
                    counts[slots[i], 0] //= 2
                    counts[slots[i], 1] //= 2
            low, high = (middle, high) if answer else (low, middle)
    return bits
