"""The first experiment with orders beyond the paper's ten lags."""

import json

import pytest

import fcm_core
from tests.driving import ROOT

DEEP = "study features --length 500 --replicates 4 --k-min 11 --k-max 12 --alpha-max 0"


def shares(summary):
    return {row["k"]: row["pami_finds_k"] for row in summary["by_order"]}


def test_the_lags_reach_the_largest_order(fcm_lab):
    design = "--length 100000 --replicates 3 --alphabet-size 2 --alpha-min 1 --alpha-max 1"
    summary = json.loads(fcm_lab(*DEEP.split(), *design.split(), "--json")[1])
    assert (summary["settings"]["max_lag"], shares(summary)) == (12, {11: 1, 12: 1})


@pytest.mark.parametrize(("length", "k", "lags"), [(99, 3, 10), (99, 12, 12), (12, 12, 11)])
def test_so_do_the_librarys_as_far_as_the_length_allows(length, k, lags):
    rows = fcm_core.features_study(length, 1, k_range=(k, k), alpha_range=(1, 1))
    assert rows.filter(like="pami").shape == (1, lags)


def test_an_order_that_is_not_among_the_lags_has_no_share(fcm_lab):
    words = "study features --length 9000 --replicates 2 --k-min 0 --k-max 3 --max-lag 1"
    words = [*words.split(), "--alpha-min", 0.5, "--alpha-max", 0.5]
    summary = json.loads(fcm_lab(*words, "--json")[1])
    assert shares(summary) == {0: None, 1: 1, 2: None, 3: None}
    assert summary["accuracy"]["pami"] == 1
    text = fcm_lab(*words)[1]
    assert " 0.0%" not in text
    assert "nothing can peak at k = 0, 2, 3" in text


@pytest.mark.parametrize("lines", [1, 4])
def test_a_table_begun_with_ten_lags_keeps_them_and_claims_no_share(fcm_lab, tmp_path, lines):
    stored = (ROOT / "tests/promises/59c2b7f/features-deep.csv").read_bytes()
    (path := tmp_path / "rows.csv").write_bytes(b"".join(stored.splitlines(True)[:lines]))
    summary = json.loads(fcm_lab(*DEEP.split(), "--out", path, "--json")[1])
    assert (summary["rows"], summary["settings"]["max_lag"]) == (8, 10)
    assert {*shares(summary).values(), *summary["accuracy"].values()} == {None}
