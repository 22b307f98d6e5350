"""The rivals' costs in bits, slow and obvious, as `naive.py` has the rest.

A side value is given by a function of (the segment's number, the segment, the place in it).
"""

import itertools
import math
from collections import Counter, defaultdict

import numpy as np

START = "^"


def cost_of_urns(urns, r):
    """−log2 of the Dirichlet–multinomial probability, averaged over the prior 1/(1 + α)²."""
    cells = Counter(j for urn in urns for n in urn.values() for j in range(n))
    totals = Counter(j for urn in urns for j in range(urn.total()))
    u, step = np.linspace(-35, 35, 3501, retstep=True)
    alpha = np.exp(u)
    height = u - 2 * np.log1p(alpha)
    height += sum(times * np.log(alpha + j) for j, times in cells.items())
    height -= sum(times * np.log(r * alpha + j) for j, times in totals.items())
    return -(np.logaddexp.reduce(height) + math.log(step)) / math.log(2)


def urns(segments, k, side=lambda number, segment, t: 0):
    table = defaultdict(Counter)
    for number, segment in enumerate(segments):
        padded = [START] * k + list(segment)
        for t, symbol in enumerate(segment):
            table[side(number, segment, t), *padded[t : t + k]][symbol] += 1
    return list(table.values())


def cost(segments, r, k, side=lambda number, segment, t: 0):
    return cost_of_urns(urns(segments, k, side), r)


def likelihood(segments, r, k, alpha, side):
    """ℓ in nats, at one α."""
    return sum(
        math.lgamma(r * alpha)
        - math.lgamma(urn.total() + r * alpha)
        + sum(math.lgamma(n + alpha) - math.lgamma(alpha) for n in urn.values())
        for urn in urns(segments, k, side)
    )


def changes(points):
    return lambda number, segment, t: sum(point <= t for point in points)


def period(p, bins):
    return lambda number, segment, t: bins * (t % p) // p


def lag(h):
    return lambda number, segment, t: segment[t - h] if t >= h else START


def groups(labels):
    return lambda number, segment, t: labels[number]


def price_of_groups(labels):
    """Each label is predicted from those before it, with one of each to start."""
    count, bits = len(set(labels)), 0.0
    for i, label in enumerate(labels):
        bits -= math.log2((labels[:i].count(label) + 1) / (i + count))
    return bits - math.log2(math.factorial(count)) + math.log2(count * (count - 1))


def dwell(segments, r, k, timed=True):
    firsts, choices, moves = Counter(), defaultdict(Counter), defaultdict(Counter)
    for segment in segments:
        firsts[segment[0]] += 1
        runs, lasted = [START] * k + [segment[0]], 1
        for symbol in segment[1:]:
            length = lasted if lasted <= 4 else math.ceil(2 * math.log2(lasted))
            choices[runs[-1], length * timed][symbol == runs[-1]] += 1
            if symbol == runs[-1]:
                lasted += 1
            else:
                moves[tuple(runs[-k:])][symbol] += 1
                runs, lasted = [*runs, symbol], 1
    parts = (([firsts], r), (choices.values(), 2), (moves.values(), r - 1))
    return sum(cost_of_urns(*part) for part in parts)


def hidden_paths(segment, moves, shows):
    """The probability of the symbols together with each path of states."""
    return {
        path: math.prod(
            moves[before][state] * shows[state][symbol]
            for before, state, symbol in zip((-1, *path), path, segment, strict=False)
        )
        for path in itertools.product(range(len(shows)), repeat=len(segment))
    }


def hidden(segments, moves, shows):
    """The forward algorithm. The last row of `moves` is where a segment starts."""
    bits = 0.0
    for segment in segments:
        expected = moves[-1]
        for symbol in segment:
            joint = expected * shows[:, symbol]
            bits -= math.log2(joint.sum())
            expected = joint / joint.sum() @ moves[:-1]
    return bits
