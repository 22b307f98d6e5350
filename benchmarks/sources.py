"""Twists and known tables against a plain simulation of the same length."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import fcm_core
from benchmarks.measuring import Row, as_long, medians
from fcm_core.sequences.twists import TWISTS

LENGTH = 100_000


def rows() -> Iterator[Row]:
    for k in (0, 3, 6, 8, 9, 10):
        plain = partial(fcm_core.simulate, k, 0.3, LENGTH, 4, 1)
        baseline, *times = medians(plain, *(partial(plain, twist) for twist in TWISTS), rounds=7)
        slowest, twist = max(zip(times, TWISTS, strict=True))
        work = f"the slowest twist (`{twist}`) at k = {k}, T = {LENGTH:,}, against none"
        yield as_long(work, slowest, baseline, 2)
    for size, k in ((2, 1), (6, 2)):
        yield _table(size, k)
    yield _far_ahead()


def _table(size: int, k: int) -> Row:
    table = np.random.default_rng(1).random((size**k, size))
    ours, baseline = medians(
        lambda: fcm_core.chain(table).simulate(LENGTH, 1),
        lambda: fcm_core.simulate(k, 0.3, LENGTH, size, 1),
        rounds=7,
    )
    work = f"`chain` and its simulation, {size} symbols at k = {k}, against `simulate`"
    return as_long(work, ours, baseline, 2)


def _far_ahead() -> Row:
    """Each symbol stays for about 100,000 steps, so the odds have not settled by the end."""
    table = np.random.default_rng(1).random((4**6, 4))
    table[np.arange(4) * 1365] = np.eye(4) + 3e-6
    predict = partial(fcm_core.chain(table).predict, "AAAAAA")
    far, near = medians(partial(predict, 10**6), partial(predict, 500), rounds=5)
    return as_long("a million steps ahead on a sticky table of order 6, against 500", far, near, 10)
