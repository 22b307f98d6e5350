"""Run tasks on threads or on a cluster, and hand the results back in order."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from fcm_core.errors import InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

# All users of a server share one pool, which bounds both its threads and its memory.
_POOL = ThreadPoolExecutor(CORES, thread_name_prefix="fcm")


def on_threads(
    work: Callable[[Task], Result], tasks: Iterable[Task], threads: int | None = None
) -> Generator[Result, None, None]:
    """Closing the generator drops the tasks that have not started."""
    if threads is None:
        yield from _in_order(lambda task: _POOL.submit(work, task), tasks, 2 * CORES)
        return
    with ThreadPoolExecutor(threads) as pool:
        yield from _in_order(lambda task: pool.submit(work, task), tasks, 2 * threads)


def on_dask(
    work: Callable[[Task], Result], tasks: Iterable[Task], address: str
) -> Generator[Result, None, None]:
    """The scheduler runs again whatever a lost worker held."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            'A scheduler needs the dask extra. In the project\'s folder: pip install ".[dask]"'
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        window = max(64, 4 * sum(client.nthreads().values()))
        try:
            yield from _in_order(partial(client.submit, work, pure=False), tasks, window)
        except (KilledWorker, CancelledError) as error:
            raise InputError(f"The Dask cluster at {address} failed: {error}") from None


def _in_order(
    submit: Callable[[Task], Any], tasks: Iterable[Task], window: int
) -> Generator[Any, None, None]:
    pending: deque[Any] = deque()
    try:
        for task in tasks:
            pending.append(submit(task))
            if len(pending) >= window:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
