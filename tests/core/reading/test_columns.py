"""Every column is accounted for: keys, counts and groups, and what is never the states."""

import pytest

from fcm_core import InputError, read_sequence
from tests.core.reading.shapes import segments

pytestmark = pytest.mark.filterwarnings("ignore::fcm_core.reading.checking.doubts.ReadingWarning")


def read(text, **options):
    return read_sequence(text.encode(), **options)


def spelled(text, **options):
    return "/".join(map(" ".join, segments(read(text, **options))))


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    return caught.value


def test_each_column_has_its_use():
    text = "id,day,sky,mm,arm\n" + "".join(
        f"{who},{day},{'ab'[day % 2]},{day}.{who}7,{'xy'[who]}\n"
        for who in (0, 1)
        for day in (1, 2, 3)
    )
    reading = read(text, column="sky", series="id", group="arm").reading
    assert reading.uses == {
        "id": "series",
        "day": "time",
        "sky": "states",
        "mm": "not used",
        "arm": "group",
    }
    assert str(reading).endswith("not used: 'mm'")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("who,arm,s\nb,x,W\na,y,N\nb,x,N\nz,y,NA\nc,x,W\na,,W\n", {"series": "who", "column": "s"}),
        ("t,arm,s\n1,x,W\n2,x,N\n1,y,N\n2,y,W\n1,x,W\n2,x,NA\n", {"column": "s"}),
        ("id,m1,m2,m3,arm\nb,W,N,,x\na,N,W,,y\nz,,,,y\nc,W,,,x\n", {"wide": "m1:m3"}),
        ("arm,path\nx,W>N\ny,N>W\ny,NA\nx,W\n", {"separator": ">"}),
        ("arm,path\nx,WN\ny,NW\ny,NA\nx,W\n", {"column": "path", "kind": "letters"}),
    ],
    ids=["long", "restarts", "wide", "paths", "letters"],
)
def test_each_series_with_a_symbol_has_its_group(text, options):
    assert spelled(text, group="arm", **options) == "W N/N W/W"
    assert read(text, group="arm", **options).reading.groups == ("x", "y", "x")
    assert read(text, group="arm", record=2, **options).reading.groups == ("y",)
    assert read(text, **options).reading.groups is None


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("who,arm,s\na,x,W\na,y,N\n", {"series": "who"}, "'a' has two groups in 'arm': 'x', 'y'"),
        ("arm,s\nx,W\ny,N\nx,N\n", {}, "The one series has two groups"),
        ("arm,path\nx,a>b>a\n,b>a>a\n", {}, "Series 2 has no group"),
        (">a\nACGT\n", {}, "FASTA, which has no groups"),
    ],
)
def test_a_series_needs_exactly_one_group(text, options, cause):
    assert cause in str(refusal(text, group="arm", **options))
