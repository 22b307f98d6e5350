"""One user drags while three others upload a file that is slow to read, and then leave."""

import io
import time
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import count
from statistics import fmean

import psutil

from benchmarks.measuring import Row, as_long
from fcm_ui.data.warm_up import warm_up
from tests.driving import serve
from tests.student import Student, attending

_OTHERS, _FILES, _DRAGS, _ROUNDS = 3, 2000, 20, 3
_FRAME = 0.05  # seconds that a browser takes to draw
_alphas = (0.2 + step / 10_000 for step in count())  # so that no frame is in the cache


def rows() -> Iterator[Row]:
    warm_up()
    alone, beside, afterwards = [], [], []
    with serve() as server, attending(server.url) as student:
        student.open("compare", "")
        process = psutil.Process(server.process.pid)
        _wait_until_idle(process)
        for _ in range(_ROUNDS):
            alone.append(_drag(student))
            with ThreadPoolExecutor(_OTHERS) as pool, ExitStack() as tabs:
                others = [tabs.enter_context(attending(server.url)) for _ in range(_OTHERS)]
                for other in others:
                    other.open("compare", "source=upload")
                reads = [pool.submit(other.upload, "many.zip", _archive()) for other in others]
                time.sleep(0.5)
                beside.append(_drag(student))
                if any(read.done() for read in reads):
                    raise RuntimeError("An upload ended before the drag did.")
            afterwards.append(_wait_until_idle(process))
    work = f"A drag's frame beside {_OTHERS} uploads of {_FILES:,} zipped files, against alone"
    yield as_long(work, fmean(beside), fmean(alone), 2)
    yield Row("The server is idle again after their tabs close", f"{max(afterwards):.1f} s")


def _archive() -> bytes:
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for number in range(_FILES):
            rows = (f"{day},{'abc'[(day * day + number) % 3]}\n" for day in range(12))
            packed.writestr(f"{number}.csv", "day,state\n" + "".join(rows))
    return data.getvalue()


def _drag(student: Student) -> float:
    waits = []
    for _ in range(_DRAGS):
        waits.append(student.drag("Smoothing α", next(_alphas))["chart"])
        time.sleep(_FRAME)
    return fmean(waits)


def _wait_until_idle(process: psutil.Process) -> float:
    """The seconds until the server uses under a twentieth of a core."""
    start = time.perf_counter()
    while process.cpu_percent(0.4) > 5:
        pass
    return time.perf_counter() - start - 0.4
