"""The rivals' costs in bits, slow and obvious, as `naive.py` has the rest.

A covariate is given by a function of (the segment's number, the segment, the place in it).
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


def table(segments, k, z):
    counts = defaultdict(Counter)
    for number, segment in enumerate(segments):
        padded = [START] * k + list(segment)
        for t, symbol in enumerate(segment):
            counts[z(number, segment, t), *padded[t : t + k]][symbol] += 1
    return counts


def urns(segments, k, z):
    return list(table(segments, k, z).values())


def through_holes(z, origins):
    """`origins` has each segment's series, and the step of its first symbol."""
    return lambda number, segment, t: z(origins[number][0], segment, origins[number][1] + t)


def cost(segments, r, k, z=lambda number, segment, t: 0):
    return cost_of_urns(urns(segments, k, z), r)


def likelihood(segments, r, k, alpha, z):
    """ℓ in nats, at one α."""
    return sum(
        math.lgamma(r * alpha)
        - math.lgamma(urn.total() + r * alpha)
        + sum(math.lgamma(n + alpha) - math.lgamma(alpha) for n in urn.values())
        for urn in urns(segments, k, z)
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


def hidden_paths(segment, transitions, emissions):
    """The probability of the symbols together with each path of states."""
    return {
        path: math.prod(
            transitions[before][state] * emissions[state][symbol]
            for before, state, symbol in zip((-1, *path), path, segment, strict=False)
        )
        for path in itertools.product(range(len(emissions)), repeat=len(segment))
    }


def hidden(segments, transitions, emissions):
    """The forward algorithm. The last row of `transitions` is where a segment starts."""
    bits = 0.0
    for segment in segments:
        expected = transitions[-1]
        for symbol in segment:
            joint = expected * emissions[:, symbol]
            bits -= math.log2(joint.sum())
            expected = joint / joint.sum() @ transitions[:-1]
    return bits


def misread_paths(segment, transitions, share):
    """The probability of the symbols together with each true sequence and the k symbols before."""
    r = transitions.shape[1]
    k = round(math.log(len(transitions), r))
    chances = transitions.reshape((r,) * (k + 1))
    return {
        truth: math.prod(
            chances[truth[t : t + k + 1]] * ((1 - share) * (truth[t + k] == symbol) + share / r)
            for t, symbol in enumerate(segment)
        )
        / r**k
        for truth in itertools.product(range(r), repeat=k + len(segment))
    }


def misread(segments, transitions, share):
    """As a hidden Markov model, whose states are the contexts."""
    count, r = transitions.shape
    steps = np.zeros((count, count))
    for context, symbol in np.ndindex(count, r):
        steps[context, (context * r + symbol) % count] = transitions[context, symbol]
    emissions = (1 - share) * np.eye(r)[np.arange(count) % r] + share / r
    return hidden(segments, np.vstack((steps, steps.mean(axis=0))), emissions)
