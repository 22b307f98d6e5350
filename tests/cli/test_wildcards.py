import json

import pytest


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "run [1]").mkdir()
    for name, text in {"a.txt": "ABAB" * 9, "b.txt": "AABB" * 5, "c.log": "B" * 7}.items():
        (folder / name).write_text(text)
    return folder


def test_a_pattern_reads_what_a_shell_would_have_named(fcm_lab, folder):
    named = fcm_lab("analyze", folder / "a.txt", folder / "b.txt", "--json")
    assert json.loads(named[1])["length"] == 56
    assert fcm_lab("analyze", folder / "*.txt", "--json") == named
    assert fcm_lab("analyze", folder / "a.txt", folder / "b.???", "--json") == named


def test_files_to_score_are_expanded(fcm_lab, folder):
    command = ("model", folder / "a.txt", "-k", 1, "--csv", "--score")
    named = fcm_lab(*command, folder / "a.txt", folder / "b.txt")
    assert named[0] == 0
    assert fcm_lab(*command, folder / "*.txt") == named


def test_a_pattern_with_no_match_is_named(fcm_lab, folder):
    status, _, errors = fcm_lab("analyze", folder / "*.csv")
    assert status == 1
    assert "*.csv" in errors and "o file" in errors
