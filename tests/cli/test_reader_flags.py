import inspect
import json
import re
from dataclasses import fields

import pytest

from fcm_cli.arguments import parser
from fcm_core import read_sequence
from fcm_core.reading.option_help import OPTIONS
from fcm_core.reading.options import DATES, DELIMITERS, EMPTY, GAPS, LINES, Options
from fcm_core.sequences.origin import FORMATS, KINDS
from tests.core.reading.helpers import COURSEWORK


def test_each_option_is_a_flag_and_a_keyword_of_one_name():
    options = {field.name for field in fields(Options)}
    assert options == inspect.signature(read_sequence).parameters.keys() - {"source"}
    assert options - vars(parser().parse_args(["analyze"])).keys() == {"max_symbols"}
    assert options - OPTIONS.keys() == {"max_symbols"}
    assert all(f"\n{name} : " in read_sequence.__doc__ for name in options)


def test_the_help_names_every_choice():
    menus = {"format": FORMATS, "kind": KINDS, "delimiter": DELIMITERS, "lines": LINES}
    for name, choices in (menus | {"empty": EMPTY, "gaps": GAPS, "dates": DATES}).items():
        assert set(choices) <= set(re.findall(r"\w+", OPTIONS[name].text))


def test_an_open_question_comes_before_any_verdict(fcm_lab):
    data = b"3 -1 5 -1 3 -1 -2\n5 -1 3 -1 -2\n" * 9
    answer = json.loads(fcm_lab("analyze", "--json", stdin=data)[1])
    assert "stands between the states" in answer["reading"]["question"]
    assert "has an open question" in fcm_lab("analyze", stdin=data)[1]
    assert "question" not in fcm_lab("analyze", "--separator=-1", "--missing=-2", stdin=data)[1]


@pytest.mark.parametrize(
    ("data", "flags", "length", "segments"),
    [
        (b"1 2 1\n2 2 1\n", ["--lines", "series"], 6, 2),
        (b"a/b/a\nb/b\n", ["--separator", "/"], 5, 2),
        (b"id,age,am,pm\n1,40,a,b\n2,31,b,b\n", ["--wide", "am:pm"], 4, 2),
        (b"s,d\nW,60\nN,30\n", ["--duration", "d", "--step", 10], 9, 1),
        (b"1 2 -1 2 -2 1 1", ["--missing=-1,-2"], 5, 3),
        (b"sun\nfog\n\nsun\nfog\n", ["--empty", "end"], 4, 2),
        (b"t,s\n1,a\n2,b\n4,b\n5,a\n", ["--time", "t", "--gaps", "end"], 4, 2),
        (b"path,n\na>b>a,2\nb>a>a,3\n", ["--count", "n", "--collapse", "--ends"], 22, 5),
        (b"1.5 2.5 0.5 3.5", ["--bins", "updown", "--top", 1], 3, 1),
    ],
)
def test_the_flags_for_series(fcm_lab, data, flags, length, segments):
    answer = json.loads(fcm_lab("analyze", "--json", *flags, stdin=data)[1])
    assert (answer["length"], answer["segments"]) == (length, segments)


@pytest.mark.filterwarnings("error")
def test_a_doubt_is_a_note_and_not_a_warning(fcm_lab):
    status, output, errors = fcm_lab("analyze", stdin=b"1.1 1.10 1.2 1.1")
    assert (status, errors, "were merged" in output) == (0, "", True)


def test_advice_is_printed_as_flags(fcm_lab):
    status, _, errors = fcm_lab("analyze", stdin=b"sky,wind speed\n" + b"sun,low\nfog,high\n" * 5)
    assert status == 1
    assert errors.endswith("(--column sky, or --column 'wind speed').\n")
    gapped = b"t,s\n1,a\n2,b\n4,b\n5,a\n"
    assert "(--gaps end)" in fcm_lab("analyze", stdin=gapped)[1]
    answer = json.loads(fcm_lab("analyze", "--json", stdin=gapped)[1])
    assert answer["reading"]["advice"] == [{"gaps": "end"}]


def test_several_files_are_series_and_those_to_score_stay_apart(fcm_lab, tmp_path):
    for path, text in zip(paths := [tmp_path / n for n in "ab"], ("ACGTA", "GGC"), strict=True):
        path.write_text(text)
    for given in (paths, [tmp_path]):
        answer = json.loads(fcm_lab("analyze", "--json", *given)[1])
        assert (answer["length"], answer["segments"]) == (8, 2)
    answer = json.loads(fcm_lab("model", *paths, "--json", "--score", paths[1])[1])
    assert (answer["length"], answer["scores"][0]["length"]) == (8, 3)
    assert "overwrite" in fcm_lab("analyze", *paths, "--report", paths[1])[2]


@pytest.mark.parametrize("kind", ["bytes", "characters"])
def test_a_text_with_a_nul_is_offered_a_kind_that_shows_it(fcm_lab, kind):
    file = str(COURSEWORK / "one_nul.txt")
    assert f"--kind {kind}" in fcm_lab("analyze", file)[2]
    shown = fcm_lab("analyze", file, "--kind", kind)[1]
    assert "1,205 symbols in 1 segment" in shown and "42 symbols: ∅ (1), ↵ (" in shown
