"""Kernels that read a sequence from left to right and keep an urn of counts for each context.

The urns sit in a dense table while that is small beside the sequence, and in a hash table
otherwise. Both give the same counts and draw the same symbols. The kernels that draw without urns
are here too, since all share one stream of random numbers.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from fcm_core.kernels.compiling import inlined, kernel
from fcm_core.kernels.scratch_memory import scratch

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_NOTHING = np.empty((2, 0), np.int32)
_NO_COVARIATES, _NO_PLACES = np.empty(0, np.uint8), np.empty(0, np.uint32)

# Columns of HashedUrns.contexts and HashedUrns.cells. Row 0 of each means "none".
_POSITION, _TOTAL, _FIRST = range(3)
_SYMBOL, _COUNT, _NEXT = range(3)


class HashedUrns(NamedTuple):
    slots: np.ndarray  # open addressing: rows of `contexts`
    hashes: np.ndarray
    contexts: np.ndarray
    cells: np.ndarray  # for each context, a linked list in symbol order
    used: np.ndarray  # rows taken in `contexts` and in `cells`


def hashed_urns(length: int, size: int, order: int, levels: int = 1) -> HashedUrns:
    contexts = min(length, levels * size**order) + 1
    return HashedUrns(
        np.zeros(1 << (contexts * 3 // 2).bit_length(), np.int32),
        np.zeros(contexts + 1, np.uint64),
        np.zeros((contexts + 1, 3), np.int32),
        np.zeros((min(length, levels * size ** (order + 1)) + 1, 3), np.int32),
        np.zeros(2, np.int32),
    )


def _dense_rows(length: int, size: int, order: int, levels: int = 1) -> int:
    """The rows of a table of all possible contexts, or 0 where that would dwarf the sequence."""
    rows = levels << _bits(size) * order
    return rows if rows * size <= max(1 << 12, min(48 * length, 1 << 22), 2 * length) else 0


@contextmanager
def _dense_urns(rows: int, size: int) -> Iterator[np.ndarray]:
    """Each row has a count for every symbol, and then their total, on the same cache line."""
    with scratch(rows * (size + 1), np.uint32) as table:
        table.fill(0)
        yield table


def walk(
    symbols: np.ndarray,
    bounds: np.ndarray,
    size: int,
    order: int,
    *,
    known: int,
    alpha: float = 0.0,
    seed: int = 0,
    past: np.ndarray = _NOTHING,
    covariates: np.ndarray = _NO_COVARIATES,
    levels: int = 1,
    moving: bool = False,
) -> None:
    """Count the first `known` symbols and draw the rest into `symbols`.

    If given, `past` gets n(c,s) and N(c) as they stood before each symbol. `covariates` gives each
    position a value below `levels`, and each value has urns of its own. With `moving`, a
    context of one symbol repeated never draws that symbol again; the order is then 1 or more.
    """
    shared = (
        symbols,
        bounds.copy(),
        size,
        order,
        known,
        alpha,
        np.uint64(seed),
        past,
        covariates,
        moving,
    )
    length, bits = symbols.size, _bits(size)
    possible = levels << bits * order
    if levels > 1 and length < possible <= min(64 * length, 6 << 20) and size <= 8:
        # Most of these urns are never met, so each gets its row when it is: a smaller table.
        with _dense_urns(length + 1, size) as table, scratch(possible, np.uint32) as places:
            places.fill(0)
            _walk_dense(*shared, table, bits, places)
    elif rows := _dense_rows(length, size, order, levels):
        with _dense_urns(rows, size) as table:
            _walk_dense(*shared, table, bits, _NO_PLACES)
    else:
        _walk_hashed(*shared, *hashed_urns(length, size, order, levels))


def coded_bits(
    symbols: np.ndarray, bounds: np.ndarray, size: int, order: int, alpha: float
) -> float | None:
    """One tuned pass of a compressor, for α in [0, 1]; None where the table would be too large."""
    if not (rows := _dense_rows(symbols.size, size, order)):
        return None
    with _dense_urns(rows, size) as table:
        return _coded_bits(symbols, bounds, size, order, alpha, table, _bits(size))


def _bits(size: int) -> int:
    return (size - 1).bit_length()


@inlined
def _mix(value: np.uint64) -> np.uint64:
    """SplitMix64's scrambler (Steele, Lea and Flood, 2014)."""
    value = (value ^ value >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ value >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return value ^ value >> np.uint64(31)


@inlined
def _uniform(seed: np.uint64, t: int) -> float:
    """The t-th number of a seed's stream. Owning the generator keeps links valid across numpys."""
    word = _mix(_mix(seed + _GOLDEN) + np.uint64(t) * _GOLDEN)
    return np.int64(word >> np.uint64(11)) * 2.0**-53


@inlined
def _ball(draw: float, total: int, size: int, alpha: float) -> int:
    """Pick one of the urn's `total` balls, or −1 − s for the symbol s from the prior's share."""
    if total == 0 or alpha > 1e100:
        return -1 - int(draw * size)
    point = draw * (total + size * alpha)
    if point < total:
        return int(point)
    return -1 - min(int((point - total) / alpha), size - 1)


@inlined
def _other_ball(draw: float, total: int, size: int, alpha: float, barred: int) -> int:
    """As `_ball`, from an urn that has no ball of one symbol, and no share of the prior for it."""
    ball = _ball(draw, total, size - 1, alpha)
    return ball - 1 if -1 - ball >= barred else ball


@kernel
def _walk_dense(
    symbols: np.ndarray,
    bounds: np.ndarray,
    size: int,
    order: int,
    known: int,
    alpha: float,
    seed: np.uint64,
    past: np.ndarray,
    covariates: np.ndarray,
    moving: bool,
    table: np.ndarray,
    bits: int,
    places: np.ndarray,
) -> None:
    mask, met = (1 << bits * order) - 1, 0
    ones = mask // ((1 << bits) - 1)  # the context 1, 1, …, 1
    for i in range(bounds.size - 1):
        context, counted_from = 0, bounds[i] + order
        for t in range(bounds[i], bounds[i + 1]):
            level = np.int64(covariates[np.uint64(t)]) << bits * order if covariates.size else 0
            row = level | context
            if places.size:
                place = np.int64(places[np.uint64(row)])
                met += place == 0
                places[np.uint64(row)] = place = place if place else np.int64(met)
                row = place
            row *= size + 1
            total = np.int64(table[np.uint64(row + size)]) if t >= counted_from else 0
            if t < known:
                symbol = np.int64(symbols[t])
            else:
                last = context & (1 << bits) - 1
                if moving and t >= counted_from and context == last * ones:
                    ball = _other_ball(_uniform(seed, t), total, size, alpha, last)
                else:
                    ball = _ball(_uniform(seed, t), total, size, alpha)
                symbol = np.int64(max(-1 - ball, 0))
                if ball >= 0:
                    for j in range(size - 1):
                        ball -= table[np.uint64(row + j)]
                        symbol += ball >= 0
                symbols[t] = symbol
            if t >= counted_from:
                cell = np.uint64(row + symbol)
                if past.size:
                    past[0, t], past[1, t] = table[cell], total
                table[cell] += 1
                table[np.uint64(row + size)] = total + 1
            context = (context << bits | symbol) & mask  # type: ignore[assignment]


@inlined
def _context_row(
    symbols: np.ndarray,
    t: int,
    order: int,
    slots: np.ndarray,
    hashes: np.ndarray,
    contexts: np.ndarray,
    used: np.ndarray,
    level: int,
) -> int:
    """The row of the context that ends just before t, added if it is new."""
    digest = np.uint64(level)  # times an odd number, so equal contexts of two levels never collide
    for j in range(t - order, t):
        digest = digest * np.uint64(0x100000001B3) + np.uint64(symbols[np.uint64(j)])
    slot = _mix(digest)
    while True:
        slot &= np.uint64(slots.size - 1)
        row = slots[slot]
        if row == 0:
            used[0] += 1
            row = slots[slot] = used[0]
            hashes[row], contexts[row, _POSITION] = digest, t
            return row
        if hashes[row] == digest:
            earlier, j = contexts[row, _POSITION], 1
            while j <= order and symbols[earlier - j] == symbols[t - j]:
                j += 1
            if j > order:
                return row
        slot += np.uint64(1)


@inlined
def _add(row: int, symbol: int, contexts: np.ndarray, cells: np.ndarray, used: np.ndarray) -> int:
    """Count a symbol in a context. Returns its count before."""
    before, cell = 0, contexts[row, _FIRST]
    while cell and cells[cell, _SYMBOL] < symbol:
        before, cell = cell, cells[cell, _NEXT]
    if cell == 0 or cells[cell, _SYMBOL] != symbol:
        used[1] += 1
        following, cell = cell, used[1]
        cells[cell, _SYMBOL], cells[cell, _NEXT] = symbol, following
        if before:
            cells[before, _NEXT] = cell
        else:
            contexts[row, _FIRST] = cell
    contexts[row, _TOTAL] += 1
    cells[cell, _COUNT] += 1
    return cells[cell, _COUNT] - 1


@kernel
def _walk_hashed(
    symbols: np.ndarray,
    bounds: np.ndarray,
    size: int,
    order: int,
    known: int,
    alpha: float,
    seed: np.uint64,
    past: np.ndarray,
    covariates: np.ndarray,
    moving: bool,
    slots: np.ndarray,
    hashes: np.ndarray,
    contexts: np.ndarray,
    cells: np.ndarray,
    used: np.ndarray,
) -> None:
    for i in range(bounds.size - 1):
        repeats = 0  # of the last symbol
        for t in range(bounds[i], bounds[i + 1]):
            row = 0
            if t >= bounds[i] + order:
                level = np.int64(covariates[t]) if covariates.size else 0
                row = _context_row(symbols, t, order, slots, hashes, contexts, used, level)
            total = np.int64(contexts[row, _TOTAL])
            if t >= known:
                if moving and repeats >= order:
                    ball = _other_ball(_uniform(seed, t), total, size, alpha, symbols[t - 1])
                else:
                    ball = _ball(_uniform(seed, t), total, size, alpha)
                if ball < 0:
                    symbols[t] = -1 - ball
                else:
                    cell = contexts[row, _FIRST]
                    while ball >= cells[cell, _COUNT]:
                        ball -= cells[cell, _COUNT]
                        cell = cells[cell, _NEXT]
                    symbols[t] = cells[cell, _SYMBOL]
            if moving:
                repeats = repeats + 1 if repeats and symbols[t] == symbols[t - 1] else 1
            if row:
                seen = _add(row, symbols[t], contexts, cells, used)
                if past.size:
                    past[0, t], past[1, t] = seen, total


@kernel
def predict(
    symbols: np.ndarray,
    start: int,
    first: int,
    order: int,
    out: np.ndarray,
    slots: np.ndarray,
    hashes: np.ndarray,
    contexts: np.ndarray,
    cells: np.ndarray,
    used: np.ndarray,
) -> None:
    """Fill row i of `out` with the counts that predict symbol first + i of the segment at `start`.

    Each step learns the symbol before it and never reads its own, so that a decoder can call this.
    Calls must cover each position once, in order, and then the position just past the segment.
    """
    for i in range(out.shape[0]):
        t = first + i
        if t > start + order:
            row = _context_row(symbols, t - 1, order, slots, hashes, contexts, used, 0)
            _add(row, symbols[t - 1], contexts, cells, used)
        for symbol in range(out.shape[1]):
            out[i, symbol] = 0
        if start + order <= t < symbols.size:
            row = _context_row(symbols, t, order, slots, hashes, contexts, used, 0)
            cell = contexts[row, _FIRST]
            while cell:
                out[i, cells[cell, _SYMBOL]] = cells[cell, _COUNT]
                cell = cells[cell, _NEXT]


@kernel
def _coded_bits(
    symbols: np.ndarray,
    bounds: np.ndarray,
    size: int,
    order: int,
    alpha: float,
    table: np.ndarray,
    bits: int,
) -> float:
    # Probabilities are multiplied up, and a logarithm taken only when the product gets small.
    cost, product, uncounted = 0.0, 1.0, 0
    mask, shift = np.uint64((1 << bits * order) - 1), np.uint64(bits)
    for i in range(bounds.size - 1):
        part, context = symbols[bounds[i] : bounds[i + 1]], np.uint64(0)
        for t in range(min(order, part.size)):
            context = context << shift | np.uint64(part[t])
            uncounted += 1
        rest = part[order:]
        for t in range(rest.size):
            row = context * np.uint64(size + 1)
            cell, end = row + np.uint64(rest[t]), row + np.uint64(size)
            seen, total = table[cell], table[end]
            table[cell], table[end] = seen + 1, total + 1
            weight = total + size * alpha
            product *= (seen + alpha) / weight if weight > 0 else 1 / size
            if product < 1e-250:
                cost, product = cost - math.log2(product), 1.0
            context = (context << shift | np.uint64(rest[t])) & mask
    return cost - math.log2(product) + uncounted * math.log2(size)


@kernel
def shuffle(symbols: np.ndarray, seed: np.uint64) -> None:
    """Fisher and Yates's shuffle, in place."""
    for t in range(symbols.size - 1, 0, -1):
        other = int(_uniform(seed, t) * (t + 1))
        symbols[t], symbols[other] = symbols[other], symbols[t]


@kernel
def uniforms(seed: np.uint64, out: np.ndarray) -> None:
    """The first numbers of a seed's stream."""
    for t in range(out.size):
        out[t] = _uniform(seed, t)


@kernel
def follow_table(symbols: np.ndarray, edges: np.ndarray, context: int, seed: np.uint64) -> None:
    """Draw from a table that never learns. `edges` has each context's probabilities, summed up."""
    rows, size = edges.shape
    shifted = (np.arange(rows) * size) % rows  # each context, less its oldest symbol
    step = np.uint64(rows > 1)
    row = np.uint64(context)
    for t in range(symbols.size):
        draw, symbol = _uniform(seed, t), np.uint64(0)
        for j in range(size - 1):
            symbol += np.uint64(draw >= edges[row, j])
        symbols[t] = symbol
        row = np.uint64(shifted[row]) + symbol * step


@kernel
def misread(symbols: np.ndarray, size: int, share: float, seed: np.uint64) -> None:
    """Replace a share of the symbols by uniform draws. A larger share keeps a smaller's errors."""
    for t in range(symbols.size):
        draw = _uniform(seed, t)
        other = (np.int64(draw * 2.0**53) & 0xFFFFFF) * size >> 24  # from the draw's last bits
        symbols[t] = other if draw < share else symbols[t]


@kernel
def hold(drawn: np.ndarray, edges: np.ndarray, seed: np.uint64, out: np.ndarray) -> int:
    """Fill `out` with a stay for each run of `drawn`, and return how far that got.

    `edges` has the probabilities that a stay lasts 1, 2, … steps, summed up to past 1.
    """
    filled = run = 0
    for t in range(drawn.size):
        if t == 0 or drawn[t] != drawn[t - 1]:
            draw, stay = _uniform(seed, run), 0
            run += 1
            while filled < out.size:
                out[np.uint64(filled)] = drawn[t]
                filled += 1
                if draw < edges[np.uint64(stay)]:
                    break
                stay += 1
    return filled
