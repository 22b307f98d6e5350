"""Serial dependence by lag: pami, Cramér's ν and Cohen's κ."""

import math

import numpy as np

from fcm_core.errors import InputError, check_order
from fcm_core.kernels import lagged_pairs
from fcm_core.kernels.counting import ANY, FOLLOWED, INNER, PRECEDED
from fcm_core.measures.counts import Counts, count
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.values import SequenceLike, as_sequence

MEASURES = ("pami", "cramer_v", "cohen_kappa")
ROUNDING = 1e-12  # bits; a smaller difference is floating-point noise


def pami(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Partial auto mutual information in bits, for the lags 1 to `max_lag`.

    pami(h) is the plug-in I(first; last | the symbols between), over windows of h + 1 symbols
    (Biswas and Guha, 2009).

    >>> pami("ABABABABA", max_lag=2).round(6).tolist()
    [1.0, 0.0]
    """
    return pami_of(count(*checked(sequence, max_lag)))


def cramer_v(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Cramér's ν for the lags 1 to `max_lag`: 0 for independence, about 1 for a fixed link.

    ν(h) = sqrt(Σ (p_ij(h) − p_i p_j)² / (p_i p_j) / (r − 1)), over the r symbols that occur
    (Weiß and Göb, 2008).

    >>> cramer_v("AABB" * 100, max_lag=2).round(2).tolist()
    [0.0, 1.0]
    """
    return _defined(association(*checked(sequence, max_lag))[0], "Cramér's ν")


def cohen_kappa(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Cohen's κ for the lags 1 to `max_lag`: positive where symbols repeat more than by chance.

    κ(h) = Σ (p_ii(h) − p_i²) / (1 − Σ p_i²) (Weiß and Göb, 2008).

    >>> cohen_kappa("ABAB" * 100, max_lag=2).tolist()
    [-1.0, 1.0]
    """
    return _defined(association(*checked(sequence, max_lag))[1], "Cohen's κ")


def measures(sequence: Sequence, max_lag: int) -> np.ndarray:
    """All of MEASURES, one a row. ν and κ are NaN where only one symbol occurs."""
    return np.vstack((pami_of(count(sequence, max_lag)), association(sequence, max_lag)))


def pami_of(counts: Counts) -> np.ndarray:
    sums = counts.entropy_sums()
    nats = sums[2:, ANY] - sums[1:-1, FOLLOWED] - sums[1:-1, PRECEDED] + sums[:-2, INNER]
    bits = nats / (counts.totals(ANY)[2:] * math.log(2))
    bits[bits < ROUNDING] = 0
    return bits


def peak_lag(curve: np.ndarray) -> int:
    """The lag of the largest value. Ties go to the smaller lag."""
    return int(np.argmax(curve >= curve.max() - ROUNDING)) + 1


def association(sequence: Sequence, max_lag: int) -> np.ndarray:
    """ν and κ, one a row."""
    return lagged_pairs.association(
        sequence.symbols, sequence.bounds, len(sequence.alphabet), max_lag
    )


def checked(values: SequenceLike, max_lag: int) -> tuple[Sequence, int]:
    sequence, max_lag = as_sequence(values), check_order(max_lag, "The largest lag", 1)
    if max_lag >= sequence.longest_segment:
        what = "sequence" if sequence.segment_count == 1 else "longest segment"
        raise InputError(
            f"Lag {max_lag} needs {max_lag + 1} symbols in a row, "
            f"but the {what} has only {sequence.longest_segment}."
        )
    return sequence, max_lag


def _defined(curve: np.ndarray, name: str) -> np.ndarray:
    if np.isnan(curve[0]):
        raise InputError(f"{name} is undefined: the sequence repeats a single symbol.")
    return curve
