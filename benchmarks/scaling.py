"""Time and peak memory from one million symbols to ten million."""

import multiprocessing
import re
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import fcm_core
from benchmarks.measuring import Row, as_long, medians
from fcm_ui.data.warm_up import warm_up

_SHORT, _LONG = 1_000_000, 10_000_000
STATUS = Path("/proc/self/status")


def rows() -> Iterator[Row]:
    for size in (4, 20):
        yield _time(size)
        work = f"Peak memory of that, r = {size}"
        if not STATUS.exists():
            yield Row(work, result="not run: it needs Linux")
            continue
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            peak = fresh.submit(_peak_bytes, size).result()
        result = f"{peak / _LONG:.1f} bytes a symbol"
        yield Row(work, f"{peak / 1e6:.0f} MB", "idle", result, "≤ 24", peak <= 24 * _LONG)


def _time(size: int) -> Row:
    long = fcm_core.simulate(3, 0.3, _LONG, size, seed=1)
    short = long.head(_SHORT)
    slow, quick = medians(lambda: fcm_core.analyze(long), lambda: fcm_core.analyze(short), rounds=9)
    return as_long(f"`analyze`, 10 million symbols against 1 million, r = {size}", slow, quick, 12)


def _peak_bytes(size: int) -> int:
    """Above the idle process, with the sequence itself included."""
    warm_up()
    Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
    idle = memory_bytes("VmRSS")
    fcm_core.analyze(fcm_core.simulate(3, 0.3, _LONG, size, seed=1))
    return memory_bytes("VmHWM") - idle


def memory_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", STATUS.read_text())[0])
