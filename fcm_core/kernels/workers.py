"""Run tasks on threads or on a cluster, and hand the results back in order."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar

from fcm_core.kernels.cluster import connect
from fcm_core.kernels.cores import usable_cores

Task = TypeVar("Task")
Result = TypeVar("Result")

CORES = usable_cores()

# All users of a server share one pool, which bounds both its threads and its memory.
_pool: ThreadPoolExecutor


def _new_pool() -> None:
    global _pool
    _pool = ThreadPoolExecutor(CORES, thread_name_prefix="fcm")


_new_pool()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_new_pool)  # a fork copies the pool but not its threads


def on_threads(
    work: Callable[[Task], Result], tasks: Iterable[Task], threads: int | None = None
) -> Generator[Result, None, None]:
    """Closing the generator drops the tasks that have not started."""
    if threads is None:
        yield from _in_order(lambda task: _pool.submit(work, task), tasks, lambda: 2 * CORES)
        return
    with ThreadPoolExecutor(threads) as pool:
        yield from _in_order(lambda task: pool.submit(work, task), tasks, lambda: 2 * threads)


def on_dask(
    work: Callable[[Task], Result], tasks: Iterable[Task], address: str
) -> Generator[Result, None, None]:
    """The scheduler runs again whatever a lost worker held."""
    with connect(address) as cluster:
        yield from _in_order(
            partial(cluster.submit, work), tasks, lambda: max(64, 4 * cluster.threads), cluster.wait
        )


def _in_order(
    submit: Callable[[Task], Any],
    tasks: Iterable[Task],
    window: Callable[[], int],
    wait: Callable[[Any], Any] = Future.result,
) -> Generator[Any, None, None]:
    pending: deque[Any] = deque()
    try:
        for task in tasks:
            pending.append(submit(task))
            if len(pending) >= window():
                yield wait(pending.popleft())
        while pending:
            yield wait(pending.popleft())
    finally:
        for future in pending:
            if isinstance(future, Future):  # a cluster drops its own when the client leaves
                future.cancel()
