"""A known table, written in every way that a spreadsheet leaves one, reads back as itself."""

import csv
import io
import itertools
from typing import NamedTuple

import numpy as np
import pytest

from fcm_core import InputError, fit, read_sequence
from fcm_core.models.base import process_of
from fcm_core.models.chains import reading_notes
from fcm_core.reading.chain_files import read_table

NAMES = {"words": ["Sun", "Rain", "Fog", "Snow"], "from 1": [*"1234"], "from 0": [*"0123"]}
NUMBERS = {
    "counts": lambda value: f"{value:.0f}",
    "shares": lambda value: f"{value:.4g}",
    "decimal commas": lambda value: f"{value:.4g}".replace(".", ","),
    "percent": lambda value: f"{value:.0%}",
    "bare percent": lambda value: f"{100 * value:.0f}",
}


class Layout(NamedTuple):
    corner: str
    names: str
    sides: str  # those that have names
    sums: str
    heading: str  # of the sums
    by: str
    numbers: str


def layouts():
    for one in itertools.starmap(
        Layout,
        itertools.product(
            ("", "State", "From/To", "to\\from"),
            NAMES,
            ("both", "above", "beside", "neither"),
            ("none", "column", "row", "both", "both but their own"),
            ("", "Total"),
            ("rows", "columns"),
            NUMBERS,
        ),
    ):
        is_repeat = (
            (one.corner and one.sides != "both")
            or (one.sides == "neither" and (one.names != "words" or one.heading))
            or (one.sums == "none" and one.heading)
        )
        is_untrue = (one.corner, one.by) in (("From/To", "columns"), ("to\\from", "rows"))
        if not is_repeat and not is_untrue:
            yield one


def known_table(draw):
    """Whole percentages, of which no column adds up and none is the sum of the others."""
    while True:
        size = draw.integers(2, 5)
        table = (draw.multinomial(100 - 5 * size, draw.dirichlet([1] * size), size) + 5) / 100
        table = table[draw.permutation(size)] + 0.0
        is_sum = np.isclose(table[:, -1], 0.5).all()
        if (np.abs(table.sum(axis=0) - 1) > 0.05).all() and not is_sum:
            return table


def written(table, layout, draw):
    size = len(table)
    if layout.numbers == "counts":
        table = table * 100 * draw.choice([2, 3, 5, 7, 11], (size, 1), replace=False)
    table = table.T if layout.by == "columns" else table
    heads, labels = NAMES[layout.names][:size], NAMES[layout.names][:size]
    if layout.sums not in ("none", "row"):
        table, heads = np.column_stack((table, table.sum(axis=1))), [*heads, layout.heading]
    if layout.sums not in ("none", "column"):
        table, labels = np.vstack((table, table.sum(axis=0))), [*labels, layout.heading]
    rows = [list(map(NUMBERS[layout.numbers], row)) for row in table]
    if layout.sums == "both but their own":
        rows[-1][-1] = ""
    if layout.sides in ("both", "beside"):
        rows = [[label, *row] for label, row in zip(labels, rows, strict=True)]
        heads = [layout.corner, *heads]
    if layout.sides in ("both", "above"):
        rows.insert(0, heads)
    csv.writer(text := io.StringIO(), delimiter=draw.choice([*"\t;,"])).writerows(rows)
    return text.getvalue()


def fault(layout, draw):
    table = known_table(draw)
    text = written(table, layout, draw)
    # Nothing in plain counts says which way they run.
    is_told = layout.numbers == "counts" and layout.by == "columns" and "\\" not in layout.corner
    try:
        chain = read_table(text, by="columns" if is_told else None)
    except InputError as error:
        return f"{text}{error}"
    names = "ABCD" if layout.sides == "neither" else NAMES[layout.names]
    found = process_of(chain).probabilities
    if chain.alphabet != tuple(names[: len(table)]) or not np.allclose(found, table):
        return f"{text}{chain.alphabet} {found}"
    if ("as totals" in " ".join(reading_notes(chain))) != (layout.sums != "none"):
        return f"{text}{chain.notes}"
    return None


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_every_layout_reads_back(seed):
    draw, every = np.random.default_rng(seed), list(layouts())
    assert len(every) == 1_400
    assert [found for layout in every if (found := fault(layout, draw))] == []


