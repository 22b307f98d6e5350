import math

import numpy as np
import pandas as pd
import pytest

import fcm_core


@pytest.mark.parametrize(
    "values",
    [
        [1, 2, 10, None, 2],
        (1.0, 2, 10, math.nan, 2),
        np.array([1, 2, 10, np.nan, 2]),
        pd.Series([1, 2, 10, pd.NA, 2], dtype="Int64"),
        pd.Series(["1", "2", "10", None, "2"], dtype="category"),
        iter([None, 1, 2, 10, None, None, 2, None]),
    ],
)
def test_notebook_values_become_the_same_sequence(values):
    sequence = fcm_core.as_sequence(values)
    assert (sequence.alphabet, str(sequence)) == (("1", "2", "10"), "1 2 10\n2")


@pytest.mark.parametrize(
    ("values", "alphabet", "cause"),
    [
        ([], None, "empty"),
        ([None], None, "empty"),
        (np.zeros((2, 2, 2)), None, "one or two dimensions"),
        ([[1], 2], None, "one symbol"),
        ([1, [2]], None, "one symbol"),
        ([[[1, 2]]], None, "one symbol"),
        (7, None, "not int"),
        (range(257), None, "more than 256"),
        ("ABC", "AB", "outside the declared alphabet: 'C'"),
        ("AB", "ABA", "twice"),
    ],
)
def test_bad_values_are_named(values, alphabet, cause):
    with pytest.raises(fcm_core.InputError, match=cause):
        fcm_core.as_sequence(values, alphabet)
