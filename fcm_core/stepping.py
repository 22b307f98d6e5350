"""Every step of the model and its arithmetic coder on a short sequence, for a reader to follow."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from fcm_core.prediction import counts_before, probabilities
from fcm_core.sequence import Sequence


@dataclass(frozen=True)
class Step:
    """One symbol: what the model knew, what it predicted, and the coder's interval afterwards."""

    symbol: int
    has_context: bool  # False among the first k symbols of a segment
    counts: list[int]
    probabilities: list[float]
    cost: float
    low: float
    high: float
    settled: str  # the binary digits that both ends of the interval share


def steps(sequence: Sequence, order: int, alpha: float) -> list[Step]:
    size, starts = len(sequence.alphabet), sequence.bounds
    prior, one = Fraction(str(min(alpha, 1e100))).as_integer_ratio()
    # The interval is low/scale to (low + width)/scale. Floats would run out of digits at 53 bits.
    low, width, scale = 0, 1, 1
    result = []
    for first, rows in counts_before(sequence.symbols, starts, size, order, 512):
        start = int(starts[np.searchsorted(starts, first, "right") - 1])
        outlooks = zip(rows.astype(int).tolist(), probabilities(rows, alpha).tolist(), strict=True)
        for t, (counts, shares) in enumerate(outlooks, first):
            symbol = int(sequence.symbols[t])
            weights = [n * one + prior for n in counts] if prior or any(counts) else [1] * size
            low = low * sum(weights) + width * sum(weights[:symbol])
            width, scale = width * weights[symbol], scale * sum(weights)
            result.append(
                Step(
                    symbol=symbol,
                    has_context=t - start >= order,
                    counts=counts,
                    probabilities=shares,
                    cost=0.0 - math.log2(shares[symbol]) if shares[symbol] else math.inf,
                    low=low / scale,
                    high=(low + width) / scale,
                    settled=_shared_digits(low, width, scale),
                )
            )
    return result


def _shared_digits(low: int, width: int, scale: int) -> str:
    if width == 0:
        return ""
    digits = scale.bit_length() - width.bit_length() + 1
    first, last = (low << digits) // scale, ((low + width << digits) - 1) // scale
    return format(first, f"0{digits}b")[: digits - (first ^ last).bit_length()]
