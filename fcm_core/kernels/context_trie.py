"""Every context of a sequence, up to a depth, from one sort. Nothing here depends on α or β.

Take ABAAB to depth 2, with ^ as the start mark.

1. **Pack** each position: its context from the latest symbol backwards, then the symbol itself.
2. **Sort**, and merge equal keys into *rows*. The rows of any context are now neighbours.

       context, backwards   ^^   A^   AA   AB   BA
       next symbol          A    B    B    A    A
       shared with the last      0    1    1    0

3. **Find the forks**, the contexts that go back in more than one way: A, and the root. Any other
   context has the same counts as its only child, so it is not stored. Below the forks hang the
   *tips*, which go back in one way to the full depth.
4. **List the terms** of ln P_e for each fork and tip. A count of 1 adds nothing and is left out,
   which is most of a sparse tree.

>>> from fcm_core import as_sequence
>>> sequence = as_sequence("ABAAB")
>>> trie = build(sequence.symbols, sequence.bounds, size=2, depth=2)
>>> trie.shared.tolist()
[-1, 0, 1, 1, 0, -1]
>>> trie.forks[["depth", "first", "last", "tips"]].tolist()
[(1, 1, 4, 3), (0, 0, 5, 2)]
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from llvmlite import ir

from fcm_core.kernels.compiling import intrinsic, kernel

MARK = -1  # the start mark, among the symbols of a context

# A fork stands for the contexts from depth `top` to `depth`, and holds rows `first` to `last` − 1.
# `terms` is where its terms end.
FORK = np.dtype(
    [
        ("terms", np.uint32),
        ("first", np.uint32),
        ("last", np.uint32),
        ("tips", np.uint16),
        ("top", np.uint8),
        ("depth", np.uint8),
    ]
)
# A term is one count in one role: a symbol's count in a context, the context's total, or both at
# once. It reads (3 · index in `sizes` + role) · SLOTS + slot. A tip's slot is its top depth.
CELL, TOTAL, BOTH = range(3)
SLOTS = 32
OWN = SLOTS - 1  # the slot of a fork's own terms

_ONE = np.uint64(1)


@dataclass(frozen=True, eq=False)
class Trie:
    """Row i is `repeats[i]` times `symbols[i]` after the context in `keys[:, i]`, which has
    `shared[i]` symbols in common with the row before. `forks` lists children before parents.
    """

    depth: int
    bits: int
    keys: np.ndarray
    symbols: np.ndarray
    repeats: np.ndarray
    shared: np.ndarray
    forks: np.ndarray
    terms: np.ndarray
    sizes: np.ndarray

    def contexts(self, rows: np.ndarray, depth: int) -> np.ndarray:
        """The latest `depth` symbols before each of these rows, the latest first."""
        out = np.empty((rows.size, depth), np.int16)
        for back in range(depth):
            word, field = divmod(back, 64 // self.bits)
            shift = 64 - (field + 1) * self.bits
            out[:, back] = self.keys[word, rows] >> shift & (1 << self.bits) - 1
        return out + MARK


def build(symbols: np.ndarray, bounds: np.ndarray, size: int, depth: int) -> Trie:
    """A key holds a symbol as its index + 1, so that the zeros past a start are start marks."""
    bits, length = size.bit_length(), symbols.size
    fields = 64 // bits
    keys = np.empty((depth // fields + 1, length), np.uint64)
    for word, skipped in enumerate(range(0, depth + 1, fields)):
        _pack(symbols, bounds, bits, skipped, min(depth - skipped, fields), keys[word])
    keys[-1] |= symbols
    if len(keys) == 1:
        keys.sort()
    else:
        keys = keys.take(np.lexsort(keys[::-1]), axis=1)

    repeats = np.empty(length, np.uint32)
    rows = _merge(keys, repeats)
    keys, repeats = np.ascontiguousarray(keys[:, :rows]), repeats[:rows].copy()
    following, shared = np.empty(rows, np.uint8), np.empty(rows + 1, np.int8)
    _compare(keys, bits, depth, following, shared)

    forks = np.empty(np.count_nonzero(shared < depth), FORK)
    # The counts of all depths sum to at most 2T(D + 1), which bounds how many can differ.
    sizes = np.empty(2 * math.isqrt(length * (depth + 1)) + 3, np.int64)
    room, used = 2 * rows, np.zeros(3, np.int64)
    while True:
        terms, indexes = np.empty(room + size + 1, np.uint32), np.zeros(length + 1, np.uint32)
        if _walk(following, repeats, shared, size, depth, forks, terms, sizes, indexes, used):
            break
        room *= 2
    forks, terms, sizes = (a[:n].copy() for a, n in zip((forks, terms, sizes), used, strict=True))
    return Trie(depth, bits, keys, following, repeats, shared, forks, terms, sizes)


@kernel
def _pack(
    symbols: np.ndarray, bounds: np.ndarray, bits: int, skipped: int, fields: int, keys: np.ndarray
) -> None:
    """From the top bit of each key down: the `fields` symbols behind the latest `skipped`."""
    shift, top = np.uint64(bits), np.uint64(64 - bits)
    mask = ~np.uint64(0) << np.uint64(64 - fields * bits) if fields else np.uint64(0)
    for segment in range(bounds.size - 1):
        start, end = bounds[segment], bounds[segment + 1]
        first = min(start + skipped, end)
        for t in range(start, first):
            keys[t] = 0
        window, source, target = np.uint64(0), symbols[start:end], keys[first:end]
        for t in range(target.size):
            target[t] = window & mask
            window = window >> shift | (np.uint64(source[t]) + _ONE) << top


@kernel
def _merge(keys: np.ndarray, repeats: np.ndarray) -> int:
    """Keep one of each sorted key, in place and without a branch. Returns how many there are."""
    at, run = np.uint64(0), np.uint64(0)
    if keys.shape[0] == 1:
        only, previous = keys[0], keys[0, 0]
        for i in range(only.size):
            key = only[i]
            fresh = np.uint64(key != previous)
            at += fresh
            run = (run & (fresh - _ONE)) + _ONE
            only[at], repeats[at], previous = key, run, key
        return np.int64(at) + 1  # type: ignore[return-value]
    for i in range(keys.shape[1]):
        fresh = np.uint64(0)
        for word in range(keys.shape[0]):
            fresh |= np.uint64(keys[word, i] != keys[word, at])
        at += fresh
        run = (run & (fresh - _ONE)) + _ONE
        repeats[at] = run
        for word in range(keys.shape[0]):
            keys[word, at] = keys[word, i]
    return np.int64(at) + 1  # type: ignore[return-value]


@intrinsic
def _leading_zeros(typing: Any, word: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctlz(arguments[0], ir.IntType(1)(0))  # 0: defined for a word of zeros too

    return word(word), code


@kernel
def _compare(
    keys: np.ndarray, bits: int, depth: int, following: np.ndarray, shared: np.ndarray
) -> None:
    """Each row's next symbol, and how much of its context the row before has too."""
    fields, rows = 64 // bits, following.size
    whole = np.empty(65, np.int64)  # the whole symbols in so many equal bits
    for equal in range(65):
        whole[equal] = equal // bits
    for i in range(rows):
        following[i] = keys[-1, i] & np.uint64((1 << bits) - 1)
    shared[0] = shared[rows] = -1
    for i in range(1, rows):
        word = 0
        while keys[word, i] == keys[word, i - 1]:
            word += 1
        equal = _leading_zeros(keys[word, i] ^ keys[word, i - 1])
        shared[i] = min(word * fields + whole[equal], depth)


