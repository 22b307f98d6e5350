import numpy as np
import pytest

import fcm_core
from fcm_core.models.fitted_model import transitions_of
from tests import naive
from tests.cases import random_case


@pytest.mark.parametrize("seed", range(12))
def test_confidence_and_the_search_for_symbols_match_naive(seed):
    segments, r, sequence = random_case(seed)
    table, urns = transitions_of(fcm_core.fit(sequence, 3, 1)), naive.context_counts(segments, 3)
    contexts = sorted(urns)
    surest = [(max(urns[c].values()) + 0.5) / (urns[c].total() + r / 2) for c in contexts]
    assert table.confidence(0.5) == pytest.approx(surest)
    for part in (contexts[0][:1], contexts[-1][1:], contexts[-1], (0, 0, 0, 0)):
        rows = [i for i, c in enumerate(contexts) if part in naive.windows([c], len(part))]
        assert table.holding(part).tolist() == rows


def test_a_sequence_no_longer_than_k_has_a_table_without_rows():
    table = transitions_of(fcm_core.fit("ABA", 3, 1))
    assert (len(table), table.starts.tolist(), list(table.batches())) == (0, [0], [])


def test_batches_hold_every_row_once_and_few_cells():
    table = transitions_of(fcm_core.fit(fcm_core.simulate(0, 9, 2000, 256, seed=1), 2, 1))
    batches = list(table.batches())
    assert np.concatenate(batches).tolist() == list(range(len(table)))
    assert max(rows.size for rows in batches) * 256 <= 1 << 17
