"""A mixture as real bytes, and back: a demonstration that its bits are real, not a format.

It needs constriction, which `coding.HAS_CODER` looks for. The first bit is 0 for a blend. It is 1
for a single order, and the next 5 and 10 bits are then k and the place of α in ALPHAS.
"""

from itertools import pairwise

import numpy as np

from fcm_core.kernels.mixing import Blender
from fcm_core.models import coding
from fcm_core.models.mixtures import ALPHAS, Mixture, batches, is_dna
from fcm_core.sequences.sequence import Sequence

if coding.HAS_CODER:
    from constriction import stream

    _FLAG, _ANSWER = stream.model.Uniform(2), stream.model.Bernoulli(perfect=False)


def encode(sequence: Sequence, mixed: Mixture) -> bytes:
    """The bytes of the sequence that `mixed` is the mixture of."""
    if (single := mixed.single) is not None:
        assert single.alpha is not None
        header = 1 << 15 | single.k << 10 | ALPHAS.tolist().index(single.alpha)
        return header.to_bytes(2) + coding.encode(sequence, single.k, single.alpha)
    blender = _blender(sequence.symbols, sequence.bounds, sequence.alphabet, mixed.orders)
    encoder = stream.queue.RangeEncoder()
    encoder.encode(0, _FLAG)
    for first, last in batches(sequence):
        answers, chances = blender.read(first, last)
        encoder.encode(answers, _ANSWER, chances)
    return encoder.get_compressed().astype(">u4").tobytes()


def decode(
    data: bytes, orders: tuple[int, ...], alphabet: tuple[str, ...], lengths: list[int]
) -> Sequence:
    """Rebuild a sequence from its bytes, learning the same mixture as the symbols come out."""
    header = int.from_bytes(data[:2])
    if header >> 15:
        return coding.decode(data[2:], header >> 10 & 31, ALPHAS[header & 1023], alphabet, lengths)
    bounds = np.cumsum([0, *lengths])
    symbols = np.zeros(bounds[-1], np.uint8)
    blender = _blender(symbols, bounds, alphabet, orders)
    decoder = stream.queue.RangeDecoder(np.frombuffer(data, ">u4").astype("u4"))
    decoder.decode(_FLAG)
    for segment, (start, end) in enumerate(pairwise(bounds.tolist())):
        for t in range(start, end):
            low, high = 0, len(alphabet)
            while high - low > 1:
                question, middle = (t, segment, low, high), (low + high) // 2
                answer = decoder.decode(_ANSWER, np.array([blender.chance(*question)]))[0]
                low, high = (middle, high) if answer else (low, middle)
                symbols[t] = low
                blender.chance(*question, answer)
    return Sequence(symbols, alphabet, bounds)


def _blender(
    symbols: np.ndarray, bounds: np.ndarray, alphabet: tuple[str, ...], orders: tuple[int, ...]
) -> Blender:
    return Blender(symbols, bounds, len(alphabet), orders, is_dna(alphabet), bounds[-1:].copy())
