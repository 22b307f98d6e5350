"""What chance alone gives for pami, ν and κ at each lag, and the last lag that goes beyond it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from fcm_core.display import html_table, json_number
from fcm_core.kernels import lagged_pairs, random_tables, urn_walk
from fcm_core.kernels.counting import ANY
from fcm_core.measures.counts import Counts, count
from fcm_core.measures.dependence import checked, pami_of
from fcm_core.sequences.sequence import Sequence, frequencies
from fcm_core.sequences.values import SequenceLike

if TYPE_CHECKING:
    import pandas as pd

LEVEL = 0.05
ASSOCIATION_LIMITS = ("cramer_limit", "kappa_low", "kappa_high")  # `association_limits`' rows
# The lags share this much. It is below LEVEL, since the tail of each is only approximated.
_PAMI_LEVEL = 0.03
SMALLEST_P = 1 / (random_tables.MOST_SHUFFLES + 1)
_MOST_SHUFFLED = 5_000  # symbols; shuffles of more are drawn as tables


@dataclass(frozen=True, eq=False)
class Chance:
    """What chance alone gives at each lag, as `chance` returns it. Arrays have lag 1 first.

    Attributes
    ----------
    pami_mean, pami_limit : ndarray
        pami's mean by chance, and the limit that it seldom passes, in bits.
    excess, excess_limit : ndarray
        pami and its limit, each less `pami_mean`.
    cutoff : int
        The last lag whose pami is above its limit, or 0.
    cramer_limit, kappa_low, kappa_high : ndarray
        The 5% limits of ν and κ. They are NaN where only one symbol occurs.
    p_value : ndarray
        The chance of so high a pami at that lag alone, with no allowance for the other lags. It
        is never below 0.0001, which stands for that or less.
    p_method : tuple of str
        How each was found: by up to 9,999 "shuffles", or from a "gamma" curve with their mean,
        variance and skew.

    Examples
    --------
    >>> chance("AAB" * 100, max_lag=4).to_frame().shape
    (4, 8)
    """

    pami_mean: np.ndarray
    pami_limit: np.ndarray
    excess: np.ndarray
    cutoff: int
    cramer_limit: np.ndarray
    kappa_low: np.ndarray
    kappa_high: np.ndarray
    p_value: np.ndarray
    p_method: tuple[str, ...]

    @property
    def excess_limit(self) -> np.ndarray:
        return self.pami_limit - self.pami_mean

    def to_dict(self) -> dict[str, Any]:
        """Plain values fit for strict JSON."""
        arrays = {name: one for name, one in vars(self).items() if isinstance(one, np.ndarray)}
        lists = {name: list(map(json_number, one)) for name, one in arrays.items()}
        return lists | {"p_method": list(self.p_method), "cutoff": self.cutoff}

    def to_frame(self) -> "pd.DataFrame":
        """One row a lag, and a column for each array."""
        import pandas as pd

        columns = {name: one for name, one in vars(self).items() if name != "cutoff"}
        return pd.DataFrame(columns, pd.RangeIndex(1, self.excess.size + 1, name="lag"))

    def _repr_html_(self) -> str:
        shown = self.to_frame()[["pami_mean", "pami_limit", "excess", "p_value"]]
        title = f"pami against chance: the cutoff is {self.cutoff}"
        return html_table(title, shown, "In bits. to_frame() has the limits of ν and κ too.")


def chance(sequence: SequenceLike, max_lag: int = 10) -> Chance:
    """What pami, ν and κ would be by chance at the lags 1 to `max_lag`, and pami's cutoff.

    For pami, chance keeps all shorter dependence: it shuffles the last symbols among the windows
    that share a middle. The mean of that is exact. Independent symbols pass `pami_limit` at any
    of the lags at most 5% of the time, so the excess reads like a partial autocorrelation plot.
    Shuffles pass each lag's limit of ν, or leave its band of κ, 5% of the time. The limits and
    pami's p-values are the same on every call.

    Parameters
    ----------
    sequence : Sequence, or anything that `as_sequence` takes
    max_lag : int
        The largest lag, from 1 to 20. The longest segment must be longer than that.

    Returns
    -------
    Chance

    Examples
    --------
    >>> from fcm_core import simulate
    >>> chance(simulate(k=9, alpha=0.5, length=100_000, seed=1)).cutoff  # pami peaks at 8
    9
    """
    sequence, max_lag = checked(sequence, max_lag)
    pami = pami_of(count(sequence, max_lag))
    found = random_tables.information_and_tail(sequence.symbols, sequence.bounds, pami)
    mean, limit = _pami_limits(*found[:4])
    cramer, low, high = association_limits(sequence, max_lag)
    methods = tuple("gamma" if math.isnan(p) else "shuffles" for p in found[4])
    cutoff = last_beyond(pami, limit)
    return Chance(
        mean, limit, pami - mean, cutoff, cramer, low, high, _p_values(pami, *found), methods
    )


def first_lag_p_below(level: float, sequence: Sequence, counts: Counts) -> float | None:
    """pami's p-value at lag 1, if it is below a level of 1% or less.

    Most noise is cleared by χ² alone, which needs neither a pass over the sequence nor SciPy.
    Where counts are small, most is cleared by lying within one deviation of chance's mean.
    """
    pami, pairs = pami_of(counts)[:1], counts.totals(ANY)[2]
    common, how_many = counts.tallies[1, ANY]
    freedom = (how_many[common > 0].sum() - 1) ** 2
    if pami[0] == 0:
        return None
    # A symbol's pairs are fewer than its count by the segments that it opens or ends.
    rarest = max(common[common > 0].min() - counts.segment_count, 0)
    if rarest**2 >= 8 * pairs:
        # Wilson and Hilferty's cube root is normal, and 1.8 of its deviations leave out 3.6%.
        root, variance = np.cbrt(2 * pairs * math.log(2) * pami[0] / freedom), 2 / (9 * freedom)
        if root < 1 - variance + 1.8 * math.sqrt(variance):
            return None
    _, mean, variance, _ = random_tables.information(sequence.symbols, sequence.bounds, 1)[:, 0]
    if pairs * math.log(2) * pami[0] < mean + math.sqrt(variance):
        return None
    found = random_tables.information_and_tail(sequence.symbols, sequence.bounds, pami)
    return p if (p := float(_p_values(pami, *found)[0])) < level else None


def _p_values(
    pami: np.ndarray,
    windows: np.ndarray,
    mean: np.ndarray,
    variance: np.ndarray,
    skew: np.ndarray,
    shuffled: np.ndarray,
) -> np.ndarray:
    if not np.isnan(shuffled).any():
        return shuffled
    from scipy.special import gammaincc  # slow to import

    shape, scale = _gamma(*_with_coincidences(variance, skew))
    excess = pami * windows * math.log(2) - mean
    tail = np.maximum(gammaincc(shape, np.maximum(shape + excess / scale, 0)), SMALLEST_P)
    return np.where(np.isnan(shuffled), tail, shuffled)


def last_beyond(pami: np.ndarray, limit: np.ndarray) -> int:
    return int(np.flatnonzero(pami > limit).max(initial=-1)) + 1


def pami_mean(sequence: Sequence, max_lag: int) -> np.ndarray:
    windows, mean, *_ = random_tables.information(sequence.symbols, sequence.bounds, max_lag, False)
    return mean / (windows * math.log(2))


def pami_limits(sequence: Sequence, max_lag: int) -> tuple[np.ndarray, np.ndarray]:
    """pami's mean by chance and its limit, in bits."""
    return _pami_limits(*random_tables.information(sequence.symbols, sequence.bounds, max_lag))


