"""The parts that a page draws, and their form on the way to the browser.

A page's `frames(scene)` yields a `Parts` of what is quick, and may then yield more as heavy work
ends. A drag gets only the first. A part that has to wait stands in it as `LATER`.
"""

import hashlib
import html
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from fcm_plot.charts.base import Chart
from fcm_ui.data.scene import Scene
from fcm_ui.live.markup import as_html


@dataclass(frozen=True)
class Text:
    """Markdown, unless it is plain. A link such as `[more](/compare)` keeps the user's data."""

    text: str
    look: Literal["sentence", "caption", "note", "warning", "plain"] = "sentence"


@dataclass(frozen=True)
class Table:
    """Rows of plain text by their column's name. `alt` describes it to a screen reader."""

    rows: list[dict[str, str]]
    alt: str


@dataclass(frozen=True)
class Data:
    """For a script in web/static: the stepper's steps, or the value of a slider that follows."""

    value: Any


@dataclass(frozen=True)
class Later:
    """What stood in its place stays there, dimmed."""


LATER = Later()
Part = Chart | Text | Table | Data | Later
Parts = dict[str, Part]
PartsFunction = Callable[[Scene], Iterator[Parts]]


def charts(*drawn: Chart) -> Parts:
    """A frame of these charts, each under its own name."""
    return {chart.name: chart for chart in drawn}


def whole(frames: Iterable[Parts]) -> Parts:
    """What stands on a page once all its frames have come.

    Examples
    --------
    >>> whole([{"sentence": LATER}, {"sentence": Text("Done.")}])["sentence"].text
    'Done.'
    """
    return {name: part for frame in frames for name, part in frame.items()}


def encoded(data: Any) -> bytes:
    """Compact JSON, which may hold arrays.

    Examples
    --------
    >>> encoded({"k": [1, 2]})
    b'{"k":[1,2]}'
    """
    try:
        return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()
    except (TypeError, ValueError):  # arrays or undefined values, which Plotly's slower way takes
        from plotly.io.json import to_json_plotly

        return to_json_plotly(data).encode()


def encoded_parts(frame: Parts) -> bytes:
    """By name. `content` lets the browser skip a part that has not changed."""
    members = []
    for name, part in frame.items():
        body = encoded(as_sent(part))
        content = hashlib.sha256(body).hexdigest()[:16].encode()  # the same in every process
        members.append(b'%b:{"content":"%b",%b' % (encoded(name), content, body[1:]))
    return b"{%b}" % b",".join(members)


def as_sent(part: Part) -> dict[str, Any]:
    """A part as the browser's scripts read it.

    Examples
    --------
    >>> as_sent(Text("a < b", "plain"))
    {'html': 'a &lt; b', 'look': 'plain'}
    """
    match part:
        case Chart():
            return {"figure": part.figure()}
        case Text(text, look):
            return {"html": html.escape(text) if look == "plain" else as_html(text), "look": look}
        case Table(rows, alt):
            return {"html": _table(rows, alt), "look": "table"}
        case Data(value):
            return {"value": value}
    return {"later": True}


def _table(rows: list[dict[str, str]], alt: str) -> str:
    head = "".join(f"<th scope=col>{html.escape(name)}</th>" for name in next(iter(rows), ()))
    # HTML needs no end tag for a cell, and those would be a quarter of a table of numbers.
    lines = ("".join(f"<td>{html.escape(cell)}" for cell in row.values()) for row in rows)
    body = "".join(f"<tr>{line}</tr>" for line in (head, *lines))
    return f'<table aria-label="{html.escape(alt)}">{body}</table>'
