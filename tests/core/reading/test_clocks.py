"""Whatever the form of its clock, a file in order is read as it stands."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.core.reading.helpers import advice, notes, read
from tests.core.reading.shapes import Maker, segments, table

MINUTE, HOUR, DAY = 60, 3_600, 86_400
FINE, COARSE = (
    (1, 30, 5 * MINUTE, 15 * MINUTE, 37 * MINUTE, HOUR, 5 * HOUR),
    (DAY, 3 * DAY, 7 * DAY),
)
MINUTES, MONTHS = FINE[2:], (31 * DAY,)
FRENCH = (
    "janv.",
    "févr.",
    "mars",
    "avr.",
    "mai",
    "juin",
    "juil.",
    "août",
    "sept.",
    "oct.",
    "nov.",
    "déc.",
)


def wall_clock(time):
    """Summer time ends on the 5th of November 2023, at two."""
    is_summer = time < datetime(2023, 11, 5, 1)
    return f"{time + timedelta(hours=is_summer):%Y-%m-%d %H:%M:%S} {'EDT' if is_summer else 'EST'}"


def since_midnight(time):
    return (time - time.replace(hour=0, minute=0, second=0)).seconds


# A title, or several; how a time is written; and the steps that it can show.
FORMS = [
    *(
        ("time", form, FINE)
        for form in (
            *("%Y-%m-%d %H:%M:%S", "%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p", "%H:%M:%S"),
            *("%m/%d/%Y %I:%M:%S\u202f%p", "%Y-%m-%d %I:%M:%S", "%I:%M:%S", "%I:%M:%S %p"),
            *("%b %d %H:%M:%S", "%d %b %H:%M:%S", "%H%M%S", "%Y%m%d%H%M%S", "%d%m%Y%H%M%S"),
            *("%Y/%m/%d %I:%M:%S %p GMT+1", "[%d/%b/%Y:%H:%M:%S +0000]", "%Y:%m:%d %H:%M:%S"),
            *(
                "%Hh%Mm%Ss",
                "%a %H:%M:%S",
                "%Y年%m月%d日 %H時%M分%S秒",
                "%m-%d %H:%M:%S",
                "%j %H:%M:%S",
            ),
        )
    ),
    *(("time", form, MINUTES) for form in ("%H:%M", "%I:%M", "%H%M", "%I%M", "%H.%M")),
    *(
        ("date", form, COARSE)
        for form in (
            *("%Y-%m-%d", "%m/%d/%y", "%d/%m/%y", "%d.%m", "%d.%m.", "%m/%d", "%d%m%Y", "%m%d%Y"),
            *("%d%m%y", "%y%m%d", "%m%d", "%d-%b", "%b %d", "%d-%b-%y", "%Y-%j", "%Y%j"),
        )
    ),
    *(("month", form, MONTHS) for form in ("%m", "%b", "%b-%y", "%m%Y", "%m/%y", "%Y.%m")),
    ("day", "%d", COARSE),
    ("day", "%j", COARSE),
    ("week", "%V", COARSE[2:]),
    ("week", "%G%V", COARSE[2:]),
    ("year", "%y", (366 * DAY,)),
    ("hour", "%I", (HOUR,)),
    ("time", "%M:%S", (1, 30)),
    ("photo", "IMG_%Y%m%d_%H%M%S.jpg", FINE),
    ("date,time", "%Y-%m-%d,%I:%M", MINUTES),
    ("date,time", "%d/%m/%Y,%I%M", MINUTES),
    ("day,time", "%d,%H:%M", MINUTES),
    ("year,month", "%y,%m", MONTHS),
    ("time", wall_clock, FINE),
    ("time", lambda t: f"{t + timedelta(hours=t < TURNS[2]):%Y-%m-%d %I:%M}", MINUTES),
    ("sent", "%d %B", COARSE),
    ("time", since_midnight, FINE),
    ("time", lambda t: f"{since_midnight(t) / HOUR:.3f}", MINUTES),
    ("time", lambda t: f"{t - timedelta(hours=12):%Y-%m-%d} {t:%H:%M}", MINUTES),
    ("created", lambda t: int(t.replace(tzinfo=UTC).timestamp()), FINE),
    ("date", lambda t: f"{t.day}.{t.month}", COARSE),
    ("date", lambda t: int(f"{t:%d%m%Y}"), COARSE),
    ("date", lambda t: f"{t.day} {FRENCH[t.month - 1]} {t.year}", COARSE),
    ("year,month", lambda t: f"{t.year + (t.month > 9)},{t.month}", MONTHS),
    ("when", "%y%m%d %H%M%S", FINE),
    ("when", "%m-%d", COARSE),
    ("when", "%d-%m", COARSE),
    ("when", "%Hh%M", MINUTES),
    ("date", "%d", COARSE),
    ("date", "%j", COARSE),
]
TURNS = (datetime(1950, 1, 1), datetime(2000, 1, 1), datetime(2023, 11, 5, 1), datetime(2021, 3, 1))


def drawn(make, form, steps):
    """Rows around a turn of the calendar, at even steps or at uneven ones."""
    step, size = make.choice(steps), make.choice((40, 150, 400))
    size = min(size, 90) if step > 300 * DAY else size
    is_even = make.random() < 0.6 or step == steps[0]
    time = make.choice(TURNS[1:] if form.__class__ is not str else TURNS)
    time -= timedelta(seconds=step * make.randrange(size) if step < 300 * DAY else 40 * step)
    for state in make.chain(["sun", "fog", "rain"], size, 0.3):
        yield [*str(form(time) if callable(form) else f"{time:{form}}").split(","), state]
        time += timedelta(seconds=step if is_even else make.randint(steps[0], step))


def faults(number, seed):
    titles, form, steps = FORMS[number]
    rows = list(drawn(Maker(1_000 * seed + number), form, steps))
    header, states = [*titles.split(","), "sky"], [row[-1] for row in rows]
    sequence = read(table([header, *rows]), column="sky")
    if segments(sequence) != [states]:
        yield "in order", rows[0], rows[1], rows[-1], sequence.reading.notes
    sequence = read(table([header, *rows[::-1]]), column="sky")
    is_noted = any(titles.split(",")[0] in note for note in sequence.reading.notes)
    if len(sequence) != len(rows) or not (is_noted or segments(sequence) == [states]):
        yield "newest first", rows[0], rows[1], rows[-1], sequence.reading.notes


@pytest.mark.parametrize("number", range(len(FORMS)))
def test_a_file_in_order_stands_and_one_that_is_newest_first_is_turned_or_noted(number):
    assert [fault for seed in range(3) for fault in faults(number, seed)] == []


STATES = Maker(0).chain(["sun", "fog", "rain"], 120, 0.3)
DAYS = [f"{datetime(2023, 1, 1) + timedelta(day):%Y-%m-%d}" for day in range(120)]


def timed(title, times, states=STATES):
    return table([[title, "sky"], *zip(times, states, strict=True)])


@pytest.mark.parametrize("year", ["2013", "2032"])
def test_a_sort_that_would_open_a_gap_is_only_offered(year):
    text = timed("date", [*DAYS[:50], year + DAYS[50][4:], *DAYS[51:]])
    assert segments(read(text)) == [STATES] and "steps back once" in read(text).reading.question
    assert advice(text) == [{"time": "date"}, {"time": "none"}]
    assert [read(text, **answer).reading.question for answer in advice(text)] == [None, None]


def test_rows_that_were_logged_late_are_sorted():
    start = datetime(2023, 5, 5, 9)
    seconds = sorted(Maker(1).sample(range(2_000), 120))
    rows = list(zip((start + timedelta(seconds=s) for s in seconds), STATES, strict=True))
    for place in (10, 50, 90):
        rows[place : place + 2] = rows[place + 1], rows[place]
    assert segments(read(table([["time", "sky"], *rows]))) == [STATES]


def test_the_next_morning_is_the_same_series_and_a_stopwatch_starts_another():
    text = timed("time", [f"{9 + i % 40 // 4}:{i % 4 * 15:02}" for i in range(120)])
    assert (read(text).segment_count, read(text).steps(40)) == (1, 96)
    assert read(text, **advice(text)[0]).series_count == 3
    assert read(timed("time", [f"0:{i % 40:02}:00" for i in range(120)])).series_count == 3


def test_stamps_that_cannot_be_read_are_named_and_can_be_turned():
    stamps = [f"{day[:4]}年{day[5:7]}月{day[8:]}日" for day in DAYS]
    assert "'sent' looks like a clock" in notes(timed("sent", stamps))
    assert read(timed("sent", stamps)).reading.question is None
    text = timed("sent", stamps[::-1], STATES[::-1])
    assert "Its numbers fall" in read(text).reading.question
    assert segments(read(text, **advice(text)[0])) == [STATES]


def test_a_guessed_clock_that_turns_unreadable_refuses_nothing():
    text = timed("date", [DAYS[i // 3] if i < 330 else "see notes" for i in range(960)], STATES * 8)
    assert (segments(read(text)), read(text).reading.time) == ([STATES * 8], None)


@pytest.mark.parametrize(
    ("title", "times"),
    [
        ("time", [f"{(22 + i // 12) % 24:02}{i % 12 * 5:02}" for i in range(120)]),
        ("period", [f"{2001 + i // 12}{i % 12 + 1:02}" for i in range(120)]),
        ("date", [f"{day[8:]}.{day[5:7]}" for day in DAYS]),
        ("week", [(30 + i) % 52 + 1 for i in range(120)]),
        ("date", [f"{datetime(2021, 1, 1) + timedelta(7 * i):%d%m%Y}" for i in range(120)]),
    ],
)
def test_a_clock_that_comes_round_skips_no_step_and_says_nothing(title, times):
    sequence = read(timed(title, times))
    assert (sequence.reading.time, sequence.reading.notes) == (title, [])
    assert (segments(sequence), sequence.longest_series) == ([STATES], 120)
    assert segments(read(timed(title, times[::-1], STATES[::-1]))) == [STATES]


@pytest.mark.parametrize(("mark", "tick"), [("\t", 0.375), (" ", 800), (",", 5)])
def test_label_files_joined_end_to_end_are_asked_about(mark, tick):
    rows = ([i % 40 * tick, (i % 40 + 1) * tick, state] for i, state in enumerate(STATES))
    text = table(rows, delimiter=mark)
    assert "start again" in read(text).reading.question
    assert segments(read(text, **advice(text)[0])) == [STATES[:40], STATES[40:80], STATES[80:]]


@pytest.mark.parametrize(("minutes", "row"), [(10, 10), (37, 10), (20, 90)])
def test_a_change_of_time_zone_moves_no_row(minutes, row):
    start = datetime(2023, 5, 5, 9)
    times = [start + timedelta(minutes=minutes * i - 60 * (i > row)) for i in range(120)]
    assert segments(read(timed("time", times))) == [STATES]


def test_a_column_of_weeks_comes_round_after_52_or_53():
    weeks = [(datetime(2020, 3, 2) + timedelta(7 * i)).isocalendar().week for i in range(120)]
    sequence = read(timed("week", weeks))
    assert (segments(sequence), sequence.reading.notes) == ([STATES], [])


def test_two_months_of_one_length_are_one_series_and_the_same_month_again_is_not():
    days = [(datetime(2021, 7, 20) + timedelta(i)).day for i in range(60)]
    assert segments(read(timed("date", days, STATES[:60]))) == [STATES[:60]]
    assert read(timed("date", ([*range(1, 31)] * 5)[3:123])).series_count == 5
