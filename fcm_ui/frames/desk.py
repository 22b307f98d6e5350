"""Where one user's page and their drags meet. A drag finds it by a ticket that only they hold."""

import secrets
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

from fcm_ui.frames.parts import LATER, Frame, Frames
from fcm_ui.frames.scene import Scene
from fcm_ui.results import turns
from fcm_ui.state import settings

# A desk lasts as long as the session that holds it.
_desks: WeakValueDictionary[str, "Desk"] = WeakValueDictionary()


@dataclass
class Stage:
    """The page as it stands: its function, its scene, and the parts that came of them."""

    frames: Frames
    scene: Scene
    frame: Frame
    is_whole: bool = False


@dataclass(eq=False)
class Desk:
    """Moves are numbered by the browser. `heard` is the last one that a page has taken."""

    ticket: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    page: str = ""
    stage: Stage | None = None
    sliders: set[str] = field(default_factory=set)
    heard: int = 0
    run: turns.Job = field(default_factory=turns.Job)
    _drag: tuple[int, turns.Job] = field(default_factory=lambda: (0, turns.Job()))
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def __post_init__(self) -> None:
        _desks[self.ticket] = self

    def begin_run(self, page: str) -> turns.Job:
        with self._lock:
            if page != self.page:
                self.page, self.stage, self.sliders = page, None, set()
            self.run.is_cancelled = True
            number, drag = self._drag
            drag.is_cancelled |= number <= self.heard
            self.run = turns.Job(self.ticket)
            return self.run

    def drag(self, number: int, values: Mapping[str, Any]) -> Frame:
        """The frame for sliders that are held at these values. Raises ValueError for a bad one."""
        if not (stage := self.stage) or not self.sliders.issuperset(values):
            raise ValueError("The page has no such slider.")
        checked = {name: settings.EVERY[name].checked(value) for name, value in values.items()}
        with self._lock:
            last_number, last = self._drag
            if number <= max(self.heard, last_number):  # it was overtaken on its way here
                raise turns.Superseded
            last.is_cancelled = self.run.is_overtaken = True
            self._drag = number, (job := turns.Job(self.ticket))
        with turns.doing(job):
            frame = next(stage.frames(stage.scene.dragged(checked)), None)
        return dict.fromkeys(stage.frame, LATER) if frame is None else frame


def find(ticket: str) -> Desk | None:
    return _desks.get(ticket)
