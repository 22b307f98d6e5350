"""One cache of results for all users, bounded in bytes.

Streamlit's own caches bound the number of entries, not their size, and hash every argument. Here
a sequence stands in a key by its small `key` attribute, so it is never hashed or copied.
"""

import functools
import threading
from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache

from fcm_core.kernels.workers import CORES

MOST_BYTES = 256_000_000
_ENTRY_BYTES = 2_000
_SAMPLED = 32  # items of a long list; weighing all would take longer than making them

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def size_of(value: Any) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes + 128
    if isinstance(value, str | bytes):
        return len(value) + 64
    if isinstance(value, list | tuple):
        sample = value[:: len(value) // _SAMPLED + 1]
        return sum(map(size_of, sample)) * len(value) // max(len(sample), 1) + 64
    if isinstance(value, dict):
        return sum(map(size_of, value.values())) + 256
    if hasattr(value, "memory_usage"):
        return int(value.memory_usage().sum())
    return size_of(vars(value)) if hasattr(value, "__dict__") else 32


_entries: LRUCache[Hashable, Any] = LRUCache(MOST_BYTES, lambda v: size_of(v) + _ENTRY_BYTES)
_lock = threading.Lock()
# More computations than cores would finish no sooner, and each holds memory while it runs.
_turns = threading.BoundedSemaphore(CORES + 1)
_thread = threading.local()


def get(key: Hashable) -> Any:
    with _lock:
        return _entries.get(key)


def put(key: Hashable, value: Any) -> None:
    with _lock:
        try:
            _entries[key] = value
        except ValueError:  # larger than the whole cache
            _entries.pop(key, None)


def cached(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Callers share the result, and must not change it."""

    @functools.wraps(function)
    def wrapper(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        key = (function, *(getattr(a, "key", a) for a in (*arguments, *named.items())))
        if (found := get(key)) is None:
            put(key, found := [in_turn(lambda: function(*arguments, **named))])
        return found[0]

    return wrapper


def in_turn(work: Callable[[], Result]) -> Result:
    if getattr(_thread, "has_turn", False):
        return work()
    with _turns:
        _thread.has_turn = True
        try:
            return work()
        finally:
            _thread.has_turn = False
