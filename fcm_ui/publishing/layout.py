"""A page's elements as plain HTML, so that no layout is written twice.

Containers, words and the places of parts carry over. A control that needs a server is left out,
and one that stands alone leaves a line that says so.
"""

import json
import re
from collections.abc import Container
from dataclasses import dataclass, field
from html import escape, unescape
from typing import Any

from fcm_plot.charts.base import Chart
from fcm_ui.data import settings
from fcm_ui.export import documents
from fcm_ui.live import components
from fcm_ui.live.parts import Table, as_sent
from fcm_ui.publishing import prose
from fcm_ui.publishing.plan import SitePage
from fcm_ui.publishing.visits import TAKE_AWAY, WORDS, Visit

_BANNER = "lesson_banner"
_NEED_A_SERVER = ("drag", "delivery", "pictures", "table_paste", "ticks")
_HEADINGS = {"title": "h1", "header": "h2", "subheader": "h3"}
_NOTICES = {"info": "note", "success": "note", "warning": "warning", "error": "warning"}
_ACTIONS = ("button", "text_input", "text_area", "file_uploader")
_CHOICES = ("selectbox", "multiselect", "number_input", "button_group")


@dataclass
class Layout:
    """A page, in the pieces that a site puts together.

    Parameters
    ----------
    title : str
        Plain text.
    main, banner, about : str
        HTML: the page, its lesson's banner, and the sidebar's words on the sequence.
    sliders : dict
        The data of each slider that is to move, by its setting.
    fixed : dict
        The readings of those that are not, and of the sidebar's choices, by their labels as HTML.
    left_out : list of str
        The words on the buttons and switches that need a server.
    """

    title: str = ""
    main: str = ""
    banner: str = ""
    about: str = ""
    sliders: dict[str, dict[str, Any]] = field(default_factory=dict)
    fixed: dict[str, str] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)


def layout_of(page: SitePage, seen: Visit, passing: Container[str] = ()) -> Layout:
    """Convert what a visit saw.

    Parameters
    ----------
    page : SitePage
    seen : Visit
    passing : container of str
        Words to leave out, since they would not hold once a slider has moved.

    Returns
    -------
    Layout

    Examples
    --------
    >>> from fcm_ui.publishing.visits import visit
    >>> layout_of(SitePage("glossary", "glossary"), visit("glossary", {})).title
    'What do the words mean?'
    """
    converter = _Converter(page, seen, passing)
    for block in (seen.main, seen.sidebar):
        converter.layout.left_out += [node.label for node in block.button]
        for node in (*block.button_group, *block.selectbox):
            converter.layout.left_out += node.options
    converter.read_sidebar(seen.sidebar, is_open=True)
    converter.layout.main = converter.inside(seen.main, in_row=False)
    return converter.layout


def needs_the_lab(label: str) -> str:
    """The line that stands for a control, whose label is Markdown.

    Examples
    --------
    >>> "“Draw again” needs" in needs_the_lab("Draw again")
    True
    """
    words = f'“{prose.line(label)}” needs <a href="#lab">the full lab</a>.'
    return f'<div class="fcm-text caption"><p>{words}</p></div>'


