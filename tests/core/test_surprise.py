import math

import numpy as np
import pytest

import fcm_core
from fcm_core import fit, surprise
from fcm_core.fitted_model import smoothing
from tests.cases import noise


def change_in(sequence, k=None):
    model = fit(sequence, k)
    first_reading = fcm_core.symbol_costs(sequence, model.k, smoothing(model))
    return surprise.find_change(model.symbol_costs(sequence), first_reading)


@pytest.mark.parametrize("shares", [(0.25,) * 4, (0.9, 0.07, 0.02, 0.01)])
def test_noise_seldom_shows_a_change(shares):
    lengths = np.random.default_rng(0).integers(2, 30, 200)
    cases = [noise(shares, lengths, seed) for seed in range(100)]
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
