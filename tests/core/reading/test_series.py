"""Many series in one file, and the single sequences that must not be taken for such."""

import json
import pickle
import re
import textwrap
from pathlib import Path

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError
from fcm_core.errors import ChoiceNeededError
from fcm_core.reading.guessing import rules
from tests.core.reading import shapes
from tests.core.reading.helpers import notes, read, spelled
from tests.core.reading.shapes import Maker, lines, segments, table

SHAPES = shapes.SERIES | shapes.SHEETS | shapes.SINGLES


@pytest.mark.parametrize("name", SHAPES)
def test_each_shape_reads_as_the_series_that_were_written(name):
    draw, write = SHAPES[name]
    for seed in range(1 if name in shapes.SHEETS else 4):
        series = draw(make := Maker(f"{name}{seed}"))
        assert segments(read(write(make, series))) == series, seed


def careers():
    """Everyone starts at school, and hardly anyone goes back."""
    make = Maker(1)
    return [
        ["S"] * (years := make.randint(2, 20)) + make.chain("EFHJ", 72 - years, 0.9)
        for _ in range(712)
    ]


@pytest.mark.parametrize("mark", ["", " ", "-", ","])
def test_careers_of_one_length_are_not_joined(mark):
    sequence = read(lines(careers(), mark))
    assert segments(sequence) == careers()
    assert "712 series, one a" in str(sequence.reading)
    assert read(lines(careers(), mark), lines="joined").segment_count == 1


@pytest.mark.parametrize("mark", ["", " "])
def test_even_lines_that_could_be_either_are_joined_and_the_way_is_named(mark):
    rows = shapes.blocks(Maker(2).chain("12345", 1200, 0.8), 30)
    sequence = read(lines(rows, mark))
    assert (sequence.segment_count, sequence.reading.lines) == (1, "joined")
    assert "joined into one" in str(sequence.reading)
    assert "--lines series" in sequence.reading.notes[0]
    assert segments(read(lines(rows, mark), lines="series")) == rows


@pytest.mark.parametrize("seed", range(25))
def test_a_wrapped_simulation_stays_one_sequence(seed):
    pick = Maker(seed).choice
    length, size = pick([300, 2400]), pick([2, 6, 40, 256])
    sequence = fcm_core.simulate(pick(range(5)), pick([0, 0.01, 0.3]), length, size, seed)
    wrapped = read(textwrap.fill(str(sequence), pick([30, 60, 79])))
    assert (len(wrapped), wrapped.segment_count) == (length, 1)


@pytest.mark.parametrize(
    "text",
    [
        "Hey diddle-diddle, the cat-and-the-fiddle\nwell-to-do mother-in-law - so-so\nrat-a-tat",
        "Hope is the thing - with feathers - that\nperches - in the soul - and\nsings - the tune",
        "Row row row your boat\nGently down the stream\nLife is but a dream\n" * 3,
        "if x > y then y > z",
        "# Title\n\nSome text is here, and it is good.\n\n## More\n\n- a well-known point",
        "Alice: hello there, how are you?\nBob: I am fine, and you?\nAlice: Not so bad.",
        "[Enter Hamlet] To be or not to be. [Exit]",
        "[1] Smith, A book on the topic.\n[2] Jones, Another one.",
        "c(x) is the cost of x in the model.",
    ],
    ids=range(9),
)
def test_prose_stays_prose_whatever_marks_it_has(text):
    assert str(read(text)) == " ".join(text.split())


