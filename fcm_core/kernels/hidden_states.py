"""The forward and backward passes of a hidden Markov model of up to six states.

A belief over the states is a tuple of six, which stays in the processor's registers. `steps[s, i]`
is the chance, from state i, of going to each state and showing the symbol s there. The row past the
last state is that of a segment's start.
"""

import math

import numpy as np

from fcm_core.kernels.compiling import inlined, kernel

WIDTH = 6
_SMALL, _LIFT = 2.0**-256, 2.0**256  # a power of two rescales exactly, and needs no logarithm

Six = tuple[float, float, float, float, float, float]


@inlined
def _plus(sums: Six, weight: float, rows: np.ndarray, symbol: int, i: int) -> Six:
    return (
        sums[0] + weight * rows[symbol, i, 0],
        sums[1] + weight * rows[symbol, i, 1],
        sums[2] + weight * rows[symbol, i, 2],
        sums[3] + weight * rows[symbol, i, 3],
        sums[4] + weight * rows[symbol, i, 4],
        sums[5] + weight * rows[symbol, i, 5],
    )


@kernel
def forward(
    symbols: np.ndarray, bounds: np.ndarray, steps: np.ndarray, beliefs: np.ndarray
) -> float:
    """The log-likelihood in nats. Row t of `beliefs` gets the belief after symbol t, up to a
    factor, and then what it was lifted by. The last row serves all symbols past it.
    """
    states, last, total = steps.shape[1] - 1, np.uint64(beliefs.shape[0] - 1), 0.0
    for segment in range(bounds.size - 1):
        start, row, mass = np.uint64(bounds[segment]), last, 1.0
        for t in range(start, np.uint64(bounds[segment + 1])):
            belief = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
            if t == start:
                belief = _plus(belief, 1.0, steps, symbols[t], states)
            else:
                for i in range(states):
                    belief = _plus(belief, beliefs[row, i], steps, symbols[t], i)
            mass = (belief[0] + belief[1]) + (belief[2] + belief[3]) + (belief[4] + belief[5])
            row = min(np.uint64(t), last)
            for j in range(WIDTH):
                beliefs[row, j] = belief[j]
            beliefs[row, WIDTH] = 1.0
            if mass < _SMALL:
                for j in range(WIDTH + 1):
                    beliefs[row, j] *= _LIFT
                mass *= _LIFT
                total -= math.log(_LIFT)
        total += math.log(mass)
    return total


@kernel
def backward(
    symbols: np.ndarray,
    bounds: np.ndarray,
    steps_back: np.ndarray,
    beliefs: np.ndarray,
    slopes: np.ndarray,
) -> None:
    """Add the log-likelihood's slope in each entry of `steps` to `slopes`, and turn `forward`'s
    `beliefs` into each state's probability given the whole segment.

    `steps_back[s, j, i]` is `steps[s, i, j]`.
    """
    states, ahead = slopes.shape[1] - 1, np.empty(WIDTH)
    for segment in range(bounds.size - 1):
        start, end = bounds[segment], bounds[segment + 1]
        mass = 0.0
        for j in range(WIDTH):
            mass += beliefs[end - 1, j]
        for j in range(WIDTH):
            ahead[j] = 1 / mass
        for at in range(end - 1, start - 1, -1):
            t, symbol = np.uint64(at), symbols[np.uint64(at)]
            for j in range(WIDTH):
                beliefs[t, j] *= ahead[j]
            if beliefs[t, WIDTH] > 1:
                for j in range(WIDTH):
                    ahead[j] *= _LIFT
            later = (ahead[0], ahead[1], ahead[2], ahead[3], ahead[4], ahead[5])
            if at == start:
                for j in range(WIDTH):
                    slopes[symbol, states, j] += later[j]
                break
            earlier = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
            for i in range(states):
                earlier = _plus(earlier, ahead[i], steps_back, symbol, i)
                weight = beliefs[t - np.uint64(1), i]
                for j in range(WIDTH):
                    slopes[symbol, i, j] += weight * later[j]
            for j in range(WIDTH):
                ahead[j] = earlier[j]
