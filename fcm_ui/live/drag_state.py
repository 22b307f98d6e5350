"""What one user's page shares with their drags. A drag finds it by a ticket that only they hold."""

import secrets
import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol, Self
from weakref import WeakValueDictionary

from fcm_ui.live import scheduler
from fcm_ui.live.parts import LATER, Parts
from fcm_ui.live.setting import EVERY

# A state lasts as long as the session that holds it.
_by_ticket: WeakValueDictionary[str, "DragState"] = WeakValueDictionary()


class Scene(Protocol):
    """All that a page's parts depend on. Equal scenes must give equal parts."""

    def dragged(self, values: Mapping[str, Any]) -> Self: ...


@dataclass
class Shown:
    """The page as it stands: its function, its scene, and the parts that came of them."""

    make: Callable[[Any], Iterator[Parts]]
    scene: Scene
    parts: Parts
    is_whole: bool = False


@dataclass(eq=False)
class DragState:
    """Moves are numbered by the browser. `heard` is the last one that a page has taken."""

    ticket: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    page: str = ""
    shown: Shown | None = None
    sliders: set[str] = field(default_factory=set)
    heard: int = 0
    run: scheduler.Job = field(default_factory=scheduler.Job)
    _drag: tuple[int, scheduler.Job] = field(default_factory=lambda: (0, scheduler.Job()))
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def __post_init__(self) -> None:
        _by_ticket[self.ticket] = self

    def begin_run(self, page: str) -> scheduler.Job:
        """Cancel the last run's work, and that of a drag that has ended. Return the new job."""
        with self._lock:
            if page != self.page:
                self.page, self.shown, self.sliders = page, None, set()
            self.run.is_cancelled = True
            number, drag = self._drag
            drag.is_cancelled |= number <= self.heard
            self.run = scheduler.Job(self.ticket)
            return self.run

    def drag(self, number: int, values: Mapping[str, Any]) -> Parts:
        """Make the frame for sliders that are held at these values, or raise ValueError.

        If the page's function yields nothing, all that is on show is dimmed until the release.
        """
        if not (shown := self.shown) or not self.sliders.issuperset(values):
            raise ValueError("The page has no such slider.")
        checked = {name: EVERY[name].checked(value) for name, value in values.items()}
        with self._lock:
            last_number, last = self._drag
            if number <= max(self.heard, last_number):  # it was overtaken on its way here
                raise scheduler.Superseded
            last.is_cancelled = self.run.is_overtaken = True
            self._drag = number, (job := scheduler.Job(self.ticket))
        with scheduler.doing(job):
            frame = next(shown.make(shown.scene.dragged(checked)), None)
        return dict.fromkeys(shown.parts, LATER) if frame is None else frame


def find(ticket: str) -> DragState | None:
    return _by_ticket.get(ticket)
