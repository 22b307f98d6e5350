"""The built-in course as a site: its size, the time to build it, and a drag beside a live one."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import Any

from benchmarks.measuring import SHORT, Row, as_long
from fcm_core.kernels.workers import CORES
from fcm_ui.data import preloading
from fcm_ui.lessons import active
from fcm_ui.publishing import building, plan
from fcm_ui.publishing.stored_frames import Lattice, Point
from tests.driving import AT_REST, CHROMIUM, ROOT, Finger, chromium, new_tab, serve, settle

_MOST_BYTES, _MOST_OF_A_PAGE = 20_000_000, 300_000
_ALPHAS = (0.1, 0.5) if SHORT else (0.05, 0.1, 0.5, 0.8)  # a turn each, new to the live server
_ORDERS = range(4, 12)

# The seconds from each move of a slider to the redraw of the chart that it bears on most.
_WATCH = """() => {
    window.waits = [];
    addEventListener('input', () => (window.movedAt = performance.now()), true);
    addEventListener('fcm-drawn', ({ target }) => {
        if (target.dataset.name !== 'pami' || !window.movedAt) return;
        waits.push((performance.now() - movedAt) / 1000);
        window.movedAt = 0;
    });
}"""


def rows() -> Iterator[Row]:
    """Build the site with the command, and then measure it."""
    with tempfile.TemporaryDirectory() as name:
        site = Path(name)
        start, before = time.perf_counter(), _time_of_children()
        command = [sys.executable, "-m", "fcm_cli", "publish", name]
        subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
        wall, processor = time.perf_counter() - start, _time_of_children() - before
        size = sum(path.stat().st_size for path in site.rglob("*") if path.is_file())
        count = len(list(site.glob("frames/*")))
        work, megabytes = "The built-in course as a site", f"{size / 1e6:.1f} MB"
        yield Row(work, f"{count:,} frames", "", megabytes, "≤ 20 MB", size <= _MOST_BYTES)
        most = max(map(_with_a_frame, site.glob("*.html")))
        work, kilobytes = "Its largest page, with one frame", f"{most / 1e3:.0f} kB"
        yield Row(work, "without what all share", "", kilobytes, "< 300 kB", most < _MOST_OF_A_PAGE)
        frames_wall, frames_processor = _frames_alone()
        yield as_long("Publishing it, against its frames on all cores", wall, frames_wall, 1.5)
        if processor:  # Windows does not tell
            yield as_long("The same, in processor time", processor, frames_processor, 1.5)
        yield drag(site)


def _with_a_frame(page: Path) -> int:
    frames = page.parent.glob(f"frames/{page.stem}.*js")
    return page.stat().st_size + max((one.stat().st_size for one in frames), default=0)


def _time_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _frames_alone() -> tuple[float, float]:
    """In processes that have loaded everything, with no page visited and nothing encoded."""
    course = active.course()
    with building.workers(course) as pool:
        prepared = pool.map(building.prepare, plan.pages_of(course))
        lattices = [one.lattice for one in prepared if one.lattice]
    with building.workers(course) as pool:  # new ones, which have no frame in their caches
        for loading in [pool.submit(preloading.load) for _ in range(CORES)]:
            loading.result()
        start = time.perf_counter()
        tasks = [pool.submit(_computed, one, point) for one in lattices for point in one.points()]
        processor = sum(task.result() for task in tasks)
        return time.perf_counter() - start, processor


def _computed(lattice: Lattice, point: Point) -> float:
    start = time.process_time()
    lattice.at(point)
    return time.process_time() - start


def drag(site: Path) -> Row:
    """Hold Overview's k and move it a step at a time, on a site and on the dashboard in turn."""
    work = "From a move of k to its chart, published against live"
    if not CHROMIUM:
        return Row(work, result="not run: no chromium on PATH")
    published, live = [], []
    with chromium() as browser, serve() as server:
        tab = new_tab(browser)
        for alpha in _ALPHAS:
            tab.goto(f"{(site / 'overview.html').as_uri()}?alpha={alpha}")
            tab.wait_for_function(AT_REST)
            published += _waits(tab)
            tab.goto(f"{server.url}/overview?alpha={alpha}")
            settle(tab, 1)
            live += _waits(tab)
    return as_long(work, mean(published), mean(live), 1)


def _waits(tab: Any) -> list[float]:
    tab.evaluate(_WATCH)
    finger = Finger(tab, "Order k")
    for count, k in enumerate(_ORDERS, 1):
        finger.move_to(k)
        tab.wait_for_function(f"waits.length === {count}", polling=50)
    finger.lift()
    return tab.evaluate("waits")
