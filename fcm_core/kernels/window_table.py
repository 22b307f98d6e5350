"""Every window that a sequence holds, with its count: the memory of a fitted model.

Take ABAAB at order 1, so with windows of two symbols. A window starts at every position, and is
written as a number in base r + 1: A is the digit 1, B is 2, and 0 marks the segment's end.

    position   0    1    2    3    4
    window     12   21   11   12   20          sorted:   11 once, 12 twice, 20 once, 21 once

Windows that begin alike are then neighbours, so the same table also counts every shorter string:
B is all that lies from 20 up to 30, and B with a symbol after it is 21 up to 30.

A window too wide for 63 bits is cut into bands. Each band has a table of its own, whose keys start
with the row at which the band before it was found.

>>> table = count(np.array([0, 1, 0, 0, 1], np.uint8), np.array([0, 5]), size=2, order=1)
>>> look_up(table, np.array([1, 0, 0], np.uint8), np.array([0, 3])).tolist()  # B, BA and AA
[[2, 1, 1], [5, 1, 3]]
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fcm_core.kernels.compiling import inlined, kernel

_CHUNK = 1 << 16
END = np.iinfo(np.int64).max


class Band(NamedTuple):
    offset: int  # where its symbols start in the window
    width: int
    keys: np.ndarray  # sorted and distinct, then END
    before: np.ndarray  # for each key, how many windows have a smaller one


class WindowTable(NamedTuple):
    size: int
    order: int
    bands: list[Band]
    totals: np.ndarray  # for each key of the last band, how often its context was followed


class _Index(NamedTuple):
    """A search for a key starts at row `starts[key >> shift]`, and ends by the next one."""

    starts: np.ndarray
    shift: int


def count(
    symbols: np.ndarray, bounds: np.ndarray, size: int, order: int, groups: np.ndarray | None = None
) -> WindowTable:
    """With `groups`, a number for each segment, the windows of each group are counted apart."""
    return of_bands(_bands(symbols, bounds, size + 1, order + 1, groups), size)


def of_bands(bands: list[Band], size: int) -> WindowTable:
    last = bands[-1]
    totals = np.zeros(last.keys.size, np.int32)
    _total_contexts(last.keys, last.before, size + 1, totals)
    return WindowTable(size, last.offset + last.width - 1, bands, totals)


def band_width(rows: int, base: int, most: int) -> int:
    """How many digits fit in a key that starts with one of so many rows."""
    return max(n for n in range(most + 1) if rows * base**n < END)


def look_up(
    table: WindowTable, symbols: np.ndarray, bounds: np.ndarray, groups: np.ndarray | None = None
) -> np.ndarray:
    """n(c,s) and N(c) for each symbol. Near a segment's start, c is as long as it can be."""
    base, found = table.size + 1, np.empty((2, symbols.size), np.int32)
    indexes = [_index(band, symbols.size) for band in table.bands]
    for first, own, part, cuts, segments in _chunks(symbols, bounds, table.order, 0):
        keys, firsts = _first_keys(cuts, None if groups is None else groups[segments]), []
        for band, index in zip(table.bands, indexes, strict=True):
            _pack(part, cuts, base, band.offset, band.width, keys)
            firsts.append(keys[cuts[:-1]])
            if band is not table.bands[-1]:
                _to_rows(keys, band.keys, *index)
        # A window answers for its last symbol. One that overruns its segment is then overwritten.
        answers = np.empty((2, part.size + table.order), np.int32)
        _answer(keys, base, band.keys, band.before, table.totals, *index, answers, table.order)
        for band, index, asked in zip(table.bands, indexes, firsts, strict=True):
            _answer_starts(part, cuts, asked, base, table.order, *band, *index, answers)
        found[:, first : first + _CHUNK] = answers[:, : part.size][:, own]
    return found


