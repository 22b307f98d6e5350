import json
from collections import defaultdict

import numpy as np
import pytest

import fcm_core
from fcm_core.kernels import random_tables
from fcm_core.measures.dependence import association
from fcm_core.measures.significance import association_limits, last_beyond, pami_limits
from fcm_core.sequences.seeds import derive_seed
from tests import naive
from tests.cases import noise, random_case

UNEVEN = [0.7, 0.2, 0.07, 0.025, 0.005]


@pytest.mark.parametrize("seed", range(60))
def test_the_mean_of_pami_matches_naive(seed):
    segments, _, sequence = random_case(seed)
    lags = range(1, min(5, sequence.longest_segment - 1) + 1)
    expected = [naive.pami_by_chance(segments, lag) for lag in lags]
    assert pami_limits(sequence, len(lags))[0] == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize(
    ("name", "means"),
    [
        ("lambda", [0.00013387, 0.00863853, 0.64551633]),
        ("rain", [0.00198240, 0.06333511, 0.14498050]),
        ("alice", [0.00368591, 0.16911961, 0.16080220]),
    ],
)
def test_real_sequences_match_the_independent_means(name, means):
    found = fcm_core.chance(fcm_core.example(name))
    assert found.pami_mean[[0, 3, 7]] == pytest.approx(means, abs=6e-9)


@pytest.mark.slow
def test_the_most_tables_that_a_length_allows():
    """At lag 3 most middles here occur two or three times, each with its own small table."""
    dense = noise([1 / 256] * 256, [150_000], 0)
    expected = naive.pami_by_chance([dense.symbols.tolist()], 3)
    assert pami_limits(dense, 3)[0][2] == pytest.approx(expected)


def test_phage_lambda_shows_its_dependence_and_no_false_peak():
    found = fcm_core.chance(fcm_core.example("lambda"))
    excess = [0.0141, 0.0206, 0.0106, 0.0073, 0.0072, 0.0080, 0.0042, -0.0003, 0.0006, -0.0003]
    assert found.excess == pytest.approx(excess, abs=5e-5)
    assert found.cutoff == 6
    # The critical values of the R package ctsfeatures.
    assert found.cramer_limit == pytest.approx([0.0107831738] * 10, abs=1e-10)
    assert found.kappa_high == pytest.approx([0.0051208582] * 10, abs=1e-10)
    assert found.kappa_low == pytest.approx(-found.kappa_high - 2 / 48502)


@pytest.mark.parametrize(
    ("shares", "length", "lag"),
    [([0.25] * 4, 3000, 1), ([0.25] * 4, 1500, 4), ([0.6, 0.39, 0.01], 3000, 1), (UNEVEN, 900, 2)],
)
def test_the_spread_of_pami_is_that_of_real_shuffles_within_each_middle(shares, length, lag):
    sequence, random = noise(shares, [length], 0), np.random.default_rng(0)
    middles = defaultdict(list)
    for window in naive.windows([sequence.symbols.tolist()], lag + 1):
        middles[window[1:-1]].append((window[0], window[-1]))
    sums = np.zeros(1500)
    for firsts, lasts in (np.array(pairs).T for pairs in middles.values()):
        cells = firsts * 5 + random.permuted(np.tile(lasts, (sums.size, 1)), axis=1)
        counts = np.array([np.bincount(row, minlength=25) for row in cells])
        sums += (counts * np.log(np.maximum(counts, 1))).sum(axis=1)
    variance = random_tables.information(sequence.symbols, sequence.bounds, lag)[2, -1]
    assert variance == pytest.approx(sums.var(), rel=0.2)


def test_drawn_tables_keep_their_totals_and_are_independent_on_average():
    counts, pairs = np.array([6000, 3000, 990, 10]), np.array([9990, 9989, 5000])
    tables = np.array([one.copy() for one in random_tables.thinned_pairs(counts, pairs, 2000)])
    assert (tables.sum(axis=(2, 3)) == pairs).all()
    expected = np.outer(counts, counts) / counts.sum() ** 2 * pairs[:, None, None]
    assert (abs(tables.mean(axis=0) - expected) < 4 * np.sqrt(expected / 2000)).all()
    assert tables[:, 0, 0, 0].var() == pytest.approx(10_000 * (0.6 * 0.4) ** 2, rel=0.1)


