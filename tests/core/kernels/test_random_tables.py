import numpy as np
import pytest

import fcm_core
from fcm_core.kernels import random_tables


def test_the_smallest_table_by_hand():
    """Margins (2, 2) and (2, 2) hold 4 ln 2 one time in three, and else nothing."""
    sequence = fcm_core.as_sequence("AABBA")
    _, mean, variance, skew = random_tables.information(sequence.symbols, sequence.bounds, 1)[:, 0]
    full = 4 * np.log(2)
    assert mean == pytest.approx(full / 3)
    assert [variance, skew] == pytest.approx([full**2 * 2 / 9, full**3 * 2 / 27], rel=0.1)


def test_renaming_the_symbols_changes_no_cumulant():
    sequence = fcm_core.simulate(0, 0.5, 300, 9, seed=1)
    renamed = fcm_core.Sequence(8 - sequence.symbols, sequence.alphabet, sequence.bounds)
    first, again = (random_tables.information(s.symbols, s.bounds, 1) for s in (sequence, renamed))
    assert first == pytest.approx(again, rel=1e-12)
