"""How every kernel is compiled: once, cached on disk, and free of the GIL.

No kernel uses `parallel=True`: numba's fallback threading layer aborts the process when two
threads enter it at once. A kernel calls only kernels of its own file, because numba checks just
that file to tell whether its cache is stale.
"""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

_njit: Any = numba.njit  # its type stubs leave out the options used here
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls."""
    try:
        return _njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # neither the package's folder nor the user's cache is writable
        folder = _private_folder()
        if folder:
            numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
        return _njit(cache=bool(folder), **_OPTIONS)(function)


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. It is cached as part of them."""
    return _njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A helper in a hot loop, where a call would cost more than its work."""
    return _njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


def _private_folder() -> Path | None:
    user = os.getuid() if hasattr(os, "getuid") else 0
    folder = Path(tempfile.gettempdir()) / f"fcm-lab-kernels-{user}"
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        # The cache holds code, so a folder that someone else made is not to be trusted.
        return folder if folder.lstat().st_uid == user else None
    except OSError:
        return None
