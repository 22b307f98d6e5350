import math

import numpy as np
import pytest
from scipy.signal import argrelmax
from scipy.stats import chi2

import fcm_core
from fcm_core.kernels.marginal_likelihood import log_evidence
from fcm_core.measures.counts import count
from fcm_core.selection.likelihood import INTERVAL_DROP
from tests import naive
from tests.cases import random_case


def test_the_example_by_hand():
    assert fcm_core.bitrate("ABABAA", k=1, alpha=1) == pytest.approx(1.028321, abs=5e-7)


@pytest.mark.parametrize("seed", range(80))
def test_the_closed_form_equals_a_real_pass(seed):
    segments, r, sequence = random_case(seed)
    k = [0, 1, 2, 3, 5, 9, 20][seed % 7]
    for alpha in (0, 1e-200, 1e-6, 0.3, 1, 17.5, 1e9, 1e200, math.inf):
        expected = naive.bitrate(segments, r, k, alpha)
        assert fcm_core.bitrate(sequence, k, alpha) == pytest.approx(expected, abs=1e-11)
    expected = [naive.log_likelihood(segments, r, k, alpha) for alpha in (0.01, 2)]
    assert fcm_core.log_likelihood(sequence, k, [0.01, 2]) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("seed", range(150))
def test_no_alpha_beats_alpha_star_and_the_interval_ends_on_the_drop(seed):
    sequence, k = random_case(seed, longest=1500)[2], seed % 6
    fit = fcm_core.fit_alpha(sequence, k)
    curve = fcm_core.log_likelihood(sequence, k, np.logspace(-9, 10, 1500))
    if fit.alpha is None:
        assert np.ptp(curve) == 0
        return
    top = fcm_core.log_likelihood(sequence, k, fit.alpha)
    assert top >= curve.max() - 1e-8
    assert fit.bps == pytest.approx(fcm_core.bitrate(sequence, k, fit.alpha), abs=1e-12)
    assert fit.low <= fit.alpha <= fit.high
    for end in (fit.low, fit.high):
        drop = top - fcm_core.log_likelihood(sequence, k, end)
        assert drop <= INTERVAL_DROP if end in (0, math.inf) else abs(drop - INTERVAL_DROP) < 1e-5


def two_peaks(slope, repeats):
    """One large even context asks for a large α, and small deterministic ones for a small α."""
    even = [[0, s] for s in range(8) for _ in range(3000 + slope * s)]
    fixed = [[c, c] for c in range(1, 8) for _ in range(repeats)]
    sequence = fcm_core.as_sequence([item for pair in even + fixed for item in [*pair, None]])
    alphas = np.logspace(-3, 6, 4000)
    return sequence, alphas, fcm_core.log_likelihood(sequence, 1, alphas)


@pytest.mark.parametrize(("repeats", "higher"), [(3, 1), (4, 0)])
def test_the_higher_of_two_peaks_wins(repeats, higher):
    sequence, alphas, curve = two_peaks(60, repeats)
    [peaks] = argrelmax(curve)
    assert (len(peaks), curve[peaks].argmax()) == (2, higher)
    assert fcm_core.fit_alpha(sequence, 1).alpha == pytest.approx(alphas[peaks[higher]], rel=0.01)


@pytest.mark.parametrize(("slope", "repeats"), [(60, 3), (200, 3), (20, 4)])
def test_the_evidence_adds_up_the_areas_of_two_peaks(slope, repeats):
    sequence = two_peaks(slope, repeats)[0]
    logs, step = np.linspace(-30, 30, 6001, retstep=True)
    curve = fcm_core.log_likelihood(sequence, 1, np.append(np.exp(logs), math.inf))
    heights = curve[:-1] - curve[-1] + logs - 2 * np.logaddexp(0, logs)
    found = log_evidence(count(sequence, 1).tallies, 1, 8)
    assert found == pytest.approx(np.logaddexp.reduce(heights) + math.log(step), abs=1e-5)


def test_the_interval_spans_two_peaks_that_are_nearly_as_high():
    sequence, alphas, curve = two_peaks(200, 3)
    inside = np.flatnonzero(curve > curve.max() - chi2.ppf(0.95, 1) / 2)
    assert np.diff(inside).max() > 1
    fit = fcm_core.fit_alpha(sequence, 1)
    assert [fit.low, fit.high] == pytest.approx(alphas[inside[[0, -1]]], rel=0.01)


@pytest.mark.parametrize(
    ("text", "k", "alpha"),
    [
        ("ABC" * 9, 1, 0),
        ("AB" * 9, 0, math.inf),
        ("ABCD", 1, None),
        ("AB", 5, None),
        ("AAA", 1, None),
    ],
)
def test_the_ends_and_the_flat_curve_are_answers(text, k, alpha):
    assert fcm_core.fit_alpha(text, k).alpha == alpha


def test_an_alpha_too_large_for_a_float_is_infinite():
    assert fcm_core.bitrate("AAAB", 1, 10**400) == 1


def test_a_sequence_no_longer_than_k_costs_log_r():
    assert fcm_core.bitrate("ABCD", k=4, alpha=0) == 2


@pytest.mark.parametrize(
    "alpha", [-1, math.nan, "1", None, 1e-310, pytest.param(-(10**400), id="huge")]
)
def test_a_bad_alpha_is_named(alpha):
    with pytest.raises(fcm_core.InputError, match="alpha"):
        fcm_core.bitrate("ABAB", 1, alpha)


@pytest.mark.parametrize("k", [-1, 21, 1.5, math.nan, "2", True, 10**400])
def test_a_bad_order_is_named(k):
    with pytest.raises(fcm_core.InputError, match="k must be a whole number from 0 to 20"):
        fcm_core.bitrate("ABAB", k, 1)


def test_the_most_different_counts_that_a_length_allows():
    symbols = [symbol for symbol in range(100) for _ in range(symbol + 1)]
    expected = naive.bitrate([symbols], 100, 0, 0.5)
    assert fcm_core.bitrate(symbols, 0, 0.5) == pytest.approx(expected, abs=1e-11)


def test_a_ragged_list_of_alphas_is_named():
    with pytest.raises(fcm_core.InputError, match="alpha"):
        fcm_core.log_likelihood("ABAB", 1, [0.5, [1, 2]])
