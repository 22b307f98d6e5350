import math

import numpy as np
import pytest

import fcm_core
from fcm_core.models.prediction import commonest_contexts, probabilities, running_bitrate
from fcm_core.models.stepping import steps
from tests import naive
from tests.cases import random_case


@pytest.mark.parametrize("seed", range(50))
def test_costs_steps_and_contexts_match_naive(seed):
    segments, r, sequence = random_case(seed, longest=150)
    k, alpha = [0, 1, 2, 7, 20][seed % 5], [0, 0.4, math.inf][seed % 3]
    expected = naive.symbol_costs(segments, r, k, alpha)
    assert fcm_core.symbol_costs(sequence, k, alpha) == pytest.approx(expected)
    assert [step.cost for step in steps(sequence, k, alpha)] == pytest.approx(expected)
    read, running = running_bitrate(sequence, k, alpha)
    assert read[-1] == len(sequence)
    assert running == pytest.approx([np.mean(expected[:n]) for n in read])

    table, common = naive.context_counts(segments, k), commonest_contexts(sequence, k, 5)
    totals = sorted((urn.total() for urn in table.values()), reverse=True)
    assert common.counts.sum(axis=1).tolist() == totals[:5]
    for context, counts in zip(common.contexts.tolist(), common.counts.tolist(), strict=True):
        assert counts == [table[tuple(context)][symbol] for symbol in range(r)]


def test_the_coders_interval_by_hand():
    found = steps(fcm_core.as_sequence("ABABAA"), 1, 1)
    assert [(s.low, s.high) for s in found[:3]] == [(0, 0.5), (0.25, 0.5), (0.25, 0.375)]
    assert found[-1].high - found[-1].low == pytest.approx(1 / 72)
    assert [s.settled for s in found[:4]] == ["0", "01", "010", "010"]


def test_each_segment_opens_without_a_context():
    found = steps(fcm_core.as_sequence([*"ABA", None, *"BBAB"]), 2, 1)
    assert [t for t, step in enumerate(found) if step.has_context] == [2, 5, 6]


@pytest.mark.parametrize(
    ("alpha", "shares"), [(0, [0.75, 0.25, 0]), (2, [0.5, 0.3, 0.2]), (math.inf, [1 / 3] * 3)]
)
def test_one_row_of_counts_or_several_by_hand(alpha, shares):
    counts = np.array([[3, 1, 0], [0, 0, 0]])
    assert probabilities(counts[0], alpha).tolist() == shares
    assert probabilities(counts, alpha).tolist() == [shares, [1 / 3] * 3]
