import math

import numpy as np
import pytest

import fcm_core
from fcm_core.models import coding
from tests.cases import random_case

pytestmark = pytest.mark.skipif(not coding.HAS_CODER, reason="constriction is not installed")


def round_trip(sequence, k, alpha):
    data = coding.encode(sequence, k, alpha)
    lengths = np.diff(sequence.bounds).tolist()
    assert coding.decode(data, k, alpha, sequence.alphabet, lengths) == sequence
    return len(data)


@pytest.mark.parametrize("seed", range(30))
def test_the_coder_round_trips_near_the_theory(seed):
    sequence = random_case(seed)[2]
    k, alpha = [0, 1, 3, 12, 20][seed % 5], [0.01, 1, math.inf][seed % 3]
    theory = fcm_core.bitrate(sequence, k, alpha) * len(sequence) / 8
    assert round_trip(sequence, k, alpha) == pytest.approx(theory, abs=9)


@pytest.mark.parametrize(("k", "alpha", "r"), [(3, 0.1, 4), (9, 0.005, 4), (1, 0.005, 256)])
def test_the_coded_size_is_within_a_thousandth_of_the_theory(k, alpha, r):
    sequence = fcm_core.simulate(k, alpha, 100_000, r, seed=2)
    theory = fcm_core.bitrate(sequence, k, alpha) * len(sequence) / 8
    assert abs(round_trip(sequence, k, alpha) - theory) <= theory / 1000 + 16


def test_the_coder_at_the_limits():
    assert round_trip(fcm_core.as_sequence("A" * 99), 2, 1) == 0
    assert round_trip(fcm_core.as_sequence("ABC" * 99), 1, 0) <= 8
