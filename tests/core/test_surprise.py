import math
from itertools import pairwise

import numpy as np
import pytest

import fcm_core
from fcm_core import Sequence, fit, surprise
from fcm_core.fitted_model import smoothing
from tests import naive
from tests.cases import noise, random_case


def change_in(sequence, k=None):
    model = fit(sequence, k)
    first_reading = fcm_core.symbol_costs(sequence, model.k, smoothing(model))
    return surprise.find_change(model.symbol_costs(sequence), first_reading)


def ranked(sequence):
    return surprise.rank_series(fit(sequence), sequence, np.arange(sequence.segment_count + 1))


@pytest.mark.parametrize("seed", range(40))
def test_each_series_is_scored_as_if_the_others_were_fitted_alone(seed, monkeypatch):
    monkeypatch.setattr(surprise, "_SERIES_AT_ONCE", (9, 1000)[seed % 2])
    random, (segments, r, _) = np.random.default_rng(seed), random_case(seed, 150)
    symbols = np.concatenate(segments).astype(np.uint8)
    bounds = np.unique([0, symbols.size, *random.integers(1, symbols.size, 9)])
    segments = [symbols[low:high].tolist() for low, high in pairwise(bounds)]
    firsts = np.unique([0, len(segments), *random.integers(1, len(segments), 4)])
    k, alpha = int(random.choice([0, 1, 3, 9, 20])), float(random.choice([0, 0.05, 2, math.inf]))
    sequence = Sequence(symbols, tuple(map(str, range(r))), bounds)
    found = surprise.rank_series(fit(sequence, k, alpha), sequence, firsts)
    rates = naive.series_bitrates([segments[a:b] for a, b in pairwise(firsts)], r, k, alpha)
    assert found.bitrates == pytest.approx(sorted(rates, reverse=True), abs=1e-5)
    assert found.bitrates == pytest.approx(np.array(rates)[found.series], abs=1e-5)


def test_a_series_from_another_source_stands_out_and_no_other_does():
    usual, odd = (fcm_core.simulate(1, 1.0, 10_000, seed=seed).symbols for seed in (1, 2))
    symbols = np.concatenate((usual[:3000], odd[-100:], usual[3000:]))
    found = ranked(Sequence(symbols, tuple("ABCD"), np.arange(0, 10_101, 100)))
    assert found.series[found.oddness > 1].tolist() == [30] == found.series[:1].tolist()


@pytest.mark.parametrize("shares", [(0.25,) * 4, (0.9, 0.07, 0.02, 0.01)])
def test_noise_seldom_shows_a_change_or_an_odd_series(shares):
    lengths = np.random.default_rng(0).integers(2, 30, 200)
    cases = [noise(shares, lengths, seed) for seed in range(100)]
    assert sum(ranked(one).oddness.max() > 1 for one in cases) <= 1
    assert sum(change_in(one, seed % 5) is not None for seed, one in enumerate(cases)) <= 3


def test_lambdas_halves_differ():
    change = change_in(fcm_core.example("lambda"))
    assert (change.kind, change.start) == ("step", pytest.approx(22_000, abs=1_000))
    assert (change.outside, change.inside) == pytest.approx((1.92, 1.97), abs=0.01)


@pytest.mark.parametrize("half", [1_500, 15_000])
def test_a_new_language_is_found_even_if_it_is_just_as_predictable(half):
    text = str(fcm_core.example("alice").head(half))
    foreign = text.translate(str.maketrans("aeioutnsh", "eiouanhts"))
    assert change_in(text + foreign).start == pytest.approx(half, abs=40)


def test_a_foreign_stretch_is_found():
    text = str(fcm_core.example("alice").head(30_000))
    change = change_in(text[:12_000] + text[:1_500][::-1] + text[12_000:])
    assert change.kind == "stretch"
    assert (change.start, change.end) == pytest.approx((12_000, 13_500), abs=400)


