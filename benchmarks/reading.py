"""Reading many series: whether time and memory grow in step with their number."""

import gc
import multiprocessing
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import fcm_core
from benchmarks.measuring import Row, as_long
from benchmarks.scaling import STATUS, memory_bytes

_FEW, _MANY = 100_000, 1_000_000
_STATES = np.array(["home", "search", "cart", "buy", "help"])
_SLACK = 1.3  # of the cost a series, for ten times as many

Series = list[list[str]]


def _text(write: Callable[[int, list[str]], str], top: str = "") -> Callable[[Series], bytes]:
    return lambda series: (top + "\n".join(map(write, range(len(series)), series))).encode()


_SHAPES: dict[str, Callable[[Series], Any]] = {
    "words, one series a line": _text(lambda _, row: " ".join(row)),
    "letters, one series a line": _text(lambda _, row: "".join(s[:3] for s in row)),
    "named rows": _text(lambda i, row: f"visit{i}," + ",".join(row)),
    "paths in a column": _text(lambda i, row: f"{i}," + ">".join(row), "id,path\n"),
    "a list of lists": lambda series: series,
}


def rows() -> Iterator[Row]:
    yield from _times()
    if STATUS.exists():
        yield from _peaks()
    else:
        yield Row("Peak memory of reading them", result="not run: it needs Linux")


def _times() -> Iterator[Row]:
    for work, few, many in _works():
        times = [(_seconds(many), _MANY / _FEW * _seconds(few)) for _ in range(2)]
        ours, base = map(min, zip(*times, strict=True))
        yield as_long(f"{work}, against ten times 100,000", ours, base, _SLACK)


def _peaks() -> Iterator[Row]:
    for work, few, many in _works():
        ours, base = _peak(many), _MANY / _FEW * _peak(few)
        sizes = (f"{ours / 1e6:,.0f} MB", f"{base / 1e6:,.0f} MB", f"{ours / base:.2f}× as much")
        yield Row(f"{work}: peak memory", *sizes, f"≤ {_SLACK}×", ours <= _SLACK * base)


def _works() -> Iterator[tuple[str, Callable[[], None], Callable[[], None]]]:
    random = np.random.default_rng(0)
    pool = [random.choice(_STATES, random.integers(3, 10)).tolist() for _ in range(5_000)]
    series = [pool[i] for i in random.integers(len(pool), size=_MANY)]
    for name, write in _SHAPES.items():
        few, many = (partial(_read, write(series[:count]), count) for count in (_FEW, _MANY))
        yield f"A million series as {name}", few, many


def _read(data: Any, count: int) -> None:
    read = fcm_core.read_sequence if isinstance(data, bytes) else fcm_core.as_sequence
    if (found := read(data).segment_count) != count:
        raise RuntimeError(f"{count:,} series were read as {found:,}.")


def _seconds(work: Callable[[], None]) -> float:
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


def _peak(work: Callable[[], None]) -> int:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(_peak_bytes, work).result()


def _peak_bytes(work: Callable[[], None]) -> int:
    """Above the process that already holds the input."""
    fcm_core.as_sequence([0])  # imports pandas
    Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
    idle = memory_bytes("VmRSS")
    work()
    return memory_bytes("VmHWM") - idle
