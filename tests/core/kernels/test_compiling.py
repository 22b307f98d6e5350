"""Whatever has happened to the cache on disk, a kernel gives its answer and mends the cache.

It also gives its answer with a numba that has lost any name that it does not document.
"""

import errno
import importlib.util
import os
import re
import subprocess
import sys

import numba
import pytest
from numba.core import caching, cpu

from fcm_core.kernels import compiling
from tests.driving import ROOT

SOURCE = """from fcm_core.kernels.compiling import helper, inlined, kernel

@inlined
def factor():
    return {factor}

@helper
def times(x):
    return factor() * x

@kernel
def scaled(x):
    return times(x)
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


def test_with_nowhere_to_keep_a_kernel_each_run_compiles_it(new_run, monkeypatch):
    monkeypatch.setattr(caching.CacheImpl, "_locator_classes", [])
    monkeypatch.setattr(compiling, "_private_folder", lambda: None)
    assert [new_run(), new_run()] == [(42, True), (42, True)]


@pytest.mark.parametrize(
    ("owner", "name"), [("Cache", "_cache_file"), ("IndexDataCacheFile", "_source_stamp")]
)
def test_a_numba_that_renamed_a_part_of_its_cache_still_caches(new_run, monkeypatch, owner, name):
    def get(self):
        if sys._getframe(1).f_globals is vars(compiling):
            raise AttributeError(name)
        return self.renamed

    renamed = property(get, lambda self, value: setattr(self, "renamed", value))
    monkeypatch.setattr(getattr(caching, owner), name, renamed, raising=False)
    assert [new_run(), new_run()] == [(42, True), (42, False)]


def test_a_numba_that_asks_more_of_its_files_still_caches(new_run, monkeypatch):
    load, asked = caching.IndexDataCacheFile.load, caching.Cache._load_overload

    def load_overload(self, *given):
        self._cache_file.load("another key", "more")
        return asked(self, *given)

    monkeypatch.setattr(caching.IndexDataCacheFile, "load", lambda s, key, more=0: load(s, key))
    monkeypatch.setattr(caching.Cache, "_load_overload", load_overload)
    assert [new_run(), new_run()] == [(42, True), (42, False)]


def test_the_shortcuts_are_taken_while_numba_has_them():
    shortcuts = {"no_cfunc_wrapper", "no_cpython_wrapper", "forceinline"}
    assert shortcuts <= compiling.inlined(lambda: 0).targetoptions.keys()


@pytest.mark.parametrize("name", ["no_cfunc_wrapper", "no_cpython_wrapper", "forceinline", None])
def test_a_shortcut_that_numba_has_dropped_is_left_out(new_run, monkeypatch, name):
    if name:
        owner = next(kind for kind in cpu.CPUTargetOptions.__mro__ if name in vars(kind))
        monkeypatch.delattr(owner, name)
    else:  # the list of them has moved
        monkeypatch.delattr(cpu, "CPUTargetOptions")
    assert not {name or "forceinline"} & compiling.inlined(lambda: 0).targetoptions.keys()
    assert new_run() == (42, True)


@pytest.mark.slow
def test_the_core_is_imported_without_numbas_private_modules():
    code = """
import sys, numba
gone = ["numba.cpython.unsafe.numbers", "numba.core.serialize", "numba.core.cpu"]
sys.modules.update(dict.fromkeys(gone))
import fcm_core
"""
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


def test_no_other_file_reaches_into_numba():
    documented = {"numba", "numba.extending", "numba.core.cgutils", "numba.core.event"}
    reached = set()
    for path in ROOT.glob("fcm_*/**/*.py"):
        for module, names in re.findall(r"from (numba\.\S+) import (.+)", path.read_text("utf-8")):
            named = {f"{module}.{name}" for name in names.split(", ")}
            if module not in documented and not named <= documented:
                reached.add(path.name)
    assert reached == {"compiling.py"}
