"""Sequences with no cause for a rival to find, whole or with holes. The benchmarks use them too."""

import numpy as np

import fcm_core
from fcm_core import Sequence
from fcm_core.sequences.sequence import GAP, from_codes

PLAIN_KINDS = ("simulation", "noise", "sticky", "absorbing", "skewed")


def with_holes(sequence: Sequence, share: float, seed: int) -> Sequence:
    """Each symbol goes missing with that chance. Each segment is taken as a series."""
    if not share:
        return sequence
    is_missing = np.random.default_rng([seed, 7]).random(len(sequence)) < share
    codes = np.where(is_missing, np.int16(GAP), sequence.symbols)
    return from_codes(codes, list(sequence.alphabet), sequence.alphabet, sequence.bounds[:-1])


def plain(kind: str, seed: int) -> Sequence:
    """2 to 12 symbols, 100 to 20,000 long. Half of the chains come as many series."""
    random = np.random.default_rng([PLAIN_KINDS.index(kind), seed])
    size, length = int(random.choice([2, 3, 4, 4, 6, 12])), int(100 * 200 ** random.random())
    if kind == "simulation":
        return fcm_core.simulate(
            int(random.integers(7)), 0.01 * 300 ** random.random(), length, size, seed
        )
    table = _table(kind, size, random)
    each = length if seed % 2 else int(random.choice([5, 12, 36, 100]))
    return _walked(table, length // each, each, random)


def panel(kind: str, count: int, length: int, seed: int) -> Sequence:
    random = np.random.default_rng([PLAIN_KINDS.index(kind), seed, count])
    return _walked(_table(kind, int(random.choice([2, 4, 5])), random), count, length, random)


def _table(kind: str, size: int, random: np.random.Generator) -> np.ndarray:
    table = random.dirichlet(np.ones(size), size)
    if kind == "noise":
        table[:] = table[0] if random.random() < 0.5 else 1 / size
    elif kind == "sticky":
        stay = random.choice([0.7, 0.9, 0.98])
        table = stay * np.eye(size) + (1 - stay) * (table if random.random() < 0.5 else 1 / size)
    elif kind == "absorbing":
        table[:, -1] = random.choice([0.002, 0.02, 0.2])
        table[-1] = np.eye(size)[-1]
    else:
        table *= 0.2 ** np.arange(size)
    return table / table.sum(axis=1, keepdims=True)


def _walked(table: np.ndarray, count: int, length: int, random: np.random.Generator) -> Sequence:
    edges, symbols = table.cumsum(axis=1)[:, :-1], np.zeros((length, count), np.uint8)
    start = table[0] if (table == table[0]).all() else None  # noise has no special first step
    symbols[0] = random.choice(len(table), count, p=start)
    for t, draws in enumerate(random.random((length - 1, count, 1))):
        symbols[t + 1] = (draws > edges[symbols[t]]).sum(axis=1)
    alphabet = tuple(map(str, range(len(table))))
    return Sequence(symbols.T.ravel(), alphabet, np.arange(count + 1) * length)
