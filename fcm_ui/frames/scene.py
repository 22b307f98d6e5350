"""All that a page's drawing depends on: one user's settings, and the data that no link carries."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from fcm_core.examples import EXAMPLES
from fcm_ui.results import computed
from fcm_ui.results.computed import Subject, View
from fcm_ui.state import settings
from fcm_ui.state.settings import Setting, Value


@dataclass(frozen=True)
class Scene:
    """`values` holds settings by name. `rested` is the scene that a held slider started from."""

    values: Mapping[str, Any] = field(default_factory=dict)
    own: Mapping[str, Any] = field(default_factory=dict)
    on_phone: bool = False
    rested: "Scene | None" = None

    def __getitem__(self, setting: Setting[Value]) -> Value:
        return self.values.get(setting.name, setting.default)

    def dragged(self, values: Mapping[str, Any]) -> "Scene":
        return replace(self, values={**self.values, **values}, rested=self)

    @cached_property
    def view(self) -> View:
        source, k, alpha, *rest = (self[setting] for setting in settings.SEQUENCE)
        subject = _subject(source, k, alpha, *rest) or self.own.get("on_show")
        return self._view(subject or computed.simulated(k, alpha, *rest), k, alpha)

    @cached_property
    def pinned(self) -> View | None:
        if not (pin := self[settings.PIN]):
            return None
        subject = _subject(*pin) or self.own.get("pinned")
        return self._view(subject, pin[1], pin[2]) if subject else None

    def _view(self, subject: Subject, k: int, alpha: float) -> View:
        deepest = self[settings.DEEPEST]
        if truth := subject.sequence.truth:
            return View(subject, truth.k, truth.alpha, max(deepest, truth.k))
        return View(subject, k, alpha, deepest)


def _subject(source: str, *simulation: Any) -> Subject | None:
    """None for a user's own sequence."""
    if source == "simulated":
        return computed.simulated(*simulation)
    return computed.example(source) if source in EXAMPLES else None
