import math
from collections import Counter

import numpy as np
import pytest

import fcm_core
from fcm_core.measures.replication import replicate_batches
from tests import naive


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


@pytest.mark.parametrize(("r", "ends"), [(2, ("A", "B")), (26, ("A", "Z")), (27, ("0", "26"))])
def test_symbols_are_letters_while_those_last(r, ends):
    assert fcm_core.simulate(0, 1, 5, r).alphabet[:: r - 1] == ends


def test_a_continuation_learns_nothing_across_a_boundary():
    # Joined up, these would teach that B is followed by C far more often than by A.
    series = [item for _ in range(20) for item in ("C", "A", "B", None)] + [*"BABA"]
    assert str(fcm_core.continue_sequence(series, 1, 0, 30, seed=1)) == "BA" * 15
