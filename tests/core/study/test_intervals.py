"""Each interval against an independent one, and against its claim to hold the truth 95 in 100."""

import math

import numpy as np
import pytest
from scipy import stats

from fcm_core.study import intervals

RHO = 0.6


def pairs(seed, n):
    x, noise = np.random.default_rng(seed).normal(size=(2, n))
    return x, RHO * x + math.sqrt(1 - RHO**2) * noise


@pytest.mark.slow
@pytest.mark.parametrize(
    ("estimate", "truth"),
    [
        (lambda x, y: intervals.share(x > 1), stats.norm.sf(1)),
        (lambda x, y: intervals.mean(x + 3), 3),
        (lambda x, y: intervals.median(np.exp(x)), 1),
        (intervals.correlation, RHO),
        (lambda x, y: intervals.rank_correlation(np.exp(x), y), 6 / math.pi * math.asin(RHO / 2)),
    ],
    ids=["share", "mean", "median", "correlation", "rank correlation"],
)
def test_an_interval_misses_the_truth_one_time_in_forty_on_each_side(estimate, truth):
    _, low, high = np.transpose([estimate(*pairs(seed, 100)) for seed in range(2000)])
    assert [(low > truth).mean(), (high < truth).mean()] == pytest.approx([0.025] * 2, abs=0.015)


@pytest.mark.parametrize("n", [30, 700])  # resampled all at once, and in parts
def test_the_bootstrap_has_the_width_that_theory_gives(n):
    found = []
    for seed in range(40):
        x = pairs(seed, n)[0]
        value, low, high = intervals.mean(x)
        assert value == pytest.approx(x.mean())
        found.append(np.array([low - value, high - value]) / (x.std() / math.sqrt(n)))
    assert np.mean(found, axis=0) == pytest.approx([-1.96, 1.96], abs=0.06)


def test_a_correlations_interval_matches_scipys_bootstrap():
    x, y = pairs(1, 300)
    theirs = stats.pearsonr(x, y)
    method = stats.BootstrapMethod(n_resamples=5000, method="percentile", random_state=1)
    ours = intervals.correlation(x, y)
    assert ours.value == pytest.approx(theirs.statistic)
    assert ours[1:] == pytest.approx(tuple(theirs.confidence_interval(method=method)), abs=0.012)


@pytest.mark.parametrize("n", [4, 9, 200])
def test_spearmans_interval_is_fishers_on_the_ranks_widened_by_fiellers_factor(n):
    x, y = (column.round(1) for column in pairs(3, n))
    ranked = stats.pearsonr(stats.rankdata(x), stats.rankdata(y))
    level = 2 * stats.norm.cdf(stats.norm.ppf(0.975) * math.sqrt(1.06)) - 1
    expected = (ranked.statistic, *ranked.confidence_interval(level))
    assert intervals.rank_correlation(x, y) == pytest.approx(expected)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_perfect_rank_correlation_has_a_finite_interval(sign):
    x = np.arange(20.0)
    assert intervals.rank_correlation(x, sign * x**3) == pytest.approx([sign] * 3)


@pytest.mark.parametrize("n", [1, 2, 6, 9, 20, 100, 1001])
def test_the_medians_ends_are_the_order_statistics_nearest_to_95_percent(n):
    values = np.random.default_rng(n).permutation(n).astype(float)
    outside = int(np.abs(stats.binom.cdf(range(n), n, 0.5) - 0.025).argmin())
    assert intervals.median(values) == (np.median(values), outside, n - 1 - outside)


def test_an_infinite_value_does_not_move_the_median():
    assert intervals.median(np.append(np.arange(19.0), math.inf)) == (9.5, 5, 14)


@pytest.mark.parametrize(("hits", "n"), [(0, 1), (1, 1), (0, 40), (7, 40), (40, 40), (995, 1000)])
def test_a_share_has_wilsons_interval(hits, n):
    wilson = stats.binomtest(hits, n).proportion_ci(method="wilson")
    assert intervals.share(np.arange(n) < hits) == pytest.approx((hits / n, *wilson))


def test_too_few_or_constant_values_give_no_estimate():
    x = np.array([0.1, 0.2, 0.7])
    nothing = [
        intervals.share(x[:0] > 0),
        intervals.median(x[:0]),
        intervals.mean(x[:2]),
        intervals.rank_correlation(x, x),
        intervals.correlation(np.full(3, 0.1), x),
        intervals.correlation(x, np.full(3, 0.1)),
    ]
    assert np.isnan(nothing).all()
    assert intervals.mean(x).value == pytest.approx(1 / 3)
