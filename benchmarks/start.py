"""From starting the server to the first chart in Chromium: with cached kernels, and with none."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager
from statistics import median
from typing import Any

from benchmarks.driving import CHROMIUM, Server, chromium, new_tab, serve, settle
from benchmarks.figures import Recorder, serve_bare
from benchmarks.measuring import Row, as_long
from fcm_ui.results.warm_up import warm_up


def rows() -> Iterator[Row]:
    if not CHROMIUM:
        yield Row("Starting", result="not run: no chromium on PATH")
        return
    warm_up()
    with chromium() as browser, tempfile.TemporaryDirectory() as empty:
        compiling, figures = _first_chart(browser, serve(NUMBA_CACHE_DIR=empty), "/simulate")
        times = [
            (
                _first_chart(browser, serve(), "/simulate")[0],
                _first_chart(browser, serve_bare([figures]), "")[0],
            )
            for _ in range(5)
        ]
    ours, bare = map(median, zip(*times, strict=True))
    yield as_long("First chart after a server start, kernels cached", ours, bare, 2)
    yield as_long("The very first start, which compiles", compiling, bare, None)


def _first_chart(
    browser: Any, starting: AbstractContextManager[Server], page: str
) -> tuple[float, list[Any]]:
    recorder = Recorder(tab := new_tab(browser))
    start = time.perf_counter()
    with starting as server:
        tab.goto(server.url + page, wait_until="commit")
        tab.wait_for_function("document.querySelector('.js-plotly-plot .main-svg')", polling=20)
        spent = time.perf_counter() - start
        settle(tab)
        figures = recorder.take()[0]
        tab.close()
    return spent, figures
