"""Tables for a terminal, or for the next program in a pipe."""

import codecs
import sys
from collections.abc import Iterable


def aligned(rows: list[dict[str, str]]) -> list[str]:
    """A line for the column names and one for each row; the first column is set to the left."""
    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return [
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
        for first, *rest in lines
    ]


def write_csv(parts: Iterable[bytes]) -> None:
    """Without the byte-order mark, which the next program in a pipe would take for text."""
    for part in parts:
        sys.stdout.buffer.write(part.removeprefix(codecs.BOM_UTF8))
