"""Tables of pairs whose margins are fixed and whose pairing is left to chance.

A table's *information* is Σ m ln(m n / (a b)) over its cells m, where a and b are a cell's row and
column sums and n is the table's. pami is the information of the middles' tables, per window.
"""

import math
from collections.abc import Iterator

import numpy as np

from fcm_core.kernels.compiling import helper, inlined, kernel
from fcm_core.kernels.middle_tables import margins_by_lag

_FULL = 8.0  # from this count in every cell, twice the information is χ² to a few percent
_FEWEST_DRAWS, _ENOUGH_DRAWS, _WORK = 100, 2_000, 100_000
_BY_BALLS = 20  # up to this many balls a cell, moving each is quicker than drawing the counts
MOST_SHUFFLES, _ENOUGH_ABOVE, _MOST_STEPS = 9_999, 400, 2_000
_SMOOTH = 15.0  # from this variance on, so many cells vary that a gamma curve fits their sum
_LOGS = np.log(np.maximum(np.arange(4096), 1))
_X_LOG_X, _LOG_FACTORIAL = np.arange(_LOGS.size) * _LOGS, _LOGS.cumsum()


def information(
    symbols: np.ndarray, bounds: np.ndarray, max_lag: int, spread: bool = True
) -> np.ndarray:
    """By lag: the windows, and the exact mean of their information by chance.

    With `spread`, two more rows estimate its variance and third cumulant from seeded draws.
    """
    lengths, found = np.diff(bounds), np.zeros((4, max_lag))
    for lag, margins in enumerate(margins_by_lag(symbols, bounds, max_lag), 1):
        found[0, lag - 1] = np.maximum(lengths - lag, 0).sum()
        found[1:, lag - 1] = _cumulants(margins, spread, _generator(lag))
    return found


def information_and_tail(symbols: np.ndarray, bounds: np.ndarray, pami: np.ndarray) -> np.ndarray:
    """As `information`, and a last row with the chance of at least this pami, from shuffles.

    That is NaN where shuffles are slow or needless: many cells vary, all are well filled, or the
    observed value is far beyond them.
    """
    lengths, found = np.diff(bounds), np.full((5, pami.size), math.nan)
    for lag, margins in enumerate(margins_by_lag(symbols, bounds, pami.size), 1):
        found[0, lag - 1] = windows = np.maximum(lengths - lag, 0).sum()
        found[1:4, lag - 1] = mean, variance, _ = _cumulants(margins, True, _generator(lag))
        observed = pami[lag - 1] * windows * math.log(2)
        if variance < _SMOOTH and observed < mean + 10 * math.sqrt(variance) + 20:
            found[4, lag - 1] = _tail(margins, observed, _generator(lag + 100))
    return found


def thinned_pairs(counts: np.ndarray, pairs: np.ndarray, draws: int) -> Iterator[np.ndarray]:
    """Stand-ins for shuffles of a long sequence, at a cost that does not grow with its length.

    Each pairs every symbol with a random one, then drops pairs down to each lag's number. The
    array of tables, by lag, is used again for the next draw.
    """
    state, counts = _generator(0), counts.astype(np.int32)
    tables = np.empty((pairs.size, counts.size, counts.size), np.int64)
    for _ in range(draws):
        _thinned(counts, pairs, tables.reshape(pairs.size, -1), state)
        yield tables


def _generator(seed: int) -> np.ndarray:
    return np.array([(seed + 1) * 0x9E3779B97F4A7C15 % 2**64], np.uint64)


