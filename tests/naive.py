"""Every algorithm again, slow and obvious. Read this first; the fast code must agree with it.

A sequence here is a list of segments, each a list of the numbers 0 to r − 1.
"""

import math
from collections import Counter, defaultdict

import numpy as np


def windows(segments, width):
    return [tuple(s[t : t + width]) for s in segments for t in range(len(s) - width + 1)]


def symbol_costs(segments, r, k, alpha):
    """Predict each symbol from the counts so far, pay for it, then count it."""
    seen = defaultdict(Counter)
    costs = []
    for segment in segments:
        for t, symbol in enumerate(segment):
            p = 1 / r
            if t >= k:
                urn = seen[tuple(segment[t - k : t])]
                if urn and alpha < math.inf:
                    p = (urn[symbol] + alpha) / (urn.total() + r * alpha)
                urn[symbol] += 1
            costs.append(-math.log2(p) if p else math.inf)
    return costs


def bitrate(segments, r, k, alpha):
    costs = symbol_costs(segments, r, k, alpha)
    return math.fsum(costs) / len(costs)


def context_counts(segments, k):
    table = defaultdict(Counter)
    for window in windows(segments, k + 1):
        table[window[:-1]][window[-1]] += 1
    return table


def log_likelihood(segments, r, k, alpha):
    """The paper's Dirichlet–multinomial formula."""
    total = 0.0
    for urn in context_counts(segments, k).values():
        total += math.lgamma(r * alpha) - math.lgamma(urn.total() + r * alpha)
        total += sum(math.lgamma(n + alpha) - math.lgamma(alpha) for n in urn.values())
    return total


def log_evidence(segments, r, k):
    """ln of 2^(−T·bps) averaged over the prior 1/(1 + α)², by a fine sum over ln α."""
    urns = context_counts(segments, k).values()
    cells = Counter(j for urn in urns for n in urn.values() for j in range(n))
    totals = Counter(j for urn in urns for j in range(urn.total()))
    u, step = np.linspace(-35, 35, 7001, retstep=True)
    alpha = np.exp(u)
    height = u - 2 * np.log1p(alpha)
    height += sum(times * np.log(alpha + j) for j, times in cells.items())
    height -= sum(times * np.log(r * alpha + j) for j, times in totals.items())
    uncounted = sum(min(k, len(s)) for s in segments)
    return np.logaddexp.reduce(height) + math.log(step) - uncounted * math.log(r)


def pami(segments, lag):
    found = windows(segments, lag + 1)
    left, right = Counter(w[:-1] for w in found), Counter(w[1:] for w in found)
    middle = Counter(w[1:-1] for w in found)
    return sum(
        n / len(found) * math.log2(n * middle[w[1:-1]] / (left[w[:-1]] * right[w[1:]]))
        for w, n in Counter(found).items()
    )


def shares(items):
    return defaultdict(float, {item: n / len(items) for item, n in Counter(items).items()})


def margins(segments, lag):
    singles = shares([symbol for segment in segments for symbol in segment])
    return singles, shares([(w[0], w[-1]) for w in windows(segments, lag + 1)])


def cramer_v(segments, lag):
    p, joint = margins(segments, lag)
    spread = sum((joint[i, j] - p[i] * p[j]) ** 2 / (p[i] * p[j]) for i in p for j in p)
    return math.sqrt(spread / (len(p) - 1))


def cohen_kappa(segments, lag):
    p, joint = margins(segments, lag)
    return sum(joint[i, i] - p[i] ** 2 for i in p) / (1 - sum(p[i] ** 2 for i in p))


def uniforms(seed):
    """SplitMix64, started from the scrambled seed."""
    golden, mask = 0x9E3779B97F4A7C15, 2**64 - 1

    def mix(z):
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & mask
        z = (z ^ z >> 27) * 0x94D049BB133111EB & mask
        return z ^ z >> 31

    state = mix(seed + golden & mask)
    while True:
        yield (mix(state) >> 11) / 2**53
        state = state + golden & mask


def simulate(k, alpha, length, r, seed):
    """A Pólya urn for each context: a ball for every earlier outcome, and α of each symbol."""
    urns = defaultdict(list)
    symbols = []
    for t, u in zip(range(length), uniforms(seed), strict=False):
        balls = urns[tuple(symbols[t - k : t])] if t >= k else []
        point = u * (len(balls) + r * alpha)
        if not balls:
            symbol = int(u * r)
        elif point < len(balls):
            symbol = sorted(balls)[int(point)]
        else:
            symbol = int((point - len(balls)) / alpha)
        balls.append(symbol)
        symbols.append(symbol)
    return symbols


def fitted_probability(counts, context, symbol, r, alpha):
    urn = counts[tuple(context)]
    if not urn.total() or alpha == math.inf:
        return 1 / r
    return (urn[symbol] + alpha) / (urn.total() + r * alpha)


def fitted_costs(training, segments, r, k, alpha):
    """Count all of the training segments, then predict the others and learn nothing."""
    tables = [context_counts(training, order) for order in range(k + 1)]
    costs = []
    for segment in segments:
        for t, symbol in enumerate(segment):
            order = min(t, k)
            p = fitted_probability(tables[order], segment[t - order : t], symbol, r, alpha)
            costs.append(-math.log2(p) if p else math.inf)
    return costs


def series_bitrates(series, r, k, alpha):
    """Each series, which is a list of segments, under the model fitted to all the others."""
    rates = []
    for i, own in enumerate(series):
        others = [segment for one in series[:i] + series[i + 1 :] for segment in one]
        costs = fitted_costs(others, own, r, k, alpha)
        rates.append(math.fsum(costs) / len(costs))
    return rates
