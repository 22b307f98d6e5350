import math
from itertools import islice, pairwise

import numpy as np
import pytest

import fcm_core
from fcm_core import Sequence, fit
from fcm_core.models import odd_series
from tests import naive, sources
from tests.cases import noise, random_case


def ranked(sequence, k=None):
    model, firsts = fit(sequence, k), np.arange(sequence.segment_count + 1)
    found = odd_series.rank_series(model, sequence, firsts)
    return odd_series.against_chance(found, model, fit(sequence), sequence, firsts)


@pytest.mark.parametrize("seed", range(40))
def test_each_series_is_scored_as_if_the_others_were_fitted_alone(seed, monkeypatch):
    monkeypatch.setattr(odd_series, "_SERIES_AT_ONCE", (9, 1000)[seed % 2])
    random, (segments, r, _) = np.random.default_rng(seed), random_case(seed, 150)
    symbols = np.concatenate(segments).astype(np.uint8)
    bounds = np.unique([0, symbols.size, *random.integers(1, symbols.size, 9)])
    segments = [symbols[low:high].tolist() for low, high in pairwise(bounds)]
    firsts = np.unique([0, len(segments), *random.integers(1, len(segments), 4)])
    k, alpha = int(random.choice([0, 1, 3, 9, 20])), float(random.choice([0, 0.05, 2, math.inf]))
    sequence = Sequence(symbols, tuple(map(str, range(r))), bounds)
    found = odd_series.rank_series(fit(sequence, k, alpha), sequence, firsts)
    rates = naive.series_bitrates([segments[a:b] for a, b in pairwise(firsts)], r, k, alpha)
    assert found.bitrates == pytest.approx(sorted(rates, reverse=True), abs=1e-5)
    assert found.bitrates == pytest.approx(np.array(rates)[found.series], abs=1e-5)


def test_a_series_from_another_source_stands_out_and_no_other_does():
    usual, odd = (fcm_core.simulate(1, 1.0, 10_000, seed=seed).symbols for seed in (1, 2))
    symbols = np.concatenate((usual[:3000], odd[-100:], usual[3000:]))
    found = ranked(Sequence(symbols, tuple("ABCD"), np.arange(0, 10_101, 100)))
    assert found.series[found.oddness > 1].tolist() == [30] == found.series[:1].tolist()


def test_costs_that_go_together_count_as_fewer():
    costs = np.random.default_rng(0).normal(5, 2, 400_000)
    series = np.array([6.0, 5.0]), np.array([100, 100])
    alone, repeated = (odd_series._oddness(c, *series)[0] for c in (costs, costs.repeat(4)))
    # A normal's exponent, for a rise of 1 less the allowance of 0.02 and half a bin.
    assert alone == pytest.approx(100 * 0.96**2 / (2 * 2**2) / math.log(2 / 0.01), rel=0.05)
    assert alone / repeated == pytest.approx(4, rel=0.15)


@pytest.mark.parametrize("shares", [(0.25,) * 4, (0.9, 0.07, 0.02, 0.01)])
def test_noise_seldom_holds_an_odd_series(shares):
    lengths = np.random.default_rng(0).integers(2, 30, 200)
    assert sum(ranked(noise(shares, lengths, seed)).oddness.max() > 1 for seed in range(100)) <= 1


@pytest.mark.parametrize(
    ("table", "k"), [(sources.ABSORBING, None), (sources.ABSORBING, 0), (sources.STICKY, 0)]
)
def test_series_from_one_chain_are_alike_whatever_order_ranks_them(table, k, monkeypatch):
    monkeypatch.setattr(odd_series, "_MOST_PANELS", 10)
    panels = [sources.panel(table, 100, 500, seed) for seed in range(10)]
    assert not any(ranked(one, k).oddness.max() > 1 for one in panels)


def test_a_stranger_among_absorbed_series_still_stands_out():
    usual = sources.panel(sources.ABSORBING, 100, 500, 0)
    symbols = np.append(usual.symbols[:-500], [0, 3] * 250).astype(np.uint8)
    found = ranked(Sequence(symbols, usual.alphabet, usual.bounds))
    assert found.series[found.oddness > 1].tolist() == [99]


@pytest.mark.parametrize(("k", "alpha"), [(0, 1), (1, 0), (2, 0.5), (3, 20), (1, math.inf)])
def test_drawn_panels_keep_the_openings_and_follow_the_frozen_model(k, alpha):
    sequence = sources.panel(sources.SKEWED, 40, 25, 0)
    model = fit(sequence, k, alpha)
    panels = islice(odd_series.panels_like(sequence, model), 200)
    rows = np.reshape([panel.symbols for panel in panels], (200, 40, 25))
    assert (rows[:, :, :k] == sequence.symbols.reshape(40, 25)[:, :k]).all()
    drawn = Sequence(rows.ravel(), sequence.alphabet, np.arange(8_001) * 25)
    for context, count, *shares in fit(drawn, k, 0).to_frame().to_numpy():
        expected = np.array([*model.predict(context).values()])
        assert (abs(shares - expected) <= 4.5 * np.sqrt(expected / count) + 1e-12).all()


@pytest.mark.parametrize(("panels", "series"), [(1, 4), (1, 500), (40, 30)])
def test_the_limit_of_an_exponential_tail_is_passed_one_time_in_a_hundred(panels, series):
    draws = np.random.default_rng(0).exponential(size=(4_000, panels * series))
    limits = np.array([odd_series._passed_rarely(one, panels) for one in draws])
    assert (series * np.exp(-limits)).mean() == pytest.approx(0.01, abs=0.0035)
