"""The net under the guesses: what is said when a reading looks wrong."""

import pickle
import random

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError, as_sequence, read_sequence
from fcm_core.sequences.odd_symbols import ReadingWarning


def joined(mark, parts, fewest, most):
    pick = random.Random(1)
    return [mark.join(pick.choices(parts, k=pick.randint(fewest, most))) for _ in range(400)]


WORDS = joined("", "abdeiklmnorstuv", 3, 8)
PATHS = joined("+", ["up", "down", "left"], 6, 7)


@pytest.mark.parametrize(
    ("values", "advice"),
    [
        ("genome.fa", "use read_sequence"),
        ("/home/me/data/data.csv", "use read_sequence"),
        (np.random.default_rng(0).normal(size=100), "group them"),
        (PATHS[:99], r"item.split\('\+'\)"),
        (WORDS[:99], r"list\(item\)"),
        ([1, "1", 2, 1], "1 and '1' were merged"),
    ],
    ids=range(6),
)
def test_a_program_is_warned_at_its_own_line(values, advice):
    with pytest.warns(ReadingWarning, match=advice) as caught:
        fcm_core.analyze(values, 1)
    assert [warning.filename for warning in caught] == [__file__]
    assert str(pickle.loads(pickle.dumps(caught[0].message))) == str(caught[0].message)


@pytest.mark.filterwarnings("error")
def test_sound_input_gives_no_warning():
    as_sequence("ABCD")
    as_sequence("ABCDEFG", alphabet="ABCDEFG")
    as_sequence(str(fcm_core.example("alice").head(300)))
    assert read_sequence(b"1 1.0 2 2.5 2.5").reading.notes == []


def test_a_file_gets_a_note_and_a_warning():
    with pytest.warns(ReadingWarning, match="just once.*--kind letters --lines series") as caught:
        sequence = read_sequence("\n".join(WORDS[:150]).encode())
    assert str(caught[0].message) in sequence.reading.notes


def test_merged_codes_are_named_and_can_be_kept_apart():
    data = b"1.1 1.2 1.10 1.1 1.2"
    with pytest.warns(ReadingWarning, match=r"'1\.1' and '1\.10' were merged.*--alphabet"):
        read_sequence(data)
    assert read_sequence(data, alphabet="1.1,1.2,1.10").symbols.tolist() == [0, 1, 2, 0, 1]


@pytest.mark.parametrize(
    ("text", "options", "advice"),
    [
        ("".join(map(chr, range(0x4E00, 0x5000))), {}, "pinyin"),
        ("\n".join(PATHS), {"kind": "tokens"}, r"'\+' between.*--separator"),
        ("\n".join(WORDS), {}, "--kind letters --lines series"),
        (PATHS[0], {"kind": "tokens"}, r"as one symbol.*'\+' between"),
        ("ACGT" * 50, {"kind": "tokens"}, "as one symbol.*--kind letters"),
    ],
    ids=range(5),
)
def test_advice_fits_the_case(text, options, advice):
    with pytest.raises(InputError, match=advice) as refusal:
        read_sequence(text.encode(), **options)
    assert "measurements" not in str(refusal.value)
