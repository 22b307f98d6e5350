"""The eight bitrates that textbooks and coursework give for one k and α.

They differ in which counts predict a symbol, and in what becomes of a segment's first k symbols.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from fcm_core.errors import MAX_SYMBOLS, InputError, check_alpha, check_order
from fcm_core.kernels.counting import FOLLOWED
from fcm_core.measures.counts import Counts, count, of_table
from fcm_core.selection.likelihood import log_likelihoods, whole_bits
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.values import SequenceLike, as_sequence

if TYPE_CHECKING:
    import pandas as pd

COUNTS = ("adaptive", "whole")
STARTS = ("blind", "skipped", "padded", "marked")


def conventions(sequence: SequenceLike, k: int, alpha: float) -> pd.DataFrame:
    """The bits per symbol under each common convention, to find which one a program follows.

    The rows say which counts predict a symbol: `adaptive`, those of the symbols before it, or
    `whole`, those of the whole sequence. The columns say what becomes of the first k symbols of
    each segment:

    - `blind`: they cost log2 r bits each.
    - `skipped`: they are left out, and the mean is over the other symbols.
    - `padded`: they are predicted and counted, as if k copies of the alphabet's first symbol came
      before.
    - `marked`: the same, after k start marks that are not in the alphabet.

    `adaptive` and `blind` is the `bitrate`. `whole` and `skipped`, at α = 0, is the empirical
    conditional entropy. Each perplexity is 2 to the power of the bitrate.

    Parameters
    ----------
    sequence : Sequence, str, list, array or Series
        The symbols.
    k : int
        The order: how many symbols the context holds, from 0 to 20.
    alpha : float
        The smoothing, from 0 to infinity.

    Returns
    -------
    DataFrame of shape (2, 4)
        Bits per symbol. `skipped` is NaN if no segment is longer than k. At α = 0, `adaptive` is
        infinite if a known context is ever followed by a new symbol.

    See Also
    --------
    bitrate : The one convention that the rest of the library follows.

    Examples
    --------
    >>> conventions("ABABAA", k=1, alpha=1)
                 blind   skipped    padded    marked
    adaptive  1.028321  1.033985  1.081976  1.028321
    whole     0.770989  0.725187  0.805012  0.701816
    """
    import pandas as pd

    table = eight_bitrates(as_sequence(sequence), check_order(k), check_alpha(alpha))
    return pd.DataFrame(table, index=list(COUNTS), columns=list(STARTS))


def eight_bitrates(sequence: Sequence, order: int, alpha: float) -> np.ndarray:
    """A row for each of `COUNTS`, and a column for each of `STARTS`."""
    length, size = len(sequence), len(sequence.alphabet)
    if (added := padding(sequence, order)) > MAX_SYMBOLS:
        raise InputError(
            f"Padding the starts of {sequence.segment_count:,} segments would add {added:,} "
            f"symbols, and the limit is {MAX_SYMBOLS:,}. Take a smaller k, or fewer series."
        )
    counts = count(sequence, order)
    inside, predicted = _bits(counts, order, alpha), counts.totals(FOLLOWED)[order]
    skipped = inside / predicted if predicted else np.full(2, math.nan)
    if not order:
        return np.column_stack([skipped] * len(STARTS))
    blind = inside + (length - predicted) * math.log2(size)
    depth = _useful_order(sequence, order)
    padded = _bits(count(_padded(sequence, depth), depth), depth, alpha)
    # No context inside a segment holds a start mark, so the openings have counts of their own.
    marked = inside + _bits(_openings(sequence, order), 0, alpha)
    return np.column_stack((blind / length, skipped, padded / length, marked / length))


def padding(sequence: Sequence, order: int) -> int:
    """How many symbols `eight_bitrates` adds to its copy of the sequence."""
    return sequence.segment_count * _useful_order(sequence, order)


def _useful_order(sequence: Sequence, order: int) -> int:
    """Further back than the longest segment reaches, every context holds the same padding."""
    return min(order, sequence.longest_segment - 1)


def _bits(counts: Counts, order: int, alpha: float) -> np.ndarray:
    """Of the symbols that have a full context: with adaptive counts, and with the whole's."""
    adaptive = -log_likelihoods(counts, order, np.array([alpha]))[0] / math.log(2)
    return np.array([max(0.0, adaptive), whole_bits(counts, order, alpha)])


def _padded(sequence: Sequence, order: int) -> Sequence:
    symbols = np.insert(sequence.symbols, sequence.bounds[:-1].repeat(order), 0)
    bounds = sequence.bounds + order * np.arange(sequence.bounds.size)
    return Sequence(symbols, sequence.alphabet, bounds)


def _openings(sequence: Sequence, order: int) -> Counts:
    """The first k symbols of the segments, each in the context of all that its segment has had."""
    size, places, ends = len(sequence.alphabet), sequence.bounds[:-1], sequence.bounds[1:]
    openings, cells, contexts = np.zeros(places.size, np.int64), [], []
    for _ in range(min(order, sequence.longest_segment)):
        contexts.append(np.bincount(openings))
        longer = openings * size + sequence.symbols[places]
        _, openings, seen = np.unique(longer, return_inverse=True, return_counts=True)
        cells.append(seen)
        goes_on = places + 1 < ends
        openings, places, ends = openings[goes_on], places[goes_on] + 1, ends[goes_on]
    totals = np.concatenate(contexts)
    return of_table(np.concatenate(cells), totals[totals > 0], size)
