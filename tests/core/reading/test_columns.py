"""Every column is accounted for: keys, counts and groups, and what is never the states."""

from datetime import date

import pytest

from tests.core.reading.helpers import advice, read, refusal, spelled
from tests.core.reading.shapes import Maker, segments, table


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


def panel(people=12, steps=10):
    make = Maker(1)
    return [make.chain(["low", "mid", "high"], steps, 0.6) for _ in range(people)]


@pytest.mark.parametrize("who", ["ID", "unit"])
@pytest.mark.parametrize("when", ["trial", "wave", "year"])
def test_rows_sorted_by_time_are_parted_by_who_and_not_by_when(who, when):
    series = panel()
    rows = [[f"p{i}", 2000 + t, one[t]] for t in range(10) for i, one in enumerate(series)]
    text = table([[who, when, "answer"], *rows])
    assert (segments(read(text)), read(text).reading.question) == (series, None)
    assert read(text, lines="joined").segment_count == 1
    assert read(text, series=when, column="answer").reading.question
    cures = advice(text, series=when)
    assert cures[0] in ({"series": who}, {"series": who, "column": "answer"})
    assert when not in [cure["series"] for cure in cures if cure.get("column") != who]
    assert (segments(read(text, **cures[0])), advice(text, **cures[0])) == (series, [])


@pytest.mark.parametrize("given", [{}, {"series": "trial"}, {"series": "subject"}])
def test_a_series_may_need_two_keys(given):
    series = panel()
    rows = [[f"s{i // 4}", i % 4 + 1, state] for i, one in enumerate(series) for state in one]
    text = table([["subject", "trial", "aoi"], *rows])
    assert advice(text, **given)[0] == {"series": "subject,trial"}
    for keys in ("subject,trial", "subject, trial", ["subject", 2]):
        assert segments(sequence := read(text, series=keys)) == series
    assert sequence.series_name(5) == "s1, 2"


def test_a_counter_that_starts_again_gives_the_second_key_away():
    series = panel()
    rows = [[i // 4, i % 4, t, s] for i, one in enumerate(series) for t, s in enumerate(one)]
    text = table([["subj", "item", "fix", "region"], *rows])
    assert segments(read(text, **advice(text, column="region")[0])) == series


@pytest.mark.parametrize("is_key", [True, False])
def test_a_key_with_no_telling_name_is_known_by_what_it_untangles(is_key):
    make = Maker(5)
    series = [make.chain("ABCD", 12, 0.9) for _ in range(30)]
    days = [sorted(make.sample(range(1, 9000), 12)) for _ in series]
    rows = [
        [f"x{i if is_key else make.randrange(30)}", date.fromordinal(730_000 + day), state]
        for i, one in enumerate(series)
        for day, state in zip(days[i], one, strict=True)
    ]
    text = table([["code", "as of", "grade"], *make.sample(rows, len(rows))])
    assert advice(text)[0] == {"column": "grade"} | ({"series": "code"} if is_key else {})


@pytest.mark.slow
def test_a_key_is_noticed_however_late_it_changes():
    rows = [[who, state] for who in ("ann", "bob") for state in Maker(2).chain("WNR", 20_000)]
    text = table([["night", "stage"], *rows])
    assert advice(text, column="stage") == [{"column": "stage", "series": "night"}]


def test_a_trait_that_changes_within_a_series_is_no_key():
    rows = [[i, t, t > i % 7, s] for i, one in enumerate(panel()) for t, s in enumerate(one)]
    text = table([["id", "wave", "married", "job"], *rows])
    assert advice(text, column="job", series="id") == []


PATHS = {"ad site buy": 12, "mail site leave": 3, "site ad site leave": 1, "ad mail site": 20}


@pytest.mark.parametrize(
    ("top", "line", "mark"),
    [
        ("path,count\n", "{0},{1}", " > "),
        ("Users\tpath\n", "{1}\t{0}", ">"),
        ("", "{0},{1}", ","),
        ("", "{0} {1}", " "),
        ("", "{0} {1}", " > "),
        ("", "{0}\t{1}", "-"),
        ("", "{1:7} {0}", " > "),
        ("", "{1},{0}", ","),
        ("", "{1:7} {0}", " "),
    ],
)
def test_the_first_advice_counts_each_path_as_often_as_it_occurred(top, line, mark):
    text = top + "".join(line.format(p.replace(" ", mark), n) + "\n" for p, n in PATHS.items())
    expected = [path.split() for path, count in PATHS.items() for _ in range(count)]
    assert segments(read(text, **advice(text)[0])) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("w,n\nab,2\nba,0\nbb,1\n", {"column": "w", "kind": "letters"}, "a b/a b/b b"),
        ("m1,m2,m3,n\na,NA,b,2\nb,b,a,1\n", {"wide": "m1:m3"}, "a/b/a/b/b b a"),
        ("id,s,n\nx,a,2\ny,b,1\nx,b,2\n", {"series": "id"}, "a b/a b/b"),
        ('path,n\na>b>a,"1,000"\nb>a,2\n', {"record": 2}, "b a/b a"),
    ],
)
def test_counts_in_each_layout(text, options, expected):
    assert spelled(text, count="n", **options) == expected


