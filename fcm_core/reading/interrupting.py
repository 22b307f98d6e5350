"""A long read can be paused or stopped: it calls its caller's function many times a second."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CALLBACK: ContextVar[Callable[[], object] | None] = ContextVar("callback", default=None)


@contextmanager
def calling(callback: Callable[[], object]) -> Iterator[None]:
    """Within this, reads in this thread call `callback` for each file and each batch of rows.

    It may wait, to let other work run. To stop the read it raises a BaseException that is no
    Exception, since the reader reports a library's exceptions as a damaged file.
    """
    token = _CALLBACK.set(callback)
    try:
        yield
    finally:
        _CALLBACK.reset(token)


def checkpoint() -> None:
    if callback := _CALLBACK.get():
        callback()