def test_smoothing_is_a_moving_mean_that_keeps_an_infinite_cost_local():
    middles, means = surprise.smoothed(np.array([1, 2, 3, 4, 5, math.inf]), 300, 1)
    assert middles.tolist() == list(range(6))
    assert means.tolist() == [1.5, 2, 3, 4, math.inf, math.inf]
    assert surprise.smoothed(np.arange(100.0), 10, 0)[1][0] == 4.5
    assert surprise.smoothed(np.array([1.0, 3.0]), 300, 6)[1].tolist() == [2, 2]


def in_blocks(costs, count):
    blocks = costs.reshape(count, -1)
    return np.arange(count + 1) * blocks.shape[1], blocks.mean(1), blocks.var(1) / blocks.shape[1]


@pytest.mark.parametrize(("low", "high"), [(2, 5), (7, 24), (20, 22), (0, 0)])
def test_a_level_change_is_the_largest_two_sample_z(low, high):
    costs = np.random.default_rng(low).normal(3, 1, 24 * 40)
    costs[40 * low : 40 * high] += 1
    edges, means, variances = in_blocks(costs, 24)
    assert np.array(surprise._blocks(costs, edges)) == pytest.approx(np.array([means, variances]))
    error = math.sqrt(max((np.diff(means) ** 2).mean() / 2, variances.mean()))

    def strength(a, b):
        inside, outside = means[a:b], np.delete(means, range(a, b))
        z = (inside.mean() - outside.mean()) / error / math.sqrt(1 / inside.size + 1 / outside.size)
        return abs(z) / (4.5 if b == 24 else 5.5), 40 * a, 40 * b

    best = max(strength(a, b) for a in range(2, 23) for b in range(a + 2, 25) if b != 23)
    assert surprise._level_change(costs, edges) == pytest.approx(best)


@pytest.mark.parametrize("together", [1, 8])
def test_a_jump_is_the_largest_rise_between_neighbouring_runs_of_blocks(together):
    price = np.random.default_rng(0).normal(0, 1, 24 * 40 // together).repeat(together)
    price[500:] += 2
    edges, means, variances = in_blocks(price, 24)
    steps = np.diff(means) ** 2 / (variances[1:] + variances[:-1])
    variances *= max(np.median(steps) / 0.455, 1)

    def rise(at, n):
        spread = math.sqrt(variances[at - n : at + n].sum())
        return (means[at : at + n].sum() - means[at - n : at].sum()) / spread / 4

    expected = [max(rise(at, n) for at in range(n, 25 - n)) for n in (2, 4, 8)]
    jumps = list(surprise._jumps(np.zeros(price.size), price, edges))
    assert [height for height, _ in jumps] == pytest.approx(expected)
    assert jumps[-1][1].start == pytest.approx(500, abs=together + 2)


@pytest.mark.parametrize(("at", "start"), [(1010, 1010), (1500, 1000)])
def test_the_highest_jump_places_a_step_only_if_it_is_near(at, start, monkeypatch):
    jumps = [
        (0.5, surprise.Change("jump", 7, 9, 2, 1)),
        (2, surprise.Change("jump", at, 1600, 2, 1)),
    ]
    monkeypatch.setattr(surprise, "_jumps", lambda *_: jumps)
    monkeypatch.setattr(surprise, "_level_change", lambda *_: (3, 1000, 2000))
    assert surprise.find_change(np.ones(2000), np.ones(2000)).start == start


def test_costs_that_go_together_count_as_fewer():
    costs = np.random.default_rng(0).normal(5, 2, 400_000)
    series = np.array([6.0, 5.0]), np.array([100, 100])
    alone, repeated = (surprise._oddness(c, *series)[0] for c in (costs, costs.repeat(4)))
    # A normal's exponent, for a rise of 1 less the allowance of 0.02 and half a bin.
    assert alone == pytest.approx(100 * 0.96**2 / (2 * 2**2) / math.log(2 / 0.01), rel=0.05)
    assert alone / repeated == pytest.approx(4, rel=0.15)
