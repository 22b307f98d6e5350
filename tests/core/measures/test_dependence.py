import numpy as np
import pytest

import fcm_core
from fcm_core.measures.dependence import peak_lag
from tests import naive
from tests.cases import random_case


@pytest.mark.parametrize("seed", range(120))
def test_measures_match_naive(seed):
    segments, _, sequence = random_case(seed)
    lags = range(1, min([1, 2, 3, 6, 10, 20][seed % 6], sequence.longest_segment - 1) + 1)
    varied = len(set(sequence.symbols)) > 1
    for name in ("pami", "cramer_v", "cohen_kappa") if varied else ("pami",):
        expected = [getattr(naive, name)(segments, lag) for lag in lags]
        assert getattr(fcm_core, name)(sequence, len(lags)) == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(("r", "lag"), [(4, 3), (4, 10), (20, 6), (200, 9)])
def test_long_segmented_sequences_match_naive(r, lag):
    symbols = fcm_core.simulate(1, 0.02, 140_000, r, seed=r).symbols
    bounds = np.array([0, 3, 65_530, 65_537, 131_072, 140_000])
    sequence = fcm_core.Sequence(symbols, tuple(map(str, range(r))), bounds)
    segments = [part.tolist() for part in np.split(symbols, bounds[1:-1])]
    for name in ("pami", "cramer_v"):
        found = getattr(fcm_core, name)(sequence, lag)[-1]
        assert found == pytest.approx(getattr(naive, name)(segments, lag), abs=1e-10)


def test_a_cycle_has_exactly_no_pami_past_its_order_and_ties_go_down():
    assert fcm_core.pami("ABC" * 5000, 10)[1:].tolist() == [0] * 9
    assert peak_lag(fcm_core.pami("A" * 50, 10)) == 1


@pytest.mark.parametrize("measure", [fcm_core.pami, fcm_core.cramer_v, fcm_core.cohen_kappa])
def test_more_lags_than_symbols_is_refused(measure):
    with pytest.raises(fcm_core.InputError, match="Lag 10 needs 11 symbols in a row"):
        measure("ABAB")


def test_two_symbols_in_a_row_are_enough_for_one_lag_only():
    assert fcm_core.pami(["A", "B", None, "B", "A"], 1).tolist() == [1]
    with pytest.raises(fcm_core.InputError, match="the longest segment has only 2"):
        fcm_core.pami(["A", "B", None, "B", "A"], 2)


@pytest.mark.parametrize("measure", [fcm_core.cramer_v, fcm_core.cohen_kappa])
def test_association_of_a_single_symbol_is_refused(measure):
    with pytest.raises(fcm_core.InputError, match="single symbol"):
        measure("A" * 40)
