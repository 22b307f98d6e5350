"""Time goes on through NA cells, unknown bases and the steps that a clock skips."""

import io
from itertools import pairwise

import pytest

from fcm_core import as_sequence
from tests.core.reading.helpers import read
from tests.core.reading.shapes import table


def steps(sequence):
    every, bounds = sequence.steps().tolist(), sequence.series_bounds.tolist()
    return [every[start:stop] for start, stop in pairwise(bounds)]


TICKS = [0, 1, 2, 3, 7, 8, 9, 11, 12]
CLOCKED = table([["t", "s"], *((t, "abb"[t % 3]) for t in TICKS)])
PANEL = table([["id", "t", "s"], *((i, t, "abb"[t % 3]) for t in TICKS for i in "pq")])
WIDE = "id,2001,2002,2003,2006,2007,n\np,a,b,b,a,b,2\nq,b,a,,,,1\nr,b,a,a,b,,1\n"
SPAN = {"wide": "2001:2007"}


@pytest.mark.parametrize(
    ("text", "options", "expected", "segments"),
    [
        ("sun rain NA NA NA sun rain", {}, [[0, 1, 5, 6]], 2),
        ("sun rain -9 -9 sun rain", {"missing": "-9"}, [[0, 1, 4, 5]], 2),
        ("ACGTNNNAC", {}, [[0, 1, 2, 3, 7, 8]], 2),
        (">a\nNNACGNTNN\n>b\nNNN\n>c\nNA-C\n", {}, [[2, 3, 4, 6], [1, 3]], 4),
        (">a\nACGNNNT\n>b\nNNAC\n", {"top": 3}, [[0, 1, 2, 6], [2, 3]], 3),
        (CLOCKED, {}, [TICKS], 1),
        (CLOCKED, {"gaps": "end"}, [TICKS], 3),
        (CLOCKED, {"time": "none"}, [list(range(9))], 1),
        (CLOCKED, {"top": 1}, [TICKS], 1),
        (CLOCKED, {"ends": True}, [[0, *(t + 1 for t in TICKS), 14]], 1),
        (CLOCKED, {"collapse": True}, [list(range(7))], 1),
        (CLOCKED.replace("8,b", "8,NA"), {}, [[0, 1, 2, 3, 7, 9, 11, 12]], 2),
        (CLOCKED.replace("8,b", "8,"), {"empty": "skip"}, [[0, 1, 2, 3, 7, 9, 11, 12]], 1),
        (PANEL, {}, [TICKS, TICKS], 2),
        (PANEL, {"gaps": "end", "record": "q"}, [TICKS], 3),
        (PANEL.replace("p,12,a", "p,12,"), {"empty": "skip"}, [TICKS[:-1], TICKS], 2),
        (WIDE, SPAN, [[0, 1, 2, 5, 6], [0, 1], [0, 1, 2, 5]], 3),
        (WIDE, SPAN | {"gaps": "end"}, [[0, 1, 2, 5, 6], [0, 1], [0, 1, 2, 5]], 5),
        (WIDE, SPAN | {"count": "n"}, [*[[0, 1, 2, 5, 6]] * 2, [0, 1], [0, 1, 2, 5]], 4),
        ("s,dur\na,2\nNA,500\nb,1\na,1\n", {"duration": "dur"}, [[0, 1, 502, 503]], 2),
    ],
)
def test_each_symbol_has_its_step(text, options, expected, segments):
    sequence = read(text, **options)
    assert (steps(sequence), sequence.segment_count) == (expected, segments)


def test_several_files_keep_their_own_holes():
    for texts, one in (([CLOCKED] * 2, TICKS), ([">a\nACNNNGT"] * 2, [0, 1, 5, 6])):
        for options, count in (({}, 2), ({"record": "2"}, 1)):
            files = [io.BytesIO(text.encode()) for text in texts]
            assert steps(read(files, **options)) == [one] * count


def test_biopythons_records_keep_their_holes():
    from Bio.Seq import Seq

    assert steps(as_sequence([Seq("ACNNG"), Seq("NTT")])) == [[0, 1, 4], [1, 2]]


def test_a_clock_too_fine_to_count_has_no_holes():
    times = [*(f"{i}e-320" for i in range(1, 30)), "1"]
    sequence = read(table([["t", "s"], *zip(times, "ab" * 15, strict=True)]))
    assert steps(sequence) == [list(range(30))]