@pytest.mark.parametrize("mark", [" ", ",", "\n"])
@pytest.mark.parametrize(
    "states",
    [["-1", "0", "1"], ["stay-at-home", "part-time"], ["0-4", "5-9"], ["x>5", "x<5"], ["#a", "#b"]],
)
def test_a_mark_inside_a_state_does_not_part_it(states, mark):
    assert segments(read(mark.join(series := Maker(3).chain(states, 60, 0)))) == [series]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("AC-GT-A-CCG--TA", "A C/G T/A/C C G/T A"),
        ("ATG-GCC-TAA", "A T G/G C C/T A A"),
        ("4-4-2\n4-3-3\n3-5-2\n" * 3, " ".join(["4-4-2 4-3-3 3-5-2"] * 3)),
        ("1 2 -1 2 -2 1 1", "1 2 -1 2 -2 1 1"),
        ("a b - a b - b", "a b - a b - b"),
        ("Visits,,,\n,,,\nv1,a,b,a\nv2,b,a\nv3,a,a,b\n", "a b a/b a/a a b"),
        ("Digits of e\n2.71828", "2 7 1 8 2 8"),
        ("(A,2)(B,1)", "A A B"),
        ("0\n" + "1\n2\n" * 4, "1 2 1 2 1 2 1 2"),
        ("".join(f"u{n}>a>b\n" for n in range(8)), "/".join(["a b"] * 8)),
        ("1--1-0--1-1", "1 -1 0 -1 1"),
        ("a > b > NA > a\nb > a > a\n", "a b/a/b a a"),
        ("a>b>a>\nb>b>c>\na", "a b a b b c a"),
        ("3.14159 26535\n89793...", " ".join("3141592653589793")),
        ("e = 2,718281828", " ".join("2718281828")),
        ("c(1L, 2L, NA, 1L)", "1 2/1"),
        ("['a', None, \"it's\", 'None']", "a/it's None"),
        ("[np.int64(1), np.int64(2), np.int64(1)]", "1 2 1"),
        ("array([[1],\n       [2],\n       [1]], dtype=int8)", "1 2 1"),
        ("factor(c('a', 'b', 'a'), levels = c('a', 'b', 'z'))", "a b a"),
        ("[1] a b a <NA> b\nLevels: a b\n", "a b a/b"),
        ('[[1]]\n[1] "a" "b"\n\n[[2]]\n[1] "b" "b" "a"\n', "a b/b b a"),
        ("# note\nACGTAC\n#another note\nGGT\n", "A C G T A C G G T"),
        ("# a, b\nsun rain sun\n", "sun rain sun"),
        (">p\nMKVLE\n#checked\n# by hand\nFQ\n", "M K V L E F Q"),
        ("(A,3)-(B,2)", "A A A B B"),
        ("(A,2)-(NA,2)-(B,4)\n(B,2)", "A A/B B B B/B B"),
    ],
)
def test_small_cases(text, expected):
    assert spelled(text) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a/b/a\nb/b\n", {"separator": "/"}, "a b a/b b"),
        ("id,p\n1,a+b\n2,b+b\n", {"separator": "+"}, "a b/b b"),
        ("a-b-a\nb-a-a\na-b-a\n", {"separator": "none"}, "a-b-a b-a-a a-b-a"),
        ("a-b-a", {"kind": "letters"}, "a - b - a"),
        ("a-b-a\nb-b\n", {"lines": "joined"}, "a b a b b"),
        ("a,b\nb,b\n", {"lines": "series"}, "a b/b b"),
        ("retu\nliseba\n", {"kind": "letters", "lines": "series"}, "r e t u/l i s e b a"),
        ("To be.\nOr no.\n", {"kind": "prose", "lines": "series"}, "T o   b e ./O r   n o ."),
        ("u1,a,b,a\nu2,b,b,a,a\nu3,a,a\n", {"record": "u2"}, "b b a a"),
        ("a>b>a\nb>b\n", {"record": 2}, "b b"),
        ("id,age,am,pm\n1,40,a,b\n2,31,b,b\n", {"wide": "am:pm"}, "a b/b b"),
        ("id,8:00,9:00,z\n1,a,b,u\n2,b,b,v\n", {"wide": "8:00:9:00"}, "a b/b b"),
        ("7,40,a,b\n9,31,b,b,a\n", {"wide": "3:"}, "a b/b b a"),
        ("3\n-1\n2\n2.0\n-2.0\n3\n", {"missing": "-1,-2"}, "3/2 2/3"),
        ("1 2 99 1", {"missing": 99}, "1 2/1"),
        ("ab?ba*a", {"missing": ["?", "*"]}, "a b/b a/a"),
        (">p\nMKXLE\n", {"missing": "X"}, "M K/L E"),
        ("1 2 1 -9\n2 2 -9 -9\n1 -9 -9 -9\n", {"missing": "-9"}, "1 2 1/2 2/1"),
        ("s,d\nW,60\nN,30\nNA,90\nW,0\nN,30\n", {"duration": "d"}, "W W N/N"),
        ("s,d\nW,0.2\nN,0.30000000000000004\n", {"duration": 2}, "W W N N N"),
        ("s,d\nW,0:01:00\nN,0:00:30\n", {"duration": "d"}, "W W N"),
        ("s,d\nW,1.4\nN,1.4\nR,0.1\nW,1.1\n", {"duration": "d", "step": 1}, "W N N W"),
        ("w,s,d\na,W,2\nb,N,1\na,N,1\n", {"duration": "d", "series": "w"}, "W W N/N"),
        ("w,s,d\na,W,2\nb,N,1\n", {"duration": "d", "series": "w", "record": "a"}, "W W"),
    ],
)
def test_overrides(text, options, expected):
    assert spelled(text, **options) == expected


