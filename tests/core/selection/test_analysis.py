import json
import math
from dataclasses import replace

import numpy as np
import pytest

import fcm_core
from fcm_core.measures.counts import count
from fcm_core.models.grid_search import grid_passes
from fcm_core.selection.analysis import _notes
from fcm_core.selection.methods import Selector
from tests import lambda_phage, naive
from tests.cases import noise, random_case


def test_phage_lambda_matches_the_independent_values():
    sequence = fcm_core.example("lambda")
    lambda_phage.check(fcm_core.analyze(sequence).to_dict())


@pytest.mark.parametrize("seed", range(60))
def test_the_posterior_matches_a_fine_sum(seed):
    segments, r, sequence = random_case(seed)
    result = fcm_core.analyze(sequence, 5)
    expected = naive.posterior(segments, r, result.max_order)
    assert result.posterior == pytest.approx(expected, rel=1e-5, abs=1e-200)
    assert expected[result.evidence.k] == pytest.approx(expected.max())


@pytest.mark.parametrize("r", [2, 4, 20])
@pytest.mark.parametrize("lengths", [[100], [3000], [12] * 100])
def test_noise_gets_order_zero(r, lengths):
    results = [fcm_core.analyze(noise([1 / r] * r, lengths, seed)) for seed in range(200)]
    assert np.mean([result.evidence.k == 0 for result in results]) >= 0.97
    weak = np.mean(["weak signs" in result.notes[0] for result in results if result.notes])
    assert np.mean([result.is_random for result in results]) + weak >= 0.96
    assert not any("better" in " ".join(result.notes) for result in results if result.is_random)


def test_uneven_independent_symbols_have_no_order_but_are_not_called_random():
    result = fcm_core.analyze(noise([0.5, 0.3, 0.2], [3000], 1))
    assert (result.evidence.k, result.is_random) == (0, False)
    assert "unequally common" in result.notes[0]
    assert not fcm_core.analyze("A" * 50).is_random


def test_many_short_series_get_their_order_and_the_reason_for_their_bits():
    random, items = np.random.default_rng(0), []
    for _ in range(500):
        series = [random.integers(4)] * 2
        while len(series) < 12:
            series.append(
                random.choice([series[-1], series[-2], random.integers(4)], p=[0.6, 0.2, 0.2])
            )
        items += [*series, None]
    result = fcm_core.analyze(items)
    assert (result.evidence.k, result.optimum.k) == (2, 1)
    assert result.posterior[2] > 0.999
    assert result.evidence.bps > result.optimum.bps
    assert any("guessed blindly" in note for note in result.notes)


@pytest.mark.parametrize("seed", range(25))
def test_the_grid_is_the_best_of_its_real_passes(seed):
    segments, r, sequence = random_case(seed)
    result = fcm_core.analyze(sequence, 4)
    passes = list(grid_passes(sequence, result.max_order))
    assert [p.bps for p in passes] == pytest.approx(result.surface()[1:].ravel(), abs=1e-11)
    lowest = min(p.bps for p in passes)
    best = next(p for p in passes if p.bps <= lowest + 1e-12)
    assert (result.grid.k, result.grid.alpha) == (best.k, best.alpha)
    assert result.grid.bps == pytest.approx(naive.bitrate(segments, r, best.k, best.alpha))
    assert all(result.optimum.bps <= choice.bps + 1e-12 for choice in result.choices().values())


@pytest.mark.parametrize("seed", range(25))
def test_the_criteria_and_the_ceiling_match_their_definitions(seed):
    segments, r, sequence = random_case(seed)
    orders, length, alphas = range(1, 4), len(sequence), np.array([0, 0.1, 0.7])
    selector = Selector(count(sequence, 3), min_order=1)

    def fit(k):
        return naive.criteria(segments, r, k)[0]

    def known_prior(k):
        return np.logaddexp2.reduce([-length * naive.bitrate(segments, r, k, a) for a in alphas])

    assert selector.aic().k == min(orders, key=lambda k: 2 * r**k * (r - 1) - 2 * fit(k))
    bic = min(orders, key=lambda k: math.log(length) * r**k * (r - 1) - 2 * fit(k))
    assert selector.bic().k == bic
    assert known_prior(selector.bayes(1, alphas).k) == pytest.approx(max(map(known_prior, orders)))


def test_the_criteria_change_their_minds_at_the_right_lengths():
    """Near such a length, a slightly wrong price for a parameter gives another order."""
    whole, found, expected = fcm_core.simulate(2, 6, 3000, 2, seed=3), [], []
    for length in range(20, 3000, 20):
        selector = Selector(count(part := whole.head(length), 3), min_order=1)
        found.append((selector.aic().k, selector.bic().k))
        fits = np.array([naive.criteria([part.symbols.tolist()], 2, k)[0] for k in (1, 2, 3)])
        prices = np.outer([2, math.log(length)], [2, 4, 8])
        expected.append(tuple((prices - 2 * fits).argmin(axis=1) + 1))
    assert found == expected
    assert {(1, 1), (2, 1), (2, 2)} <= set(found)


@pytest.mark.parametrize("text", ["AB", "AAAA", "ABCDEFG", "AB" * 30, "A" * 50 + "B"])
def test_degenerate_sequences_give_strict_json(text):
    result = fcm_core.analyze(text)
    decoded = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert decoded["max_order"] == min(10, len(text) - 1) == len(decoded["cramer_v"])
    assert math.isfinite(result.grid.bps)


def test_infinite_and_undefined_values_in_json():
    assert fcm_core.analyze("ABCDEFG").to_dict()["optimum"] == {
        "k": 0,
        "alpha": "inf",
        "bps": math.log2(7),
    }
    single = fcm_core.analyze("AAAA").to_dict()
    assert single["cramer_v"] == [None] * 3
    assert single["evidence"] == {"k": 0, "alpha": None, "bps": 0}


def test_a_choice_on_the_edge_is_said():
    notes = fcm_core.analyze(fcm_core.simulate(3, 5, 50_000, seed=1), max_order=3).notes
    assert any("k = 3" in note and "edge" in note for note in notes)
    assert any("α = 1" in note and "edge" in note for note in notes)
    assert fcm_core.analyze(fcm_core.simulate(3, 0.2, 50_000, seed=1)).notes == ()


def test_the_grids_smallest_alpha_is_said_to_be_so():
    notes = fcm_core.analyze(fcm_core.simulate(4, 0.005, 20_000, seed=1)).notes
    assert any("α = 0.01 is its smallest" in note for note in notes)


@pytest.mark.parametrize(("gap", "is_said"), [([], False), ([None], True)])
def test_blind_openings_explain_a_deeper_evidence_only_for_several_series(gap, is_said):
    result = fcm_core.analyze([*"AAB" * 30, *gap, *"AAB" * 30])
    deeper = replace(result, optimum=result.by_order[1])
    assert any("each series" in note for note in _notes(deeper, 10)) == is_said


@pytest.mark.parametrize(("text", "cause"), [("", "empty"), ("A", "too short")])
def test_too_little_is_refused(text, cause):
    with pytest.raises(fcm_core.InputError, match=cause):
        fcm_core.analyze(text)


def test_no_table_of_all_contexts_is_built_for_256_symbols_at_order_20():
    result = fcm_core.analyze(fcm_core.simulate(20, 0.5, 5000, 256, seed=1), max_order=20)
    assert result.optimum.bps == pytest.approx(8, abs=0.01)
    assert result.by_order[20].alpha is None
