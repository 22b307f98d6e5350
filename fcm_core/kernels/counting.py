"""Counts of counts for every string length, from one count of the longest windows.

Take ABAAB up to order 1, so with windows of two symbols, and let A be the bit 0 and B the bit 1.

1. **Pack.** The window at each position becomes one integer. Packing pays no heed to where a
   segment ends: it reads on into the next one, and past the last it reads zeros.

       position   0    1    2    3    4
       window     AB   BA   AA   AB   B·
       key        01   10   00   01   10

2. **Count** the keys, in a dense table if that is no larger than the sequence and by one sort
   otherwise: 00 once, 01 twice, 10 twice.
3. **Correct the edges.** Position 4 has one symbol left in its segment, so its BA is not real,
   and the tally takes it off: AA 1, AB 2, BA 1. That is two strings seen once, and one seen twice.
4. **Fold.** Drop each key's last symbol and add up equal neighbours, from the counts as they stood
   before the correction: A 3, B 2. Position 4's B is real at this length, and counts as ANY. But
   nothing follows it, so FOLLOWED has A 3, B 1; and nothing precedes position 0, so PRECEDED has
   A 2, B 2. Then fold again, down to the empty string.

Each tally has the counts in its first row, and how many strings have them in its second:

>>> from fcm_core import as_sequence
>>> sequence = as_sequence("ABAAB")
>>> tallies = tally(sequence.symbols, sequence.bounds, size=2, max_order=1).astype(int)
>>> tallies[2, ANY].tolist()
[[1, 2, 0], [2, 1, 0]]
>>> tallies[1, FOLLOWED].tolist(), tallies[1, PRECEDED].tolist()
([[1, 3, 0], [1, 1, 0]], [[2, 0, 0], [2, 0, 0]])
"""

import math

import numpy as np

from fcm_core.kernels import radix_sort
from fcm_core.kernels.compiling import helper, kernel
from fcm_core.kernels.scratch_memory import scratch

# What is tallied for the strings of each length: all occurrences, those with a symbol after them,
# those with a symbol before them, and those with both.
ANY, FOLLOWED, PRECEDED, INNER = range(4)

_CHUNK = 1 << 16
_ONE = np.uint64(1)


def tally(symbols: np.ndarray, bounds: np.ndarray, size: int, max_order: int) -> np.ndarray:
    """`Counts.tallies`, for an alphabet of `size` symbols."""
    length, depth = symbols.size, max_order + 1
    bits = max(1, (size - 1).bit_length())
    cap = 2 * math.isqrt(length) + 2
    # Distinct counts sum to at most T, so there are at most √(2T) of them; up to T/cap more repeat.
    tallies = np.zeros((depth + 1, 4, 2, cap + 2), np.int32)
    edges = _edges(bounds, max_order)
    if 1 << bits * depth <= length:
        width = _count_dense(symbols, bits, depth, edges, tallies)
    else:
        with scratch(2 * length, np.uint64) as memory:
            width = _count_sorted(symbols, bits, depth, edges, tallies, memory)
    return tallies[..., : width + 1].astype(np.float64)


def _count_dense(
    symbols: np.ndarray, bits: int, depth: int, edges: np.ndarray, tallies: np.ndarray
) -> int:
    table = np.zeros(1 << bits * depth, np.uint32)
    edge_keys = np.empty(len(edges), np.uint64)
    _fill(symbols, bits, depth, table, edges, edge_keys, np.empty(_CHUNK, np.uint64))
    order = np.argsort(edge_keys)
    no_keys = np.empty(0, np.uint64)
    return _fold(no_keys, table, bits, depth, 0, edge_keys[order], edges[order], tallies)


