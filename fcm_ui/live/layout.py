"""A page's layout as plain values, which the dashboard and a static site both follow.

A layout is a list of the elements below. A text in it is the place of the part of that name, a
list in it is more of the same, and None is left out.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import UnionType
from typing import Any, Literal, TypeVar

from fcm_ui.live.setting import Setting

Gap = Literal["xxsmall", "xsmall", "small", "medium", "large"] | None
Kind = TypeVar("Kind")


@dataclass(frozen=True)
class Place:
    """Where a part stands. `on_click` names the handler that gets a clicked point's customdata."""

    name: str
    is_optional: bool = False
    on_click: str = ""


@dataclass(frozen=True)
class Words:
    """Markdown that no slider changes. Words that follow a slider are a part instead."""

    text: str
    look: Literal["markdown", "caption", "info", "warning", "error"] = "markdown"
    width: Literal["stretch", "content"] | None = None  # within a row


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[1, 2, 3] = 3


@dataclass(frozen=True)
class Divider:
    pass


@dataclass(frozen=True)
class Link:
    """A link to a page, or with "" to the first. It keeps the settings, unless it `sets` others."""

    label: str
    page: str
    icon: str
    sets: Mapping[str, str] | None = None
    help: str | None = None
    icon_position: Literal["left", "right"] = "left"


