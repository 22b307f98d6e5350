"""All that a page depends on: one user's settings, and the data that no link carries."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from fcm_core.sequences.twists import TWISTS, checked_amount
from fcm_plot.charts.base import LOOKS
from fcm_plot.charts.named import looks
from fcm_ui.data import computed, named, pins, settings
from fcm_ui.data.computed import Listed, Subject, View, told_apart
from fcm_ui.live.setting import Setting, Value
from fcm_ui.text import naming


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
        return self._view(self._subject() or self.own.get("on_show") or self.simulated())

    @property
    def sequences(self) -> list[Listed]:
        """The sequences to show: the sidebar's sequence, then the pinned and the varied ones."""
        return _listed(self._views())

    @property
    def sequences_by_model(self) -> list[Listed]:
        """The sequences to show, each once for each model that it was pinned with."""
        return _listed(self._views(), by_model=True)

    @property
    def side_by_side(self) -> list[Listed]:
        """The sequences of the panels: the varied ones, then the pinned. None if none is varied."""
        if not (varied := self.varied):
            return []
        views = [self._with(one).view for one in varied] + [view for _, view in self.pinned]
        deepest = max(view.max_order for view in views)
        return _listed([replace(view, max_order=deepest) for view in views], always_named=True)

    def subjects(self, has_panels: bool) -> list[Subject]:
        """Return every sequence that a page compares, with or without panels side by side."""
        listed = (has_panels and self.side_by_side) or self.sequences
        return [one.view.subject for one in listed]

    @property
    def pinned(self) -> list[tuple[pins.Pin, View]]:
        """Each pin with its view. A pinned paste or upload is known only to its own session."""
        found = []
        for pin in pins.held(self.values):
            old = self._with(pin)
            if subject := old._subject() or self.own.get("pinned", {}).get(pins.own_key(pin)):
                found.append((pin, old._view(subject)))
        return found

    @property
    def varied(self) -> list[dict[str, Any]]:
        """For each simulation that stands side by side, the settings that set it apart."""
        lists = settings.SIDE_BY_SIDE[self[settings.VARY]]
        if not lists or self[settings.SOURCE] != "simulated":
            return []
        names = [setting.name for setting in lists]
        crossed = product(*(self[values] for values in lists.values()))
        return [dict(zip(names, values, strict=True)) for values in crossed]

    @property
    def has_too_many(self) -> bool:
        """Whether the varied sequences would not fit on one chart beside the others."""
        return 1 + len(self.pinned) + len(self.varied) > len(LOOKS)

    def _views(self) -> list[View]:
        varied = [] if self.has_too_many else self.varied
        others = [view for _, view in self.pinned] + [self._with(one).view for one in varied]
        return [self.view, *others]

    def _with(self, values: Mapping[str, Any]) -> "Scene":
        return Scene({**self.values, **values})

    @property
    def twist(self) -> tuple[str | None, float | None]:
        """The twist's name and an amount that suits it. A lag gives way to k, as k is dragged."""
        twist, amount, k = self[settings.TWIST], self[settings.AMOUNT], self[settings.K]
        if twist == settings.TWIST.default:
            return None, None
        if amount == settings.AMOUNT.default or not TWISTS[twist].fits(amount):
            amount = None
        else:
            amount = max(amount, TWISTS[twist].lowest(k))
        return twist, checked_amount(twist, amount, k)

    def simulated(self, later_seed: int = 0) -> Subject:
        """Return the simulation that the settings describe, whatever the source on show."""
        source, k, alpha, length, size, seed = (self[setting] for setting in settings.SEQUENCE)
        if source == "table":
            return computed.from_table(self[settings.TABLE], length, seed + later_seed)
        return computed.simulated(k, alpha, length, size, seed + later_seed, *self.twist)

    def _subject(self) -> Subject | None:
        """Return the sequence that the settings name, or None for a user's own."""
        if (source := self[settings.SOURCE]) in ("simulated", "table"):
            return self.simulated()
        return named.subject(source)

    def _view(self, subject: Subject) -> View:
        deepest = self[settings.DEEPEST]
        if not (truth := subject.sequence.truth):
            return View(subject, self[settings.K], self[settings.ALPHA], deepest)
        if (alpha := truth.alpha) is None:  # no α made a table, so it is read with the likeliest
            likeliest = computed.curve(subject, truth.k, len(subject.sequence)).fit.alpha
            alpha = float(f"{min(computed.usable(likeliest), settings.LARGEST_ALPHA):.3g}")
        return View(subject, truth.k, alpha, max(deepest, truth.k))


def _listed(views: list[View], by_model: bool = False, always_named: bool = False) -> list[Listed]:
    """List each sequence once, with a short name unless it is alone."""
    distinct: dict[Hashable, View] = {}
    for view, subject in zip(views, told_apart([one.subject for one in views]), strict=True):
        view = replace(view, subject=subject)
        distinct.setdefault(view.key if by_model else view.subject.key, view)
    subjects = list(dict.fromkeys(view.subject for view in distinct.values()))
    names = [""]
    if always_named or len(subjects) > 1:
        names = naming.names([(subject.name, subject.sequence) for subject in subjects])
    return [
        Listed(names[subjects.index(view.subject)], view.sequence, view.analysis, *look, view=view)
        for view, look in zip(distinct.values(), looks(), strict=False)
    ]
