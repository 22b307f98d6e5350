"""The parts that a page shows, and their form on the way to the browser.

A page's function yields the `Parts` that are quick to make, and may yield more as slow work ends.
A held slider gets only the first, which is then called a frame. A part that has to wait stands
among the first as `LATER`.
"""

import hashlib
import html
import json
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import starmap
from typing import Any, Literal, Protocol, runtime_checkable

from fcm_ui.live.markup import as_html


@runtime_checkable
class Chart(Protocol):
    """Anything that can give a Plotly figure as plain data. Its height is in pixels.

    `description` is plain text, for a reader who cannot see it. `table` has its numbers, as each
    column's head and cells.
    """

    name: str
    height: int

    def figure(self) -> dict[str, Any]: ...

    def description(self) -> str: ...

    def table(self) -> list[tuple[str, list[str | float]]]: ...


@dataclass(frozen=True)
class Text:
    """Markdown, unless it is plain. A link such as `[more](/NAME)` keeps the user's data."""

    text: str
    look: Literal["sentence", "caption", "note", "warning", "plain"] = "sentence"


@dataclass(frozen=True)
class Html:
    """A longer text that is already markup, in which all of a user's words have been escaped."""

    html: str
    scrolls: bool = False


@dataclass(frozen=True)
class Table:
    """Rows of plain text by their column's name. `alt` describes it to a screen reader."""

    rows: list[dict[str, str]]
    alt: str


@dataclass(frozen=True)
class Marked:
    """Plain text in stretches, each a text, the label above it, and a colour such as "#7C6BD6"."""

    stretches: list[tuple[str, str, str]]


@dataclass(frozen=True)
class Data:
    """A value for a script in the browser. Under a setting's name, it moves that slider."""

    value: Any


@dataclass(frozen=True)
class Later:
    """A part that is still being made. What stood in its place stays there, dimmed."""


LATER = Later()
Part = Chart | Text | Html | Table | Marked | Data | Later
Parts = dict[str, Part]


def charts(*some: Chart) -> Parts:
    """Return these charts, each under its own name."""
    return {chart.name: chart for chart in some}


def merged(yielded: Iterable[Parts]) -> Parts:
    """Return what stands on a page once its function has yielded everything.

    Examples
    --------
    >>> merged([{"sentence": LATER}, {"sentence": Text("Done.")}])["sentence"].text
    'Done.'
    """
    return {name: part for parts in yielded for name, part in parts.items()}


def height_of(part: Part | None) -> int | None:
    """Return the pixels to keep for a chart, so that the page does not shift as it loads."""
    return part.height if isinstance(part, Chart) else None


def encoded(data: Any) -> bytes:
    """Write compact JSON. The data may hold arrays.

    Examples
    --------
    >>> encoded({"x": [1, 2]})
    b'{"x":[1,2]}'
    >>> json.loads(encoded("é" + chr(0xDC80))) == "é" + chr(0xDC80)
    True
    """
    try:
        text = json.dumps(data, separators=(",", ":"), allow_nan=False, ensure_ascii=False)
        return text.encode(errors="backslashreplace")  # which is JSON's way with a lone surrogate
    except (TypeError, ValueError):  # arrays or undefined values, which Plotly's slower way takes
        from plotly.io.json import to_json_plotly

        return to_json_plotly(data).encode()


def encoded_parts(parts: Parts, with_tables: bool = True) -> bytes:
    """Write parts as JSON. Each gets a digest, by which the browser skips one that is unchanged.

    A page that has a server does without its charts' tables, and asks for one when it is opened.
    """
    members = []
    for name, part in parts.items():
        body = encoded(as_sent(part, name))
        head = b'"content":"%b"' % _digest(body).encode()
        if with_tables and isinstance(part, Chart):
            head += b',"table":%b' % encoded(part.table())
        members.append(b"%b:{%b,%b" % (encoded(name), head, body[1:]))
    return b"{%b}" % b",".join(members)


def content_of(part: Part) -> str:
    """Return the digest that `encoded_parts` gives a part."""
    return _digest(encoded(as_sent(part)))


def _digest(body: bytes) -> str:
    return hashlib.sha256(body).hexdigest()[:16]  # the same in every process


def as_sent(part: Part, name: str = "") -> dict[str, Any]:
    """Return a part as the browser's scripts read it, or raise TypeError if it is none.

    Examples
    --------
    >>> as_sent(Text("a < b", "plain"))
    {'html': 'a &lt; b', 'look': 'plain'}
    """
    match part:
        case Text(text, look):
            return {"html": html.escape(text) if look == "plain" else as_html(text), "look": look}
        case Html(markup, scrolls):
            return {"html": markup, "look": "written long" if scrolls else "written"}
        case Table(rows, alt):
            return {"html": _table(rows, alt), "look": "table"}
        case Marked(stretches):
            return {"html": "".join(starmap(_mark, stretches)), "look": "marked"}
        case Data(value):
            return {"value": value}
        case Later():
            return {"later": True}
        case Chart():
            return {"figure": part.figure(), "description": part.description()}
    raise TypeError(
        f"The part “{name}” is a {type(part).__name__}. "
        "Use a Chart, Text, Table, Marked, Data or LATER."
    )


def _mark(text: str, label: str, colour: str) -> str:
    text, label, colour = map(html.escape, (text, label, colour))
    return f'<mark data-label="{label}" style="--mark:{colour}">{text}</mark>'


def _table(rows: list[dict[str, str]], alt: str) -> str:
    head = "".join(f"<th scope=col>{html.escape(name)}</th>" for name in next(iter(rows), ()))
    # HTML needs no end tag for a cell, and those would be a quarter of a table of numbers.
    lines = ("".join(f"<td>{html.escape(cell)}" for cell in row.values()) for row in rows)
    body = "".join(f"<tr>{line}</tr>" for line in (head, *lines))
    return f'<table aria-label="{html.escape(alt)}">{body}</table>'
