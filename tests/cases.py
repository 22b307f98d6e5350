"""Seeded random sequences that reach every counting path: dense, sorted, and wider than 64 bits."""

import numpy as np

import fcm_core


def random_case(seed, longest=400):
    """(segments, r, the same as a Sequence), with structure so that deep contexts repeat."""
    random = np.random.default_rng(seed)
    r = int(random.choice([2, 2, 3, 4, 4, 5, 20, 256]))
    length = int(random.integers(25, longest))
    alpha = float(random.choice([0, 0.002, 0.05, 0.5, 10]))
    symbols = fcm_core.simulate(int(random.integers(4)), alpha, length, r, seed).symbols
    cuts = np.unique(random.integers(1, length, int(random.choice([0, 0, 1, 5, length // 6]))))
    segments = [part.tolist() for part in np.split(symbols, cuts)]
    items = [item for segment in segments for item in [*segment, None]]
    return segments, r, fcm_core.as_sequence(items, alphabet=range(r))


def noise(shares, lengths, seed):
    """Independent symbols with these probabilities, in segments of these lengths."""
    symbols = np.random.default_rng(seed).choice(len(shares), sum(lengths), p=shares)
    alphabet = tuple(map(str, range(len(shares))))
    return fcm_core.Sequence(symbols.astype(np.uint8), alphabet, np.cumsum([0, *lengths]))
