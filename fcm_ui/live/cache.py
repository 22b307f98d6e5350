"""One cache of results for all users, bounded in bytes.

Streamlit's own caches bound the number of entries, not their size, and hash every argument. Here a
large argument can have a small `key` attribute to stand for it, so it is never hashed or copied.
"""

import functools
import threading
from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar

import numpy as np
from cachetools import LRUCache

from fcm_ui.live import scheduler

MOST_BYTES = 256_000_000
_ENTRY_BYTES = 2_000
_SAMPLED = 32  # items of a long list; weighing all would take longer than making them

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def size_of(value: Any) -> int:
    """Estimate the bytes that a value takes."""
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
# What is being computed now: an event for its end, and a list that then holds the result.
_under_way: dict[Hashable, tuple[threading.Event, list[Any]]] = {}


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
    """Cache a function by its arguments. Callers share the result, and must not change it.

    A positional argument that has a `key` attribute is identified by that.
    """

    @functools.wraps(function)
    def wrapper(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        key = (function, *(getattr(a, "key", a) for a in (*arguments, *named.items())))
        return shared(key, lambda: function(*arguments, **named))

    return wrapper


def shared(
    key: Hashable, work: Callable[[], Result], is_long: bool = False, keep: bool = True
) -> Result:
    """Return the result of `work`, computed once however many ask for it at the same time.

    It is then cached under `key`, unless `keep` is false.
    """
    while not (found := get(key) or _awaited(key)):
        # It is claimed only within a turn, so that no one waits for work that cannot start.
        with scheduler.turn(is_long):
            own: tuple[threading.Event, list[Any]] = threading.Event(), []
            with _lock:
                if key in _entries or _under_way.setdefault(key, own) is not own:
                    continue
            try:
                own[1].append(work())
                if keep:
                    put(key, own[1])
                return own[1][0]
            finally:
                with _lock:
                    del _under_way[key]
                own[0].set()
    return found[0]


def _awaited(key: Hashable) -> list[Any]:
    """Wait for another thread's result for `key`, and return it in a list.

    The list is empty if no thread is computing it, or if that thread gave up.
    """
    if (other := _under_way.get(key)) is None:
        return []
    scheduler.wait_for(other[0])
    return other[1]


def in_turn(work: Callable[[], Result]) -> Result:
    """Run `work` in a turn of the scheduler, without caching its result."""
    with scheduler.turn():
        return work()