def test_the_step_is_stated_and_durations_are_pointed_out():
    text = "onset\tduration\tstage\n0\t600\tN2\n600\t30\tW\n630\t150\tN2\n"
    sequence = read(text, duration="duration")
    assert (sequence.symbol_counts(), sequence.reading.step) == ({"N2": 25, "W": 1}, 30)
    assert "steps of 30" in str(sequence.reading)
    assert (spelled(text), "--duration" in notes(text)) == ("N2 W N2", True)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("(A,900000000000)-(B,1)", {}, "limit of 100,000,000.*longer step"),
        ("s,d\nW,7\nN,4\n", {"duration": "d", "max_symbols": 10}, "limit of 10 "),
        ("s,d\nW,7\nN,4\n", {"duration": "d", "step": 1e-320}, "longer step"),
        ("s,d\nW,7\nN,-4\n", {"duration": "d"}, "row 2.*'-4'"),
        ("s,d\nW,7\nN,\n", {"duration": "d"}, "row 2.*number"),
        ("(A,3)-(B,2)\n" * 2000 + "(A,3)-B\n", {}, "'B' stands among spells"),
        ("array([1, 2, ..., 2, 1])", {}, "printed in part"),
        ('c("a", "b", "a"', {}, "not closed"),
        ("id,a,b\n1,x,y\n2,y,y\n", {"wide": "b:a"}, "not two columns in order"),
        ("id,a,b\n1,x,y\n2,y,y\n", {"wide": "a:b", "column": "a"}, "either"),
        ("id,a\n1,x\n2,y\n", {"separator": ">"}, "No cell has '>'"),
        ("a b a", {"step": 2}, "needs durations"),
        ("a b a", {"step": -2}, "above 0"),
        ("a b a", {"lines": "rows"}, "series, joined"),
        (">a\nACGT\n", {"lines": "series"}, "FASTA, which has no lines"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_refusal_names_its_cause(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


def test_codes_that_may_be_missing_values_are_pointed_out():
    assert "--missing=-1,-2" in notes("0 1 2 3 -1 2 -2 0 1")
    assert "--missing=99" in notes("1 2 3 99 2 1")
    assert notes("-1 0 1 1 0 -1") == notes("97 98 99 98") == ""
    assert "none occurs" in notes("1 2 1", missing="-1")


def test_columns_that_are_not_time_points_are_asked_about():
    make = Maker(4)
    days = list(zip(*(make.chain(["sun", "fog", "rain"], 200, 0.8) for _ in range(3)), strict=True))
    for header in (["paris", "rome", "oslo"], ["rater1", "rater2", "rater3"], ["s1", "s2", "s3"]):
        with pytest.raises(ChoiceNeededError, match=f"--wide {header[0]}:{header[2]}"):
            read(table([header, *days]))


def test_other_columns_of_a_wide_table_are_named():
    text = shapes.among_others(make := Maker(5), make.even(shapes.WORDS))
    assert str(read(text).reading).endswith("not used: 'age', 'sex', 'done'")


def test_no_column_is_settled_on_in_silence():
    rows = [[f"u{i}", "MF"[i % 3 % 2], f"page {i * 7919 % 401}"] for i in range(900)]
    assert "'page' had too many" in notes(table([["id", "sex", "page"], *rows]))
    rows = [[f"u{i}", "MF"[i % 3 % 2], f"p{i}>p{i + 1}>home"] for i in range(900)]
    with pytest.raises(InputError, match="more than 256"):
        read(table([["id", "sex", "route"], *rows]))


@pytest.mark.parametrize("form", ["2024-{:02}-{:02}", "{}-{}-24", "{}/{}/2024 10:00"])
def test_dates_are_not_paths(form):
    states = Maker(6).chain(["sun", "fog"], 144)
    rows = [[form.format(i // 12 + 1, i % 12 + 1), state] for i, state in enumerate(states)]
    assert segments(read(table([["when", "sky"], *rows]))) == [states]


@pytest.mark.parametrize(
    ("text", "options", "names"),
    [
        ("ann,a,b,NA,a\nbob,NA\ncy,b,b,a\n", {}, ["ann", "ann", "cy"]),
        ("a>b>NA>a\nb>a>b\n", {}, ["1", "1", "2"]),
        ("w,s\nann,W\nbob,R\nann,NA\nann,W\n", {"series": "w"}, ["ann", "ann", "bob"]),
        (">p\nNACNGT\n>none\n>q\nGG\n", {}, ["p", "p", "q"]),
        (">p\nxyz\n>none\n>q\nj1\n", {}, ["p", "q"]),
        ("sun NA fog", {}, [None, None]),
    ],
)
def test_each_segment_knows_its_series(text, options, names):
    sequence = read(text, **options)
    assert list(map(sequence.series_name, range(sequence.segment_count))) == names
    if names[0]:
        assert np.count_nonzero(np.diff(sequence.series_numbers())) == len(set(names)) - 1
        assert len(sequence.head(1).series_numbers()) == 1


@pytest.mark.parametrize("mark", [" ", ",", "-", " > ", ""])
def test_long_lines_are_series_too(mark):
    series = [Maker(n).chain("abcde", n) for n in (70_000, 30_000, 50_000)]
    assert segments(read(lines(series, mark))) == series


def test_a_path_longer_than_a_chunk_keeps_every_state():
    assert read("-".join(["10", "-1", "0"] * 150_000)).symbol_counts() == dict.fromkeys(
        ["-1", "0", "10"], 150_000
    )


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_results_and_errors_come_back_from_a_pickle(protocol):
    sequence = fcm_core.example("careers")
    copy = pickle.loads(pickle.dumps(sequence, protocol))
    assert (copy, copy.reading, copy.series_name(9)) == (sequence, sequence.reading, "person10")
    assert not copy.symbols.flags.writeable and not copy.bounds.flags.writeable
    assert fcm_core.analyze(copy, 3).evidence.k == 1
    json.dumps(copy.reading.to_dict())
    error = pickle.loads(pickle.dumps(ChoiceNeededError("Which?", "column", ["a"]), protocol))
    assert (str(error), error.option, error.choices) == ("Which?", "column", ("a",))


def test_the_manual_lists_the_rules_in_their_order():
    manual = (Path(__file__).parents[3] / "docs/input.md").read_text("utf-8")
    listed = re.findall(r"^\d+\. (.*(?:\n +\S.*)*)", manual, re.MULTILINE)
    wanted = [rule.__doc__ for rule in rules.TEXT_RULES + rules.TABLE_RULES]
    assert [text.split() for text in listed] == [text.split() for text in wanted]