@pytest.mark.parametrize(
    ("count", "cause"),
    [("1e15", "limit of 100,000,000"), ("9" * 300, "limit"), ("2.5", "whole"), ("-1", "whole")],
)
def test_counts_are_checked_before_they_are_expanded(count, cause):
    assert cause in str(refusal(f"path,n\na>b>a,{count}\nb>a>a,1\n", count="n"))


@pytest.mark.parametrize("who", ["ticker", "asset"])
@pytest.mark.parametrize("by_date", [False, True])
def test_an_id_a_date_or_a_clock_is_never_the_states(who, by_date):
    make = Maker(3)
    rows = [[w, f"2020-{m:02}-01", f"{make.random():.3f}"] for w in "XYZ" for m in range(1, 13)]
    text = table([[who, "date", "price"], *sorted(rows, key=lambda row: row[by_date])])
    error = refusal(text)
    assert "No column holds states" in str(error)
    assert {read(text, **cure).segment_count for cure in error.advice} == {3}
    assert "only ids, dates or times" in str(
        refusal(table([[who, "date"], *(r[:2] for r in rows)]))
    )


@pytest.mark.parametrize("title", ["position", "state_id", "step", "key"])
def test_states_may_be_named_as_ids_and_clocks_are(title):
    states = Maker(4).chain("1234", 60, 0)
    assert segments(read(table([["t", title], *enumerate(states)]))) == [states]


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,12,3\nb,7,0,12\nc,3,7,0\n",
        "from;sun;rain\nsun;0,9;0,1\nrain;0,5;0,5\n",
        "     a  b  c\na    0 12  3\nb    7  0 12\nc    3  7  0\n",
        "from,a,b,Total\na,1,2,3\nb,4,1,5\nTotal,5,3,8\n",
        "0.9 0.1\n0.5 0.5\n",
        "sun,rain,fog\n50,12,3\n7,41,19\n2,8,33\n",
        ",AA,A,default\nAA,90,9,1\nA,2,93,5\n",
    ],
    ids=range(7),
)
def test_a_square_table_of_counts_is_no_sequence(text):
    message = str(refusal(text))
    assert "transition table" in message and "My own table" in message and "--table" in message


def test_a_list_of_transitions_is_read_as_its_pairs():
    text = "from,to,count\na,b,2\nb,a,1\nb,b,1\n"
    assert spelled(text, **refusal(text).advice[0]) == "a b/a b/b a/b b"


def test_a_square_table_of_states_is_one():
    assert spelled("1,2,1\n2,2,1\n1,1,2\n") == "1 2 1/2 2 1/1 1 2"
    assert spelled(",0,1,2\n0,1,2,1\n1,2,2,1\n2,1,1,2\n") == "1 2 1/2 2 1/1 1 2"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("path,value\na>b>a,1.5\nb>a>a,2\nTotal,3.5\n\n", "a b a/b a a"),
        ("day,sky,mm\n1,a,1.5\n2,b,2.5\n3,a,0.5\n4,b,3.5\nTotal,,8\n", "a b a b"),
        ("```csv\npath\na>b>a\nb>a>a\n```\n", "a b a/b a a"),
        ("```\n>x\nACGT\n```", "A C G T"),
        ("Day 1 2 3 4 5\nR S R F R\n", "R S R F R"),
        ("Day,1,2,3,4,5\nWeather,R,S,R,F,R\n", "R S R F R"),
        ("".join(f"{9 * i} {9 * i + 9} {'ab'[i % 2]}\n" for i in range(6)), "a b a b a b"),
        ("".join(f"{i}.1\t{i}.9\t{'ab'[i % 2]}\n\\\t9.5\t80.5\n" for i in range(6)), "a b a b a b"),
        ("<s> we see </s>\n<s> I eat rice </s>\n", "<s> we see </s>/<s> I eat rice </s>"),
        (
            '"12KLMLM012KL"\n"M12KLM0LM0KL2KLM"\n"0KL2KLM12KLM0LM0K"\n',
            "/".join(map(" ".join, ["12KLMLM012KL", "M12KLM0LM0KL2KLM", "0KL2KLM12KLM0LM0K"])),
        ),
    ],
    ids=range(10),
)
def test_what_stands_around_the_data_is_no_state(text, expected):
    assert spelled(text) == expected
