import math
from collections import Counter, defaultdict

import numpy as np

from tests.naive import log_evidence, windows


def posterior(segments, r, deepest):
    """Half the prior is on no pattern. Orders are compared on the symbols that both predict."""
    length, orders = sum(map(len, segments)), range(deepest + 1)
    evidence = np.array([log_evidence(segments, r, k) for k in orders])
    weights = evidence.copy()
    if len(segments) > 1:
        shortened = [s[1:] for s in segments]
        for k in orders[1:]:
            # The first symbols are blind in the one, and missing from the other.
            below = log_evidence(shortened, r, k - 1) - len(segments) * math.log(r)
            weights[k] = weights[k - 1] + evidence[k] - below
    blind, pattern = -length * math.log(r), np.logaddexp.reduce(evidence) - math.log(len(orders))
    total = np.logaddexp(blind, pattern)
    result = np.exp(pattern - total + weights - np.logaddexp.reduce(weights))
    result[0] += math.exp(blind - total)
    return result


def pami_by_chance(segments, lag):
    """In each middle, the count m of a first and a last symbol is hypergeometric."""
    found, middles, total = windows(segments, lag + 1), defaultdict(list), 0.0
    for window in found:
        middles[window[1:-1]].append(window)
    for group in middles.values():
        n = len(group)
        for a in Counter(w[0] for w in group).values():
            for b in Counter(w[-1] for w in group).values():
                for m in range(1, min(a, b) + 1):
                    p = math.comb(b, m) * math.comb(n - b, a - m) / math.comb(n, a)
                    total += p * m * math.log2(m * n / (a * b))
    return total / len(found)
