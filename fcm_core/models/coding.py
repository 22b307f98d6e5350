"""A real range coder driven by the model: a demonstration that the bits are real, not a format."""

import bz2
import lzma
import math
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from fcm_core.models.prediction import counts_before, probabilities
from fcm_core.sequences.sequence import Sequence

try:
    import constriction
except ImportError:  # it has no wheel for some platforms, and is left out there
    HAS_CODER = False
else:
    HAS_CODER = True
    _MODEL = constriction.stream.model.Categorical(perfect=False)

_REPORT_EVERY = 1 << 13
_PACK_AT_ONCE = 1 << 16


def encode(sequence: Sequence, order: int, alpha: float) -> bytes:
    size = len(sequence.alphabet)
    if size == 1:
        return b""
    encoder = constriction.stream.queue.RangeEncoder()
    for first, counts in counts_before(sequence.symbols, sequence.bounds, size, order, 4096):
        symbols = sequence.symbols[first : first + len(counts)].astype(np.int32)
        encoder.encode(symbols, _MODEL, _weights(counts, alpha))
    return encoder.get_compressed().astype("<u4").tobytes()


def decode(
    data: bytes,
    order: int,
    alpha: float,
    alphabet: tuple[str, ...],
    lengths: list[int],
    progress: Callable[[int], object] = lambda done: None,
) -> Sequence:
    """Rebuild a sequence from its bytes, learning the same model as the symbols come out."""
    bounds = np.cumsum([0, *lengths])
    symbols = np.zeros(bounds[-1], np.uint8)
    if len(alphabet) > 1:
        decoder = constriction.stream.queue.RangeDecoder(np.frombuffer(data, "<u4").astype("u4"))
        decoded = symbols.view()
        decoded.flags.writeable = False  # the kernel is compiled for read-only symbols
        for t, counts in counts_before(decoded, bounds, len(alphabet), order, 1):
            symbols[t] = decoder.decode(_MODEL, _weights(counts, alpha))[0]
            if t % _REPORT_EVERY == 0:
                progress(t)
    return Sequence(symbols, alphabet, bounds)


def other_sizes(
    sequence: Sequence, progress: Callable[[int], object] = lambda done: None
) -> dict[str, int]:
    """The bytes that plain packing takes, and three compressors given one byte a symbol."""
    packers: dict[str, Any] = {
        "gzip": zlib.compressobj(9, wbits=31),
        "bzip2": bz2.BZ2Compressor(9),
        "xz": lzma.LZMACompressor(),
    }
    sizes = dict.fromkeys(packers, 0)
    for start in range(0, len(sequence), _PACK_AT_ONCE):
        part = sequence.symbols[start : start + _PACK_AT_ONCE].tobytes()
        for name, packer in packers.items():
            sizes[name] += len(packer.compress(part))
        progress(start + len(part))
    return {
        "Plain packing": math.ceil(len(sequence) * math.log2(len(sequence.alphabet)) / 8),
        **{name: sizes[name] + len(packer.flush()) for name, packer in packers.items()},
    }


def _weights(counts: np.ndarray, alpha: float) -> np.ndarray:
    # The coder normalises each row itself, so only the limits of α need the full formula.
    return counts + alpha if 0 < alpha < 1e100 else probabilities(counts, alpha)
