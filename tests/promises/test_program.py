"""Promise 1: a program written against a release keeps working, and keeps its results."""

import hashlib
import json
import pickle
import runpy
from pathlib import Path

import pytest

import fcm_core


@pytest.fixture(scope="module", params=["59c2b7f", "1b09b02", "8f44f83", "75b0cc4"])
def release(request):
    """Its program's functions, and what each of them gave."""
    folder = Path(__file__).with_name(request.param)
    recorded = json.loads((folder / "results.json").read_text("utf-8"))
    return runpy.run_path(str(folder / "program.py")), recorded


def assert_kept(old, new, where):
    """A later release may add keys, but not lose or change one."""
    if isinstance(old, dict):
        for key in old:
            assert key in new, f"{where} lost {key}"
            assert_kept(old[key], new[key], f"{where}.{key}")
    elif isinstance(old, list):
        assert len(old) == len(new), where
        for index, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, f"{where}[{index}]")
    elif isinstance(old, float):
        assert new == pytest.approx(old, rel=1e-5, abs=1e-10, nan_ok=True), where
    else:
        assert new == old, where


def test_the_library(release):
    program, recorded = release
    assert_kept(recorded["library"], program["library"](), "library")


def test_the_reader(release, tmp_path):
    program, recorded = release
    assert_kept(recorded["reading"], program["reading"](tmp_path), "reading")


@pytest.mark.slow
def test_the_command_line(release, tmp_path, fcm_lab):
    program, recorded = release
    assert_kept(recorded["commands"], program["commands"](tmp_path, fcm_lab), "commands")


def test_what_was_pickled_with_8f44f83_loads_and_answers_as_it_did():
    folder = Path(__file__).with_name("8f44f83")
    things = {path.stem: pickle.loads(path.read_bytes()) for path in folder.glob("*.pickle")}
    recorded = json.loads((folder / "results.json").read_text("utf-8"))["pickles"]
    assert_kept(recorded, runpy.run_path(str(folder / "program.py"))["used"](things), "pickles")


def test_the_models_and_the_sequence_saved_with_75b0cc4_open_and_answer_as_they_did():
    folder = Path(__file__).with_name("75b0cc4")
    recorded = json.loads((folder / "results.json").read_text("utf-8"))["stored"]
    assert_kept(recorded, runpy.run_path(str(folder / "program.py"))["used"](folder), "stored")


@pytest.mark.parametrize(
    ("settings", "digest"),
    [
        ((3, 0.3, 100000, 4, 1), "eb374fa24ca65963"),
        ((0, 1.0, 1000, 2, 0), "4a87fcb0415238c6"),
        ((12, 0.005, 50000, 26, 9007199254740991), "4678daae3adafaf8"),
        ((2, 0.0, 500, 4, 7), "1110e059f1dfef66"),
        ((20, 0.5, 5000, 256, 3), "c61cb6f1e8e140a8"),
    ],
)
def test_a_seed_gives_the_sequence_that_it_gave(settings, digest):
    symbols = fcm_core.simulate(*settings).symbols
    assert hashlib.sha256(symbols.tobytes()).hexdigest()[:16] == digest
