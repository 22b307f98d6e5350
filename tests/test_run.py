"""run.py with real environments and the real pip, on a project that needs no download."""

import ast
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.driving import ROOT

pytestmark = pytest.mark.skipif(os.name == "nt", reason="stands a shell script in for a Python")

PROJECT = '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
BACKEND = """
import zipfile

def build_editable(folder, *settings, **more):
    metadata = "Metadata-Version: 2.1\\nName: tiny\\nVersion: 1\\nRequires-Dist: library"
    with zipfile.ZipFile(f"{folder}/tiny-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("fcm_cli.py", "import sys, library; print(library.NAME, *sys.argv[1:])")
        wheel.writestr("tiny-1.dist-info/METADATA", metadata)
        wheel.writestr("tiny-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true")
        wheel.writestr("tiny-1.dist-info/RECORD", "")
    return "tiny-1-py3-none-any.whl"
"""


def run(folder):
    command = [sys.executable, "run.py", "--version"]
    offline = os.environ | {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(folder), "PYTHONPATH": ""}
    done = subprocess.run(command, cwd=folder, env=offline, capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    return done.stdout, done.stderr


def another_python(folder, pip_status):
    """It starts, says that it is another Python, and installs or fails to."""
    python = folder / ".venv/bin/python"
    python.parent.mkdir(parents=True, exist_ok=True)
    python.unlink(missing_ok=True)
    python.write_text(f'#!/bin/sh\n[ "$4" = install ] && exit {pip_status}\necho another\n')
    python.chmod(0o755)


@pytest.fixture
def folder(tmp_path):
    shutil.copy(ROOT / "run.py", tmp_path)
    (tmp_path / "pyproject.toml").write_text(PROJECT)
    (tmp_path / "backend.py").write_text(BACKEND)
    (tmp_path / "constraints.txt").write_text("library==1\n")
    for version, name in enumerate(["tested", "newest"], 1):
        about = f"library-{version}.dist-info"
        with zipfile.ZipFile(tmp_path / f"library-{version}-py3-none-any.whl", "w") as wheel:
            wheel.writestr("library.py", f"NAME = {name!r}")
            metadata = f"Metadata-Version: 2.1\nName: library\nVersion: {version}"
            wheel.writestr(f"{about}/METADATA", metadata)
            wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
            wheel.writestr(f"{about}/RECORD", "")
    return tmp_path


@pytest.mark.slow
def test_an_environment_whose_python_has_gone_is_rebuilt_once_and_follows_the_tested_set(folder):
    (folder / ".venv/bin").mkdir(parents=True)
    (folder / ".venv/bin/python").symlink_to(folder / "gone")
    (folder / ".venv/installed").write_text("finished")
    assert run(folder)[0] == "tested --version\n"
    assert run(folder) == ("tested --version\n", "")
    (folder / "constraints.txt").write_text("library==2\n")
    assert run(folder)[0] == "newest --version\n"


@pytest.mark.slow
def test_another_pythons_environment_is_kept_until_a_set_up_fails_in_it(folder):
    another_python(folder, pip_status=0)
    (folder / ".venv/installed").write_text("of an older pyproject.toml")
    assert run(folder)[0] == "another\n"
    assert run(folder) == ("another\n", "")
    another_python(folder, pip_status=1)
    (folder / "pyproject.toml").write_text(PROJECT + "# changed\n")
    assert "The installation failed" in run(folder)[1]
    (folder / "constraints.txt").write_text("library==3\n")  # which this machine cannot have
    output, errors = run(folder)
    assert output == "newest --version\n"
    assert "The tested versions cannot be installed here" in errors


def test_a_place_that_cannot_hold_an_environment_is_named(folder):
    (folder / ".venv").touch()
    assert run(folder)[1].splitlines()[-1].startswith("Cannot set up")


def test_what_a_linked_environment_holds_is_never_deleted(folder):
    (folder / "mine").mkdir()
    (folder / "mine/notes.txt").touch()
    (folder / ".venv").symlink_to(folder / "mine")
    assert "Remove the link" in run(folder)[1]
    assert (folder / "mine/notes.txt").exists()


def test_an_old_python_is_told_so_before_it_meets_anything_new():
    module = ast.parse((ROOT / "run.py").read_text("utf-8"), feature_version=(3, 7))
    first = next(n for n in module.body[1:] if not isinstance(n, ast.Import | ast.ImportFrom))
    old = f"import sys; sys.version_info = (3, 10, 13)\n{ast.unparse(first)}"
    done = subprocess.run([sys.executable, "-c", old], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "FCM Lab needs Python 3.11 or later.\n")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--help", ["python run.py test", "analyze"]),
        ("analyze -h", ["--max-order"]),
        ("test --help", ["pytest"]),
        ("benchmark --help", ["false_alarms"]),
    ],
)
def test_help_comes_with_nothing_installed(words, said, tmp_path):
    shutil.copy(ROOT / "run.py", tmp_path)
    for package in ("benchmarks", "fcm_cli", "fcm_core"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pyc*"))
    bare = os.path.realpath(sys.executable)  # outside the environment, if there is one
    done = subprocess.run([bare, "run.py", *words.split()], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"") and not (tmp_path / ".venv").exists()
    assert all(text.encode() in done.stdout for text in said)
