"""What a test does in a tab of a browser that Playwright cannot drive."""

import json
import time
from abc import ABC, abstractmethod

PATIENCE = 120  # seconds
# Like Playwright's selectors, this looks inside shadow roots.
_FIND_ALL = """const all = (selector, root = document) => !root ? [] : [
    ...root.querySelectorAll(selector),
    ...[...root.querySelectorAll('*')].flatMap((n) => all(selector, n.shadowRoot)),
];"""


def wait_until(condition, complaint):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, complaint
        time.sleep(0.05)
    return found


class Tab(ABC):
    """Scripts are expressions, in which `all(selector)` lists the elements that match."""

    @abstractmethod
    def goto(self, url):
        """Return once the page has loaded."""

    @abstractmethod
    def click_away(self, selector):
        """Click on what loads another page. No script can be run until that has come."""

    @abstractmethod
    def _awaited(self, promise):
        """Return the text that this expression resolves to."""

    @abstractmethod
    def _act(self, sources):
        """Perform WebDriver's actions."""

    def evaluate(self, script):
        body = f"{_FIND_ALL} return JSON.stringify((await ({script})) ?? null)"
        return json.loads(self._awaited(f"(async () => {{ {body} }})()"))

    def wait_for(self, script):
        return wait_until(lambda: self.evaluate(script), f"This never held: {script}")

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

    def _mouse(self, action):
        self._act([{"type": "pointer", "id": "mouse", "actions": [action]}])
