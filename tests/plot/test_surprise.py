import math

import numpy as np

from fcm_plot.charts.surprise import smoothed


def test_smoothing_is_a_moving_mean_that_keeps_an_infinite_cost_local():
    middles, means = smoothed(np.array([1, 2, 3, 4, 5, math.inf]), 300, 1)
    assert middles.tolist() == list(range(6))
    assert means.tolist() == [1.5, 2, 3, 4, math.inf, math.inf]
    assert smoothed(np.arange(100.0), 10, 0)[1][0] == 4.5
    assert smoothed(np.array([1.0, 3.0]), 300, 6)[1].tolist() == [2, 2]