@dataclass(frozen=True)
class Slider:
    """A slider that the parts follow while it is held. A setting that is a pair gets two thumbs.

    Parameters
    ----------
    between : tuple, optional
        Its lowest value, its highest and its step. Give either this or `stops`.
    stops : sequence, optional
        The values that it can take. An unusual value from a link becomes one more.
    labels : sequence, optional
        What it reads at each stop, if not the value.
    value : optional
        Where it stands, if not at the setting's value.
    typed, play : str, optional
        The help for a box that takes any value, and for a button that sweeps through the stops.
    called : str, optional
        What a sentence calls it, as in "drag the width".
    """

    label: str
    setting: Setting[Any]
    help: str
    between: tuple[float, float, float] | None = None
    stops: Sequence[Any] = ()
    labels: Sequence[Any] = ()
    value: Any = None
    typed: str = ""
    play: str = ""
    width: int | None = None
    called: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.setting, Setting):
            raise TypeError(f"The slider “{self.label}” needs a Setting, not {self.setting!r}.")
        if bool(self.between) == bool(self.stops):
            raise TypeError(f"Give the slider “{self.label}” either `between` or `stops`.")

    def data(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Return what static/slider.js is told of it, at these values of the settings."""
        name, value = self.setting.name, self.value
        if value is None:
            value = values.get(name, self.setting.default)
        data = {"name": name, "label": self.label, "help": self.help, "value": value}
        if self.between:
            data |= dict(zip(("min", "max", "step"), self.between, strict=True))
        elif self.labels:
            data |= {"stops": list(self.stops), "labels": list(self.labels)}
        else:
            data["stops"] = sorted({*self.stops, value})
        return data | {key: text for key in ("typed", "play") if (text := getattr(self, key))}

    def reading(self, values: Mapping[str, Any]) -> str:
        """Return what it says beside its label, at these values of the settings."""
        value = self.data(values)["value"]
        if self.labels:
            value = self.labels[self.stops.index(value)]
        ends = value if isinstance(value, tuple) else [value]
        return " to ".join(end if isinstance(end, str) else f"{end:,.12g}" for end in ends)


@dataclass(frozen=True)
class Choice:
    """Buttons, or a menu, that choose one of a setting's values. `names` has a label for each.

    `value` is the one to show, if not the setting's own. `also_sets` gets a chosen value, and
    returns other settings that change with it.
    """

    label: str
    setting: Setting[Any]
    names: Mapping[Any, str]
    help: str
    is_menu: bool = False
    width: int | None = None
    value: Any = None
    also_sets: Callable[[Any], Mapping[Setting[Any], Any]] | None = None
    hides_label: bool = False


@dataclass(frozen=True)
class Control:
    """The place of a widget that needs a server. The handler of this name draws it.

    A static site leaves it out. It knows `label` and `options`, the words on the widget, so that
    it can tell a reader what is missing, and it states the value of `setting` if a link sets that.
    One that `is_late` is drawn only when all parts have come.
    """

    name: str
    label: str = ""
    options: Sequence[str] = ()
    setting: Setting[Any] | None = None
    is_late: bool = False


@dataclass(frozen=True)
class Script:
    """A script in a `static` folder, which shows the part of its own name in its own way.

    If it `reports` a value, the handler of that name gets it. If it `moves` a setting, as a slider
    does, the parts follow, and the script is told the setting's name as `moves`.
    """

    name: str
    data: Mapping[str, Any] = field(default_factory=dict)
    reports: str = ""
    moves: Setting[Any] | None = None


@dataclass(frozen=True)
class Stack:
    """Items one below the other. `key` becomes the CSS class st-key-KEY."""

    items: "Layout"
    gap: Gap = "small"
    key: str | None = None
    has_border: bool = False
    width: int | None = None


@dataclass(frozen=True)
class Row:
    """Items in a line that wraps, each as wide as it needs."""

    items: "Layout"
    gap: Gap = "small"
    align: Literal["top", "center", "bottom"] = "bottom"
    is_narrow: bool = False
    height: int | None = None


@dataclass(frozen=True)
class Columns:
    """Each item in a column of its own, with `widths` as their shares."""

    items: "Layout"
    widths: Sequence[int] = ()
    gap: Gap = "medium"
    has_border: bool = False

    @property
    def is_single(self) -> bool:
        """Whether it holds no more than one part, which then needs no column."""
        return len(self.items) <= 1 and all(isinstance(one, str | Place) for one in self.items)


@dataclass(frozen=True)
class Fold:
    """A section that opens with a click. One that `is_lazy` sends nothing while it is closed.

    Any other that has a `key` is for controls: it has no frame, and stays as the reader leaves it.
    """

    title: str
    items: "Layout"
    is_open: bool = False
    is_lazy: bool = False
    key: str | None = None
    icon: str | None = None


@dataclass(frozen=True)
class Sidebar:
    """Items for the sidebar. On a phone, those that must stay `in_sight` go under the page."""

    items: "Layout"
    in_sight: bool = False


Group = Stack | Row | Columns | Fold | Sidebar
Element = Place | Words | Heading | Divider | Link | Slider | Choice | Control | Script | Group
Layout = Sequence["Element | str | Layout | None"]


def elements(layout: Layout) -> Iterator[Element]:
    """Yield a layout's own elements, but not those within them. Refuse anything else."""
    for item in layout:
        if isinstance(item, str):
            yield Place(item)
        elif isinstance(item, list | tuple):
            yield from elements(item)
        elif isinstance(item, Element):
            yield item
        elif item is not None:
            raise TypeError(
                f"A layout cannot hold a {type(item).__name__}. Name a part to give it a place, "
                f"or use an element of {__name__}."
            )


def find(layout: Layout, kind: type[Kind] | UnionType) -> list[Kind]:
    """Return every element of this kind, at any depth, in the order of reading."""
    found: list[Any] = []
    for element in elements(layout):
        if isinstance(element, kind):
            found.append(element)
        if isinstance(element, Group):
            found += find(element.items, kind)
    return found


def without(layout: Layout, unwanted: Sequence[Element]) -> Layout:
    """Return the layout less these elements. Columns that lose one share its room equally."""
    kept: list[Any] = []
    for item in layout:
        if isinstance(item, list | tuple):
            kept.append(without(item, unwanted))
        elif (Place(item) if isinstance(item, str) else item) in unwanted:
            continue
        elif isinstance(item, Group):
            rest = without(item.items, unwanted)
            if isinstance(item, Columns) and len(rest) < len(item.items):
                item = replace(item, widths=())
            kept.append(replace(item, items=rest))
        else:
            kept.append(item)
    return kept