@pytest.mark.parametrize(
    "text",
    [
        "From Sun Rain\nSun 90 10 100\nRain 25 25 50\n115 35 150",
        "Sun Rain\nSun .9 .1 1\nRain .5 .5 1",
        "From,Sun,Rain\nSun,9,1,10\nRain,2,2,4",
        "Title,,,,\n,Sun,Rain,,\nSun,9,1,,10\nRain,2,2,,4\n,,,,\n,11,3,,14\nSource: made up,,,,",
        "to\\from,Sun,Rain\nSun,9,5\nRain,1,5",
        "Next / Current,Sun,Rain\nSun,9,5\nRain,1,5",
        "today\\yesterday,Sun,Rain\nSun,9,5\nRain,1,5",
        "to\\from,Sun,Rain\nSun,.9,.1\nRain,.5,.5",  # the sums outweigh a careless corner
        "from  Sun  Rain\nto\nSun     9     5\nRain    1     5",  # pandas
        "to  Sun  Rain\nfrom\nSun     9     1\nRain    5     5",
        "      from\nto   Sun Rain\n  Sun    9    5\n  Rain   1    5",  # R
        ",,From,\n,,Sun,Rain\nTo,Sun,9,5\n,Rain,1,5",
        ",from_Sun,from_Rain\nto_Sun,9,5\nto_Rain,1,5",
        "from,Sun,Rain\nSun,9,1\nRain,5,5",
        "After,Sun,Rain\nSun,9,1\nRain,5,5",
        "New York,Sun,Rain\nSun,9,1\nRain,5,5",
        "Source: NOAA\n,Sun,Rain\nSun,9,1\nRain,5,5",
        "Before treatment\nState,Sun,Rain\nSun,9,1\nRain,5,5",
        "From Sun Rain\nsun 9 1 10\nrain 2 2 4",
        "to,Sun,Rain\nSun,.9,.1\nRain,.5,.5",
        *(
            f"{head}\nSun,Sun,9\nRain,Sun,1\nSun,Rain,5\nRain,Rain,5"
            for head in (
                "state,previous,n",
                "current,prev,count",
                "weather,PrevWeather,freq",
                "next,state,odds",
                "X(t+1),X(t),n",
                "x_t,x_t-1,n",
            )
        ),
    ],
)
def test_sums_and_titles_in_other_forms(text):
    chain = read_table(text)
    assert chain.alphabet == ("Sun", "Rain")
    assert process_of(chain).probabilities == pytest.approx(np.array([[0.9, 0.1], [0.5, 0.5]]))


@pytest.mark.parametrize("name", ["total", "Total", "sum", "All", "count"])
@pytest.mark.parametrize(
    "rows",
    [
        "none,.8,.1,.1\npart,.2,.6,.2\n{},0,.1,.9",
        "none,16,2,2\npart,6,18,6\n{},0,5,45",
        "none,.8,.2,0\npart,.1,.6,.1\n{},.1,.2,.9",
        "none,.8,.1,.1\npart,.2,.6,.2",
        "none,16,2,2\npart,6,18,6\n{},0,0,0",
    ],
)
def test_a_state_may_be_named_as_totals_are(name, rows):
    chain = read_table(f",none,part,{name}\n{rows.format(name.swapcase())}")
    assert chain.predict("none") == pytest.approx({"none": 0.8, "part": 0.1, name: 0.1})


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,end\na,4,4,2\nb,0,9,1\nend,0,0,0",
        "4,4,2\n0,9,1\n0,0,0",
        ",a,b,end\na,.4,0,0\nb,.4,.9,0\nend,.2,.1,0",
        ",a,b,end,\na,4,4,2,10\nb,0,9,1,10\nend,0,0,0,0\n,4,13,3,20",
    ],
)
def test_a_row_of_zeros_is_an_end_state(text):
    chain = read_table(text)
    expected = np.array([[0.4, 0.4, 0.2], [0, 0.9, 0.1], [0, 0, 1]])
    assert process_of(chain).probabilities == pytest.approx(expected)
    assert f"only zeros for '{chain.alphabet[2]}', so it was made absorbing" in str(chain.notes)


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("to,a,b\na,9,5\nb,1,5", "only 'to' for a title.*both ways"),
        (",From,\n,a,b\na,9,5\nb,1,5", "only 'From' for a title"),
        ("From,a,b,\na,9,1,12\nb,5,5,11", "last column has no heading"),
        ("From,a,b,end,\na,9,1,1,12\nb,5,5,1,10", "last column has no heading"),
        ("state,previous,n\n-,-,days\na,a,8\nb,a,2\na,b,6", "not a finite number: 'days'"),
        ("x a b\na .2 .3 .5\nb .4 .1 .5", "'x' may be a state, or a title"),
        (",a,b,Total\na,9,1,12\nb,5,5,11\nTotal,15,7,23", "'Total' does not hold the sums"),
    ],
)
def test_where_two_readings_fit_it_asks(text, question):
    with pytest.raises(InputError, match=question):
        read_table(text)


@pytest.mark.parametrize(
    "text",
    [
        "sun -> sun 0.9\nsun -> rain 0.1\nrain -> sun 0.5\nrain -> rain 0.5",
        "sun -> sun 9\nsun -> rain 1\nrain -> sun 5\nrain -> rain 5",
        "state,previous,n\na,a,8\nb,a,2\na,b,6\nb,b,3",
        "{'a': {'a': 0.9, 'b': 0.1}, 'b': {'a': 0.5, 'b': 0.5}}",
        "State\t1\t2\n1\t0,7\t0,3\n2\t0,3\t0,7\n\t1\t1",
    ],
)
def test_what_is_read_as_a_table_is_refused_as_a_sequence(text):
    assert read_table(text).k == 1
    with pytest.raises(InputError, match="transition table, not a sequence"):
        read_sequence(text.encode())


def test_intervals_with_a_count_are_no_list_of_transitions():
    rows = "".join(f"{10 * i},{10 * i + 10},{i * i % 3 + 1}\n" for i in range(30))
    assert len(read_sequence(f"start,end,n\n{rows}".encode())) == 30


@pytest.mark.parametrize("names", [("start", "end"), ("from", "to"), ("old user", "new user")])
def test_a_models_own_table_reads_back_whatever_its_symbols_are_called(names):
    model = fit([names[int(digit)] for digit in "001100110"], 1, 0)
    assert read_table(model.to_frame().to_csv(index=False)).long_run == model.long_run