@pytest.mark.parametrize(
    ("shares", "lengths"),
    [
        ([0.25] * 4, [12] * 500),
        ([0.5] * 2, [12] * 500),
        ([0.6, 0.3, 0.1], [12] * 1000),
        ([0.5, 0.3, 0.2], [3000]),
        ([0.25] * 4, list(range(1, 25)) * 25),
        ([0.05] * 20, [300]),
        ([0.25] * 4, [30]),
        ([0.4, 0.3, 0.3], [3] * 2000 + [40]),
        (UNEVEN, [6000]),
    ],
)
def test_shuffles_pass_each_lags_limits_one_time_in_twenty(shares, lengths):
    sequence = noise(shares, lengths, 1)
    limits = fcm_core.chance(sequence)
    # The shuffles of `replicates`, without their pami, which would take most of the time.
    shuffles = (fcm_core.shuffle(sequence, derive_seed(0, index)) for index in range(1500))
    nu, kappa = np.stack([association(one, 10) for one in shuffles], axis=1)
    cramer = (nu > limits.cramer_limit).mean(axis=0)
    outside = (kappa < limits.kappa_low) | (kappa > limits.kappa_high)
    assert cramer == pytest.approx([0.05] * 10, abs=0.025)
    # With few pairs κ takes few values, so its level can only stay below 5%.
    assert outside.mean(axis=0).max() < 0.075
    assert outside.mean() > (0.02 if max(lengths) in (30, 40) else 0.035)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shares", "lengths"),
    [([0.5] * 2, [1000]), ([0.25] * 4, [2000]), (UNEVEN, [1000]), ([0.25] * 4, [12] * 100)],
)
def test_independent_symbols_get_a_cutoff_at_most_one_time_in_twenty(shares, lengths):
    draws = (noise(shares, lengths, seed) for seed in range(400))
    alarms = [last_beyond(fcm_core.pami(one), pami_limits(one, 10)[1]) > 0 for one in draws]
    assert 0 < np.mean(alarms) <= 0.05


@pytest.mark.slow
def test_the_cutoff_finds_the_order_more_often_than_the_papers_rule():
    rows = fcm_core.recovery_study((1000,), 600, cutoff=True)
    assert (rows.cutoff_k == rows.k).mean() >= 0.55
    plain = fcm_core.recovery_study((1000,), 20)
    assert plain.equals(rows[plain.columns].head(20))


def test_the_quick_limits_are_the_same_or_missing():
    long, short = noise([0.5, 0.3, 0.2], [3000], 0), noise([0.5, 0.3, 0.2], [30], 0)
    assert (association_limits(long, 10, draw=False) == association_limits(long, 10)).all()
    assert np.isnan(association_limits(short, 10, draw=False)).all()


def test_the_limits_are_the_same_each_time_and_for_any_shuffle():
    sequence = noise(UNEVEN, [400], 0)
    first, again = (fcm_core.chance(sequence).to_dict() for _ in range(2))
    assert first == again
    assert (
        fcm_core.chance(fcm_core.shuffle(sequence, 1)).to_dict()["kappa_low"] == first["kappa_low"]
    )


@pytest.mark.parametrize(("text", "cutoff"), [("AB", 0), ("A" * 40, 0), ("ABC" * 40, 1)])
def test_degenerate_sequences_give_strict_json(text, cutoff):
    found = fcm_core.chance(text, min(10, len(text) - 1)).to_dict()
    assert json.loads(json.dumps(found, allow_nan=False))["cutoff"] == cutoff


def test_replicates_give_their_excess_on_request():
    sequence = fcm_core.simulate(2, 0.3, 2000, seed=1)
    found = fcm_core.replicates(sequence, 40, excess=True)
    assert fcm_core.replicates(sequence, 40).excess is None
    assert np.median(found.excess[:, 1]) > 0.1
    assert abs(found.excess[:, 2:].mean(axis=0)).max() < 0.005 < found.pami[:, 5].min()
