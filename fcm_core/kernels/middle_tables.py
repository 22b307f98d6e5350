"""pami's tables: one for each middle of a window, first symbols against last ones.

Only their row and column sums are found, since that is all that chance keeps.
"""

from collections.abc import Iterator

import numpy as np

from fcm_core.kernels.compiling import kernel

_END = 256  # stands after each segment


def margins_by_lag(symbols: np.ndarray, bounds: np.ndarray, max_lag: int) -> Iterator[np.ndarray]:
    """Each lag's tables in turn: a table's numbers of rows and columns, then their sums.

    A table with one row or one column holds no information, and is left out.
    """
    bits, lags = max(1, int(symbols.max()).bit_length()), range(1, max_lag + 1)
    margins = np.empty(3 * symbols.size + 2, np.int32)  # n ≥ 2 windows take 2 + 2n at most
    if 1 << bits * max_lag <= symbols.size:
        for lag in lags:
            yield margins[: _counted_tables(symbols, bounds, bits, lag, margins)]
        return
    text = np.insert(symbols.astype(np.int16), bounds[1:], _END)
    starts, spare = np.arange(text.size, dtype=np.int32), np.empty(text.size, np.int32)
    ends = np.array([text.size - 1], np.int32)
    for lag in lags:
        ends, used = _grouped_tables(text, lag, starts, ends, spare, margins)
        starts, spare = spare, starts
        yield margins[:used]


@kernel
def _counted_tables(
    symbols: np.ndarray, bounds: np.ndarray, bits: int, lag: int, margins: np.ndarray
) -> int:
    """Write the margins from a dense count of the strings of `lag` symbols.

    Each is a row (a first symbol and a middle) unless it ends its segment, and a column (a middle
    and a last symbol) unless it starts it.
    """
    rows, columns = np.zeros(1 << bits * lag, np.int32), np.zeros(1 << bits * lag, np.int32)
    shift, mask = np.uint64(bits), np.uint64(rows.size - 1)
    for i in range(bounds.size - 1):
        part, key = symbols[bounds[i] : bounds[i + 1]], np.uint64(0)
        if part.size > lag:
            for t in range(lag):
                key = key << shift | np.uint64(part[t])
            rows[key] += 1
            for symbol in part[lag:]:
                key = (key << shift | np.uint64(symbol)) & mask
                columns[key] += 1
            rows[key] -= 1
    used, middles = 0, rows.size >> bits
    for middle in range(middles):
        height = width = 0
        for row in range(middle, rows.size, middles):
            total = rows[row] + columns[row]
            if total:
                margins[used + 2 + height] = total
                height += 1
        for column in range(middle << bits, middle + 1 << bits):
            if columns[column]:
                margins[used + 2 + height + width] = columns[column]
                width += 1
        margins[used], margins[used + 1] = height, width
        if height > 1 and width > 1:
            used += 2 + height + width
    return used


@kernel
def _grouped_tables(
    text: np.ndarray,
    lag: int,
    starts: np.ndarray,
    ends: np.ndarray,
    next_starts: np.ndarray,
    margins: np.ndarray,
) -> tuple[np.ndarray, int]:
    """Write the margins of each middle's table, and regroup the windows for the next lag.

    `starts` holds the windows' positions, in groups that share a middle and stop at `ends`. A
    group of one is dropped, since its deeper middles are alone too.
    """
    firsts, lasts = np.zeros(_END, np.int32), np.zeros(_END, np.int32)
    rows, columns = np.empty(_END + 1, np.int16), np.empty(_END + 1, np.int16)
    next_ends = np.empty(starts.size // 2 + 1, np.int32)
    begin = used = groups = placed = 0
    for end in ends:
        height = width = 0
        kept = begin
        for at in range(begin, end):
            t = starts[at]
            first, last = text[t], text[t + lag]
            if first != _END and last != _END:
                rows[height], columns[width] = first, last
                height += firsts[first] == 0
                width += lasts[last] == 0
                firsts[first] += 1
                lasts[last] += 1
                starts[kept] = t
                kept += 1
        margins[used], margins[used + 1] = height, width
        for i in range(height):
            margins[used + 2 + i], firsts[rows[i]] = firsts[rows[i]], 0
        for j in range(width):
            size = margins[used + 2 + height + j] = lasts[columns[j]]
            lasts[columns[j]] = placed if size > 1 else -1  # now where its windows go
            if size > 1:
                placed += size
                next_ends[groups] = placed
                groups += 1
        if height > 1 and width > 1:
            used += 2 + height + width
        for at in range(begin, kept):
            last = text[starts[at] + lag]
            if lasts[last] >= 0:
                next_starts[lasts[last]] = starts[at]
                lasts[last] += 1
        for j in range(width):
            lasts[columns[j]] = 0
        begin = end
    return next_ends[:groups], used
