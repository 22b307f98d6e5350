import io
import math

import numpy as np
import pandas as pd
import polars as pl
import pytest

import fcm_core
from fcm_core import InputError, chain
from fcm_core.models.fitted_model import transitions_of
from fcm_core.reading.chain_files import read_table
from fcm_plot.text.model_table import csv_parts

STATES = ["sun", "rain"]
ROWS = [[0.9, 0.1], [0.5, 0.5]]
FRAME = pd.DataFrame(ROWS, STATES, STATES)


def assert_same(found, expected):
    assert (found.k, found.alphabet) == (expected.k, expected.alphabet)
    assert found._probabilities == pytest.approx(expected._probabilities, rel=1e-14)


@pytest.mark.parametrize(
    "table",
    [
        FRAME[::-1],
        (FRAME * 10).astype(int),
        FRAME * 1e308,
        FRAME.reset_index(),
        FRAME.reset_index(drop=True),
        FRAME.rename_axis("context").reset_index()[::-1],
        pd.read_csv(io.StringIO(FRAME.to_csv())),
        pl.DataFrame({"from": STATES, "sun": [9, 1], "rain": [1, 1]}),
        FRAME.to_dict("index"),
        chain(FRAME).to_frame(),
        chain(FRAME),
    ],
)
def test_every_shape_of_a_table(table):
    assert chain(table).to_frame().to_dict("list") == {
        "context": STATES,
        "P(sun)": pytest.approx([0.9, 0.5]),
        "P(rain)": pytest.approx([0.1, 0.5]),
    }


def test_contexts_may_be_tuples_strings_or_numbers():
    rows = [[1, 2], [3, 4], [5, 6], [7, 8]]
    pairs = pd.MultiIndex.from_product([STATES, STATES])
    for index in (pairs, map(" ".join, pairs), map(", ".join, pairs)):
        known = chain(pd.DataFrame(rows, list(index), STATES)[::-1])
        assert known.predict("sun rain")["sun"] == pytest.approx(3 / 7)
    assert chain(pd.DataFrame(ROWS, [1, 0], [1, 0])[::-1]).predict([1]) == {"1": 0.9, "0": 0.1}
    assert chain(pd.DataFrame(ROWS, columns=[1, 2])).predict([1]) == {"1": 0.9, "2": 0.1}
    assert chain(pd.DataFrame(rows)).k == 2
    assert chain(pd.DataFrame([[1, 3]])).k == chain({"x": 1, "y": 3}).k == 0


@pytest.mark.parametrize("k", [0, 1, 2])
@pytest.mark.parametrize(
    "symbols", ["ACGT", "01", "a ,", ["=1+1", "-", "count"], ["big cat", "x,y", "P(x)"], [1, 10, 2]]
)
def test_a_fitted_table_comes_back_from_its_frame_and_its_file(symbols, k):
    values = [symbols[i] for i in np.random.default_rng(1).integers(len(symbols), size=12)]
    model = fcm_core.fit(values * 2, k, 0.5)
    file = b"".join(csv_parts(transitions_of(model), model.alphabet, 0.5))
    known = chain(model.to_frame())
    for other in (read_table(file), read_table(model.to_frame().to_csv()), chain(known.to_frame())):
        assert_same(other, known)
    for context in known.to_frame()["context"]:
        assert known.predict(context) == pytest.approx(model.predict(context))


def test_what_a_fitted_model_never_saw_is_named():
    notes = chain(fcm_core.fit("AABAAB", 2, 1).to_frame()).notes
    assert notes == ["The model never saw the context 'BB', so any symbol is as likely to follow."]


@pytest.mark.parametrize(
    "content",
    [
        ",sun,rain\nsun,0.9,0.1\nrain,0.5,0.5\n",
        "today, sun, rain\r\nrain, 1/2, 1/2\r\n\r\nsun, 90%, 10%",
        "\tsun\train\nsun\t9,000\t1,000\nrain\t0,5\t0,5".encode("utf-16"),
        "\ufeff;sun;rain\nsun;0,9;0,1\nrain;1;1\n;;\n".encode(),
        "      sun rain\nsun   0.9  0.1\nrain  0.5  0.5 \n",
        '"sun","rain"\n"sun",0.9,0.1\n"rain",0.5,0.5',
        "sun,rain\n9,1\n5,5",
        "context,P(sun),P(rain),format_version\nsun,9,1,1\nrain,5,5,1",
    ],
)
def test_every_shape_of_a_file(content):
    assert_same(read_table(content), chain(FRAME))