@kernel
def _walk(
    following: np.ndarray,
    repeats: np.ndarray,
    shared: np.ndarray,
    size: int,
    depth: int,
    forks: np.ndarray,
    terms: np.ndarray,
    sizes: np.ndarray,
    indexes: np.ndarray,
    used: np.ndarray,
) -> bool:
    """Fill `forks`, `terms` and `sizes`, and put in `used` how far. False if `terms` is too short.

    At most one context of each depth is open. A level is that depth + 1, so the root has a parent.
    """
    counts = np.zeros((depth + 2, size), np.uint64)
    seen = np.empty((depth + 2, size + 1), np.uint8)  # the symbols whose count is not 0
    kinds, first, tips = np.zeros((3, depth + 2), np.uint64)
    fork_count, term_count, bottom = 0, np.uint64(0), np.uint64(depth + 1)
    used[2] = 0

    def term(count: np.uint64, role: int, slot: np.uint64) -> np.uint64:
        if not indexes[count]:
            sizes[used[2]] = count
            used[2] += 1
            indexes[count] = used[2]
        return np.uint64((3 * (indexes[count] - 1) + role) * SLOTS) + slot

    for row in range(following.size):
        symbol = following[row]
        seen[bottom, kinds[bottom]], counts[bottom, symbol] = symbol, repeats[row]
        kinds[bottom] += _ONE
        level, stays = bottom, np.uint64(shared[row + 1] + 1)
        while level > stays:
            if np.int64(term_count) + size + 1 > terms.size:
                return False
            start = first[level]
            top = max(np.uint64(shared[start] + 1), stays)
            first[top] = first[top] if kinds[top] else start
            slot = top if level == bottom else np.uint64(OWN)
            total, above, is_mixed = np.uint64(0), kinds[top], kinds[level] > _ONE
            for i in range(kinds[level]):
                symbol = seen[level, i]
                count, counts[level, symbol] = counts[level, symbol], 0
                seen[top, above] = symbol
                above += np.uint64(not counts[top, symbol])
                counts[top, symbol] += count
                total += count
                terms[term_count] = term(count, CELL, slot)
                term_count += np.uint64(is_mixed & (count > _ONE))
            terms[term_count] = term(total, TOTAL if is_mixed else BOTH, slot)
            term_count += np.uint64(total > _ONE)
            kinds[level], kinds[top] = 0, above
            if level == bottom:
                tips[top] += _ONE
                first[bottom] = row + 1
            else:
                fork = forks[fork_count]
                fork.terms, fork.first, fork.last = term_count, start, row + 1
                fork.tips, fork.top, fork.depth = tips[level], top, level - _ONE
                tips[level] = 0
                fork_count += 1
            level = top
    used[0], used[1] = fork_count, term_count
    return True
