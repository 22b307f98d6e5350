"""Bins, pooling, collapsed runs and end marks."""

from collections import Counter
from itertools import groupby, pairwise

import numpy as np
import pytest

from tests.core.reading.helpers import advice, read, refusal, spelled
from tests.core.reading.shapes import Maker, lines, segments, table


@pytest.mark.parametrize("seed", range(20))
def test_each_change_is_what_a_plain_loop_gives(seed):
    make = Maker(seed)
    series = [make.chain(["1", "2", "3", "5", "8", "NA"], make.randint(1, 12)) for _ in range(9)]
    text, given = lines(series, " "), {"lines": "series", "header": False, "wide": ":"}
    text = text.replace(" ", ",")

    def parts(rows):
        runs = (groupby(row, "NA".__eq__) for row in rows)
        return [list(run) for row in runs for is_gap, run in row if not is_gap]

    def found(**change):
        return segments(read(text, **given, **change))

    plain = parts(series)
    assert found(collapse=True) == [[state for state, _ in groupby(part)] for part in plain]
    moves = [[np.sign(int(b) - int(a)) for a, b in pairwise(part)] for part in plain if part[1:]]
    assert found(bins="updown") == [[("same", "up", "down")[m] for m in part] for part in moves]
    binned = [[str(1 + (int(s) >= 2) + (int(s) >= 4.5)) for s in part] for part in plain]
    assert found(bins="2,4.5") == found(bins=np.array([2, 4.5])) == binned
    counts = Counter(state for part in plain for state in part)
    kept = sorted(counts, key=lambda state: (-counts[state], state))[:2]
    assert found(top=2) == [[s if s in kept else "other" for s in part] for part in plain]
    bare = [
        " ".join(row).replace("NA", "_").strip("_ ").replace("_", "NA").split() for row in series
    ]
    assert found(ends=True) == parts(["<s>", *row, "</s>"] for row in bare if row)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (">a\nAACNCC\n>b\nGG\n", {"collapse": True, "ends": True}, "<s> A C/C </s>/<s> G </s>"),
        ("a b c c a a", {"top": 1, "collapse": True}, "a other a"),
        ("other,other,a,b", {"top": 1}, "other other (other) (other)"),
        ("0 0 0 0 0 0 1.5 2.5 7 9", {"bins": 3}, "1 1 1 1 1 1 2 2 3 3"),
        ("t;mm\n1;1,250\n2;0,5\n3;3\n", {"bins": "updown"}, "down up"),
        ('t,usd\n1,"1,250"\n2,$900.5\n3,"2,000.25"\n', {"bins": "updown"}, "down up"),
        ("date,x\n2020-01-03,5\n2020-01-02,7\n2020-01-01,1\n", {"bins": "updown"}, "up down"),
        ("120\n340\n-5\n", {"bins": "0,"}, "2 2 1"),
    ],
)
def test_small_cases(text, options, expected):
    assert spelled(text, **options) == expected


def test_bins_are_equally_filled_and_their_edges_are_stated():
    values = Maker(1).sample(range(1200), 1200)
    sequence = read(table([["day", "level"], *enumerate(v / 4 for v in values)]), bins=4)
    assert segments(sequence) == [[str(value // 300 + 1) for value in values]]
    assert "cut at 75, 150, 225" in str(sequence.reading)


def test_a_walk_is_first_offered_its_moves_and_noise_its_levels():
    noise = np.random.default_rng(0).normal(size=400).round(4)
    assert advice("\n".join(map(str, noise)))[0] == {"bins": 3}
    assert advice("\n".join(map(str, noise.cumsum())))[0] == {"bins": "updown"}


@pytest.mark.parametrize("mark", [" ", "\n", ""])
def test_more_states_than_an_alphabet_holds_can_be_pooled(mark):
    make = Maker(2)
    names = [f"page{i}" if mark else chr(0x4E00 + i) for i in range(900)]
    states = make.choices(names, [1 / (i + 1) for i in range(900)], k=9000)
    text = mark.join(states)
    assert {"top": 250} in advice(text)
    counts = read(text, top=3, **{"header": False} if mark == "\n" else {}).symbol_counts()
    commonest = dict(Counter(states).most_common(3))
    assert counts == commonest | {"other": 9000 - sum(commonest.values())}


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("1 2 x 3", {"bins": 2}, "--missing=x"),
        ("1 2 3", {"bins": 1}, "from 2 to 256"),
        ("1 2 3", {"bins": "3,1"}, "rising edges"),
        ("a b a", {"top": 0}, "from 1 to 255"),
        ("<s> a b </s>", {"ends": True, "kind": "tokens"}, "already have"),
        ("a b a", {"ends": True, "max_symbols": 4}, "limit of 4"),
    ],
)
def test_a_refusal_names_its_cause(text, options, cause):
    assert cause in str(refusal(text, **options))
