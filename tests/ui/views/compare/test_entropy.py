import numpy as np
import pytest

import fcm_core
from fcm_plot.charts.comparison import by_order
from fcm_ui.views.compare.entropy_words import beside_the_cost
from tests import naive
from tests.cases import noise

SOURCES = {
    "noise": lambda seed: noise([0.25] * 4, [2_000], seed),
    "skewed": lambda seed: noise([0.97, 0.03], [300], seed),
    "sticky": lambda seed: fcm_core.chain([[99, 1], [1, 99]]).simulate(500, seed),
    "absorbing": lambda seed: fcm_core.chain([[49, 1], [0, 1]]).simulate(200, seed, after="A"),
    "short series": lambda seed: noise([0.6, 0.4], [2, 3, 5] * 100, seed),
    "real": lambda seed: fcm_core.example("rain").head(200 + 200 * seed),
}


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
@pytest.mark.parametrize("seed", range(5))
def test_the_words_hold_of_the_whole_of_both_curves(source, seed):
    sequence = source(seed)
    analysis = fcm_core.analyze(sequence, 6)
    chart, words = by_order(analysis, None), beside_the_cost(analysis)
    cost, entropy = (np.array(trace["y"]) for trace in chart.traces)
    segments = [part.tolist() for part in np.split(sequence.symbols, sequence.bounds[1:-1])]
    size, orders = len(sequence.alphabet), range(entropy.size)
    expected = [naive.convention(segments, size, k, 0, "whole", "skipped") for k in orders]
    assert entropy == pytest.approx(expected, abs=1e-6)
    rises = np.flatnonzero(np.diff(expected) > 1e-9)
    if np.ptp(expected) < 0.0005:
        assert f"stays at {expected[0]:.3f} bits" in words
    else:
        assert ("only falls" in words) == (not rises.size)
        assert not rises.size or f"rises at k = {rises[0] + 1}." in words
    has_valley = cost.argmin() > 0 and cost[-1] > cost.min() + 0.0005
    assert ("turns up" in words) == (has_valley and not analysis.is_random)
    low, high = chart.y.get("range", (0, size))
    assert low <= cost.min() and cost.max() <= high


def test_the_tail_of_the_entropy_does_not_flatten_a_shallow_valley():
    analysis = fcm_core.analyze(fcm_core.example("lambda"))
    chart = by_order(analysis, None)
    low, high = chart.y["range"]
    assert 2 - analysis.optimum.bps > (high - low) / 5
    assert chart.numbers["empirical_entropy"][-1] < 0.1 and "to 0.063" in beside_the_cost(analysis)


def test_a_cost_that_has_not_turned_yet_is_not_said_to():
    words = beside_the_cost(fcm_core.analyze(fcm_core.example("alice"), 2))
    assert "lowest at the last order tried" in words and "turns up" not in words
    assert beside_the_cost(fcm_core.analyze("AAAA")) == ""
