"""Working memory that is used again. Fresh pages from the system cost as much as counting does."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

_KEPT_BYTES = 24 << 20
_spare: deque[np.ndarray] = deque(maxlen=8)  # it has no lock, which a fork could copy while held


@contextmanager
def scratch(size: int, dtype: type) -> Iterator[np.ndarray]:
    """An array of `size` arbitrary values, valid only inside the block."""
    needed = size * np.dtype(dtype).itemsize
    if needed > _KEPT_BYTES:
        yield np.empty(size, dtype)
        return
    try:
        block = _spare.pop()
    except IndexError:
        block = np.empty(_KEPT_BYTES, np.uint8)  # only the pages that get used take memory
    yield block[:needed].view(dtype)
    _spare.append(block)
