"""Estimates with their 95% sampling intervals. NaN marks one that the data cannot give."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fcm_core.sequences.seeds import pcg_integers

_Z = 1.959963984540054
_RESAMPLES = 500


class Estimate(NamedTuple):
    value: float = math.nan
    low: float = math.nan
    high: float = math.nan


def share(hits: np.ndarray) -> Estimate:
    """Wilson's interval."""
    n = hits.size
    if n == 0:
        return Estimate()
    p, pull = float(hits.mean()), _Z**2 / n
    centre = (p + pull / 2) / (1 + pull)
    margin = math.sqrt(pull * (p * (1 - p) + pull / 4)) / (1 + pull)
    return Estimate(p, max(min(centre - margin, p), 0.0), min(max(centre + margin, p), 1.0))


def mean(values: np.ndarray) -> Estimate:
    return _bootstrap(lambda x: x.mean(axis=-1), values)


def correlation(x: np.ndarray, y: np.ndarray) -> Estimate:
    return _bootstrap(_pearson, x, y)


def rank_correlation(x: np.ndarray, y: np.ndarray) -> Estimate:
    """Spearman's, with Fieller's variance 1.06/(n − 3) on Fisher's scale."""
    if x.size < 4:
        return Estimate()
    value = float(_pearson(_ranks(x), _ranks(y)))
    centre, margin = (
        np.arctanh(np.clip(value, -1 + 1e-15, 1 - 1e-15)),
        _Z * math.sqrt(1.06 / (x.size - 3)),
    )
    return Estimate(value, math.tanh(centre - margin), math.tanh(centre + margin))


def median(values: np.ndarray) -> Estimate:
    """With the order statistics that bracket it, so that infinite values do no harm."""
    n, ordered = values.size, np.sort(values)
    if n == 0:
        return Estimate()
    outside = max(math.floor((n - _Z * math.sqrt(n)) / 2), 0)
    middle = (ordered[(n - 1) // 2] + ordered[n // 2]) / 2
    return Estimate(float(middle), float(ordered[outside]), float(ordered[n - 1 - outside]))


def _bootstrap(statistic: Callable[..., np.ndarray], *columns: np.ndarray) -> Estimate:
    n = columns[0].size
    if n < 3 or math.isnan(value := float(statistic(*columns))):
        return Estimate()
    at_once = max(1, min(_RESAMPLES, 100_000 // n))
    drawn = pcg_integers(0, n, at_once * n)
    picks = (next(drawn).reshape(at_once, n) for _ in range(0, _RESAMPLES, at_once))
    values = np.concatenate([statistic(*(column[pick] for column in columns)) for pick in picks])
    return Estimate(value, *np.nanpercentile(values, [2.5, 97.5]).tolist())


def _pearson(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    # Taking the first value off makes a constant column exactly 0, and so its correlation NaN.
    x, y = x - x[..., :1], y - y[..., :1]
    x, y = x - x.mean(axis=-1, keepdims=True), y - y.mean(axis=-1, keepdims=True)
    with np.errstate(invalid="ignore"):
        return (x * y).sum(axis=-1) / np.sqrt((x * x).sum(axis=-1) * (y * y).sum(axis=-1))


def _ranks(values: np.ndarray) -> np.ndarray:
    _, which, ties = np.unique(values, return_inverse=True, return_counts=True)
    return (ties.cumsum() - (ties - 1) / 2)[which]
