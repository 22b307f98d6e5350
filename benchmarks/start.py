"""From starting the server to its first picture in Chromium, with cached kernels and without."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager
from statistics import median
from typing import Any

from benchmarks.figures import serve_bare
from benchmarks.measuring import SHORT, Row, as_long
from fcm_ui.data.warm_up import warm_up
from tests.driving import CHROMIUM, Server, chromium, new_tab, serve
from tests.student import attending

_TURNS = 1 if SHORT else 5
_CHART, _STEPPER = ".js-plotly-plot .main-svg", "#tape .cell"


def rows() -> Iterator[Row]:
    if not CHROMIUM:
        yield Row("Starting", result="not run: no chromium on PATH")
        return
    warm_up()
    with serve() as server, attending(server.url) as student:
        student.open("simulate", "")
    with chromium() as browser:
        times = [
            (
                _seconds(browser, serve(), "/simulate", _CHART),
                _very_first(browser, "/", _STEPPER),
                _seconds(browser, serve_bare([student.figures]), "", _CHART),
            )
            for _ in range(_TURNS)
        ]
        cached, first, bare = map(median, zip(*times, strict=True))
        yield as_long("First chart after a server start, kernels cached", cached, bare, 2)
        yield as_long("The Start page on the very first start", first, bare, 2)
        compiling = _very_first(browser, "/simulate", _CHART)
        yield as_long("First chart on the very first start, which compiles", compiling, bare, None)


def _very_first(browser: Any, page: str, picture: str) -> float:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        return _seconds(browser, serve(NUMBA_CACHE_DIR=empty), page, picture)


def _seconds(
    browser: Any, starting: AbstractContextManager[Server], page: str, picture: str
) -> float:
    tab, start = new_tab(browser), time.perf_counter()
    with starting as server:
        tab.goto(server.url + page, wait_until="commit")
        while not tab.locator(picture).count():
            if time.perf_counter() > start + 300:
                raise RuntimeError(f"No picture on {page}:\n{server.log()}")
            time.sleep(0.05)
        spent = time.perf_counter() - start
        tab.close()
    return spent
