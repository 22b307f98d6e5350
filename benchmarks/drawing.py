"""The processor time of a drag's frame, on the server and in Plotly, against an earlier checkout.

Set EARLIER to that checkout's folder. Each side runs in a process of its own, and they take turns.
"""

import json
import os
import statistics
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

from plotly.offline import get_plotlyjs

from benchmarks.measuring import SHORT, Row, as_long
from tests.driving import ROOT, chromium

_TURNS = 8 if SHORT else 25
_PIN = "simulated,5,0.3,100000,4,1"
# A page, its settings as a link has them, and the charts that are in sight during a drag.
_CASES: tuple[tuple[str, dict[str, str], tuple[str, ...]], ...] = (
    ("overview", {}, ("pami", "likelihood")),
    ("simulate", {}, ("contexts", "running-bitrate")),
    ("dependence", {}, ("pami",)),
    ("dependence", {"pin": _PIN}, ("pami",)),
    ("dependence", {"vary": "k"}, ("pami",)),
    ("likelihood", {}, ("likelihood",)),
    ("compare", {}, ("surface",)),
)
_WORKER = """
import inspect, json, sys, time
from fcm_ui.data import boxes
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import encoded_parts
from fcm_ui.live.setting import EVERY
from fcm_ui.views.catalogue import PAGES

boxes._FRAME = 0  # the fewest replicates, where a frame would otherwise fill its time with them
takes = inspect.signature(encoded_parts).parameters  # an earlier checkout has no tables
as_in_a_drag = {"with_tables": False} if "with_tables" in takes else {}
for line in sys.stdin:
    page, link, alpha = json.loads(line)
    scene = Scene({name: EVERY[name].rule.parse(text) for name, text in link.items()})
    start = time.process_time()
    sent = encoded_parts(next(PAGES[page].parts(scene.dragged({"alpha": alpha}))), **as_in_a_drag)
    print(json.dumps([time.process_time() - start, json.loads(sent)]), flush=True)
"""
_DRAW = """async ([side, text]) => {
    const figures = JSON.parse(text);
    for (const [place, { data, layout }] of figures.entries()) {
        const id = `${side}-${place}`;
        const plot = document.getElementById(id)
            ?? document.body.appendChild(Object.assign(document.createElement("div"), { id }));
        await Plotly.react(plot, data, { ...layout, width: 900 / figures.length });
    }
}"""


def rows() -> Iterator[Row]:
    if not (earlier := os.environ.get("EARLIER")):
        yield Row("A frame, against an earlier checkout", result="not run: set EARLIER to one")
        return
    with ExitStack() as stack:
        workers = [stack.enter_context(_worker(str(folder))) for folder in (ROOT, earlier)]
        browser = stack.enter_context(chromium())
        for number, (page, link, charts) in enumerate(_CASES):
            tab = browser.new_page()
            tab.add_script_tag(content=get_plotlyjs())
            clock = tab.context.new_cdp_session(tab)
            clock.send("Performance.enable", {"timeDomain": "threadTicks"})
            times: list[list[tuple[float, float]]] = [[], []]
            for turn in range(_TURNS + 2):
                request = page, link, 0.2 + 0.01 * turn + 0.001 * number  # never in a cache
                for side in (turn % 2, 1 - turn % 2):
                    spent, frame = _ask(workers[side], request)
                    figures = [frame[name]["figure"] for name in charts]
                    start = _thread_time(clock)
                    tab.evaluate(_DRAW, [side, json.dumps(figures)])
                    times[side].append((spent, _thread_time(clock) - start))
            tab.close()
            name = page.capitalize() + "".join(f" with `{setting}`" for setting in link)
            for part, what in enumerate(("the server", "Plotly")):
                ours, theirs = (statistics.median(t[part] for t in side[2:]) for side in times)
                yield as_long(f"A frame of {name}: {what}", ours, theirs, None)


def _worker(folder: str) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-c", _WORKER],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": folder},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    )


def _thread_time(clock: Any) -> float:
    metrics = clock.send("Performance.getMetrics")["metrics"]
    return next(one["value"] for one in metrics if one["name"] == "ThreadTime")


def _ask(worker: subprocess.Popen[bytes], request: Any) -> Any:
    assert worker.stdin and worker.stdout
    worker.stdin.write(json.dumps(request).encode() + b"\n")
    worker.stdin.flush()
    return json.loads(worker.stdout.readline())
