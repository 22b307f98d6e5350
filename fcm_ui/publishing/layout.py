"""A page's layout as plain HTML.

Containers, words, links and the places of parts carry over. A control that needs a server is left
out, and one that stands alone leaves a line that says so.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape
from urllib.parse import urlencode

from fcm_ui.data.scene import Scene
from fcm_ui.export import documents
from fcm_ui.live.layout import (
    Columns,
    Control,
    Divider,
    Element,
    Fold,
    Gap,
    Heading,
    Layout,
    Link,
    Place,
    Row,
    Script,
    Slider,
    Stack,
    Words,
    elements,
)
from fcm_ui.live.parts import Parts, height_of
from fcm_ui.live.setting import as_query
from fcm_ui.publishing import prose

_LOOKS = {"info": "note", "error": "warning"}


def needs_the_lab(label: str) -> str:
    """Write the line that stands for a control, whose label is Markdown.

    Examples
    --------
    >>> "“Draw again” needs" in needs_the_lab("Draw again")
    True
    """
    words = f'“{prose.line(label)}” needs <a href="#lab">the full lab</a>.'
    return f'<div class="fcm-text caption"><p>{words}</p></div>'


@dataclass(frozen=True)
class Writer:
    """`parts` give the charts' heights. `stand_ins` write the controls that need no server here.

    `sliders` has the HTML of those that stand in the page, by their settings.

    Examples
    --------
    >>> Writer(Scene(), {}, {}, {}).html([Stack([Heading("Why?"), Divider()], gap=None)])
    '<div class="stack gap-none"><h3>Why?</h3><hr></div>'
    """

    scene: Scene
    parts: Parts
    stand_ins: Mapping[str, Callable[[str], str]]
    sliders: Mapping[str, str]

    def html(self, layout: Layout, in_row: bool = False) -> str:
        return "".join(self._element(element, in_row) for element in elements(layout))

    def _element(self, element: Element, in_row: bool) -> str:
        match element:
            case Place(name, _, on_click):
                data = {"name": name, "clickable": bool(on_click)}
                return documents.part("place", data, height_of(self.parts.get(name)))
            case Script(name, data):
                return documents.part(name, dict(data))
            case Words(text, look):
                return _div(f"fcm-text {_LOOKS.get(look, look)}", prose.paragraphs(text))
            case Heading(text, level):
                return f"<h{level}>{prose.line(text)}</h{level}>"
            case Divider():
                return "<hr>"
            case Link():
                return self._link(element)
            case Slider():
                return self.sliders.get(element.setting.name, "")
            case Control(name, label) if name in self.stand_ins:
                return self.stand_ins[name](label)
            case Control(_, label, is_late=False) if label and not in_row:
                return needs_the_lab(label)
            case Stack(items, gap, key, has_border, width):
                classes = ["stack", _gap(gap), "bordered" if has_border else "", _key(key)]
                style = f"max-width:{width}px" if width else ""
                return _div(" ".join(filter(None, classes)), self.html(items), style)
            case Row(items, gap):
                return _div(f"row {_gap(gap)}", self.html(items, in_row=True))
            case Columns():
                return self._columns(element)
            case Fold(title, items, is_open) if inner := _div("stack", self.html(items)):
                tag = "<details open>" if is_open else "<details>"
                return f"{tag}<summary>{prose.line(title)}</summary>{inner}</details>"
        return ""  # the sidebar stands in the panel beside the page

    def _columns(self, columns: Columns) -> str:
        if columns.is_single:
            return self.html(columns.items)
        widths = columns.widths or [1] * len(columns.items)
        classes = "stack column bordered" if columns.has_border else "stack column"
        each = (
            _div(classes, self.html([item]), f"flex-grow:{100 * width / sum(widths):.4g}")
            for item, width in zip(columns.items, widths, strict=True)
        )
        return _div(f"columns {_gap(columns.gap)}", "".join(each))

    def _link(self, link: Link) -> str:
        query = as_query(self.scene.values) if link.sets is None else link.sets
        address = f"/{link.page}?{urlencode(query)}".removesuffix("?")
        icon = link.icon.removeprefix(":material/").removesuffix(":")
        words = f"<span>{prose.line(link.label)}</span>"
        return f'<a class="link {escape(icon)}" href="{escape(address)}">{words}</a>'


def _div(classes: str, inner: str, style: str = "") -> str:
    """Wrap some HTML. An empty container is left out, so that it takes no gap."""
    styled = f' style="{style}"' if style else ""
    return f'<div class="{escape(classes)}"{styled}>{inner}</div>' if inner else ""


def _gap(gap: Gap) -> str:
    return f"gap-{gap or 'none'}"


def _key(key: str | None) -> str:
    return f"st-key-{key}" if key else ""