def _count_sorted(
    symbols: np.ndarray,
    bits: int,
    depth: int,
    edges: np.ndarray,
    tallies: np.ndarray,
    memory: np.ndarray,
) -> int:
    """Windows wider than 64 bits go in bands: each band's key starts with the last band's rank."""
    keys, spare = memory.reshape(2, -1)
    keys.fill(0)
    done = rank_bits = width = 0
    while done < depth:
        band = min(depth - done, (64 - rank_bits) // bits)
        _pack(symbols, done, bits, band, keys)
        edge_keys = keys[edges[:, 0]]
        order = np.argsort(edge_keys)
        last = done + band == depth
        ranks = None if last else _ranks(keys, spare)
        radix_sort.sort(keys, spare, rank_bits + band * bits)
        sizes = spare.view(np.uint32)[: keys.size]
        sizes.fill(1)
        lowest = done + 1 if done else 0
        done += band
        used = _fold(keys, sizes, bits, done, lowest, edge_keys[order], edges[order], tallies)
        width = max(width, used)
        if ranks is not None:
            keys[:] = ranks
            rank_bits = max(1, int(ranks.max()).bit_length())
    return width


def _ranks(keys: np.ndarray, spare: np.ndarray) -> np.ndarray:
    order = np.argsort(keys)
    ordered = np.take(keys, order, out=spare, mode="clip")
    changes = ordered[1:] != ordered[:-1]
    ranks = np.zeros(keys.size, np.uint32)
    ranks[order[1:]] = np.cumsum(
        changes, dtype=np.uint32, out=spare.view(np.uint32)[: changes.size]
    )
    return ranks


@kernel
def _edges(bounds: np.ndarray, max_order: int) -> np.ndarray:
    """Windows that start or overrun a segment: (position, symbols left in it, starts it)."""
    total = 0
    for i in range(bounds.size - 1):
        total += min(bounds[i + 1] - bounds[i], max_order + 1)
    edges = np.empty((total, 3), np.int32)
    row = 0
    for i in range(bounds.size - 1):
        start, end = bounds[i], bounds[i + 1]
        t = start
        while t < end:
            edges[row, 0], edges[row, 1], edges[row, 2] = t, end - t, t == start
            row += 1
            t = max(t + 1, end - max_order)
    return edges


@kernel
def _pack(symbols: np.ndarray, offset: int, bits: int, depth: int, keys: np.ndarray) -> None:
    """Append to keys[t] the `depth` symbols from offset + t on, with zeros past the end."""
    shift, rest = np.uint64(bits), np.uint64(bits * (depth - 1))
    mask = (((_ONE << rest) - _ONE) << shift) | ((_ONE << shift) - _ONE)
    window = np.uint64(0)
    for t in range(offset, offset + depth - 1):
        window = window << shift | np.uint64(symbols[t] if t < symbols.size else 0)
    ahead = symbols[offset + depth - 1 :]
    inside = min(keys.size, ahead.size)
    for t in range(inside):
        window = window << shift | np.uint64(ahead[t])
        keys[t] = keys[t] << rest << shift | window & mask
    for t in range(inside, keys.size):
        window <<= shift
        keys[t] = keys[t] << rest << shift | window & mask


@kernel
def _fill(
    symbols: np.ndarray,
    bits: int,
    depth: int,
    table: np.ndarray,
    edges: np.ndarray,
    edge_keys: np.ndarray,
    buffer: np.ndarray,
) -> None:
    edge = 0
    for start in range(0, symbols.size, buffer.size):
        keys = buffer[: symbols.size - start]
        for t in range(keys.size):
            keys[t] = 0
        _pack(symbols, start, bits, depth, keys)
        for t in range(keys.size):
            table[keys[t]] += 1
        while edge < edge_keys.size and edges[edge, 0] < start + keys.size:
            edge_keys[edge] = keys[edges[edge, 0] - start]
            edge += 1


@kernel
def _fold(
    keys: np.ndarray,
    sizes: np.ndarray,
    bits: int,
    top: int,
    lowest: int,
    edge_keys: np.ndarray,
    edges: np.ndarray,
    tallies: np.ndarray,
) -> int:
    """Tally string lengths `top` down to `lowest`, in place. No keys means a dense table."""
    used, width = sizes.size, 0
    edge_sizes = np.empty(edge_keys.size, np.int64)
    for level in range(top, lowest - 1, -1):
        shift = 0 if level == top else bits
        if keys.size:
            used = _merge(keys[:used], sizes, np.uint64(shift))
        elif shift:
            used >>= shift
            _sum_blocks(sizes, used, 1 << shift)
        for i in range(edge_keys.size):
            edge_keys[i] >>= np.uint64(shift)
            if i and edge_keys[i] == edge_keys[i - 1]:
                edge_sizes[i] = edge_sizes[i - 1]
            elif keys.size:
                edge_sizes[i] = sizes[_find(keys, used, edge_keys[i])]
            else:
                edge_sizes[i] = sizes[edge_keys[i]]
        width = max(
            width, _tally(sizes[:used], level, edge_keys, edge_sizes, edges, tallies[level])
        )
    return width


@helper
def _merge(keys: np.ndarray, sizes: np.ndarray, shift: np.uint64) -> int:
    """Drop each sorted key's last symbol and add up equal neighbours, without a branch."""
    at, previous, run = np.uint64(0), keys[0] >> shift, np.uint64(0)
    for i in range(keys.size):
        key = keys[i] >> shift
        fresh = np.uint64(key != previous)
        at += fresh
        run = (run & (fresh - _ONE)) + np.uint64(sizes[i])
        keys[at], sizes[at], previous = key, run, key
    return np.int64(at) + 1  # type: ignore[return-value]


@helper
def _sum_blocks(sizes: np.ndarray, blocks: int, block: int) -> None:
    for i in range(blocks):
        total = 0
        for j in range(0, block, 2):
            at = np.uint64(i * block + j)
            total += sizes[at] + sizes[at + _ONE]
        sizes[i] = total


@helper
def _find(keys: np.ndarray, used: int, key: np.uint64) -> int:
    low, high = 0, used - 1
    while low < high:
        middle = (low + high) >> 1
        if keys[middle] < key:
            low = middle + 1
        else:
            high = middle
    return low


@helper
def _tally(
    sizes: np.ndarray,
    level: int,
    edge_keys: np.ndarray,
    edge_sizes: np.ndarray,
    edges: np.ndarray,
    out: np.ndarray,
) -> int:
    """Write the four kinds of counts of counts for one string length."""
    cap = out.shape[2] - 2
    # Four histograms take turns, so that equal neighbours do not wait for each other.
    small = np.zeros((cap, 4), np.int32)
    large = np.empty((cap, 4), np.int32)
    large_count = 0
    for i in range(sizes.size):
        size = sizes[i]
        if size < cap:
            small[size, i & 3] += 1
        else:
            for kind in range(4):
                large[large_count, kind] = size
            large_count += 1
    for size in range(cap):
        total = small[size, 0] + small[size, 1] + small[size, 2] + small[size, 3]
        for kind in range(4):
            small[size, kind] = total

    width = 0
    for kind in range(4):
        needed, headless = level + (kind & FOLLOWED), kind >= PRECEDED
        lost = 0
        for i in range(edge_keys.size):
            lost += edges[i, 1] < needed or (headless and edges[i, 2] == 1)
            if lost and (i + 1 == edge_keys.size or edge_keys[i + 1] != edge_keys[i]):
                size, kept = edge_sizes[i], edge_sizes[i] - lost
                lost = 0
                if size < cap:
                    small[size, kind] -= 1
                    small[kept, kind] += 1
                else:
                    at = 0
                    while large[at, kind] != size:
                        at += 1
                    large[at, kind] = kept
        used = 0
        for size in range(1, cap):
            if small[size, kind]:
                out[kind, 0, used], out[kind, 1, used] = size, small[size, kind]
                used += 1
        for at in range(large_count):
            if large[at, kind]:
                out[kind, 0, used], out[kind, 1, used] = large[at, kind], 1
                used += 1
        width = max(width, used)
    return width


@kernel
def entropy_sums(tallies: np.ndarray) -> np.ndarray:
    sums = np.zeros((tallies.shape[0], 4))
    for level in range(tallies.shape[0]):
        for kind in range(4):
            for i in range(tallies.shape[3]):
                size = tallies[level, kind, 0, i]
                if size == 0:
                    break
                sums[level, kind] += tallies[level, kind, 1, i] * size * math.log(size)
    return sums
