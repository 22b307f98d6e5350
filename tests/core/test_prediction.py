import math
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import fcm_core
from fcm_core import coding
from fcm_core.prediction import commonest_contexts, running_bitrate
from fcm_core.replication import replicate_batches
from fcm_core.stepping import steps
from tests import naive
from tests.cases import random_case


@pytest.mark.parametrize("r", [2, 3, 4, 26, 256])
@pytest.mark.parametrize("k", [0, 1, 3, 8, 20])
@pytest.mark.parametrize("alpha", [0, 0.05, 2])
def test_simulation_matches_naive(r, k, alpha):
    drawn = fcm_core.simulate(k, alpha, 600, r, seed=k + r)
    assert drawn.symbols.tolist() == naive.simulate(k, alpha, 600, r, k + r)
    assert len(drawn.alphabet) == r


def test_short_sequences_are_drawn_as_often_as_the_predictor_says():
    draws = 20_000
    seen = Counter(tuple(fcm_core.simulate(1, 0.3, 4, 2, s).symbols.tolist()) for s in range(draws))
    assert len(seen) == 16
    for symbols, times in seen.items():
        p = 2 ** -sum(naive.symbol_costs([symbols], 2, 1, 0.3))
        assert abs(times - draws * p) < 4 * math.sqrt(draws * p)


def test_a_seed_gives_the_same_start_at_any_length():
    # Shared links rest on this, so these symbols must never change.
    assert str(fcm_core.simulate(3, 0.1, 24, seed=1)) == "DBDADADADADABADCBDDBACAC"
    long = fcm_core.simulate(9, 0.1, 100_000, seed=1)
    assert long.head(500) == fcm_core.simulate(9, 0.1, 500, seed=1)


def test_replicates_do_not_depend_on_the_threads():
    sequence = fcm_core.simulate(2, 0.3, 30_000, seed=5)
    one, many = (np.concatenate(list(replicate_batches(sequence, 20, 4, 0, n))) for n in (1, 5))
    assert np.array_equal(one, many)
    assert len(np.unique(one[:, 0, 0])) == 20


def test_every_order_of_a_shuffle_is_as_likely():
    seen = Counter(str(fcm_core.shuffle("ABC", seed)) for seed in range(3000))
    assert len(seen) == 6
    assert all(abs(times - 500) < 80 for times in seen.values())


@pytest.mark.parametrize("seed", range(50))
def test_costs_steps_and_contexts_match_naive(seed):
    segments, r, sequence = random_case(seed, longest=150)
    k, alpha = [0, 1, 2, 7, 20][seed % 5], [0, 0.4, math.inf][seed % 3]
    expected = naive.symbol_costs(segments, r, k, alpha)
    assert fcm_core.symbol_costs(sequence, k, alpha) == pytest.approx(expected)
    assert [step.cost for step in steps(sequence, k, alpha)] == pytest.approx(expected)
    read, running = running_bitrate(sequence, k, alpha)
    assert read[-1] == len(sequence)
    assert running == pytest.approx([np.mean(expected[:n]) for n in read])

    table, common = naive.context_counts(segments, k), commonest_contexts(sequence, k, 5)
    totals = sorted((urn.total() for urn in table.values()), reverse=True)
    assert common.counts.sum(axis=1).tolist() == totals[:5]
    for context, counts in zip(common.contexts.tolist(), common.counts.tolist(), strict=True):
        assert counts == [table[tuple(context)][symbol] for symbol in range(r)]


def test_the_coders_interval_by_hand():
    found = steps(fcm_core.as_sequence("ABABAA"), 1, 1)
    assert [(s.low, s.high) for s in found[:3]] == [(0, 0.5), (0.25, 0.5), (0.25, 0.375)]
    assert found[-1].high - found[-1].low == pytest.approx(1 / 72)
    assert [s.settled for s in found[:4]] == ["0", "01", "010", "010"]


def round_trip(sequence, k, alpha):
    data = coding.encode(sequence, k, alpha)
    lengths = np.diff(sequence.bounds).tolist()
    assert coding.decode(data, k, alpha, sequence.alphabet, lengths) == sequence
    return len(data)


@pytest.mark.parametrize("seed", range(30))
def test_the_coder_round_trips_near_the_theory(seed):
    sequence = random_case(seed)[2]
    k, alpha = [0, 1, 3, 12, 20][seed % 5], [0.01, 1, math.inf][seed % 3]
    theory = fcm_core.bitrate(sequence, k, alpha) * len(sequence) / 8
    assert round_trip(sequence, k, alpha) == pytest.approx(theory, abs=9)


@pytest.mark.parametrize(("k", "alpha", "r"), [(3, 0.1, 4), (9, 0.005, 4), (1, 0.005, 256)])
def test_the_coded_size_is_within_a_thousandth_of_the_theory(k, alpha, r):
    sequence = fcm_core.simulate(k, alpha, 100_000, r, seed=2)
    theory = fcm_core.bitrate(sequence, k, alpha) * len(sequence) / 8
    assert abs(round_trip(sequence, k, alpha) - theory) <= theory / 1000 + 16


def test_the_coder_at_the_limits():
    assert round_trip(fcm_core.as_sequence("A" * 99), 2, 1) == 0
    assert round_trip(fcm_core.as_sequence("ABC" * 99), 1, 0) <= 8


@pytest.mark.parametrize(
    "values",
    [
        [1, 2, 10, None, 2],
        (1.0, 2, 10, math.nan, 2),
        np.array([1, 2, 10, np.nan, 2]),
        pd.Series([1, 2, 10, pd.NA, 2], dtype="Int64"),
        pd.Series(["1", "2", "10", None, "2"], dtype="category"),
        iter([None, 1, 2, 10, None, None, 2, None]),
    ],
)
def test_notebook_values_become_the_same_sequence(values):
    sequence = fcm_core.as_sequence(values)
    assert (sequence.alphabet, str(sequence)) == (("1", "2", "10"), "1 2 10\n2")


@pytest.mark.parametrize(
    ("values", "alphabet", "cause"),
    [
        ([], None, "empty"),
        ([None], None, "empty"),
        (np.zeros((2, 2)), None, "one dimension"),
        ([[1], [2]], None, "one symbol"),
        (7, None, "not int"),
        (range(257), None, "more than 256"),
        ("ABC", "AB", "outside the declared alphabet: 'C'"),
        ("AB", "ABA", "twice"),
    ],
)
def test_bad_values_are_named(values, alphabet, cause):
    with pytest.raises(fcm_core.InputError, match=cause):
        fcm_core.as_sequence(values, alphabet)
