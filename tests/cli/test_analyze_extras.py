"""What `fcm-lab analyze` adds to the four choices: chance, and the models beyond one order."""

import json
import re
from importlib.resources import files

import pytest

import fcm_core

RAIN = files("fcm_core.examples") / "seattle-rain.csv.gz"


def test_the_json_holds_the_textbooks_criteria(fcm_lab):
    rows = json.loads(fcm_lab("analyze", "--json", stdin=b"ABABAA")[1])["criteria"]
    assert [row["k"] for row in rows] == list(range(6))
    expected = {
        "k": 1,
        "log_likelihood": -2.60269,
        "parameters": 2,
        "aic": 9.20538,
        "bic": 8.788898,
    }
    assert rows[1] == pytest.approx(expected, abs=1e-6)


def test_the_excess_and_the_cutoff_are_printed(fcm_lab):
    found = json.loads(fcm_lab("analyze", RAIN, "--json")[1])
    assert found["chance"]["pami_mean"][3] == pytest.approx(0.06333511)
    assert (found["chance"]["cutoff"], found["is_random"]) == (2, False)
    assert "mixture" not in found
    assert re.search(r"Excess pami.* 0\.157.*the cutoff, 2", fcm_lab("analyze", RAIN)[1], re.S)


def test_beyond_adds_the_tree_and_the_mixture(fcm_lab):
    found = json.loads(fcm_lab("analyze", RAIN, "--beyond", "--json")[1])
    assert found["context_tree"]["bps"] == pytest.approx(1.2446, abs=5e-5)
    assert found["context_tree"]["alpha"] == pytest.approx(1.93, abs=0.005)
    assert found["mixture"]["bps"] == fcm_core.mixture(fcm_core.example("rain")).bps
    text = fcm_lab("analyze", RAIN, "--beyond")[1]
    assert re.search(r"Tree +1\.2446 +α = 1\.93\nMixture .*\ngzip .*\nbzip2 .*\nxz ", text)


@pytest.mark.parametrize("text", [b"AB", b"AAAA", b"ABC" * 30])
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_beyond_takes_the_least_sequences(fcm_lab, text, flags):
    status, output, errors = fcm_lab("analyze", "--beyond", *flags, stdin=text)
    assert (status, errors) == (0, "")
    assert not re.search(r"\b(nan|NaN|None|Infinity)\b", output)
