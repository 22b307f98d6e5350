"""Serial dependence by lag: pami, Cramér's ν and Cohen's κ."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from fcm_core.errors import InputError, check_order
from fcm_core.kernels import lagged_pairs
from fcm_core.kernels.counting import ANY, FOLLOWED, INNER, PRECEDED
from fcm_core.measures.counts import Counts, count
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.values import SequenceLike, as_sequence

ROUNDING = 1e-12  # bits; a smaller difference is floating-point noise


@dataclass(frozen=True)
class Measure:
    """All that charts, tables and pages say of a measure.

    `shows` follows its name in a title, and `definition` is Markdown with formulas. `limits` names
    the fields of `Chance` that hold its upper limit, or its lower and its upper one.
    """

    name: str
    symbol: str
    shows: str
    axis: str
    definition: str
    limits: tuple[str, ...] = ()

    @property
    def size(self) -> str:
        """Its symbol without its sign. One with a lower limit can be negative."""
        return f"|{self.symbol}|" if len(self.limits) == 2 else self.symbol


# Each key is also a function here, and a field of `Analysis` and of `Replicates`. After pami come
# the rows of `association`.
MEASURES = {
    "pami": Measure(
        "pami",
        "pami",
        "what each lag adds",
        "Bits added (pami)",
        r"**pami** at lag $h$ is the information that a symbol gives about the one $h$ places "
        r"later, once the symbols between them are known: "
        r"$I(Y_t ; Y_{t+h} \mid Y_{t+1}, \ldots, Y_{t+h-1})$. Beyond the true order it should be "
        r"0, but counts from a finite sequence give it a false peak near the lag where $r^h$ "
        r"reaches $T$.",
    ),
    "cramer_v": Measure(
        "Cramér's ν",
        "ν",
        "any link between two symbols",
        "Strength of the link (ν)",
        r"**Cramér's ν** is $\sqrt{\frac{1}{r-1} \sum_{i,j} (p_{ij}(h) - p_i p_j)^2 / (p_i p_j)}$, "
        r"where $p_i$ is the share of symbol $i$, and $p_{ij}(h)$ the share of pairs $(i, j)$ "
        r"that lie $h$ apart.",
        ("cramer_limit",),
    ),
    "cohen_kappa": Measure(
        "Cohen's κ",
        "κ",
        "the same symbol again",
        "Repeats beyond chance (κ)",
        r"**Cohen's κ** is $\sum_i (p_{ii}(h) - p_i^2) / (1 - \sum_i p_i^2)$.",
        ("kappa_low", "kappa_high"),
    ),
}
PAIR_MEASURES = tuple(MEASURES)[1:]  # they look at two symbols alone


def pami(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Partial auto mutual information: what each lag adds to the shorter ones.

    pami(h) is the plug-in I(first; last | the symbols between), over windows of h + 1 symbols
    (Biswas and Guha, 2009).

    Parameters
    ----------
    sequence : Sequence, or anything that `as_sequence` takes
    max_lag : int
        The largest lag, from 1 to 20. The longest segment must be longer than that.

    Returns
    -------
    ndarray of shape (max_lag,)
        In bits, with lag 1 first.

    See Also
    --------
    chance : How much of it chance alone gives.

    Examples
    --------
    >>> pami("ABABABABA", max_lag=2).round(6).tolist()
    [1.0, 0.0]
    """
    return pami_of(count(*checked(sequence, max_lag)))


def cramer_v(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Cramér's ν: the strength of any link between two symbols that lie a lag apart.

    ν(h) = sqrt(Σ (p_ij(h) − p_i p_j)² / (p_i p_j) / (r − 1)), over the r symbols that occur
    (Weiß and Göb, 2008).

    Parameters
    ----------
    sequence : Sequence, or anything that `as_sequence` takes
        At least two different symbols must occur.
    max_lag : int
        The largest lag, from 1 to 20. The longest segment must be longer than that.

    Returns
    -------
    ndarray of shape (max_lag,)
        With lag 1 first: 0 for independence, and about 1 for a fixed link.

    Examples
    --------
    >>> cramer_v("AABB" * 100, max_lag=2).round(2).tolist()
    [0.0, 1.0]
    """
    return _defined("cramer_v", sequence, max_lag)


def cohen_kappa(sequence: SequenceLike, max_lag: int = 10) -> np.ndarray:
    """Cohen's κ: how much more often than by chance a symbol comes again a lag later.

    κ(h) = Σ (p_ii(h) − p_i²) / (1 − Σ p_i²) (Weiß and Göb, 2008).

    Parameters
    ----------
    sequence : Sequence, or anything that `as_sequence` takes
        At least two different symbols must occur.
    max_lag : int
        The largest lag, from 1 to 20. The longest segment must be longer than that.

    Returns
    -------
    ndarray of shape (max_lag,)
        With lag 1 first: 1 where the symbol always comes again, and below 0 where it is shunned.

    Examples
    --------
    >>> cohen_kappa("ABAB" * 100, max_lag=2).tolist()
    [-1.0, 1.0]
    """
    return _defined("cohen_kappa", sequence, max_lag)


def measures(sequence: Sequence, max_lag: int) -> np.ndarray:
    """All of MEASURES, one a row. Those of pairs are NaN where only one symbol occurs."""
    return np.vstack((pami_of(count(sequence, max_lag)), association(sequence, max_lag)))


def pair_measures(sequence: Sequence, max_lag: int) -> dict[str, Any]:
    """The curves of PAIR_MEASURES by name, with None for one that is undefined."""
    curves = zip(PAIR_MEASURES, association(sequence, max_lag), strict=True)
    return {name: None if math.isnan(curve[0]) else curve for name, curve in curves}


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
    """PAIR_MEASURES, one a row."""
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


def _defined(name: str, sequence: SequenceLike, max_lag: int) -> np.ndarray:
    if (curve := pair_measures(*checked(sequence, max_lag))[name]) is None:
        why = "the sequence repeats a single symbol"
        raise InputError(f"{MEASURES[name].name} is undefined: {why}.")
    return curve
