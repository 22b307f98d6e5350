"""A write that fails names its file, and leaves what was there."""

import os
import stat
import subprocess
import sys

import pytest

import fcm_core
from fcm_core.writing import write_file
from tests.driving import ROOT

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs a limit on a file's size, or links")

# The limit is set only once the kernels have been loaded, or compiled and stored.
WITH_LIMIT = """
import resource, sys
from fcm_cli.main import main
*words, out = sys.argv[1:]
main([*words, out + ".first"])
resource.setrlimit(resource.RLIMIT_FSIZE, (512, 512))
sys.exit(main([*words, out]))
"""


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path: path.read_bytes() for path in files if ".first" not in str(path)}


def limited(folder, command):
    words = [sys.executable, "-c", WITH_LIMIT, *command.split()]
    with_path = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run(words, cwd=folder, env=with_path, capture_output=True, text=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("model data.txt -k 4 --no-rivals --save m.fcm", "m.fcm"),
        ("analyze data.txt --max-order 2 --no-rivals --report r.html", "r.html"),
        ("course new course", "course/"),
    ],
)
def test_a_full_disk_leaves_every_file_as_it_was(command, named, tmp_path):
    (tmp_path / "data.txt").write_text(str(fcm_core.simulate(2, 1, 2_000, seed=1)))
    fcm_core.fit("ABAB", 1).save(tmp_path / "m.fcm")
    (tmp_path / "r.html").write_text("an earlier report")
    before = contents(tmp_path)
    done = limited(tmp_path, command)
    last = done.stderr.splitlines()[-1]
    assert done.returncode == 1 and last.startswith(f"fcm-lab: {named}") and "too large" in last
    assert contents(tmp_path) == before


@pytest.mark.slow
def test_a_study_names_its_table_and_goes_on_later(tmp_path, fcm_lab):
    command = "study sweep --vary length --values 100 --replicates 4 --out"
    done = limited(tmp_path, f"{command} s.csv")
    assert done.stderr.splitlines()[-1] == "fcm-lab: s.csv: File too large."
    assert fcm_lab(*command.split(), tmp_path / "s.csv")[0] == 0
    assert (tmp_path / "s.csv").read_bytes() == (tmp_path / "s.csv.first").read_bytes()


def test_neither_a_model_nor_a_report_replaces_a_sequence(tmp_path, fcm_lab, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "abc":
        (tmp_path / f"{name}.txt").write_text("ABBA" * 9)
    before = contents(tmp_path)
    assert "c.txt is no saved model" in fcm_lab("model", "a.txt", "--save", "c.txt")[2]
    assert "would overwrite" in fcm_lab("analyze", "a.txt", "b.txt", "--report", "b.txt")[2]
    assert contents(tmp_path) == before


def test_a_file_keeps_its_permissions_and_the_links_to_it(tmp_path):
    (real := tmp_path / "real").write_text("old")
    real.chmod(0o640)
    (link := tmp_path / "link").symlink_to(real)
    write_file(link, b"new")
    assert link.is_symlink() and real.read_text() == "new"
    assert stat.S_IMODE(real.stat().st_mode) == 0o640 and len(os.listdir(tmp_path)) == 2


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_file(pipe, b"through")
        assert reader.read() == b"through" and pipe.is_fifo()