@inlined
def _uniform(state: np.ndarray) -> float:
    """Knuth's 64-bit linear congruential generator, of which only the high bits are used."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(state[0] >> np.uint64(11)) * 2.0**-53


@inlined
def _x_log_x(count: int) -> float:
    return _X_LOG_X[count] if count < _X_LOG_X.size else count * math.log(count)


@inlined
def _step_up(m: int, a: int, b: int, n: int) -> float:
    """P(m + 1) / P(m), for the count m of a cell."""
    return (a - m) * float(b - m) / ((m + 1) * float(n - a - b + m + 1))


@helper
def _mean_information(a: int, b: int, n: int) -> float:
    """E[m ln(m n / (a b))] for one cell, summed outwards from the likeliest m."""
    expected = a * (b / n)
    if a == 1 or b == 1:
        return -expected * math.log(expected)
    mode = (a + 1) * (b + 1) // (n + 2)
    mass, total = 1.0, _x_log_x(mode)
    weight, m = 1.0, mode
    while m < min(a, b) and weight > 1e-14:
        weight *= _step_up(m, a, b, n)
        m += 1
        mass, total = mass + weight, total + weight * _x_log_x(m)
    weight, m = 1.0, mode
    while m > max(0, a + b - n) and weight > 1e-14:
        m -= 1
        weight /= _step_up(m, a, b, n)
        mass, total = mass + weight, total + weight * _x_log_x(m)
    return total / mass - expected * math.log(expected)


@inlined
def _log_factorial(n: int) -> float:
    if n < _LOG_FACTORIAL.size:
        return _LOG_FACTORIAL[n]
    return (n + 0.5) * math.log(n) - n + 0.9189385332046727 + 1 / (12 * n)  # Stirling's series


@helper
def _log_choose(n: int, m: int) -> float:
    return _log_factorial(n) - _log_factorial(m) - _log_factorial(n - m)


@helper
def _cell(a: int, b: int, n: int, state: np.ndarray) -> int:
    """Draw a cell's count: how many of b marked balls are among a drawn from n."""
    least, most = max(0, a + b - n), min(a, b)
    if least == most:
        return least
    if most == 1:
        return np.int64(_uniform(state) * n < a * b)  # type: ignore[return-value]
    low = high = (a + 1) * (b + 1) // (n + 2)
    down = up = math.exp(_log_choose(b, low) + _log_choose(n - b, a - low) - _log_choose(n, a))
    left, m = _uniform(state) - up, low
    while left > 0 and up + down > 1e-18:
        if up >= down:
            up *= _step_up(high, a, b, n)
            high += high < most
            left, m = left - up, high
        elif low == least:
            down = 0.0
        else:
            low -= 1
            down /= _step_up(low, a, b, n)
            left, m = left - down, low
    return m


@helper
def _by_counts(
    rows: np.ndarray, columns: np.ndarray, n: int, cells: np.ndarray, state: np.ndarray
) -> None:
    """Draw a table a cell at a time, into `cells`. Its last row holds what is not yet taken."""
    last = (rows.size - 1) * columns.size
    for j in range(columns.size):
        cells[last + j] = columns[j]
    for i in range(rows.size - 1):
        wanted, among = np.int64(rows[i]), n
        for j in range(columns.size):
            m = _cell(wanted, cells[last + j], among, state)
            wanted, among = wanted - m, among - cells[last + j]
            cells[i * columns.size + j] = m
            cells[last + j] -= m
        n -= rows[i]


@helper
def _by_balls(
    rows: np.ndarray, balls: np.ndarray, n: int, cells: np.ndarray, state: np.ndarray
) -> float:
    """Deal the n balls, which name their columns, to the rows. Returns Σ m ln m."""
    total, at = 0.0, 0
    for size in rows:
        for t in range(at, at + size):
            other = t + int(_uniform(state) * (n - t))
            balls[t], balls[other] = balls[other], balls[t]
            cells[balls[t]] = 0
        for t in range(at, at + size):
            cells[balls[t]] += 1
        for t in range(at, at + size):
            total += _x_log_x(cells[balls[t]])
            cells[balls[t]] = 0
        at += size
    return total


@inlined
def _fill(balls: np.ndarray, columns: np.ndarray) -> None:
    filled = 0
    for j in range(columns.size):
        for _ in range(columns[j]):
            balls[filled] = j
            filled += 1


@inlined
def _drawn_by_counts(
    rows: np.ndarray, columns: np.ndarray, n: int, cells: np.ndarray, state: np.ndarray
) -> float:
    """Σ m ln m of one table that `_by_counts` draws."""
    _by_counts(rows, columns, n, cells, state)
    total = 0.0
    for cell in range(rows.size * columns.size):
        total += _x_log_x(cells[cell])
    return total


@inlined
def _sort(sums: np.ndarray) -> None:
    for i in range(1, sums.size):
        value, at = sums[i], i
        while at and sums[at - 1] > value:
            sums[at], at = sums[at - 1], at - 1
        sums[at] = value


@inlined
def _table_at(margins: np.ndarray, at: int) -> tuple[np.ndarray, np.ndarray, int, int]:
    """A table's row sums, column sums and total, and where the next one starts."""
    middle = at + 2 + margins[at]
    end, n = middle + margins[at + 1], 0
    for i in range(at + 2, middle):
        n += margins[i]
    return margins[at + 2 : middle], margins[middle:end], n, end


@helper
def _table_mean(rows: np.ndarray, columns: np.ndarray, n: int) -> float:
    """The sums are sorted, so that a run of equal ones is worked out once."""
    total = row = cell = 0.0
    for i in range(rows.size):
        if i == 0 or rows[i] != rows[i - 1]:
            row = 0.0
            for j in range(columns.size):
                if j == 0 or columns[j] != columns[j - 1]:
                    cell = _mean_information(np.int64(rows[i]), np.int64(columns[j]), n)
                row += cell
        total += row
    return total


