import io
import math

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from Bio import SeqIO
from Bio.Align import MultipleSeqAlignment
from Bio.Seq import MutableSeq, Seq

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


ROWS = [["a", "b", None, "a"], ["b", "b", "a", None]]
COLUMN = [1, 2, None, 2]


@pytest.mark.parametrize(
    "values",
    [
        ROWS,
        iter([ROWS[0], None, [], ROWS[1][:3]]),
        [np.array(ROWS[0]), pd.Series(ROWS[1])],
        [np.array(row)[:, None] for row in ROWS],
        np.array(ROWS),
        np.ma.masked_equal([list("ab?a"), list("bba?")], "?"),
        list(np.ma.masked_equal([list("ab?a"), list("bba?")], "?")),
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS, dtype="category"),
        pd.Series(ROWS),
        pl.DataFrame(ROWS, orient="row"),
        pl.Series(ROWS),
        pa.array(ROWS),
        pa.table(dict(zip("wxyz", zip(*ROWS, strict=True), strict=True))),
    ],
    ids=lambda values: type(values).__name__,
)
def test_each_row_is_a_series(values):
    assert str(fcm_core.as_sequence(values)) == "ab\na\nbba"


@pytest.mark.parametrize(
    "values",
    [
        np.array(COLUMN, float)[:, None],
        np.ma.masked_equal([1, 2, 9, 2], 9),
        list(np.ma.masked_equal([1, 2, 9, 2], 9)),
        pd.DataFrame({"x": COLUMN}),
        pd.Series(COLUMN, dtype="int64[pyarrow]"),
        pl.Series(COLUMN),
        pl.Series(["1", "2", None, "2"], dtype=pl.Categorical),
        pl.DataFrame({"x": COLUMN}),
        pa.array(COLUMN),
        pa.array(COLUMN).dictionary_encode(),
        pa.chunked_array([COLUMN[:1], COLUMN[1:]]),
    ],
    ids=lambda values: type(values).__name__,
)
def test_a_column_is_one_series(values):
    assert str(fcm_core.as_sequence(values)) == "12\n2"


def test_strings_and_tuples_stay_one_symbol_an_item():
    assert fcm_core.as_sequence(["ab", "cd", "ab"]).symbols.tolist() == [0, 1, 0]
    assert fcm_core.as_sequence([(1, 2), (3, 4), (1, 2)]).alphabet == ("(1, 2)", "(3, 4)")


def test_an_index_names_the_series():
    sequence = fcm_core.as_sequence(pd.DataFrame(ROWS, index=["ann", "bob"]))
    assert list(map(sequence.series_name, range(3))) == ["ann", "ann", "bob"]


def test_biopythons_sequences_read_as_their_file_would():
    text = ">one\nacgtNNACG\n>two\nGG-TACCTA\n"
    records = list(SeqIO.parse(io.StringIO(text), "fasta"))
    expected = fcm_core.read_sequence(text.encode())
    for values in (records, iter(records), [r.seq for r in records], MultipleSeqAlignment(records)):
        assert fcm_core.as_sequence(values) == expected
    for value in (records[0], records[0].seq, MutableSeq(records[0].seq)):
        assert str(fcm_core.as_sequence(value)) == "ACGT\nACG"
    assert fcm_core.as_sequence(records).series_name(2) == "two"
    assert str(fcm_core.as_sequence(Seq("MKNNEL*"))) == "MKNNEL"
    with pytest.raises(fcm_core.InputError, match="does not hold its sequence"):
        fcm_core.as_sequence(Seq(None, 9))
