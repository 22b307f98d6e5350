"""AIC and BIC at each order."""

import json
import math

import pytest

import fcm_core
from fcm_core.selection.analysis import criteria_orders
from tests import naive
from tests.cases import noise, random_case


def test_the_example_by_hand():
    table = fcm_core.analyze("ABABAA").criteria()
    assert list(table.columns) == ["log_likelihood", "parameters", "aic", "bic"]
    assert (table.index.name, list(table.index)) == ("k", list(range(6)))
    fit = -2.602690
    expected = [fit, 2, 4 - 2 * fit, 2 * math.log(6) - 2 * fit]
    assert list(table.loc[1]) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_every_order_matches_naive_and_the_lowest_is_the_selectors(seed):
    segments, r, sequence = random_case(seed)
    result = fcm_core.analyze(sequence, 20)
    table = result.criteria()
    for k in range(result.max_order + 1):
        fit, free, aic, bic = naive.criteria(segments, r, k)
        assert table.parameters[k] == free
        found = table.log_likelihood[k], table.aic[k], table.bic[k]
        assert found == pytest.approx((fit, aic, bic), rel=1e-12, abs=1e-9)
    assert criteria_orders(result) == (table.aic.idxmin(), table.bic.idxmin())


def test_a_count_past_64_bits_stays_exact_in_json():
    result = fcm_core.analyze(fcm_core.simulate(1, 1, 300, 256, seed=1), 20)
    rows = json.loads(json.dumps(result.to_dict(), allow_nan=False))["criteria"]
    assert rows[20]["parameters"] == 256**20 * 255


def test_a_constant_sequence_has_nothing_to_fit_and_the_tie_goes_to_order_0():
    result = fcm_core.analyze("A" * 50)
    assert not result.criteria().to_numpy().any()
    assert criteria_orders(result) == (0, 0)


@pytest.mark.parametrize("lengths", [[5_000], [10] * 500])
def test_bic_finds_no_memory_in_skewed_noise(lengths):
    assert criteria_orders(fcm_core.analyze(noise([0.8, 0.15, 0.05], lengths, 1)))[1] == 0
