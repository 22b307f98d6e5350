"""The forward and backward passes of an order-k chain whose symbols are sometimes misread.

The hidden state is the last k true symbols, as a number in base r with the oldest first. So the
state `o * m + j` leads to the states `j * r + s`, where m = r^(k − 1), and `table[j, o, s]` is the
chance of that. `emissions[x, s]` is the chance of reading x where the truth is s. The axis of s is
padded with zeros to a multiple of `BLOCK`, whose sums stay in the processor's registers. A row of
beliefs has `BLOCK` spare places for that padding to spill into.
"""

import math

import numpy as np

from fcm_core.kernels.compiling import inlined, kernel

BLOCK = 4
_ONE, _TWO, _THREE = np.uint64(1), np.uint64(2), np.uint64(3)  # unsigned indexes are not checked
_SMALL = 1e-200


@inlined
def _advance(
    table: np.ndarray,
    emissions: np.ndarray,
    symbol: int,
    scale: float,
    beliefs: np.ndarray,
    before: int,
    after: int,
) -> float:
    """Fill the row `after` from `scale` times the row `before`. Returns its sum."""
    m, r, mass = np.uint64(table.shape[0]), np.uint64(table.shape[1]), 0.0
    for j in range(m):
        s = np.uint64(0)
        while s < r:
            a = b = c = d = 0.0
            for o in range(r):
                weight = beliefs[before, o * m + j]
                a += weight * table[j, o, s]
                b += weight * table[j, o, s + _ONE]
                c += weight * table[j, o, s + _TWO]
                d += weight * table[j, o, s + _THREE]
            a, b = a * scale * emissions[symbol, s], b * scale * emissions[symbol, s + _ONE]
            c *= scale * emissions[symbol, s + _TWO]
            d *= scale * emissions[symbol, s + _THREE]
            at = j * r + s
            beliefs[after, at], beliefs[after, at + _ONE] = a, b
            beliefs[after, at + _TWO], beliefs[after, at + _THREE] = c, d
            mass += (a + b) + (c + d)
            s += np.uint64(BLOCK)
    return mass


@kernel
def forward(
    symbols: np.ndarray, bounds: np.ndarray, table: np.ndarray, emissions: np.ndarray
) -> float:
    """The log-likelihood in nats, from a uniform start in each segment."""
    states = table.shape[0] * table.shape[1]
    beliefs, total, product = np.empty((2, states + BLOCK)), 0.0, 1.0
    for segment in range(bounds.size - 1):
        row, mass = np.uint64(0), float(states)
        for state in range(states):
            beliefs[row, state] = 1.0
        for t in range(np.uint64(bounds[segment]), np.uint64(bounds[segment + 1])):
            mass = _advance(table, emissions, symbols[t], 1 / mass, beliefs, row, row ^ _ONE)
            row, product = row ^ _ONE, product * mass
            if product < _SMALL:
                total, product = total + math.log(product), 1.0
    return total + math.log(product)


@kernel
def expect(
    symbols: np.ndarray,
    bounds: np.ndarray,
    table: np.ndarray,
    emissions: np.ndarray,
    beliefs: np.ndarray,
    slopes: np.ndarray,
) -> tuple[float, float]:
    """The log-likelihood in nats, and how many symbols are expected to have been read right.

    The slope of the former in each entry of `table` is added to `slopes`. `beliefs` needs one
    more row than the longest segment has symbols.
    """
    m, r = np.uint64(table.shape[0]), np.uint64(table.shape[1])
    states = table.shape[0] * table.shape[1]
    scales, later = np.empty(beliefs.shape[0]), np.zeros((2, states + BLOCK))
    total, product, right = 0.0, 1.0, 0.0
    for state in range(states):
        beliefs[0, state] = 1.0
    scales[0] = 1 / states
    for segment in range(bounds.size - 1):
        start, length = np.uint64(bounds[segment]), np.uint64(bounds[segment + 1] - bounds[segment])
        for i in range(length):
            mass = _advance(table, emissions, symbols[start + i], scales[i], beliefs, i, i + _ONE)
            scales[i + _ONE], product = 1 / mass, product * mass
            if product < _SMALL:
                total, product = total + math.log(product), 1.0
        row = np.uint64(0)
        for state in range(states):  # a belief times this is the state's posterior probability
            later[row, state] = scales[length]
        for back in range(length):
            t = length - _ONE - back
            symbol, scale, earlier = np.uint64(symbols[start + t]), scales[t], row ^ _ONE
            for state in range(states):
                later[earlier, state] = 0.0
            for j in range(m):
                right += beliefs[t + _ONE, j * r + symbol] * later[row, j * r + symbol]
                s = np.uint64(0)
                while s < r:
                    at = j * r + s
                    a = scale * emissions[symbol, s] * later[row, at]
                    b = scale * emissions[symbol, s + _ONE] * later[row, at + _ONE]
                    c = scale * emissions[symbol, s + _TWO] * later[row, at + _TWO]
                    d = scale * emissions[symbol, s + _THREE] * later[row, at + _THREE]
                    for o in range(r):
                        weight = beliefs[t, o * m + j]
                        slopes[j, o, s] += weight * a
                        slopes[j, o, s + _ONE] += weight * b
                        slopes[j, o, s + _TWO] += weight * c
                        slopes[j, o, s + _THREE] += weight * d
                        later[earlier, o * m + j] += (
                            table[j, o, s] * a + table[j, o, s + _ONE] * b
                        ) + (table[j, o, s + _TWO] * c + table[j, o, s + _THREE] * d)
                    s += np.uint64(BLOCK)
            row = earlier
    return total + math.log(product), right
