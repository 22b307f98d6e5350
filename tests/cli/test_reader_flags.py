import inspect
import json
from dataclasses import fields

import pytest

from fcm_cli.arguments import parser
from fcm_core import read_sequence
from fcm_core.reading.options import Options


def test_each_option_is_a_flag_and_a_keyword_of_one_name():
    options = {field.name for field in fields(Options)}
    assert options == inspect.signature(read_sequence).parameters.keys() - {"source"}
    assert options - vars(parser().parse_args(["analyze"])).keys() == {"max_symbols"}


@pytest.mark.parametrize(
    ("data", "flags", "length", "segments"),
    [
        (b"1 2 1\n2 2 1\n", ["--lines", "series"], 6, 2),
        (b"a/b/a\nb/b\n", ["--separator", "/"], 5, 2),
        (b"id,age,am,pm\n1,40,a,b\n2,31,b,b\n", ["--wide", "am:pm"], 4, 2),
        (b"s,d\nW,60\nN,30\n", ["--duration", "d", "--step", 10], 9, 1),
        (b"1 2 -1 2 -2 1 1", ["--missing=-1,-2"], 5, 3),
        (b"sun\nfog\n\nsun\nfog\n", ["--empty", "end"], 4, 2),
    ],
)
def test_the_flags_for_series(fcm_lab, data, flags, length, segments):
    answer = json.loads(fcm_lab("analyze", "--json", *flags, stdin=data)[1])
    assert (answer["length"], answer["segments"]) == (length, segments)


@pytest.mark.filterwarnings("error")
def test_a_doubt_is_a_note_and_not_a_warning(fcm_lab):
    status, output, errors = fcm_lab("analyze", stdin=b"1.1 1.10 1.2 1.1")
    assert (status, errors, "were merged" in output) == (0, "", True)
