"""One tab of WebKitGTK, the engine of Safari, over WebDriver on a display of its own."""

import http.client
import json
import os
import shutil
import signal
import subprocess
from contextlib import closing, contextmanager
from pathlib import Path

from tests import driving
from tests.browser import tabs

_BROWSER = next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"), None)
WEBKIT = shutil.which("WebKitWebDriver") and shutil.which("Xvfb") and _BROWSER
_NO_GPU = {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "LIBGL_ALWAYS_SOFTWARE": "1"}
# WebDriver has no log, so a page is watched only from the moment that it has loaded.
_WATCH = """(() => {
    window.raised = [];
    addEventListener('error', ({ error }) => error && raised.push(String(error)));
    addEventListener('unhandledrejection', ({ reason }) => raised.push(String(reason)));
})()"""


class Tab(tabs.Tab):
    def __init__(self, driver):
        self._driver, self._session, self._earlier = driver, "/session", []
        options = {"webkitgtk:browserOptions": {"binary": str(_BROWSER), "args": ["--automation"]}}
        self._session += "/" + self._call("", capabilities={"alwaysMatch": options})["sessionId"]
        self._call("/timeouts", script=1000 * tabs.PATIENCE)
        self._call("/window/rect", x=0, y=0, width=1366, height=800)

    @property
    def errors(self):
        return self._earlier + self.evaluate("window.raised ?? []")

    def goto(self, url):
        self._leave("/url", url=url)

    def click_away(self, selector):
        found = self._call("/element", using="css selector", value=selector)
        [element] = found.values()
        self._leave(f"/element/{element}/click")

    def _leave(self, path, **params):
        self._earlier = self.errors
        self._call(path, **params)
        self.evaluate(_WATCH)

    def _awaited(self, promise):
        return self._call("/execute/sync", script=f"return {promise}", args=[])

    def _act(self, sources):
        self._call("/actions", actions=sources)

    def _call(self, path, **params):
        host = self._driver.url.removeprefix("http://")
        with closing(http.client.HTTPConnection(host, timeout=tabs.PATIENCE)) as connection:
            connection.request("POST", self._session + path, json.dumps(params))
            answer = connection.getresponse()
            value = json.load(answer)["value"]
        assert answer.status == http.HTTPStatus.OK, value
        return value


@contextmanager
def opened(home):
    # In a process group of its own, so that the browser and its helpers end with the driver.
    command = ("setsid", "WebKitWebDriver", "--port={port}")
    folders = {f"XDG_{kind}_HOME": str(home) for kind in ("CACHE", "CONFIG", "DATA")}
    with (
        _display() as display,
        driving.serve(command, DISPLAY=display, GDK_BACKEND="x11", **_NO_GPU, **folders) as driver,
    ):
        try:
            yield Tab(driver)
        finally:
            os.killpg(driver.process.pid, signal.SIGKILL)


@contextmanager
def _display():
    """Xvfb picks a free number, and prints it once it is ready."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x800x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            number = process.stdout.readline().strip()
            assert number, "Xvfb did not start."
            yield f":{number}"
        finally:
            process.terminate()
