"""Which source? The slow and obvious way. A sequence is a list of segments, each of names."""

import math
from collections import Counter


def costs(target, reference, k, alpha, r):
    """The bits of each of a target's symbols under a reference. The mark <s> is given."""
    pairs = Counter(
        (tuple(segment[t - order : t]), symbol)
        for segment in reference
        for t, symbol in enumerate(segment)
        for order in range(min(k, t) + 1)
        if symbol != "<s>"
    )
    contexts = Counter()
    for (context, _), count in pairs.items():
        contexts[context] += count
    found = []
    for segment in target:
        for t, symbol in enumerate(segment):
            context = tuple(segment[max(t - k, 0) : t])
            if symbol == "<s>":
                share = 1
            elif alpha == math.inf or contexts[context] == 0:
                share = 1 / r
            else:
                share = (pairs[context, symbol] + alpha) / (contexts[context] + r * alpha)
            found.append(-math.log2(share) if share else math.inf)
    return found


def cheapest_path(costs, price):
    """The bits of the cheapest labelling, where `costs` has a list for each reference."""
    totals = [0] * len(costs)
    for column in zip(*costs, strict=True):
        totals = [
            cost
            + min(total + (price if before != now else 0) for before, total in enumerate(totals))
            for now, cost in enumerate(column)
        ]
    return min(totals)