def look_up_distinct(
    table: WindowTable, symbols: np.ndarray, bounds: np.ndarray
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """As `look_up`, but in pieces and in any order, each with how many symbols share an answer.

    Counting the windows first asks for each only once, and reads the table from end to end.
    """
    base, band = table.size + 1, table.bands[-1]
    if len(table.bands) == 1:
        (theirs,) = _bands(symbols, bounds, base, table.order + 1, None)
        counts = (band.keys, band.before, table.totals, *_index(band, theirs.keys.size))
        for first in range(0, theirs.keys.size - 1, _CHUNK):
            keys = theirs.keys[:-1][first : first + _CHUNK]
            whole = keys // base * base != keys
            answers = np.empty((2, np.count_nonzero(whole)), np.int32)
            _answer(keys[whole], base, *counts, answers, 0)
            yield answers, np.diff(theirs.before[first : first + _CHUNK + 1])[whole]
        if not table.order:
            return
        lengths = np.minimum(np.diff(bounds), table.order)
        starts, bounds = bounds[:-1], np.append(0, lengths.cumsum())
        symbols = symbols[np.arange(bounds[-1]) + (starts - bounds[:-1]).repeat(lengths)]
        symbols.flags.writeable = False  # as a sequence's are, so that no kernel compiles twice
    found = look_up(table, symbols, bounds)
    for first in range(0, symbols.size, _CHUNK):
        answers = found[:, first : first + _CHUNK]
        yield answers, np.ones(answers.shape[1], np.int32)


def cells(table: WindowTable) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each whole window's key and count, and where among them each context starts."""
    band, base = table.bands[-1], table.size + 1
    contexts = band.keys[:-1] // base
    whole = contexts * base != band.keys[:-1]
    starts = np.flatnonzero(np.diff(contexts[whole], prepend=-1, append=-1))
    return band.keys[:-1][whole], np.diff(band.before)[whole], starts


def unpack(table: WindowTable, keys: np.ndarray) -> np.ndarray:
    """The symbols of whole windows, one window a row."""
    symbols, base = np.empty((table.order + 1, keys.size), np.uint8), table.size + 1
    for band in reversed(table.bands):
        keys = keys if band is table.bands[-1] else band.keys[keys]
        for place in reversed(range(band.offset, band.offset + band.width)):
            rest = keys // base
            symbols[place], keys = keys - rest * base - 1, rest
    return symbols.T


def _bands(
    symbols: np.ndarray, bounds: np.ndarray, base: int, depth: int, groups: np.ndarray | None
) -> list[Band]:
    if groups is not None or base**depth >= 1 << 31:
        return list(_count_wide(symbols, bounds.copy(), base, depth, groups))
    if base**depth <= min(max(symbols.size, 1 << 12), 1 << 24):
        counts = np.zeros(base**depth, np.int32)
        for _, keys in _packed(symbols, bounds, base, depth):
            _add(keys, counts)
        seen = np.flatnonzero(counts)
        before = np.append(0, counts[seen]).cumsum(dtype=np.int32)
        return [Band(0, depth, np.append(seen, END), before)]
    narrow = np.empty(symbols.size, np.int32)  # which sorts twice as fast
    for first, keys in _packed(symbols, bounds, base, depth):
        narrow[first : first + _CHUNK] = keys
    return [_sorted_band(narrow, 0, depth)]


def _packed(
    symbols: np.ndarray, bounds: np.ndarray, base: int, depth: int
) -> Iterator[tuple[int, np.ndarray]]:
    for first, own, part, cuts, _ in _chunks(symbols, bounds, 0, depth - 1):
        keys = _first_keys(cuts, None)
        _pack(part, cuts, base, 0, depth, keys)
        yield first, keys[own]


def _count_wide(
    symbols: np.ndarray, bounds: np.ndarray, base: int, depth: int, groups: np.ndarray | None
) -> Iterator[Band]:
    keys, offset = _first_keys(bounds, groups), 0
    rows = 1 if groups is None else int(groups.max()) + 1
    while offset < depth:
        width = band_width(rows, base, depth - offset)
        _pack(symbols, bounds, base, offset, width, keys)
        is_last = offset + width == depth
        yield (band := _sorted_band(keys if is_last else keys.copy(), offset, width))
        if not is_last:
            _to_rows(keys, band.keys, *_index(band, keys.size))
        offset, rows = offset + width, band.keys.size


def _sorted_band(keys: np.ndarray, offset: int, width: int) -> Band:
    """This sorts `keys` in place."""
    keys.sort()
    rows = int(np.count_nonzero(keys[1:] != keys[:-1])) + 2
    band = Band(offset, width, np.empty(rows, np.int64), np.empty(rows, np.int32))
    band.keys[-1], band.before[0] = END, 0
    _merge_equals(keys, band.keys, band.before)
    return band


def _first_keys(bounds: np.ndarray, groups: np.ndarray | None) -> np.ndarray:
    if groups is None:
        return np.zeros(bounds[-1], np.int64)
    return np.repeat(groups.astype(np.int64), np.diff(bounds))


def _chunks(
    symbols: np.ndarray, bounds: np.ndarray, behind: int, ahead: int
) -> Iterator[tuple[int, slice, np.ndarray, np.ndarray, slice]]:
    """Pieces that fit the processor's cache, each with a margin on either side.

    Yields where a piece starts, where it lies among the symbols with their margins, those symbols,
    their bounds, and which segments they belong to.
    """
    for first in range(0, symbols.size, _CHUNK):
        low, high = max(first - behind, 0), min(first + _CHUNK + ahead, symbols.size)
        head, tail = bounds.searchsorted(low, "right") - 1, bounds.searchsorted(high)
        cuts = bounds[head : tail + 1] - low
        cuts[0], cuts[-1] = 0, high - low
        own = slice(first - low, first - low + _CHUNK)
        yield first, own, symbols[low:high], cuts, slice(head, tail)


def _index(band: Band, searches: int) -> _Index:
    """As fine as that many searches repay."""
    rows = band.keys.size
    slots = 1 if rows > 16 * searches else min(2 * searches, max(2 * rows, 1 << 18))
    shift = (int(band.keys[-2]) // slots).bit_length()
    if slots == 1:
        return _Index(np.array([0, rows - 1, rows - 1], np.int32), shift)
    starts = np.zeros((band.keys[-2] >> shift) + 3, np.int32)
    _fill_slots(band.keys, shift, starts)
    return _Index(starts, shift)


@kernel
def _pack(
    symbols: np.ndarray, bounds: np.ndarray, base: int, offset: int, width: int, keys: np.ndarray
) -> None:
    """Append to keys[t] the `width` digits from t + offset on."""
    span = 1
    for _ in range(width):  # numba 0.61 rounds a power past 53 bits
        span *= base
    for i in range(bounds.size - 1):
        part, out = symbols[bounds[i] + offset : bounds[i + 1]], keys[bounds[i] : bounds[i + 1]]
        window = 0
        for t in range(width):
            window = window * base + (part[t] + 1 if t < part.size else 0)
        for t in range(out.size):
            out[t] = out[t] * span + window
            leaving = part[t] + 1 if t < part.size else 0
            coming = part[np.uint64(t + width)] + 1 if t + width < part.size else 0
            window = window * base + (coming - leaving * span)  # an overflow here cancels out


@kernel
def _add(keys: np.ndarray, counts: np.ndarray) -> None:
    for t in range(keys.size):
        counts[np.uint64(keys[t])] += 1


@kernel
def _merge_equals(ordered: np.ndarray, keys: np.ndarray, before: np.ndarray) -> None:
    row, previous = -1, -1
    for t in range(ordered.size):
        row += ordered[t] != previous
        keys[np.uint64(row)] = previous = ordered[t]
        before[np.uint64(row + 1)] = t + 1


@kernel
def _total_contexts(keys: np.ndarray, before: np.ndarray, base: int, totals: np.ndarray) -> None:
    first = 0
    while first < keys.size - 1:
        context, last = keys[first] - keys[first] % base, first + 1
        while keys[last] < context + base:
            last += 1
        total = before[last] - before[first + (keys[first] == context)]
        for row in range(first, last):
            totals[row] = total
        first = last


@kernel
def _fill_slots(keys: np.ndarray, shift: int, starts: np.ndarray) -> None:
    for row in range(keys.size - 1):
        starts[np.uint64((keys[row] >> shift) + 1)] += 1
    for slot in range(1, starts.size):
        starts[slot] += starts[slot - 1]


@inlined
def _row(key: int, keys: np.ndarray, starts: np.ndarray, shift: int) -> np.uint64:
    """The first row whose key is at least this one."""
    slot, one = np.uint64(min(key >> shift, starts.size - 2)), np.uint64(1)
    low, high = np.uint64(starts[slot]), np.uint64(starts[slot + one])
    left = high - low
    while left > one:  # with no branch on the keys, which the processor would guess wrongly
        half = left >> one
        low += half * np.uint64(keys[low + half - one] < key)
        left -= half
    return low + np.uint64(keys[low] < key)


@kernel
def _to_rows(asked: np.ndarray, keys: np.ndarray, starts: np.ndarray, shift: int) -> None:
    """A key that is not there gets the row of END, with which no later key starts."""
    for t in range(asked.size):
        row = _row(asked[t], keys, starts, shift)
        asked[t] = np.int64(row) if keys[row] == asked[t] else keys.size - 1


@kernel
def _answer(
    asked: np.ndarray,
    base: int,
    keys: np.ndarray,
    before: np.ndarray,
    totals: np.ndarray,
    starts: np.ndarray,
    shift: int,
    out: np.ndarray,
    offset: int,
) -> None:
    one, seen, total = np.uint64(1), out[0, offset:], out[1, offset:]
    for t in range(asked.size):
        key = asked[t]
        row = _row(key, keys, starts, shift)
        if keys[row] == key:
            seen[t], total[t] = before[row + one] - before[row], totals[row]
            continue
        # If the context was ever seen, one of the missing key's two neighbours has it.
        context, seen[t], total[t] = key - key % base, 0, 0
        if keys[row] < context + base:
            total[t] = totals[row]
        elif row and keys[row - one] >= context:
            total[t] = totals[row - one]


@kernel
def _answer_starts(
    symbols: np.ndarray,
    bounds: np.ndarray,
    asked: np.ndarray,
    base: int,
    order: int,
    offset: int,
    width: int,
    keys: np.ndarray,
    before: np.ndarray,
    starts: np.ndarray,
    shift: int,
    out: np.ndarray,
) -> None:
    """The first symbols of each segment, as far as they lie in this band."""
    units = np.ones(width + 1, np.int64)
    for place in range(width, 0, -1):
        units[place - 1] = units[place] * base
    for i in range(bounds.size - 1):
        first = bounds[i] + offset
        context = asked[i] - asked[i] % units[0]
        end = before[_row(context + units[0], keys, starts, shift)]
        for place in range(min(width, order - offset, bounds[i + 1] - first)):
            t, unit = first + place, units[place + 1]
            out[1, t] = end - before[_row(context + unit, keys, starts, shift)]
            context += (symbols[t] + 1) * unit
            end = before[_row(context + unit, keys, starts, shift)]
            out[0, t] = end - before[_row(context, keys, starts, shift)]
