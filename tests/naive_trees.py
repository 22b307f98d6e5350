"""Context trees, slow and obvious. A context is a tuple, the latest symbol last."""

import math
from collections import Counter, defaultdict

import numpy as np

from tests.naive import symbol_costs

START = "^"


def tree_counts(segments, depth):
    """What followed every context of up to `depth` symbols, with start marks before a segment."""
    table = defaultdict(Counter)
    for segment in segments:
        padded = [START] * depth + list(segment)
        for t in range(depth, len(padded)):
            for back in range(depth + 1):
                table[tuple(padded[t - back : t])][padded[t]] += 1
    return dict(table)


def log_estimate(urn, r, alpha):
    """ln P_e: one context's symbols, predicted one after another."""
    one_context = [list(urn.elements())]
    return -math.log(2) * math.fsum(symbol_costs(one_context, r, 0, alpha))


def context_tree(segments, r, depth, alpha, beta):
    """ln P_w(root), ln of the same with a maximum for the sum, and the leaves that give that."""
    table = tree_counts(segments, depth)
    stop, go = (math.log(p) if p else -math.inf for p in (beta, 1 - beta))

    def visit(context):
        own = log_estimate(table[context], r, alpha)
        if len(context) == depth:
            return own, own, [context]
        older = [(symbol, *context) for symbol in (START, *range(r))]
        weighted, best, leaves = zip(
            *(visit(child) for child in older if child in table), strict=True
        )
        average = np.logaddexp(stop + own, go + sum(weighted))
        if go + sum(best) > stop + own + 1e-9:  # a tie goes to the smaller tree
            return average, go + sum(best), [leaf for some in leaves for leaf in some]
        return average, stop + own, [context]

    return visit(())
