"""Every step of the model and its arithmetic coder on a short sequence, for a reader to follow."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from fcm_core.models.prediction import probabilities
from fcm_core.sequences.sequence import Sequence


@dataclass(frozen=True)
class Step:
    """One symbol: what the model knew, what it predicted, and the coder's interval afterwards."""

    symbol: int
    has_context: bool  # False among the first k symbols of a segment, unless they are padded
    counts: list[int]
    probabilities: list[float]
    cost: float
    low: float
    high: float
    settled: str  # the binary digits that both ends of the interval share


def steps(sequence: Sequence, order: int, alpha: float, start: str = "blind") -> list[Step]:
    """`start` is "blind", "padded" or "marked", as in `conventions`.

    It calls no kernel, so the dashboard's first picture does not wait for compiling.
    """
    size = len(sequence.alphabet)
    prior, one = Fraction(str(min(alpha, 1e100))).as_integer_ratio()
    # The interval is low/scale to (low + width)/scale. Floats would run out of digits at 53 bits.
    low, width, scale = 0, 1, 1
    result = []
    known = list(_counted(sequence, order, start))
    outlooks = probabilities(np.array([counts for _, _, counts in known]), alpha).tolist()
    for (symbol, has_context, counts), shares in zip(known, outlooks, strict=True):
        weights = [n * one + prior for n in counts] if prior or any(counts) else [1] * size
        low = low * sum(weights) + width * sum(weights[:symbol])
        width, scale = width * weights[symbol], scale * sum(weights)
        result.append(
            Step(
                symbol=symbol,
                has_context=has_context,
                counts=counts,
                probabilities=shares,
                cost=0.0 - math.log2(shares[symbol]) if shares[symbol] else math.inf,
                low=low / scale,
                high=(low + width) / scale,
                settled=_shared_digits(low, width, scale),
            )
        )
    return result


def _counted(sequence: Sequence, order: int, start: str) -> Iterator[tuple[int, bool, list[int]]]:
    """Each symbol, whether it has a full context, and what had followed that context before."""
    size = len(sequence.alphabet)
    padding = {"blind": (), "padded": (0,), "marked": (size,)}[start] * order
    followers: dict[tuple[int, ...], list[int]] = defaultdict(lambda: [0] * size)
    for first, end in pairwise(sequence.bounds.tolist()):
        symbols = (*padding, *sequence.symbols[first:end].tolist())
        for t in range(len(padding), len(symbols)):
            has_context = t >= order
            counts = followers[symbols[t - order : t]] if has_context else [0] * size
            yield symbols[t], has_context, counts.copy()
            counts[symbols[t]] += 1


def _shared_digits(low: int, width: int, scale: int) -> str:
    if width == 0:
        return ""
    digits = scale.bit_length() - width.bit_length() + 1
    first, last = (low << digits) // scale, ((low + width << digits) - 1) // scale
    return format(first, f"0{digits}b")[: digits - (first ^ last).bit_length()]
