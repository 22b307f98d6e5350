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


def test_a_tables_cumulants_depend_on_its_margins_and_not_on_their_order():
    sequence = fcm_core.simulate(0, 0.5, 300, 9, seed=1)
    inner = fcm_core.shuffle(sequence, 1).symbols
    first, again = (
        fcm_core.Sequence(np.pad(symbols, 1), sequence.alphabet, np.array([0, 302]))
        for symbols in (sequence.symbols, inner)
    )
    assert random_tables.information(first.symbols, first.bounds, 1) == pytest.approx(
        random_tables.information(again.symbols, again.bounds, 1), rel=1e-12
    )