def _pami_limits(
    windows: np.ndarray, mean: np.ndarray, variance: np.ndarray, skew: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    level = _PAMI_LEVEL / max(int((variance > 1e-9).sum()), 1)  # among the lags that can vary
    margin = _margin(*_with_coincidences(variance, skew), level)
    return mean / (windows * math.log(2)), (mean + margin) / (windows * math.log(2))


def _with_coincidences(variance: np.ndarray, skew: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Draws can miss a rare coincidence, so the tail is never taken as lighter than that of a
    Poisson number of the smallest ones, each of which adds 2 ln 2.
    """
    variance = np.maximum(variance, 0.5)
    return variance, np.maximum(skew, 2 * math.log(2) * variance)


def _gamma(variance: np.ndarray, skew: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The shape and the scale that give these cumulants."""
    scale = skew / (2 * variance)
    return variance / scale**2, scale


def _margin(variance: np.ndarray, skew: np.ndarray, level: float) -> np.ndarray:
    """How far above its mean a gamma variable with these cumulants lies with chance `level`."""
    from scipy.special import gammainccinv  # slow to import, and `analyze` does without it

    shape, scale = _gamma(variance, skew)
    return scale * (gammainccinv(shape, level) - shape)


def association_limits(sequence: Sequence, max_lag: int, draw: bool = True) -> np.ndarray:
    """The limit of ν and the two of κ: by formula where counts are large, and else from draws.

    Without `draw` it is quick, and leaves NaN where the formulas do not hold.
    """
    counts = frequencies(sequence.symbols, len(sequence.alphabet))
    counts = counts[counts > 0]
    if counts.size == 1:
        return np.full((3, max_lag), math.nan)
    lengths = np.diff(sequence.bounds)
    pairs, inner = (
        np.array([np.maximum(lengths - span * lag, 0).sum() for lag in range(1, max_lag + 1)])
        for span in (1, 2)
    )
    limits = _by_formula(counts, pairs, inner)
    if not draw:
        return limits
    draws = 999 if counts.size <= 32 else 399 if counts.size <= 100 else 199
    # Only the segments longer than a lag have pairs, and from some lag on those may be few.
    many = sum(lengths[lengths > lag].sum() > _MOST_SHUFFLED for lag in range(1, max_lag + 1))
    if np.isnan(early := limits[:, :many]).any():
        tables = random_tables.thinned_pairs(counts, pairs[:many], draws)
        np.copyto(early, _by_draws(tables, counts), where=np.isnan(early))
    if np.isnan(late := limits[:, many:]).any():
        tables = _shuffled_pairs(counts, lengths[lengths > many + 1], max_lag, draws)
        np.copyto(late, _by_draws(tables, counts)[:, many:], where=np.isnan(late))
    return limits


def _by_formula(counts: np.ndarray, pairs: np.ndarray, inner: np.ndarray) -> np.ndarray:
    """NaN where counts are too small. `inner` counts the symbols that start a pair and end one.

    Besides the pairing, chance moves the margins of a lag's pairs away from the whole sequence's.
    Their sum and their difference vary independently, by `together` and `apart` for each pair.
    """
    from scipy.special import ndtri

    length, freedom = float(counts.sum()), counts.size - 1
    if pairs[-1] > length * (1 - 0.01 / counts.size):  # then these are Weiß and Göb's limits
        pairs = inner = np.full(pairs.size, length)
    together, apart = 1 + inner / pairs - 2 * pairs / length, 1 - inner / pairs

    def power(n: int) -> np.ndarray:
        return freedom**2 + freedom * (together**n + apart**n)

    cramer = np.sqrt((power(1) + _margin(2 * power(2), 8 * power(3), LEVEL)) / (pairs * freedom))
    shares = counts / length
    squares, cubes = (shares**2).sum(), (shares**3).sum()
    repeats = pairs * (squares + squares**2 - 2 * cubes)  # the variance of their number
    variance = repeats + 2 * pairs * together * max(cubes - squares**2, 0)
    margin = ndtri(1 - LEVEL / 2) * np.sqrt(np.maximum(variance, 0)) / (pairs * (1 - squares))
    cramer[(pairs < 1_000) | (pairs * shares.min() ** 2 < 5)] = math.nan
    margin[(pairs < 1_000) | (repeats < 50)] = math.nan
    return np.array([cramer, -1 / length - margin, -1 / length + margin])


def _shuffled_pairs(
    counts: np.ndarray, lengths: np.ndarray, max_lag: int, draws: int
) -> Iterator[np.ndarray]:
    """The tables of pairs in segments of these lengths, each time that the whole is shuffled."""
    random, bounds = np.random.default_rng(0), np.append(0, lengths.cumsum())
    names = np.arange(counts.size, dtype=np.uint8)
    bounds.flags.writeable = False  # as the kernel is compiled
    for seed, taken in enumerate(random.multivariate_hypergeometric(counts, bounds[-1], draws)):
        urn_walk.shuffle(symbols := names.repeat(taken), np.uint64(seed))
        symbols.flags.writeable = False
        yield lagged_pairs.count_pairs(symbols, bounds, counts.size, max_lag)[0]


def _by_draws(tables: Iterator[np.ndarray], counts: np.ndarray) -> np.ndarray:
    found = [lagged_pairs.association_of(pairs, counts) for pairs in tables]
    cramer, kappa = np.sort(found, axis=0).swapaxes(0, 1)
    tail = round((len(found) + 1) * LEVEL / 2)
    tie = 1e-9  # a value that only rounding parts from the limit does not pass it
    return np.array([cramer[-2 * tail] + tie, kappa[tail - 1] - tie, kappa[-tail] + tie])
