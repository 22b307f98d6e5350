"""One tab of a stock Firefox, over WebDriver BiDi. Playwright drives only its own build."""

import base64
import itertools
import json
import shutil
import subprocess
import time
from contextlib import contextmanager

from websockets.sync.client import connect

FIREFOX = next(filter(None, map(shutil.which, ("firefox-esr", "firefox"))), None)
PATIENCE = 120  # seconds
_CANCELLED = f"status={0x804B0002}"  # a font whose page was left while it loaded
# Like Playwright's selectors, this looks inside shadow roots.
_FIND_ALL = """const all = (selector, root = document) => !root ? [] : [
    ...root.querySelectorAll(selector),
    ...[...root.querySelectorAll('*')].flatMap((n) => all(selector, n.shadowRoot)),
];"""


class Tab:
    """Scripts are expressions, in which `all(selector)` lists the elements that match."""

    def __init__(self, socket):
        self._socket, self._numbers = socket, itertools.count(1)
        self.errors, self._loads = [], 0
        self._call("session.new", capabilities={})
        self._call("session.subscribe", events=["log.entryAdded", "browsingContext.load"])
        self._context = self._call("browsingContext.create", type="tab")["context"]
        self._in_tab("browsingContext.setViewport", viewport={"width": 1366, "height": 768})

    def goto(self, url):
        self._in_tab("browsingContext.navigate", url=url, wait="complete")

    def evaluate(self, script):
        answer = self._call(
            "script.evaluate",
            expression=f"(async () => {{ {_FIND_ALL} return JSON.stringify(await ({script})) }})()",
            target={"context": self._context},
            awaitPromise=True,
        )
        assert answer["type"] == "success", answer["exceptionDetails"]["text"]
        return json.loads(answer["result"].get("value", "null"))

    def wait_for(self, script):
        deadline = time.monotonic() + PATIENCE
        while not (found := self.evaluate(script)):
            assert time.monotonic() < deadline, f"This never held: {script}"
            time.sleep(0.05)
        return found

    def press(self, selector, along=0.5):
        """Put the mouse down on the first match, `along` of the way from its left edge."""
        self.move(selector, along)
        self._mouse({"type": "pointerDown", "button": 0})

    def move(self, selector, along):
        first = f"all({json.dumps(selector)})[0]"
        self.wait_for(f"{first}?.getBoundingClientRect().width")
        self.evaluate(f"{first}.scrollIntoView({{ block: 'nearest' }})")
        box = self.evaluate(f"{first}.getBoundingClientRect()")
        x, y = box["x"] + along * box["width"], box["y"] + box["height"] / 2
        self._mouse({"type": "pointerMove", "x": round(x), "y": round(y)})

    def lift(self):
        self._mouse({"type": "pointerUp", "button": 0})

    def click(self, selector, along=0.5):
        self.press(selector, along)
        self.lift()

    def click_away(self, selector):
        """Click on what loads another page. No script can be run until that has come."""
        before, deadline = self._loads, time.monotonic() + PATIENCE
        self.click(selector)
        while self._loads == before:
            assert time.monotonic() < deadline, f"{selector} led nowhere"
            time.sleep(0.05)
            self._call("session.status")

    def screenshot(self, path):
        path.write_bytes(
            base64.b64decode(self._in_tab("browsingContext.captureScreenshot")["data"])
        )

    def _mouse(self, action):
        mouse = {"type": "pointer", "id": "mouse", "actions": [action]}
        self._in_tab("input.performActions", actions=[mouse])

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
    deadline = time.monotonic() + PATIENCE
    while not (announcement.exists() and announcement.read_text().rstrip().endswith("}")):
        assert process.poll() is None and time.monotonic() < deadline, "Firefox did not start."
        time.sleep(0.05)
    return "ws://{ws_host}:{ws_port}/session".format(**json.loads(announcement.read_text()))
