"""What one user's page shares with their drags. A drag finds it by a ticket that only they hold."""

import secrets
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.live import scheduler
from fcm_ui.live.parts import LATER, Parts, PartsFunction

# A state lasts as long as the session that holds it.
_by_ticket: WeakValueDictionary[str, "DragState"] = WeakValueDictionary()


@dataclass
class DrawnPage:
    """The page as it stands: its function, its scene, and the parts that came of them."""

    frames: PartsFunction
    scene: Scene
    frame: Parts
    is_whole: bool = False


@dataclass(eq=False)
class DragState:
    """Moves are numbered by the browser. `heard` is the last one that a page has taken."""

    ticket: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    page: str = ""
    drawn: DrawnPage | None = None
    sliders: set[str] = field(default_factory=set)
    # What this run has shown so far, for its report: parts by name, and each slider's reading.
    placed: list[str] = field(default_factory=list)
    readings: dict[str, str] = field(default_factory=dict)
    heard: int = 0
    run: scheduler.Job = field(default_factory=scheduler.Job)
    _drag: tuple[int, scheduler.Job] = field(default_factory=lambda: (0, scheduler.Job()))
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def __post_init__(self) -> None:
        _by_ticket[self.ticket] = self

    def begin_run(self, page: str) -> scheduler.Job:
        with self._lock:
            if page != self.page:
                self.page, self.drawn, self.sliders = page, None, set()
            self.placed, self.readings = [], {}
            self.run.is_cancelled = True
            number, drag = self._drag
            drag.is_cancelled |= number <= self.heard
            self.run = scheduler.Job(self.ticket)
            return self.run

    def drag(self, number: int, values: Mapping[str, Any]) -> Parts:
        """The frame for sliders that are held at these values. Raises ValueError for a bad one."""
        if not (drawn := self.drawn) or not self.sliders.issuperset(values):
            raise ValueError("The page has no such slider.")
        checked = {name: settings.EVERY[name].checked(value) for name, value in values.items()}
        with self._lock:
            last_number, last = self._drag
            if number <= max(self.heard, last_number):  # it was overtaken on its way here
                raise scheduler.Superseded
            last.is_cancelled = self.run.is_overtaken = True
            self._drag = number, (job := scheduler.Job(self.ticket))
        with scheduler.doing(job):
            frame = next(drawn.frames(drawn.scene.dragged(checked)), None)
        return dict.fromkeys(drawn.frame, LATER) if frame is None else frame


def find(ticket: str) -> DragState | None:
    return _by_ticket.get(ticket)
