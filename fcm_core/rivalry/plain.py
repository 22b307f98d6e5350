"""The plain models, which know of no cause. A rival has to beat the cheapest."""

import math

import numpy as np

from fcm_core.rivalry.contexts import Contexts, table_cost
from fcm_core.rivalry.findings import Finding

BASELINE, NO_PATTERN, STICKY = "baseline", "no pattern", "sticky chain"
TITLES = {
    BASELINE: "The best single order",
    NO_PATTERN: "No pattern",
    STICKY: "A sticky chain",
}


def models(contexts: Contexts) -> dict[str, Finding]:
    """By the names in `TITLES`."""
    order, pairs = int(contexts.plain.bits.argmin()), contexts.pair_counts()
    findings = (
        Finding(order, float(contexts.plain.bits[order]), 0.0),
        Finding(0, int(pairs.sum()) * math.log2(contexts.size), 0.0),
        Finding(1, _sticky_cost(pairs) if contexts.size > 1 else 0.0, 0.0),
    )
    return dict(zip(TITLES, findings, strict=True))


def _sticky_cost(pairs: np.ndarray) -> float:
    """Of the first symbols, of staying or leaving, and of which other symbol comes next.

    An order has to learn of each symbol that it stays, which is dear in a short sequence.
    """
    firsts, later, size = pairs[:1], pairs[1:], pairs.shape[1]
    others = later[~np.eye(size, dtype=bool)].reshape(size, size - 1)
    choices = np.column_stack((later.diagonal(), others.sum(axis=1)))
    return sum(table_cost(table) for table in (firsts, choices, others) if table.any())
