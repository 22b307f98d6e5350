"""Rows and columns in time order, clocks that start again, and gaps."""

from datetime import datetime, timedelta

import pytest

from tests.core.reading.helpers import advice, notes, read, refusal, spelled
from tests.core.reading.shapes import MONTHS, Maker, segments, table

STATES = Maker(0).chain(["sun", "fog", "rain"], 90, 0.3)
DAYS = [datetime(1999, 11, 20) + timedelta(day) for day in range(90)]
HOURS = [datetime(2021, 12, 30, 5) + timedelta(minutes=50 * step) for step in range(90)]
MONTHLY = [datetime(1995 + month // 12, month % 12 + 1, 1) for month in range(90)]
CLOCKS = {
    **{
        form: ("date", [f"{day:{form}}" for day in DAYS])
        for form in (
            *("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d/%m/%y", "%Y%m%d", "%d-%b-%y"),
            *("%d %B %Y", "%b %d, %Y", "%A, %B %d, %Y", "%d%b%Y", "%Y/%m/%d %H:%M:%S"),
        )
    },
    "unpadded": ("when", [f"{day.month}/{day.day}/{day.year}" for day in DAYS]),
    **{
        form: ("at", [f"{hour:{form}}" for hour in HOURS])
        for form in ("%Y-%m-%dT%H:%M:%S.%fZ", "%m/%d/%Y %I:%M %p", "%a %b %d %H:%M:%S %Y")
    },
    "zones": (
        "at",
        [f"{h + timedelta(hours=i % 3):%Y-%m-%d %H:%M}+0{i % 3}:00" for i, h in enumerate(HOURS)],
    ),
    **{
        form: ("month", [f"{m:{form}}" for m in MONTHLY])
        for form in ("%Y-%m", "%b %Y", "%b-%y", "%Y%m")
    },
    "quarters": ("q", [f"{1990 + i // 4}Q{i % 4 + 1}" for i in range(90)]),
    "weeks": ("w", [f"{DAYS[0] + timedelta(7 * i):%G-W%V}" for i in range(90)]),
    "time of day": ("time", [f"{8 + i // 12}:{i % 12 * 5:02}" for i in range(90)]),
    "years": ("Year", list(range(1900, 1990))),
    "steps": ("step", list(range(90))),
    "unix": ("time", [1_600_000_000 + 60 * i for i in range(90)]),
    "decimal commas": ("onset (s)", [f"{i / 8:.3f}".replace(".", ",") for i in range(90)]),
    "labels": ("wave", [f"w{i}" for i in range(90)]),
}
ORDERS = {
    "as they are": lambda rows: rows,
    "backwards": lambda rows: rows[::-1],
    "shuffled": lambda rows: Maker(1).sample(rows, len(rows)),
    "as text": lambda rows: sorted(rows, key=lambda row: str(row[0])),
    "by state": lambda rows: sorted(rows, key=lambda row: row[-1]),
}


@pytest.mark.parametrize("name", CLOCKS)
def test_rows_are_put_in_time_order_however_time_is_written(name):
    title, times = CLOCKS[name]
    rows = list(zip(times, STATES, strict=True))
    for order, arranged in ORDERS.items():
        sequence = read(text := table([[title, "sky"], *arranged(rows)]))
        assert (segments(sequence), sequence.reading.advice) == ([STATES], []), order
        assert ("put in time order" in str(sequence.reading)) == (arranged(rows) != rows)
    assert segments(read(text, time="none")) == [sorted(STATES)]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("year,month,day", [(d.year, d.month, d.day) for d in DAYS]),
        ("Month,Year", [(MONTHS[m.month - 1], m.year) for m in MONTHLY]),
        ("date,time", [(f"{h:%Y-%m-%d}", f"{h:%H:%M}") for h in HOURS]),
        ("date,hour", [(f"{DAYS[i // 24]:%Y-%m-%d}", i % 24) for i in range(90)]),
        ("day,hour", [(i // 24 + 1, i % 24) for i in range(90)]),
        ("date,turn", [(f"{DAYS[i // 9]:%Y-%m-%d}", i % 9) for i in range(90)]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_several_columns_are_one_clock(titles, cells):
    rows = [(*time, state) for time, state in zip(cells, STATES, strict=True)]
    for order in ("as they are", "backwards", "shuffled"):
        sequence = read(table([[*titles.split(","), "sky"], *ORDERS[order](rows)]))
        assert (segments(sequence), sequence.reading.advice) == ([STATES], []), order


@pytest.mark.parametrize("given", [{}, {"series": "issuer"}])
def test_each_series_is_turned_by_itself(given):
    series = [STATES[start : start + 9] for start in range(0, 90, 9)]
    rows = [
        [f"firm{i}", f"{2005 + i % 4 + t}-06-30", one[t]]
        for i, one in enumerate(series)
        for t in reversed(range(9))
    ]
    sequence = read(table([["issuer", "date", "grade"], *rows]), **given)
    assert (segments(sequence), sequence.reading.series) == (series, "issuer")
    assert (sequence.reading.advice, "ran backwards" in sequence.reading.notes[-1]) == ([], True)


@pytest.mark.parametrize("given", [{}, {"time": "t"}])
@pytest.mark.parametrize(
    "clock",
    [str, lambda t: f"{DAYS[t]:%Y-%m-%d}", lambda t: f"{t + Maker(t).random():.2f}"],
    ids=["steps", "dates", "onsets"],
)
def test_a_clock_that_starts_again_marks_another_series(clock, given):
    series = [STATES[:40], STATES[40:55], STATES[55:]]
    text = table([["t", "sky"], *([clock(t), s] for one in series for t, s in enumerate(one))])
    assert segments(read(text, **given)) == series
    assert "starts again 2 times" in notes(text)
    assert segments(read(text, time="none")) == [STATES]


@pytest.mark.parametrize(
    ("title", "times"),
    [
        ("time", [f"{hour:%H:%M:%S}" for hour in HOURS]),
        ("hour", [(20 + i) % 24 for i in range(90)]),
        ("month", [month.month for month in MONTHLY]),
        ("day", [day.day for day in DAYS]),
    ],
)
def test_midnight_and_the_new_year_start_nothing(title, times):
    rows = list(zip(times, STATES, strict=True))
    for arranged in (rows, rows[::-1]):
        assert segments(read(table([[title, "sky"], *arranged]))) == [STATES]


@pytest.mark.parametrize("title", ["time", "reaction_time", "date_of_birth", "score"])
def test_what_is_no_clock_moves_no_row(title):
    make = Maker(2)
    values = [
        make.choice(DAYS).date() if "date" in title else make.randint(200, 9000) for _ in DAYS
    ]
    text = table([[title, "sky"], *zip(values, STATES, strict=True)])
    assert segments(read(text)) == [STATES]
    by_value = [state for _, state in sorted(zip(values, STATES, strict=True), key=lambda r: r[0])]
    assert segments(read(text, time=title)) == [by_value]


def test_rows_of_one_time_keep_their_order_or_are_turned_with_the_rest():
    rows = [(f"{DAYS[i // 3]:%Y-%m-%d}", state) for i, state in enumerate(STATES)]
    for arranged in (rows, rows[::-1], rows[45:] + rows[:45]):
        assert segments(read(table([["date", "sky"], *arranged]))) == [STATES]


def test_a_row_with_no_time_is_lost_only_to_a_sort_that_was_asked_for():
    rows = ["2020-01-01,a", "2020-01-02,b", "2020-01-03,a", ",b", "2020-01-04,a", "2020-01-05,a"]
    assert spelled("\n".join(["date,s", *rows])) == "a b a b a a"
    assert spelled("\n".join(["date,s", *rows[::-1]])) == "a b a b a a"
    text = "\n".join(["date,s", *rows[2:], *rows[:2]])
    assert (spelled(text), advice(text)[0]) == ("a b a a a b", {"time": "date"})
    sequence = read(text, time="date")
    assert (str(sequence), sequence.reading.left_out) == ("abaaa", {"rows with no time": 1})


def test_day_and_month_are_asked_about_only_if_it_matters():
    text = "date,s\n03/01/2020,a\n01/02/2020,b\n02/03/2020,b\n01/01/2020,c\n"
    assert spelled(text) == "a b b c" and "Day and month" in read(text).reading.question
    assert advice(text) == [{"dates": "dmy"}, {"dates": "mdy"}, {"time": "none"}]
    error = refusal(text, time="date")
    assert "Day and month cannot be told apart" in str(error)
    assert {cure["dates"]: spelled(text, **cure) for cure in error.advice} == {
        "dmy": "c a b b",
        "mdy": "c b b a",
    }
    assert advice("date,s\n01/03/2020,a\n01/02/2020,b\n01/01/2020,b\n") == []
    in_order = "date,s\n03/01/2020,a\n01/02/2020,b\n02/03/2020,b\n09/03/2020,a\n"
    assert (spelled(in_order), advice(in_order)) == ("a b b a", [{"dates": "mdy"}])
    assert "do not have the month first" in str(refusal(text + "13/01/2020,a\n", dates="mdy"))


WEEKDAYS = [day for day in (DAYS[0] + timedelta(n) for n in range(130)) if day.weekday() < 5][:90]
MONTH_ENDS = [month - timedelta(1) for month in MONTHLY]


@pytest.mark.parametrize(
    "times",
    [DAYS, HOURS, MONTHLY, MONTH_ENDS, WEEKDAYS, range(1900, 2080, 2), [i / 10 for i in range(90)]],
    ids=["days", "hours", "months", "month ends", "weekdays", "every other year", "tenths"],
)
def test_missing_steps_are_counted_and_can_end_a_segment(times):
    rows = list(zip(times, STATES, strict=True))
    assert notes(table([["t", "sky"], *rows])) == ""
    text = table([["t", "sky"], *rows[:20], *rows[23:61], *rows[62:]])
    assert "4 missing steps, in 2 gaps" in notes(text)
    assert (read(text).segment_count, advice(text)) == (1, [{"gaps": "end"}])
    assert segments(read(text, gaps="end")) == [STATES[:20], STATES[23:61], STATES[62:]]
    assert notes(text, gaps="join") == ""


def test_events_have_no_gaps():
    times = sorted(Maker(3).sample(range(100_000), 90))
    text = table([["time", "sky"], *zip(times, STATES, strict=True)])
    assert notes(text) == ""
    assert "no regular clock" in str(refusal(text, gaps="end"))
    assert "name the column" in str(refusal("sky\na\nb\na\n", gaps="end"))


TITLES = {
    "waves": [f"wave{i}" for i in range(1, 13)],
    "years": [str(year) for year in range(2001, 2013)],
    "months": [f"{MONTHS[(i + 6) % 12]}.{93 + (i + 6) // 12}" for i in range(12)],
    "dates": [f"status_{day:%Y-%m-%d}" for day in DAYS[5:17]],
    "month names": MONTHS[8:] + MONTHS[:8],
    "lags": [f"t-{i}" for i in range(12, 0, -1)],
}


@pytest.mark.parametrize("name", TITLES)
def test_wide_columns_that_run_backwards_are_turned(name):
    series = [Maker(i).chain(["sun", "fog", "rain"], 12, 0.3) for i in range(15)]
    for step in (1, -1):
        rows = ([f"p{i}", *one[::step]] for i, one in enumerate(series))
        sequence = read(text := table([["id", *TITLES[name][::step]], *rows]))
        assert segments(sequence) == series
        assert ("columns put in time order" in str(sequence.reading)) == (step < 0)
    assert segments(read(text, time="none")) == [one[::-1] for one in series]


def test_wide_columns_may_be_sorted_as_text_or_have_gaps():
    assert spelled("id,t1,t10,t2\np,a,c,b\nq,b,a,b\n", wide="2:") == "a b c/b b a"
    assert spelled("id,y98,y99,y00\np,a,c,b\nq,b,a,b\n", wide="2:") == "a c b/b a b"
    text = "id,2001,2002,2004,2005\np,a,b,b,a\nq,b,a,a,a\n"
    assert spelled(text, **advice(text)[0]) == "a b/b a/b a/a a"
    assert advice("id,w3,w2,w1\np,a,c,b\nq,b,a,b\n", wide="w1:w3") == [{"wide": "w3:w1"}]
