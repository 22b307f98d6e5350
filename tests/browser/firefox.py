"""One tab of a stock Firefox, over WebDriver BiDi. Playwright drives only its own build."""

import base64
import itertools
import json
import shutil
import subprocess
from contextlib import contextmanager

from websockets.sync.client import connect

from tests.browser import tabs
from tests.browser.tabs import PATIENCE, wait_until

FIREFOX = next(filter(None, map(shutil.which, ("firefox-esr", "firefox"))), None)
_CANCELLED = f"status={0x804B0002}"  # a font whose page was left while it loaded


class Tab(tabs.Tab):
    def __init__(self, socket):
        self._socket, self._numbers = socket, itertools.count(1)
        self.errors, self._loads = [], 0
        self._call("session.new", capabilities={})
        self._call("session.subscribe", events=["log.entryAdded", "browsingContext.load"])
        self._context = self._call("browsingContext.create", type="tab")["context"]
        self._in_tab("browsingContext.setViewport", viewport={"width": 1366, "height": 768})

    def goto(self, url):
        self._in_tab("browsingContext.navigate", url=url, wait="complete")

    def click_away(self, selector):
        def has_loaded():
            self._call("session.status")  # which reads the events that have come
            return self._loads > before

        before = self._loads
        self.click(selector)
        wait_until(has_loaded, f"{selector} led nowhere")

    def screenshot(self, path):
        path.write_bytes(
            base64.b64decode(self._in_tab("browsingContext.captureScreenshot")["data"])
        )

    def _awaited(self, promise):
        target = {"context": self._context}
        answer = self._call("script.evaluate", expression=promise, target=target, awaitPromise=True)
        assert answer["type"] == "success", answer["exceptionDetails"]["text"]
        return answer["result"]["value"]

    def _act(self, sources):
        self._in_tab("input.performActions", actions=sources)

    def _in_tab(self, method, **params):
        return self._call(method, context=self._context, **params)

    def _call(self, method, **params):
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(PATIENCE))).get("id") != number:
            self._loads += message["method"] == "browsingContext.load"
            entry = message["params"]
            if entry.get("type") == "javascript" and entry["level"] == "error":
                self.errors += [entry["text"]] * (_CANCELLED not in entry["text"])
        assert message["type"] == "success", message
        return message["result"]


@contextmanager
def opened(profile):
    command = [FIREFOX, "--headless", "--no-remote", "--remote-debugging-port=0", "--profile"]
    quiet = subprocess.DEVNULL
    with subprocess.Popen([*command, profile], stdout=quiet, stderr=quiet) as process:
        try:
            url = _address(profile / "WebDriverBiDiServer.json", process)
            with connect(url, proxy=None, max_size=None, open_timeout=PATIENCE) as socket:
                yield Tab(socket)
        finally:
            process.kill()


def _address(announcement, process):
    """Firefox writes this file once it listens."""

    def is_written():
        assert process.poll() is None, "Firefox ended."
        return announcement.exists() and announcement.read_text().rstrip().endswith("}")

    wait_until(is_written, "Firefox did not start.")
    return "ws://{ws_host}:{ws_port}/session".format(**json.loads(announcement.read_text()))
