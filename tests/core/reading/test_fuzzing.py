"""Bad input ends in a sequence or an `InputError`, and long input in linear time."""

import pytest

from fcm_core import InputError, read_sequence
from fcm_core.reading import one_file
from tests.core.reading import fuzzing
from tests.core.reading.shapes import Maker


@pytest.mark.slow
def test_mangled_input_is_read_or_refused():
    makers = map(Maker, range(300))
    read = [fuzzing.attempt(fuzzing.mangled(make), fuzzing.options(make)) for make in makers]
    assert 50 < sum(read) < 250


@pytest.mark.slow
def test_stretched_input_is_read_or_refused():
    makers = map(Maker, range(30))
    read = [fuzzing.attempt(fuzzing.stretched(m)(3000), fuzzing.options(m)) for m in makers]
    assert 0 < sum(read) < 30


# In quadratic time, each of these would take from ten minutes to hours.
LONG = {
    "escaped quotes": ("[" + '\\"sun\\", \\"rain\\", ' * 30_000 + '\\"sun\\"]', 60_001),
    "spaces among named paths": (
        "u: a>b>a\nv: b>b>a\n" * 4000 + "a" + " " * 900_000 + "b: a>b",
        24_002,
    ),
    "spaces in a spell": (
        "(A,1)-(B,2)\n" * 6000 + "(A," + " " * 900_000 + "2)(B," + " " * 900_000,
        0,
    ),
    "accents": ("a" + "\u0301\u0316" * 500_000 + " b", 1_000_002),
    "accents in one state": ("[a, b, a, b, " + "\u0f73" * 100_000 + "]", 5),
    "a wide header over short rows": (
        "day,sky" + "," * 20_000 + "\n" + ",a\n,b\n" * 60_000,
        120_000,
    ),
}


@pytest.mark.parametrize(("text", "length"), LONG.values(), ids=LONG)
def test_long_runs_take_no_longer_than_their_length(text, length):
    if length:
        assert len(read_sequence(text.encode())) == length
    else:
        assert not fuzzing.attempt(text.encode(), {})


def test_json_that_was_dumped_twice_loses_its_escapes():
    assert str(read_sequence(rb"[\"sun\", \"light rain\", \"sun\"]")) == "sun light rain sun"


def test_rs_output_may_follow_any_kind_of_space():
    assert str(read_sequence(' \u2028[1] "sun" "fog" "sun"'.encode())) == "sun fog sun"


@pytest.mark.parametrize("option", ["count", "group"])
@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("id,n,sky\n" + "p,2,a\np,2,b\nq,3,b\nq,3,a\n" * 3, {"series": "id", "column": "sky"}),
        ("path,n\na > b > a,2\nb > b > a,3\n", {"column": "path"}),
    ],
)
def test_joined_series_have_no_counts_or_groups(text, layout, option):
    assert read_sequence(text.encode(), **layout, **{option: "n"}).segment_count > 1
    with pytest.raises(InputError, match=f"one series, which has no {option}s"):
        read_sequence(text.encode(), lines="joined", **layout, **{option: "n"})


@pytest.mark.parametrize("data", [b"\xef\xbb\xbf", b"\xff\xfe", b"\xef\xbb\xbf\n", b"```\n```"])
def test_a_file_with_nothing_inside_is_refused_under_every_option(data):
    for option, values in fuzzing.CHOICES.items():
        for value in values:
            for more in ({}, {"lines": "series"}, {"bins": 2}):
                fuzzing.attempt(data, more | {option: value})
    with pytest.raises(InputError, match=r"empty|no symbols"):
        read_sequence(data, lines="series", bins=2)


def test_few_cures_are_tried_on_a_very_wide_table(monkeypatch):
    trials, reread = [], one_file.reread
    monkeypatch.setattr(one_file, "reread", lambda *given: trials.append(1) or reread(*given))
    monkeypatch.setattr("fcm_core.reading.checking.advice._MOST_COLUMNS", 500)

    def tried(width):
        trials.clear()
        text = "2000,1,0:30,0\n2000,2,1:30,1\n" * 9 + "2000,3,2:30" + ",0" * width
        assert not fuzzing.attempt(text.encode(), {"bins": "updown", "header": False})
        return len(trials)

    assert tried(600) == 1 < tried(20)
