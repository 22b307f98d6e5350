"""A lesson asks for a prediction, sets the real controls, and explains what appeared.

Every number in an explanation is computed from the lesson's own settings.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import fcm_core
from fcm_ui.frames.scene import Scene
from fcm_ui.results import computed
from fcm_ui.results.computed import Subject
from fcm_ui.state import settings as s


@dataclass(frozen=True)
class Lesson:
    title: str
    setup: str
    question: str
    answers: tuple[str, ...]
    right: int
    page: str
    settings: dict[s.Setting[Any], Any]
    explanation: Callable[["Lesson"], str]

    def value(self, setting: s.Setting[Any]) -> Any:
        return self.settings.get(setting, setting.default)

    @property
    def subject(self) -> Subject:
        return Scene({one.name: value for one, value in self.settings.items()}).view.subject

    @property
    def analysis(self) -> fcm_core.Analysis:
        return computed.analysis(self.subject, self.value(s.DEEPEST))

    def costs(self, k: int, alpha: float) -> Any:
        return fcm_core.symbol_costs(self.value(s.TEXT), k, alpha)
