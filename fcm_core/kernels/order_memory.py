"""What each order of a mixture remembers, and what that says about a question.

A shallow order counts the answers that each question got in each context. A deep order would
seldom see a context twice, so it remembers where each context last occurred, and follows that
earlier copy through a few substitutions. On DNA, both kinds also read the other strand.

A batch of questions (see mixing.py) goes through one order at a time, so that one table has the
cache to itself and its misses overlap.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from fcm_core.kernels.compiling import helper, inlined, intrinsic, kernel

POSITION, SEGMENT, LOW, HIGH, ANSWER = range(5)  # the rows of a batch of questions
UNKNOWN = -1  # the answer to a question that is looked up, but teaches nothing yet
STATES = 256  # the kinds of memory that an order tells apart; 0 is an empty one

_ALWAYS_COUNTED, _MOST_CONTEXTS = 10, 1 << 20
_SPAN, _MOST_MISSES = 32, 20  # a copy is dropped once it misses more than 20 of the last 32
_MOST_WORDS = 1 << 27  # of four bytes, in all tables together
_PROBES = 16
_CACHED_WORDS, _AHEAD = 1 << 16, 24  # in a larger table, entries are fetched so many steps ahead
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)
_LEVEL = np.digitize(np.arange(1024), [1, 2, 3, 4, 6, 10, 32]).astype(np.uint8)


class Memory(NamedTuple):
    """Order i owns `table[starts[i]:starts[i + 1]]`. The first `counted` orders count.

    `logs[n]` is ln(n + α), for every n short of the total at which counts are halved. A `frozen`
    memory only reads its table.
    """

    size: int
    base: int
    dna: bool
    counted: int
    orders: np.ndarray
    hashed: np.ndarray
    starts: np.ndarray
    table: np.ndarray
    copies: np.ndarray
    logs: np.ndarray
    frozen: bool = False


def new_memory(
    length: int, size: int, orders: tuple[int, ...], dna: bool, alpha: float, most_count: int
) -> Memory:
    """Each order gets a word for every possible entry, or a hash table if that is smaller."""
    # A context's key is its number in this base. Where it can overflow, the base must be odd.
    base = size if size <= 4 else size | 1
    counted = sum(k <= _ALWAYS_COUNTED or size**k <= _MOST_CONTEXTS for k in orders)
    starts, hashed = [0], []
    for i, order in enumerate(orders):
        possible, most_used = base**order, length
        if i < counted:
            possible *= size - 1
            most_used *= (size - 1).bit_length() * (2 if dna else 1)
        words = min(4 * most_used + 8192, (_MOST_WORDS - starts[-1]) // (len(orders) - i))
        hashed.append(possible > words)
        starts.append(starts[-1] + min(possible, words))
    return Memory(
        size,
        base,
        dna,
        counted,
        orders=np.array(orders, np.int64),
        hashed=np.array(hashed),
        starts=np.array(starts, np.int64),
        table=np.zeros(starts[-1], np.uint32),
        copies=np.zeros((len(orders), 4), np.int64),
        logs=np.log(np.arange(most_count) + alpha).astype(np.float32),
    )


@kernel
def ask(
    symbols: np.ndarray,
    bounds: np.ndarray,
    size: int,
    first: int,
    last: int,
    segment: int,
    questions: np.ndarray,
) -> int:
    """Fill in the questions that find symbols[first:last], and return their number."""
    q = 0
    for t in range(first, last):
        segment += t == bounds[segment + 1]
        low, high = 0, size
        while high - low > 1:
            middle = (low + high) >> 1
            answer = symbols[t] >= middle
            questions[POSITION, q], questions[SEGMENT, q] = t, segment
            questions[LOW, q], questions[HIGH, q], questions[ANSWER, q] = low, high, answer
            low, high = (middle, high) if answer else (low, middle)
            q += 1
    return q


@kernel
def recall(
    memory: Memory,
    symbols: np.ndarray,
    bounds: np.ndarray,
    questions: np.ndarray,
    keys: np.ndarray,
    odds: np.ndarray,
    states: np.ndarray,
) -> None:
    """Fill odds[i, q] with order i's log-odds of a yes, and states[i, q] with what they rest on.

    `keys` is room for two rows of zeros: the key of each position's context, and of its mirror.
    """
    first, depth, power = questions[POSITION, 0], 0, np.uint64(1)
    forward, mirror = keys[0], keys[1]
    for i in range(memory.orders.size):
        while depth < memory.orders[i]:
            depth += 1
            skip = max(depth - first, 0)
            _deepen(forward[skip:], mirror[skip:], symbols[first + skip - depth :], power)
            power *= np.uint64(memory.base)
        if i < memory.counted:
            _count(memory, i, symbols, bounds, questions, forward, mirror, odds[i], states[i])
        else:
            _follow(memory, i, symbols, bounds, questions, forward, mirror, odds[i], states[i])


@helper
def _deepen(forward: np.ndarray, mirror: np.ndarray, older: np.ndarray, power: np.uint64) -> None:
    """Add one older symbol to every key. In ACGT, the complement of s is 3 − s."""
    for t in range(forward.size):
        forward[t] += power * np.uint64(older[t])
        mirror[t] = np.uint64(4) * mirror[t] + np.uint64(older[t] ^ 3)


@inlined
def _home(words: int, hashed: bool, key: np.uint64, entry: int, entries: int) -> tuple[Any, Any]:
    """Where to start looking for one of a context's entries, and the check that it will bear."""
    if not hashed:
        return np.int64(key) * entries + entry, 0
    mixed = (key + np.uint64(1)) * _SCRAMBLE
    mixed = (mixed ^ (mixed >> np.uint64(32)) ^ np.uint64(entry >> 2)) * _SCRAMBLE
    high, low = np.int64(mixed >> np.uint64(32)), np.int64(mixed) >> 3 & 0x1FFFFFFF
    # Four entries start side by side, so that a symbol's last questions share a cache line.
    pair = (high * (words // 2 - _PROBES - 3) >> 32) + (entry & 3)
    return 2 * pair, low << 3 | 4 | entry & 3


@inlined
def _slot(table: Any, home: tuple[int, int]) -> int:
    """Find or make an entry. A hash table holds pairs of a check and a value.

    If there is no room, the smallest value nearby gives way: the rarest, or the oldest.
    """
    weakest, check = home
    if check == 0:
        return weakest
    for at in range(weakest, weakest + 2 * _PROBES, 2):
        if table[at] == check or table[at] == 0:
            table[at] = check
            return at + 1
        if table[at + 1] < table[weakest + 1]:
            weakest = at
    table[weakest], table[weakest + 1] = check, 0
    return weakest + 1


@inlined
def _value(table: Any, home: tuple[int, int]) -> int:
    """An entry's value, or 0 if there is none. It makes none."""
    first, check = home
    if check == 0:
        return table[first]
    for at in range(first, first + 2 * _PROBES, 2):
        if table[at] == check or table[at] == 0:
            return table[at + 1]
    return 0


@inlined
def _counts(word: int) -> tuple[int, int]:
    """A word holds the total, which ranks it, then the yeses, then the last two answers."""
    yes = word >> 2 & 0x3FF
    return (word >> 12) - yes, yes


@inlined
def _with_answer(word: int, answer: int, most: int) -> int:
    recent = (2 * word + answer) & 3
    word += 1 << 12 | answer << 2
    if word >> 12 == most:
        no, yes = _counts(word)
        word = ((no + 1) // 2 + (yes + 1) // 2) << 12 | (yes + 1) // 2 << 2
    return word & ~3 | recent


@helper
def _count(
    memory: Memory,
    i: int,
    symbols: np.ndarray,
    bounds: np.ndarray,
    questions: np.ndarray,
    forward: np.ndarray,
    mirror: np.ndarray,
    odds: np.ndarray,
    states: np.ndarray,
) -> None:
    """A state is the rough number of noes and of yeses, and the last two answers."""
    own = memory.table[memory.starts[i] : memory.starts[i + 1]]
    table, words = _pointer(own), own.size
    order, hashed, entries, logs = memory.orders[i], memory.hashed[i], memory.size - 1, memory.logs
    first, last, most = questions[POSITION, 0], questions.shape[1] - 1, logs.size
    for q in range(last + 1):
        if words > _CACHED_WORDS:
            soon = np.uint32(min(q + _AHEAD, last))
            at = np.uint32(questions[POSITION, soon] - first)
            entry = ((questions[LOW, soon] + questions[HIGH, soon]) >> 1) - 1
            _prefetch(table, _home(words, hashed, forward[at], entry, entries)[0])
            if memory.dna:
                _prefetch(table, _home(words, hashed, mirror[at], entry, entries)[0])
        t, answer = questions[POSITION, q], questions[ANSWER, q]
        if t - order < bounds[np.uint32(questions[SEGMENT, q])]:
            odds[q], states[q] = 0, 0
            continue
        entry = ((questions[LOW, q] + questions[HIGH, q]) >> 1) - 1
        home = _home(words, hashed, forward[np.uint32(t - first)], entry, entries)
        slot = 0 if memory.frozen else _slot(table, home)
        word = np.int64(_value(table, home) if memory.frozen else table[slot])
        no, yes = _counts(word)
        odds[q] = logs[np.uint32(yes)] - logs[np.uint32(no)]
        # In a common context, the last answers would only smuggle in a deeper order.
        recent = (word & 3) * (no + yes < 32)
        states[q] = 32 * _LEVEL[np.uint32(no)] + 4 * _LEVEL[np.uint32(yes)] + recent
        if answer == UNKNOWN or memory.frozen:
            continue
        table[slot] = _with_answer(word, answer, most)
        if memory.dna and entry != 1:  # the base is known, so count it on the other strand too
            key, other = mirror[np.uint32(t + 1 - first)], symbols[np.uint32(t - order)] ^ 3
            slot = _slot(table, _home(words, hashed, key, 1, entries))
            table[slot] = _with_answer(np.int64(table[slot]), other >> 1, most)
            slot = _slot(table, _home(words, hashed, key, other & 2, entries))
            table[slot] = _with_answer(np.int64(table[slot]), other & 1, most)


@helper
def _follow(
    memory: Memory,
    i: int,
    symbols: np.ndarray,
    bounds: np.ndarray,
    questions: np.ndarray,
    forward: np.ndarray,
    mirror: np.ndarray,
    odds: np.ndarray,
    states: np.ndarray,
) -> None:
    """A copy is read at `source`, which moves by `step` until `stop`.

    A step of 0 is no copy, and −1 reads the other strand. `history` has a bit for each recent miss.
    A context and its mirror share an entry: twice the position, plus which of the two it was.
    A state is the number of hits, whether the question is a symbol's first, and the copy's answer.
    """
    own = memory.table[memory.starts[i] : memory.starts[i + 1]]
    table, words = _pointer(own), own.size
    order, hashed, copy = memory.orders[i], memory.hashed[i], memory.copies[i]
    source, step, stop, history = copy[0], copy[1], copy[2], copy[3]
    first, other = questions[POSITION, 0], mirror if memory.dna else forward
    read = _pointer(symbols)
    for q in range(questions.shape[1]):
        t, start = questions[POSITION, q], bounds[np.uint32(questions[SEGMENT, q])]
        low, high, answer = questions[LOW, q], questions[HIGH, q], questions[ANSWER, q]
        middle, opening = (low + high) >> 1, high - low == memory.size
        if opening and t - order < start:
            step = 0
        elif opening:
            at = np.uint32(t - first)
            soon = np.uint32(min(at + _AHEAD, forward.size - 1))  # type: ignore[arg-type]
            _prefetch(table, _home(words, hashed, min(forward[soon], other[soon]), 0, 1)[0])
            home = _home(words, hashed, min(forward[at], other[at]), 0, 1)
            slot = 0 if memory.frozen else _slot(table, home)
            seen = np.int64(_value(table, home) if memory.frozen else table[slot])
            now = 2 * t + (other[at] < forward[at])
            if answer != UNKNOWN and not memory.frozen:
                table[slot] = now
            way, found = (-1, (seen >> 1) - order - 1) if (seen ^ now) & 1 else (1, seen >> 1)
            if seen and (history or not step):
                lowest, highest = _segment_around(_pointer(bounds), bounds.size, seen >> 1)
                behind = found - lowest if way == 1 else min(highest, t) - 1 - found
                misses = _misses(read, t, found, way, min(behind, t - start, _SPAN))
                if found >= lowest and (not step or _ones(misses) < _ones(history)):
                    source, step, history = found, way, misses
                    stop = highest if way == 1 else lowest - 1
        odds[q], states[q] = 0, 0
        if not step:
            continue
        guess, missed = read[source] ^ (3 if step < 0 else 0), _ones(history)
        agrees = (low <= guess) & (guess < high)
        trust = memory.logs[np.uint32(_SPAN - missed)] - memory.logs[np.uint32(missed)]
        odds[q] = agrees * (2 * (guess >= middle) - 1) * trust
        states[q] = agrees * (4 * (_SPAN - missed) + 2 * opening + (guess >= middle))
        if answer != UNKNOWN and (high - middle if answer else middle - low) == 1:
            history = (2 * history + (guess != read[t])) & ((1 << _SPAN) - 1)
            source += step
            if source == stop or _ones(history) > _MOST_MISSES:
                step = 0
    copy[0], copy[1], copy[2], copy[3] = source, step, stop, history


@inlined
def _segment_around(bounds: Any, count: int, t: int) -> tuple[int, int]:
    low, high = 0, count - 1
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if bounds[middle] <= t else (low, middle)
    return bounds[low], bounds[high]


@inlined
def _misses(symbols: Any, t: int, source: int, step: int, reach: int) -> int:
    """The history that a copy would have had. All beyond its reach is a miss."""
    history = (1 << _SPAN) - (1 << reach)
    if step == 1:  # two loops, since only a known step is vectorised
        for back in range(reach):
            history |= (symbols[source - 1 - back] != symbols[t - 1 - back]) << back
    else:
        for back in range(reach):
            history |= (symbols[source + 1 + back] ^ 3 != symbols[t - 1 - back]) << back
    return history


@inlined
def _ones(bits: int) -> int:
    """How many of the lowest 32 bits are set."""
    bits -= bits >> 1 & 0x55555555
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333)
    return ((bits + (bits >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24 & 255


@intrinsic
def _pointer(typing: Any, array: Any) -> Any:
    """An array's first item, to index from. Whoever owns the array must outlive this.

    An array that is handed to a helper with a loop costs two atomic operations a call.
    """

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.create_struct_proxy(array)(context, builder, value=arguments[0]).data

    return types.CPointer(array.dtype)(array), code


@intrinsic
def _prefetch(typing: Any, items: Any, index: Any) -> Any:
    """Start to load a pointer's items[index] into the cache, without waiting for it."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        byte, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        address = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), byte)
        shape = ir.FunctionType(ir.VoidType(), [byte, number, number, number])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte], shape)
        builder.call(function, [address, number(0), number(3), number(1)])  # read, keep, data

    return types.void(items, index), code
