"""Drawing sequences: from scratch, as a continuation, and by shuffling."""

import hashlib
import secrets
import string
from dataclasses import replace

import numpy as np

from fcm_core.errors import (
    MAX_ALPHABET,
    MAX_SYMBOLS,
    check_alpha,
    check_order,
    check_seed,
    check_whole,
)
from fcm_core.kernels import urn_walk
from fcm_core.origin import Truth
from fcm_core.reading.values import SequenceLike, as_sequence
from fcm_core.sequence import Sequence


def simulate(
    k: int, alpha: float, length: int, alphabet_size: int = 4, seed: int | None = None
) -> Sequence:
    """Draw a sequence from an order-k model that learns from its own output.

    The first k symbols are uniform. Each later one is drawn with probability
    (n(c,s) + α) / (N(c) + rα) and added to the counts: a Pólya urn for each context. A seed always
    gives the same sequence, and a longer one starts with the shorter. The symbols are A, B, C, …,
    or the numbers from 0 where there are more than 26.

    >>> len(simulate(k=2, alpha=0.1, length=1000, seed=1))
    1000
    """
    truth = Truth(check_order(k), check_alpha(alpha), _seed(seed))
    length = check_whole(length, "The length", 1, MAX_SYMBOLS)
    size = check_whole(alphabet_size, "The alphabet size", 2, MAX_ALPHABET)
    symbols, bounds = np.empty(length, np.uint8), np.array([0, length], np.int64)
    urn_walk.walk(symbols, bounds, size, truth.k, known=0, alpha=truth.alpha, seed=truth.seed)
    alphabet = tuple(string.ascii_uppercase[:size] if size <= 26 else map(str, range(size)))
    return Sequence(symbols, alphabet, bounds, truth=truth)


def continue_sequence(
    sequence: SequenceLike, k: int, alpha: float, length: int, seed: int | None = None
) -> Sequence:
    """Train the model on a sequence, then let it draw `length` more symbols. Returns those.

    >>> str(continue_sequence("ABCABCA", k=1, alpha=0, length=4))
    'BCAB'
    """
    sequence, order, alpha = as_sequence(sequence), check_order(k), check_alpha(alpha)
    length, known = check_whole(length, "The length", 1, MAX_SYMBOLS), len(sequence)
    symbols = np.concatenate((sequence.symbols, np.zeros(length, np.uint8)))
    bounds = np.append(sequence.bounds[:-1], symbols.size)
    size = len(sequence.alphabet)
    urn_walk.walk(symbols, bounds, size, order, known=known, alpha=alpha, seed=_seed(seed))
    return Sequence(symbols[known:].copy(), sequence.alphabet, np.array([0, length]))


def shuffle(sequence: SequenceLike, seed: int | None = None) -> Sequence:
    """The same symbols and segment lengths in random order: what chance alone looks like.

    >>> sorted(str(shuffle("AABC", seed=1)))
    ['A', 'A', 'B', 'C']
    """
    sequence = as_sequence(sequence)
    symbols = sequence.symbols.copy()
    urn_walk.shuffle(symbols, np.uint64(derive_seed(_seed(seed), "shuffle")))
    return replace(sequence, symbols=symbols, truth=None, reading=None)


def derive_seed(*parts: int | str) -> int:
    """A seed for one piece of work, which depends on what the piece is and not on who runs it."""
    digest = hashlib.blake2b("/".join(map(str, parts)).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little") >> 11  # exact as a float, so any CSV reader keeps it


def _seed(seed: int | None) -> int:
    return secrets.randbits(32) if seed is None else check_seed(seed)
