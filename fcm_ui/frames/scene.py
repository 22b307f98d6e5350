"""All that a page's drawing depends on: one user's settings, and the data that no link carries."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from fcm_core.sequences.twists import TWISTS, checked_amount
from fcm_ui.results import computed, named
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

    @property
    def view(self) -> View:
        return self._view(self._subject() or self.own.get("on_show") or self.drawn())

    @property
    def pinned(self) -> View | None:
        if not (pin := self[settings.PIN]):
            return None
        then = dict(zip(settings.SEQUENCE, pin, strict=True))
        then |= {setting: self[kept] for setting, kept in settings.PINNED_TOO.items()}
        old = Scene({**self.values, **{setting.name: value for setting, value in then.items()}})
        subject = old._subject() or self.own.get("pinned")
        return old._view(subject) if subject else None

    @property
    def twist(self) -> tuple[str | None, float | None]:
        """Its name and an amount that suits it. A lag gives way to k, which may be dragged."""
        twist, amount, k = self[settings.TWIST], self[settings.AMOUNT], self[settings.K]
        if twist == settings.TWIST.default:
            return None, None
        if amount == settings.AMOUNT.default or not TWISTS[twist].fits(amount):
            amount = None
        else:
            amount = max(amount, TWISTS[twist].lowest(k))
        return twist, checked_amount(twist, amount, k)

    def drawn(self, later_seed: int = 0) -> Subject:
        """The simulation that the settings describe, whatever the source on show."""
        source, k, alpha, length, size, seed = (self[setting] for setting in settings.SEQUENCE)
        if source == "table":
            return computed.from_table(self[settings.TABLE], length, seed + later_seed)
        return computed.simulated(k, alpha, length, size, seed + later_seed, *self.twist)

    def _subject(self) -> Subject | None:
        """None for a user's own sequence."""
        if (source := self[settings.SOURCE]) in ("simulated", "table"):
            return self.drawn()
        return named.subject(source)

    def _view(self, subject: Subject) -> View:
        deepest = self[settings.DEEPEST]
        if not (truth := subject.sequence.truth):
            return View(subject, self[settings.K], self[settings.ALPHA], deepest)
        if (alpha := truth.alpha) is None:  # no α made a table, so it is read with the likeliest
            likeliest = computed.curve(subject, truth.k, len(subject.sequence)).fit.alpha
            alpha = float(f"{min(computed.usable(likeliest), settings.LARGEST_ALPHA):.3g}")
        return View(subject, truth.k, alpha, max(deepest, truth.k))
