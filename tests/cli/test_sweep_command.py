import json

import pandas as pd

import fcm_core

SWEEP = ("study", "sweep", "--vary", "length", "--values", "2e3", "5000", "--replicates", "10")


def test_it_prints_a_table_and_reads_it_out(fcm_lab):
    status, out, _ = fcm_lab(*SWEEP, "-k", "6")
    assert status == 0
    assert [line.split()[:2] for line in out.splitlines()[2:4]] == [
        ["2,000", "0.0%"],
        ["5,000", "100.0%"],
    ]
    assert "needs about 4,700 symbols to find k = 6 nine times in ten" in out


def test_its_table_and_json_hold_the_librarys_rows(fcm_lab, tmp_path):
    words = ("--vary", "alphabet-size", "--values", 2, 5, "--length", 300, "--twist", "dwell")
    out = fcm_lab("study", "sweep", *words, "--replicates", 4, "--json", "--out", tmp_path / "a")[1]
    rows = fcm_core.sweep("alphabet_size", [2, 5], 4, length=300, twist="dwell")
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "a")[rows.columns], rows)
    summary = json.loads(out)
    assert summary["settings"]["values"] == [2, 5]
    points = [p for p in summary["curves"] if (p["watch"], p["method"]) == ("found", "grid")]
    shares = (rows.grid_k == rows.k).groupby(rows.alphabet_size).mean()
    assert {point["at"]: point["value"] for point in points} == shares.to_dict()


def test_a_table_of_transitions_is_a_source(fcm_lab, tmp_path):
    (path := tmp_path / "weather.csv").write_text("context,sun,rain\nsun,0.9,0.1\nrain,0.5,0.5\n")
    summary = json.loads(fcm_lab(*SWEEP, "--table", path, "--json")[1])
    assert (summary["settings"]["k"], summary["settings"]["alphabet_size"]) == (1, 2)
    assert "alpha_error" not in {point["watch"] for point in summary["curves"]}
    status, _, error = fcm_lab(*SWEEP, "--table", path, "-k", "2")
    assert (status, error.count("\n")) == (1, 1)
    assert "cannot go with k" in error


def test_a_saved_model_is_a_source_and_a_tree_is_not(fcm_lab, tmp_path):
    rain, out = fcm_core.example("rain"), tmp_path / "rows.csv"
    (model := fcm_core.fit(rain)).save(path := tmp_path / "rain.fcm")
    assert fcm_lab(*SWEEP, "--load", path, "--out", out)[0] == 0
    rows = fcm_core.sweep("length", [2_000, 5_000], 10, source=model)
    pd.testing.assert_frame_equal(pd.read_csv(out)[rows.columns], rows)
    fcm_core.context_tree(rain).save(path)
    assert "must be a model of one order" in fcm_lab(*SWEEP, "--load", path)[2]


def test_a_second_setting_makes_a_table_for_each_method(fcm_lab, tmp_path):
    words = (*SWEEP, "--by", "k", "--by-values", 2, 6, "--out", tmp_path / "map.csv")
    lines = fcm_lab(*words)[1].splitlines()
    assert lines[0].startswith("Two-step: how often it finds k") and lines[1].endswith("k = 6")
    assert lines[2].endswith(" 0.0%") and lines[3].endswith("? 100.0%")
    rows = fcm_core.sweep("length", [2_000, 5_000], 10, by={"k": [2, 6]})
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "map.csv")[rows.columns], rows)
    summary = json.loads(fcm_lab(*words, "--json")[1])
    points = [p for p in summary["curves"] if (p["watch"], p["method"]) == ("found", "two_step")]
    shares = (rows.two_step_k == rows.k).groupby([rows.length, rows.k]).mean()
    assert {(p["at"], p["by_at"]): p["value"] for p in points} == shares.to_dict()
    lucky = [(p["at"], p["by_at"]) for p in summary["no_pattern"] if p["as_often"]]
    assert lucky == [(5_000, 6)]
    assert "both its name and its values" in fcm_lab(*SWEEP, "--by", "k")[2]
