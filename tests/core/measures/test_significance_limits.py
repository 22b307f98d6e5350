"""The parts of the chance limits that a rate of false alarms is too coarse to check."""

import math

import numpy as np
import pytest
from scipy import stats

import fcm_core
from fcm_core.kernels import lagged_pairs
from fcm_core.measures import significance
from tests.cases import noise


def test_the_excess_passes_its_limit_where_pami_passes_its_own():
    rain = fcm_core.example("rain")
    found = fcm_core.chance(rain)
    expected = fcm_core.pami(rain) - found.pami_limit
    assert found.excess - found.excess_limit == pytest.approx(expected)


def test_where_no_draw_varies_the_limit_is_that_of_rare_coincidences():
    found, scale = fcm_core.chance("AAAAAAAAAAB", 1), math.log(2)
    rare = stats.gamma(0.5 / scale**2, scale=scale)  # variance ½, and skewed as steps of 2 ln 2 are
    assert found.excess_limit * 10 * math.log(2) == pytest.approx([rare.isf(0.03) - rare.mean()])


def test_pamis_limit_for_large_counts_is_chi_squares():
    found = fcm_core.chance(noise([0.5, 0.3, 0.2], [100_000], 0), 2)
    doubled = 2 * 100_000 * math.log(2) * found.pami_limit
    assert doubled == pytest.approx(stats.chi2.isf(0.03 / 2, [4, 12]), rel=0.002)


def test_only_the_lags_that_can_vary_share_pamis_level():
    pairs = noise([0.5, 0.3, 0.2], [2] * 50_000 + [6], 0)
    doubled = 2 * 50_005 * math.log(2) * fcm_core.chance(pairs, 5).pami_limit[0]
    assert doubled == pytest.approx(stats.chi2.isf(0.03, 4), rel=0.002)


@pytest.mark.slow
def test_the_band_of_kappa_has_the_spread_of_shuffles_of_uneven_short_series():
    sequence = noise([0.8, 0.1, 0.1], [6] * 1200, 0)
    limits, found = fcm_core.chance(sequence, 5), fcm_core.replicates(sequence, 2000, 5)
    spread = found.cohen_kappa.std(axis=0)
    assert limits.kappa_high - limits.kappa_low == pytest.approx(2 * 1.96 * spread, rel=0.05)


def test_limits_from_draws_leave_out_one_draw_in_twenty_less_the_sequence_itself():
    counts = np.array([10**9, 10**9])
    tables = np.random.default_rng(0).integers(1, 10**6, size=(199, 1, 2, 2))
    cramer, kappa = np.hstack([lagged_pairs.association_of(one, counts) for one in tables])
    top, low, high = significance._by_draws(iter(tables), counts)
    assert [(cramer > top).sum(), (kappa < low).sum(), (kappa > high).sum()] == [9, 4, 4]
