"""Working memory that is used again. Fresh pages from the system cost as much as counting does."""

import queue
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np

_KEPT_BYTES = 24 << 20
_spare: queue.LifoQueue[np.ndarray] = queue.LifoQueue(maxsize=8)


@contextmanager
def scratch(size: int, dtype: type) -> Iterator[np.ndarray]:
    """An array of `size` arbitrary values, valid only inside the block."""
    needed = size * np.dtype(dtype).itemsize
    if needed > _KEPT_BYTES:
        yield np.empty(size, dtype)
        return
    try:
        block = _spare.get_nowait()
    except queue.Empty:
        block = np.empty(_KEPT_BYTES, np.uint8)  # only the pages that get used take memory
    yield block[:needed].view(dtype)
    with suppress(queue.Full):
        _spare.put_nowait(block)
