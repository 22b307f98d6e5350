"""How every kernel is compiled: once, cached on disk, and free of the GIL.

No kernel uses `parallel=True`: numba's fallback threading layer aborts the process when two
threads enter it at once. A kernel calls only kernels of its own file, because numba checks just
that file to tell whether its cache is stale.

All that numba does not document is in this file, and the kernels give the same answers without it.
"""

import inspect
import os
import pickle
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba import extending

_njit: Any = numba.njit  # its type stubs leave out the options used here
intrinsic: Any = extending.intrinsic  # its type stubs take the typing context for an argument


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls."""
    try:
        compiled = _cached(function)
    except RuntimeError:  # nowhere to keep it
        return _njit(**_options())(function)
    with suppress(AttributeError, TypeError):  # a later numba keeps its cache in another way
        compiled._cache._cache_file = _CheckedFiles(compiled._cache._cache_file)
    return compiled


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. It is cached as part of them."""
    return _njit(**_options("no_cpython_wrapper"))(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A helper in a hot loop, where a call would cost more than its work."""
    return _njit(**_options("no_cpython_wrapper", "forceinline"))(function)


def _options(*shortcuts: str) -> dict[str, Any]:
    """A shortcut only saves time. Numba would refuse one that it no longer knows."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        known = []
    else:
        known = [s for s in ("no_cfunc_wrapper", *shortcuts) if hasattr(CPUTargetOptions, s)]
    return {"nogil": True, "error_model": "numpy"} | dict.fromkeys(known, True)


def _cached(function: Callable[..., Any]) -> Any:
    try:
        return _njit(cache=True, **_options())(function)
    except RuntimeError:  # neither the package's folder nor the user's cache is writable
        if not (folder := _private_folder()):
            raise
        numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
        return _njit(cache=True, **_options())(function)


class _CheckedFiles:
    """Numba's cache files, where any fault costs a compilation and no more.

    Numba itself fails for ever on an empty file, and runs whatever code a damaged one holds. It
    also writes the index first, so a killed run can leave an entry that points at older code.
    """

    def __init__(self, files: Any) -> None:
        calls = (files.flush, files.load, files.save)
        if [len(inspect.signature(call).parameters) for call in calls] != [0, 1, 2]:
            raise TypeError("These are not the files that it knows.")
        self._files, self._source = files, files._source_stamp

    def __getattr__(self, name: str) -> Any:
        return getattr(self._files, name)

    def load(self, key: Any) -> Any:
        with suppress(Exception):  # unpickling damaged bytes can raise anything
            seal, code = self._files.load(key)
            if seal == self._seal(key, code):
                return pickle.loads(code)
        return None

    def save(self, key: Any, compiled: Any) -> None:
        with suppress(Exception):  # such as a full disk
            code = pickle.dumps(compiled)
            entry = (self._seal(key, code), code)
            try:
                self._files.save(key, entry)
            except Exception:  # the index is damaged
                self.flush()
                self._files.save(key, entry)

    def _seal(self, key: Any, code: bytes) -> tuple[Any, ...]:
        return numba.__version__, self._source, key, zlib.crc32(code)


def _private_folder() -> Path | None:
    user = os.getuid() if hasattr(os, "getuid") else 0
    folder = Path(tempfile.gettempdir()) / f"fcm-lab-kernels-{user}"
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        # The cache holds code, so a folder that someone else made is not to be trusted.
        return folder if folder.lstat().st_uid == user else None
    except OSError:
        return None
