"""`analyze` and `model` say what else would explain the order that they announce."""

import json
import re
from importlib.resources import files

import numpy as np
import pytest

RAIN = files("fcm_core.examples") / "seattle-rain.csv.gz"
FLIPS = np.random.default_rng(0).random(3000) < np.repeat([0.2, 0.8], 1500)
DRIFTING = "".join(np.where(FLIPS, "H", "T")).encode()


@pytest.mark.parametrize("command", ["analyze", "model"])
def test_a_winner_is_named_in_words_and_in_json(fcm_lab, command):
    found = json.loads(fcm_lab(command, "--json", stdin=DRIFTING)[1])["rivals"]
    assert (found["best"]["name"], found["best"]["k"]) == ("changes", 0)
    assert found["best"]["found"] == [pytest.approx(1500, abs=10)]
    assert found["sentence"] == (
        f"Among single orders k = {found['baseline']['k']} is best, but a source with no memory "
        f"that changes once explains it in {found['best']['saving']:.0f} fewer bits."
    )
    assert found["sentence"] in fcm_lab(command, stdin=DRIFTING)[1]


@pytest.mark.parametrize("command", ["analyze", "model"])
def test_a_flag_skips_them(fcm_lab, command):
    assert "rivals" not in json.loads(fcm_lab(command, RAIN, "--json", "--no-rivals")[1])
    assert "rival" not in fcm_lab(command, RAIN, "--no-rivals")[1]


def test_where_nothing_wins_it_says_what_was_tried(fcm_lab):
    text = fcm_lab("analyze", RAIN)[1]
    assert re.search(r"The best single order +– +2 +1\.2480", text)
    assert re.search(
        "k = 2 is best, and it stands.* changes, a period, a far lag, .* and misread symbols", text
    )


def test_a_rule_against_repeats_is_pointed_out(fcm_lab):
    steps = np.random.default_rng(0).integers(1, 4, 600).cumsum() % 4
    text = fcm_lab("analyze", stdin="".join("wxyz"[step] for step in steps).encode())[1]
    assert "No symbol ever follows itself, and that alone gives k = 1." in text


def trial(arms):
    flips = np.random.default_rng(0).random((20, 30)) < np.repeat([[0.3], [0.7]], 10, axis=0)
    lines = (f"p{i},{arms[i // 10]},{'HT'[flip]}" for i in range(20) for flip in flips[i].tolist())
    return "\n".join(["id,arm,side", *lines]).encode()


@pytest.mark.parametrize("command", ["analyze", "model"])
def test_a_column_of_groups_is_tested(fcm_lab, command):
    flags = (command, "--series", "id", "--column", "side", "--group", "arm")
    text = fcm_lab(*flags, stdin=trial(["control", "treated"]))[1]
    assert re.search(r"our two groups with no memory explain it in \d+ fewer bits", text)
    assert "nothing to compare" in fcm_lab(*flags, stdin=trial(["same", "same"]))[2]
    assert "leave out --no-rivals" in fcm_lab(*flags, "--no-rivals", stdin=trial("ab"))[2]
