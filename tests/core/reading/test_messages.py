"""A note or a refusal names flags as a string, and none in words."""

import copy
import pickle
import re

import pytest

from fcm_core import InputError
from fcm_core.reading.chain_files import read_table
from fcm_core.reading.messages import in_words
from tests.core.reading import fuzzing
from tests.core.reading.helpers import read, refusal
from tests.core.reading.shapes import Maker, workbook

LONE_HEADER = "fog\nsun\nrain\nsun\n"
TWO_COLUMNS = "a (--b),wind\n" + "sun,low\nrain,high\nfog,low\n" * 9
TABLE = "from,sun,rain\nsun,0.9,0.1\nrain,0.5,0.5\n"
DAYS = [f"2024-03-{day:02},{'sun' if day % 3 else 'rain'}" for day in range(1, 29)]
FLAG = re.compile(r"--[a-z]")


def said(data, **options):
    """The refusal, or else the notes."""
    try:
        return read(data, **options).reading.notes
    except InputError as error:
        return [error]


@pytest.mark.parametrize(
    ("data", "flag"),
    [
        (LONE_HEADER, " (--no-header)"),
        ("title\nchord\n" + "C\nG\nAm\nG\n" * 9, " (--column)"),
        ("\n".join(["day,sky", *DAYS[::-1]]), " (--time none)"),
        ("s,duration\nW,60\nN,30\nW,30\n", " (--duration duration)"),
        (workbook(a=[["x"], ["y"]] * 20, b=[["p"], ["q"]] * 20), " (--sheet NAME, or --sheet all)"),
        (TABLE, ", or run “fcm-lab simulate --table FILE”"),
    ],
    ids=["header", "second header", "time", "suggestion", "sheets", "table"],
)
@pytest.mark.parametrize("is_one_of_two", [False, True])
def test_the_words_lack_the_flag_and_nothing_else(data, flag, is_one_of_two):
    data = data.encode() if isinstance(data, str) else data
    messages = said([data, data] if is_one_of_two else data)
    message = next(one for one in messages if flag in str(one))
    assert in_words(message) == str(message).replace(flag, "")


@pytest.mark.slow
def test_no_flag_is_left_in_the_words_of_any_message():
    flagged = 0
    for make in map(Maker, range(300)):
        for message in said(fuzzing.mangled(make), **fuzzing.options(make)):
            flagged += bool(FLAG.search(str(message)))
            assert not FLAG.search(in_words(message))
    assert flagged > 25


def test_a_tables_note_has_its_words_too():
    rows = [["", "a", "b"], ["a", 0.9, 0.1], ["b", 0.5, 0.5]]
    (note,) = read_table(workbook(one=rows, two=[["x"], ["y"]])).notes
    assert "--sheet" in note and in_words(note).endswith("and not 'two'.")


def test_a_name_that_looks_like_a_flag_stays_whole():
    error = refusal(TWO_COLUMNS)
    assert "--column 'a (--b)'" in str(error)
    assert "'a (--b)'" in in_words(error) and "--column" not in in_words(error)
    (note,) = said(LONE_HEADER.replace("fog", "a (--b)"))
    assert "'a (--b)'" in in_words(note) and "--no-header" not in in_words(note)


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))]
)
def test_a_copy_keeps_both_wordings(copied):
    sequence = read(LONE_HEADER)
    pairs = [(sequence.reading.notes[0], copied(sequence).reading.notes[0])]
    pairs += [(error, copied(error)) for error in (refusal(TWO_COLUMNS), refusal(TABLE))]
    for one, other in pairs:
        assert str(other) == str(one) != in_words(one) == in_words(other)


def test_a_reading_as_plain_data_holds_plain_strings():
    plain = read("5 1 0\n2 7 1\n0 3 9\n").reading.to_dict()
    assert {type(text) for text in (*plain["notes"], plain["question"])} == {str}


def test_a_file_is_passed_over_for_being_empty_and_not_for_saying_so():
    full = b"day,sky\n" + b"".join(b"%d,sun\n%d,rain\n" % (2 * i, 2 * i + 1) for i in range(20))
    assert read([full, b"day,sky\n"], column="sky").reading.left_out["files with no sequence"] == 1
    other = b"day,tank is empty\n1,yes\n2,no\n3,yes\n"
    assert "No column is named 'sky'" in str(refusal([full, other], column="sky"))