def test_files_of_numbers_alone():
    assert read_table("0.9 0.1\n0.5 0.5") == chain(ROWS)
    assert read_table("1,\n,1") == chain(np.eye(2))
    for text in (",0,1\n1,5,5\n0,9,1", "0,1\n9,1\n5,5", "from,0,1\n0,9,1\n1,5,5"):
        assert read_table(text).predict([0]) == {"0": 0.9, "1": 0.1}


@pytest.mark.parametrize(
    "turned",
    [
        FRAME.T,
        FRAME.T.reset_index(),
        FRAME.T.reset_index(drop=True),
        FRAME.T.to_dict("index"),
        pl.DataFrame(FRAME.T.to_dict("list")),
    ],
)
def test_a_table_by_columns_is_turned_on_request(turned):
    assert_same(chain(turned, by="columns"), chain(FRAME))


def test_a_matrix_by_columns():
    parity = np.array([[9, 1], [1, 9], [2, 8], [9, 1]])
    assert chain(parity.T, "columns") == chain(parity)
    assert "the other way round" in chain(100 * FRAME.T).notes[0]
    with pytest.raises(InputError, match="not by 'cols'"):
        chain(parity, by="cols")


def test_probabilities_that_do_not_add_up_are_doubted():
    assert "after the context 'A' do not add up" in chain([[0.9, 0.2], [0.5, 0.5]]).notes[0]
    assert "the other way round" in chain(FRAME.T).notes[0]
    assert chain([[9, 2], [5, 5]]).notes == chain([0.33, 0.33, 0.33]).notes == []


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (FRAME - 0.2, "for 'rain' after 'sun' is negative: -0.1"),
        (FRAME.replace(0.5, 0), "The row for 'rain' is empty"),
        (FRAME.replace(0.1, math.nan), "for 'rain' after 'sun' is not a finite number: nan"),
        (FRAME[:1], "no row for the context 'rain'"),
        (pd.crosstab(np.array([0, 1]), np.array([1, 2])), "'0' is not made of the table's"),
        (FRAME[:0], "no rows"),
        (chain(np.ones((4, 2))).to_frame().drop(1), "no row for the context 'AB'"),
        (FRAME.set_axis(["sun", "sun"]), "two rows for the context 'sun'"),
        (FRAME.set_axis(["sun", "sun"], axis=1), "two columns for 'sun'"),
        (FRAME.set_axis(["sun", "snow"]), "'snow' is not made of the table's symbols"),
        (FRAME.set_axis(["sun", "sun rain"]), "'sun' and 'sun rain' are not of the same length"),
        (pd.DataFrame([[1, 1]], ["A" * 13], [*"AB"]), "8,192 contexts.*up to 4,096"),
        (fcm_core.context_tree("AAB" * 30).to_frame(), "a tree's leaves"),
        ([[1, 2, 3], [4, 5, 6]], "1, 3, 9, … rows, not 2"),
        ([[1, 2], [3]], "rows of different lengths"),
        ([[1, "x"], [1, 1]], "not a finite number: 'x'"),
        ([[1, math.inf], [1, None]], "not a finite number: inf"),
        ([[1]], "at least 2 symbols"),
        ([], "at least 2 symbols"),
        (np.ones((2, 2, 2)), "square matrix"),
        ("table.csv", "not a str"),
        ({"a": [1, 2], "b": [3, 4]}, "a dict of its next symbols"),
    ],
)
def test_a_bad_table_is_refused_by_name(table, message):
    with pytest.raises(InputError, match=message):
        chain(table)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no table"),
        (b"ACGTACGT\n", "no table"),
        (b"\0\1\2", "no table: it is binary data.*Save the table as CSV"),
        (",a,b\na,1,2\nb,1\n", "row for 'b' has 1 number.*header names 2"),
        (",a,b\na,1,0\nb,,\n", "The row for 'b' is empty"),
        (",a,b\na,1,2\nb,1,1/0\n", "for 'b' after 'b' is not a finite number: '1/0'"),
        (",a,b\n", "no rows"),
        ("context,a,b,format_version\na,1,1,2\nb,1,1,2", "format 2.*Upgrade"),
    ],
)
def test_a_bad_file_is_refused_by_name(content, message):
    with pytest.raises(InputError, match=message):
        read_table(content)
