"""Load the libraries and the kernels once, before a page needs them.

Importing on first use is not safe where two users do so at the same moment. Compiling is left to
another process, since in this one it would hold the interpreter from the pages that are ready.
"""

import functools
import gc
import importlib
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

from numba.core import event

from fcm_ui.data import warm_up

_LIBRARIES = "libraries"
_locks = {stage: threading.Lock() for stage in (*warm_up.STAGES, _LIBRARIES)}
_done: set[str] = set()
_CHILD = (sys.executable, "-m", warm_up.__name__)
_PATIENCE = 60.0  # seconds for a stage, which takes about ten
_child_failed = threading.Event()  # after which no other is started


def load() -> None:
    """Load the libraries and every stage, in order."""
    for stage in (_LIBRARIES, *warm_up.STAGES):
        _load(stage)


@functools.cache
def load_behind_the_scenes() -> None:
    threading.Thread(target=load, daemon=True).start()


def missing(stages: tuple[str, ...]) -> list[str]:
    """List what these stages of `warm_up.STAGES` have yet to load, the libraries first."""
    return [stage for stage in (stages and (_LIBRARIES, *stages)) if stage not in _done]


def load_stages(*stages: str) -> None:
    for stage in missing(stages):
        _load(stage)


def load_readers() -> None:
    with _locks[_LIBRARIES]:
        _import("Bio.SeqIO", "openpyxl")


def _load(stage: str) -> None:
    with _locks[stage]:
        if stage in _done:
            return
        if stage == _LIBRARIES:
            _import("pandas", "scipy.special", "scipy.sparse.csgraph")
        else:
            _load_kernels(stage)
        gc.freeze()  # or each full collection stalls every user to scan the libraries
        _done.add(stage)


def _load_kernels(stage: str) -> None:
    try:
        with event.install_listener("numba:compile", _NoCompiling()):
            warm_up.STAGES[stage]()
    except _NotOnDiskError:
        if not _child_failed.is_set() and not _compiled_by_a_child(stage):
            _child_failed.set()
        warm_up.STAGES[stage]()  # which compiles whatever the child did not store


def _compiled_by_a_child(stage: str) -> bool:
    """Have another process compile a stage, and tell whether it did.

    The child ends when its standard input closes, so it never outlives the server.
    """
    folder = Path(warm_up.__file__).parents[2]
    try:
        with subprocess.Popen([*_CHILD, stage], cwd=folder, stdin=subprocess.PIPE) as child:
            try:
                return child.wait(_PATIENCE) == 0
            finally:
                child.kill()
    except (OSError, subprocess.TimeoutExpired):
        return False


class _NotOnDiskError(Exception):
    pass


class _NoCompiling(event.Listener):
    """A listener that stops the thread that made it from compiling."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()

    def on_start(self, event: Any) -> None:
        if threading.get_ident() == self._thread:
            raise _NotOnDiskError

    def on_end(self, event: Any) -> None:
        pass


def _import(*names: str) -> None:
    for name in names:
        importlib.import_module(name)