class _Converter:
    def __init__(self, page: SitePage, seen: Visit, passing: Container[str]) -> None:
        self._passing = passing
        self.layout, self._page, self._unfolded = Layout(), page, seen.unfolded
        self._frame = seen.drawn.frame if seen.drawn else {}
        # No one reading holds for a slider that follows the frames, or that is varied side by side.
        self._changing = set(self._frame)
        if seen.drawn:
            scene = seen.drawn.scene
            for model in scene.varied:
                self._changing |= {n for n, v in model.items() if v != scene[settings.ALL[n]]}

    def read_sidebar(self, block: Any, is_open: bool) -> None:
        is_told = {*self._page.query, settings.SOURCE.name}
        for node in block.children.values():
            if hasattr(node, "children"):
                is_folded = node.type == "expander" and not node.proto.expanded
                self.read_sidebar(node, is_open and not is_folded)
            elif node.type == "bidi_component":
                self._part(node, is_open)
            elif node.type == "caption" and is_open and node.value not in self._passing:
                self.layout.about += prose.paragraphs(node.value)
            elif node.type in _CHOICES and node.key in is_told:
                values = node.value if isinstance(node.value, list) else [node.value]
                spell = getattr(node, "format_func", str)
                self.layout.fixed[prose.line(node.label)] = ", ".join(map(spell, values))

    def inside(self, block: Any, in_row: bool) -> str:
        return "".join(
            self._block(node) if hasattr(node, "children") else self._element(node, in_row)
            for _, node in sorted(block.children.items())
        )

    def _block(self, node: Any) -> str:
        if node.type == "popover" or node.key == TAKE_AWAY:
            return ""
        flex: Any = getattr(node.proto, "flex_container", None)
        is_row = bool(flex) and flex.direction == flex.HORIZONTAL
        if not (inner := self.inside(node, is_row)):
            return ""
        if node.key == _BANNER:
            self.layout.banner = inner
            return ""
        if node.type == "expander":
            is_open = node.proto.expanded and node.key not in self._unfolded
            summary = f"<summary>{prose.line(node.label)}</summary>"
            return (
                f'<details{" open" * is_open}>{summary}<div class="stack">{inner}</div></details>'
            )
        classes, style = ["stack"], ""
        if node.type == "column":
            classes += ["column", *["bordered"] * node.proto.show_border]
            style = f"flex-grow:{100 * node.proto.weight:.4g}"
        elif flex:
            has_columns = any(child.type == "column" for child in node.children.values())
            size = flex.gap_config.DESCRIPTOR.fields_by_name["gap_size"].enum_type
            gap = size.values_by_number[flex.gap_config.gap_size].name.lower()
            classes = ["columns" if has_columns else "row" if is_row else "stack", f"gap-{gap}"]
            classes += ["bordered"] * flex.border
            if width := node.proto.width_config.pixel_width:
                style = f"max-width:{width}px"
        classes += [f"st-key-{node.key}"] * bool(node.key)
        attributes = f'class="{escape(" ".join(classes))}"' + f' style="{style}"' * bool(style)
        return f"<div {attributes}>{inner}</div>"

    def _element(self, node: Any, in_row: bool) -> str:
        kind, proto = node.type, node.proto
        if kind == "bidi_component":
            return self._part(node, is_open=True)
        if tag := _HEADINGS.get(kind):
            words = prose.line(node.value)
            self.layout.title = self.layout.title or unescape(re.sub("<[^>]*>", "", words))
            return f"<{tag}>{words}</{tag}>"
        if kind in WORDS and node.value not in self._passing:
            look = _NOTICES.get(kind, kind)
            return f'<div class="fcm-text {look}">{prose.paragraphs(node.value)}</div>'
        if kind in ("text", "code"):
            return f"<pre>{escape(node.value)}</pre>"
        if kind == "html":  # the page's own, which Streamlit also takes as it is
            return f'<div class="fcm-text">{proto.body}</div>'
        if kind == "divider":
            return "<hr>"
        if kind == "page_link":
            return _link(proto)
        if kind == "dataframe":
            return _table(node)
        if self._page.is_question:
            return _asking(node)
        if kind in _ACTIONS and not in_row:
            return needs_the_lab(node.label)
        return ""

    def _part(self, node: Any, is_open: bool) -> str:
        kind = node.proto.component_name.removeprefix("fcm_")
        if kind in _NEED_A_SERVER:
            return ""
        data = json.loads(node.proto.bytes)
        if kind == "slider":
            if data["name"] in self._page.sliders:
                self.layout.sliders[data["name"]] = data
            elif is_open and data["name"] not in self._changing:
                self.layout.fixed[escape(data["label"])] = components.reading(data)
            return ""
        part = self._frame.get(data.get("name"))
        return documents.part(kind, data, part.height if isinstance(part, Chart) else None)


def _link(proto: Any) -> str:
    address = f"/{proto.page}?{proto.query_string}".removesuffix("?")
    icon = proto.icon.removeprefix(":material/").removesuffix(":")
    words = f"<span>{prose.line(proto.label)}</span>"
    return f'<a class="link {escape(icon)}" href="{escape(address)}">{words}</a>'


def _table(node: Any) -> str:
    config = json.loads(node.proto.columns or "{}")
    heads = {name: config.get(name, {}).get("label") or name for name in node.value.columns}
    rows = [
        {
            heads[name]: f"{cell:g}" if isinstance(cell, float) else str(cell)
            for name, cell in row.items()
        }
        for row in node.value.to_dict("records")
    ]
    return f'<div class="fcm-text table">{as_sent(Table(rows, "The table"))["html"]}</div>'


def _asking(node: Any) -> str:
    """A lesson's question needs no server: it is a form that leads to the lesson's view."""
    if node.type == "progress":
        bar = f'<progress max="100" value="{node.value}"></progress>'
        return f'<label class="progress">{prose.line(node.proto.text)}{bar}</label>'
    if node.type == "radio":
        answers = "".join(
            f'<label><input type="radio" name="answer" value="{number}"> {answer}</label>'
            for number, answer in enumerate(map(prose.line, node.options), 1)
        )
        return f"<fieldset><legend>{prose.line(node.label)}</legend>{answers}</fieldset>"
    if node.type != "button":
        return ""
    if node.proto.type == "primary":
        return f'<button class="primary">{prose.line(node.label)}</button>'
    return f'<a class="link" href="/">{prose.line(node.label)}</a>'
