"""A dashboard server on loopback and a Chromium to visit it. The benchmarks use these too."""

import http.client
import itertools
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

ROOT = Path(__file__).parent.parent
DASHBOARD = (sys.executable, "-m", "fcm_cli", "app", "--headless", "--port", "{port}")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
_PORTS = 1000
_WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
_FIRST_PORT = 10_000 + _WORKER % 20 * _PORTS
_ports_tried = itertools.count(37 * os.getpid())  # so that two runs at once start far apart
_THUMB = 15  # pixels
_QUIET = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # Each new window would load these pages of Chromium's own, and a spare process.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess",
)
LAUNCH: dict[str, Any] = {"executable_path": CHROMIUM, "args": list(_QUIET)}


@dataclass(frozen=True)
class Server:
    url: str
    process: subprocess.Popen[bytes]
    output: IO[bytes]

    def log(self) -> str:
        self.output.seek(0)
        return self.output.read().decode(errors="replace")


def free_port() -> int:
    """One that stays free until the server has started.

    The system's own choice would not: it hands the same ports to outgoing connections, from 32768
    up. Each of pytest's workers has a range to itself.
    """
    while True:
        port = _FIRST_PORT + next(_ports_tried) % _PORTS
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


def answers(port: int) -> bool:
    """An open port proves nothing: `fcm-lab app` opens its own for a moment, to try it."""
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        try:
            connection.request("GET", "/_stcore/health")
            return connection.getresponse().status != http.HTTPStatus.SERVICE_UNAVAILABLE
        except (OSError, http.client.HTTPException):
            return False


def streamlit_run(script: Path) -> tuple[str, ...]:
    flags = ("--server.headless=true", "--server.address=localhost", "--server.port={port}")
    return (sys.executable, "-m", "streamlit", "run", str(script), *flags)


@contextmanager
def serve(
    command: tuple[str, ...] = DASHBOARD,
    folder: Path = ROOT,
    ready: Callable[[int], bool] = answers,
    **variables: str,
) -> Iterator[Server]:
    """Yields once `ready(port)` holds, before any page has been opened."""
    port = free_port()
    words = [word.replace("{port}", str(port)) for word in command]
    with tempfile.TemporaryFile("a+b") as output:
        process = subprocess.Popen(
            words,
            cwd=folder,
            env=os.environ | variables,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
        server = Server(f"http://localhost:{port}", process, output)
        try:
            deadline = time.monotonic() + 120
            while not ready(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{server.log()}")
                time.sleep(0.01)
            yield server
        finally:
            process.kill()
            process.wait()


@contextmanager
def chromium() -> Iterator[Any]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(**LAUNCH)


def new_tab(browser: Any, width: int = 1366, height: int = 768, **more: Any) -> Any:
    """A new user: nothing cached, and no cookies."""
    tab = browser.new_page(viewport={"width": width, "height": height}, **more)
    tab.set_default_timeout(90_000)
    return tab


class Finger:
    """The mouse, pressed on a slider's last thumb."""

    def __init__(self, tab: Any, label: str) -> None:
        slider = tab.get_by_role("slider", name=label).last
        own = slider.locator("xpath=ancestor::*[@data-testid='stSlider']")  # Streamlit's own
        self._tab, self._mouse, self._box = tab, tab.mouse, slider.bounding_box()
        if own.count():
            thumb = slider.locator("xpath=../..").bounding_box()
            self._box = own.bounding_box() | {"y": thumb["y"], "height": thumb["height"]}
        self._low, self._high, at = slider.evaluate("s => [+s.min, +s.max, +s.value]")
        self.move_to(at)
        self._mouse.down()

    def move_to(self, value: float) -> None:
        """On a slider with stops, `value` is the stop's index."""
        self._mouse.move(*self._aim(value))

    def sweep(self, values: list[float], pace: float) -> None:
        """A move every `pace` seconds. Like a hand, and unlike `move_to`, it waits for no page."""
        own = self._tab.context.new_cdp_session(self._tab)
        target = own.send("Target.getTargetInfo")["targetInfo"]["targetId"]
        relay = self._tab.context.browser.new_browser_cdp_session()
        session = relay.send("Target.attachToTarget", {"targetId": target})
        start = time.monotonic()
        for count, value in enumerate(values, 1):
            time.sleep(max(start + count * pace - time.monotonic(), 0))
            x, y = self._aim(value)
            move = {"type": "mouseMoved", "x": x, "y": y, "button": "left", "buttons": 1}
            command = {"id": count, "method": "Input.dispatchMouseEvent", "params": move}
            relay.send("Target.sendMessageToTarget", session | {"message": json.dumps(command)})
        self._mouse.move(*self.place)

    def _aim(self, value: float) -> tuple[float, float]:
        box, share = self._box, (value - self._low) / (self._high - self._low)
        along = _THUMB / 2 + share * (box["width"] - _THUMB)
        self.place = box["x"] + along, box["y"] + box["height"] / 2
        return self.place

    def lift(self) -> None:
        self._mouse.up()


SETTLED = """quiet => {
    const has = (selector) => document.querySelector(selector);
    const charts = [...document.querySelectorAll(
        '[data-testid=stPlotlyChart], .fcm-chart')];
    const places = [...document.querySelectorAll('[class*=st-key-part-]')];
    // During a drag, a chart out of sight stays behind.
    const busy = `.fcm-chart[aria-busy=true]${has('.fcm-dragging') ? ':not(.stale)' : ''}`;
    // The sidebar glides to a new width, and the charts beside it follow.
    const glides = document.getAnimations().some((one) => /width/.test(one.transitionProperty));
    const done = !glides && has('[data-test-script-state=notRunning]') && has('h1')
        && !has('[data-testid=stSkeleton]') && !has(busy)
        && places.every((place) => place.querySelector('[data-name]'))
        && charts.every((chart) => chart.querySelector('svg') || !chart.offsetWidth);
    window.doneSince = done ? window.doneSince ?? performance.now() : undefined;
    if (!done || performance.now() - window.doneSince < quiet) return false;
    window.doneSince = undefined;
    return true;
}"""

CHARTS_DRAWN = """[...document.querySelectorAll('.fcm-chart')]
    .filter((chart) => chart.offsetWidth && !chart.closest('details:not([open])'))
    .every((chart) => chart.ariaBusy === 'false' && chart.ariaLabel)"""
# A published page that has drawn all that it is going to.
AT_REST = f"document.documentElement.matches('.ready') && {CHARTS_DRAWN}"


def settle(tab: Any, quiet: float = 0.3) -> None:
    """Wait until the script has ended, every chart is drawn, and that has held for a while."""
    tab.wait_for_function(SETTLED, arg=1000 * quiet, polling=50)


def click_chart(tab: Any, x: float, y: float) -> None:
    """Plotly takes a click only on what it has already found under the mouse."""
    tab.mouse.move(0, 0)
    found = "[...document.querySelectorAll('.fcm-chart')].some((plot) => plot._hoverdata?.length)"
    tab.wait_for_function(f"!{found}")
    tab.mouse.move(x, y)
    tab.wait_for_function(found)
    tab.mouse.click(x, y, delay=50)