@kernel
def _cumulants(margins: np.ndarray, spread: bool, state: np.ndarray) -> tuple[float, float, float]:
    """The tables are independent, so their means, variances and third cumulants add up."""
    mean = variance = skew = weight = work = 0.0
    sparse, means = np.empty(margins.size // 6, np.int64), np.empty(margins.size // 6)
    at = count = most_balls = 0
    while at < margins.size:
        rows, columns, n, following = _table_at(margins, at)
        _sort(rows)
        _sort(columns)
        own = _table_mean(rows, columns, n)
        mean += own
        freedom = (rows.size - 1) * (columns.size - 1)
        if rows[0] * (columns[0] / n) >= _FULL:
            variance += 2 * own**2 / freedom
            skew += 8 * own**3 / freedom**2
        elif spread and rows[-1] > 1 and columns[-1] > 1:  # or every cell is 0 or 1 in any draw
            sparse[count], means[count] = at, own
            count += 1
            steps = min(n, _BY_BALLS * rows.size * columns.size)
            weight, work, most_balls = weight + own, work + own * steps, max(most_balls, steps)
        at = following
    if count == 0:
        return mean, variance, skew

    # Tables share the draws by their means, so a few large ones among many small get their due.
    draws = min(max(_WORK * weight / work, _FEWEST_DRAWS), _ENOUGH_DRAWS)
    balls, cells = np.empty(most_balls, np.uint8), np.empty(256 * 256, np.int64)
    for table in range(count):
        rows, columns, n, _ = _table_at(margins, sparse[table])
        by_balls = n <= _BY_BALLS * rows.size * columns.size
        centre = means[table] - _x_log_x(n)
        for size in rows:
            centre += _x_log_x(size)
        for size in columns:
            centre += _x_log_x(size)
        if by_balls:
            _fill(balls, columns)
        own_draws = int(draws * means[table] / weight) + 1
        for _ in range(own_draws):
            off = -centre
            if by_balls:
                off += _by_balls(rows, balls, n, cells, state)
            else:
                off += _drawn_by_counts(rows, columns, n, cells, state)
            variance += off**2 / own_draws
            skew += off**3 / own_draws
    return mean, variance, skew


@kernel
def _tail(margins: np.ndarray, observed: float, state: np.ndarray) -> float:
    """Shuffle until enough draws reach `observed`, which is Besag and Clifford's sequential test.

    The sums of each table must be sorted, as `_cumulants` leaves them.
    """
    varying = np.empty(_MOST_STEPS, np.int64)
    at = count = steps = full = 0
    wanted = observed - 1e-6  # of Σ m ln m; a tie counts, whatever the rounding
    while at < margins.size:
        rows, columns, n, following = _table_at(margins, at)
        wanted -= _x_log_x(n)
        for size in margins[at + 2 : following]:
            wanted += _x_log_x(size)
        if rows[-1] > 1 and columns[-1] > 1:
            steps += min(n, _BY_BALLS * rows.size * columns.size)
            if steps > _MOST_STEPS:
                return math.nan
            varying[count] = at
            count += 1
            full += rows[0] * (columns[0] / n) >= _FULL and n > _MOST_STEPS
        at = following
    if count and full == count:
        return math.nan
    balls, cells = np.empty(_MOST_STEPS, np.uint8), np.empty(_MOST_STEPS, np.int64)
    above = 0
    for draws in range(1, MOST_SHUFFLES + 1):
        total = 0.0
        for at in varying[:count]:
            rows, columns, n, _ = _table_at(margins, at)
            if n <= _BY_BALLS * rows.size * columns.size:
                _fill(balls, columns)
                total += _by_balls(rows, balls, n, cells, state)
            else:
                total += _drawn_by_counts(rows, columns, n, cells, state)
        above += total >= wanted
        if above == _ENOUGH_ABOVE:
            return above / draws
    return (above + 1) / (MOST_SHUFFLES + 1)


@kernel
def _thinned(counts: np.ndarray, pairs: np.ndarray, tables: np.ndarray, state: np.ndarray) -> None:
    total = 0
    for size in counts:
        total += size
    _by_counts(counts, counts, total, tables[0], state)
    for lag in range(pairs.size):
        before, table = tables[max(lag - 1, 0)], tables[lag]
        for cell in range(table.size):
            table[cell] = before[cell]
        if total - pairs[lag] > _BY_BALLS:
            among = total
            for cell in range(table.size):
                dropped = _cell(total - pairs[lag], table[cell], among, state)
                total, among = total - dropped, among - table[cell]
                table[cell] -= dropped
        while total > pairs[lag]:
            ball, cell = int(_uniform(state) * total), 0
            while ball >= table[cell]:
                ball, cell = ball - table[cell], cell + 1
            table[cell] -= 1
            total -= 1
