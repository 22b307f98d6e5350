"""Whatever has happened to the cache on disk, a kernel gives its answer and mends the cache."""

import errno
import importlib.util
import os
import sys

import numba
import pytest

SOURCE = """from fcm_core.kernels.compiling import kernel

@kernel
def scaled(x):
    return {factor} * x
"""
DAMAGE = {
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeros": lambda data: bytes(len(data)),
    "a hole": lambda data: data[:200] + bytes(len(data[200:900])) + data[900:],
}


@pytest.fixture
def new_run(tmp_path, monkeypatch):
    """Import the kernel afresh and call it. Returns its answer, and whether it was compiled."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "tiny.py").write_text(SOURCE.format(factor=2))

    def run(x=21):
        spec = importlib.util.spec_from_file_location("tiny", tmp_path / "tiny.py")
        monkeypatch.setitem(sys.modules, "tiny", module := importlib.util.module_from_spec(spec))
        spec.loader.exec_module(module)
        return module.scaled(x), bool(module.scaled.stats.cache_misses)

    return run


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_costs_one_compilation(new_run, tmp_path, suffix, damage):
    new_run()
    [path] = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert [new_run(), new_run()] == [(42, True), (42, False)]


def test_older_code_is_not_run_after_a_save_that_was_killed_halfway(new_run, tmp_path):
    new_run()
    [path] = tmp_path.rglob("*.nbc")
    older = path.read_bytes()
    (tmp_path / "tiny.py").write_text(SOURCE.format(factor=10))
    new_run()
    path.write_bytes(older)
    assert new_run() == (210, True)


def test_two_runs_that_took_one_name_for_two_types_do_not_mix_them(new_run, tmp_path):
    new_run(21), new_run(0.25)
    whole, fraction = sorted(tmp_path.rglob("*.nbc"))
    fraction.write_bytes(whole.read_bytes())
    assert new_run(0.25) == (0.5, True)


def test_a_full_disk_does_not_stop_the_work(new_run, monkeypatch):
    def refuse(*paths):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", refuse)
    assert [new_run(), new_run()] == [(42, True), (42, True)]
