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
    low, width = Fraction(0), Fraction(1)  # floats would run out of digits after 53 bits
    result = []
    for t, row in counts_before(sequence.symbols, starts, size, order, 1):
        symbol, counts = int(sequence.symbols[t]), row[0].astype(int).tolist()
        shares = probabilities(row, alpha)[0].tolist()
        prior = Fraction(str(min(alpha, 1e100))) if alpha or sum(counts) else Fraction(1)
        unit = width / (sum(counts) + size * prior)
        low += unit * (sum(counts[:symbol]) + symbol * prior)
        width = unit * (counts[symbol] + prior)
        result.append(
            Step(
                symbol=symbol,
                has_context=bool(t - starts[np.searchsorted(starts, t, "right") - 1] >= order),
                counts=counts,
                probabilities=shares,
                cost=0.0 - math.log2(shares[symbol]) if shares[symbol] else math.inf,
                low=float(low),
                high=float(low + width),
                settled=_shared_digits(low, width),
            )
        )
    return result


def _shared_digits(low: Fraction, width: Fraction) -> str:
    if width == 0:
        return ""
    digits = width.denominator.bit_length() - width.numerator.bit_length() + 1
    first, last = math.floor(low * 2**digits), math.ceil((low + width) * 2**digits) - 1
    return format(first, f"0{digits}b")[: digits - (first ^ last).bit_length()]
