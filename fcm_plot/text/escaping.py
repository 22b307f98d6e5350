"""Keep a user's text as text: in Markdown, in a chart and in a spreadsheet."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

from fcm_core.sequences.symbol_names import SIGNS

# Streamlit makes emoji, links and arrows of these even after a backslash; a word joiner stops it.
_LIVE = re.compile(r"(?<=:)(?=\S)|(?<=\S)(?=@)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])")


def in_markdown(text: str) -> str:
    line = re.sub(r"[^\S\u00a0]+", " ", text.strip())
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", _LIVE.sub("\u2060", line))


def in_chart(text: str) -> str:
    return re.sub(r"[&<>$%]", lambda match: f"&#{ord(match[0])};", text)


def from_chart(text: str) -> str:
    """A chart's words as plain text again."""
    return re.sub(r"&#(\d+);", lambda match: chr(int(match[1])), text)


def visible(symbol: str, longest: int = 24) -> str:
    """A symbol as a label: a space or a line end gets a sign, and a long name is cut.

    >>> print(*map(visible, [" ", "\\n", "\\0", "\\x85", "light rain"]))
    ␣ ↵ ∅ \\x85 light rain
    """
    if len(symbol) == 1 and symbol not in SIGNS and symbol <= "\xff" and not symbol.isprintable():
        return ascii(symbol)[1:-1]  # a byte that has no sign
    shown = SIGNS.get(symbol) or "".join(
        c if c.isprintable() else SIGNS.get(c, "�") for c in symbol
    )
    return shown if len(shown) <= longest else shown[: longest - 1] + "…"


def to_csv(columns: Mapping[str, Iterable[Any]]) -> bytes:
    """With a byte-order mark, without which Excel garbles α and accents."""
    writer = csv.writer(text := io.StringIO())
    writer.writerow(map(_cell, columns))
    writer.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))
    return text.getvalue().encode("utf-8-sig", "replace")


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        is_formula = re.match(r"\s*[=+@-]|[\t\r]", value) and not re.fullmatch(r"-[\d.]+", value)
        return "'" + value if is_formula else value
    return "" if value is None or math.isnan(value) else value
