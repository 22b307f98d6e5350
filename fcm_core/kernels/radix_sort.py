"""A radix sort for packed windows. numpy's sort cannot use that the keys have few bits."""

import numpy as np

from fcm_core.kernels.compiling import helper, kernel

_DIGIT = 11
_IN_CACHE = 1 << 17


@kernel
def sort(keys: np.ndarray, spare: np.ndarray, bits: int) -> None:
    """Sort keys below 2**bits in place. `spare` is as long, and is overwritten."""
    offsets = np.empty(1 << _DIGIT, np.uint32)
    if keys.size <= _IN_CACHE or bits <= _DIGIT:
        _sort_low_bits(keys, spare, keys, bits, offsets)
        return
    # Splitting by the top digit first keeps every later pass inside the processor's cache.
    ends = np.empty(1 << _DIGIT, np.uint32)
    _scatter(keys, spare, bits - _DIGIT, ends)
    start = 0
    for digit in range(ends.size):
        end = np.int64(ends[digit])
        _sort_low_bits(spare[start:end], keys[start:end], keys[start:end], bits - _DIGIT, offsets)
        start = end  # type: ignore[assignment]


@helper
def _sort_low_bits(
    source: np.ndarray, other: np.ndarray, result: np.ndarray, bits: int, offsets: np.ndarray
) -> None:
    if source.size > 1:
        widest = 4  # a table much larger than the keys costs more than another pass
        while widest < _DIGIT and source.size >> widest:
            widest += 1
        passes = (bits + widest - 1) // widest
        digit = (bits + passes - 1) // passes
        for done in range(passes):
            _scatter(source, other, done * digit, offsets[: 1 << digit])
            source, other = other, source
    if source.ctypes.data != result.ctypes.data:
        for i in range(source.size):
            result[i] = source[i]


@helper
def _scatter(source: np.ndarray, target: np.ndarray, low: int, offsets: np.ndarray) -> None:
    """One stable pass by the digit at bit `low`. Leaves each digit's end in `offsets`."""
    shift, mask = np.uint64(low), np.uint64(offsets.size - 1)
    for digit in range(offsets.size):
        offsets[digit] = 0
    for i in range(source.size):
        offsets[source[i] >> shift & mask] += 1
    total = 0
    for digit in range(offsets.size):
        offsets[digit], total = total, total + offsets[digit]
    for i in range(source.size):
        key = source[i]
        at = offsets[key >> shift & mask]
        offsets[key >> shift & mask] = at + 1
        target[at] = key
