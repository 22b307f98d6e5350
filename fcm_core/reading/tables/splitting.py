"""Lines of text to rows of cells, by the mark that makes the most numbers of them."""

import csv
import io
import re
from contextlib import suppress
from itertools import groupby

from fcm_core.reading.options import DELIMITERS
from fcm_core.reading.plans import Rows
from fcm_core.reading.tables.cells import is_number, is_text

SPACE = DELIMITERS["space"]
_MARKS = "\t;|, "  # a tie goes to the earlier, since a comma can also be part of a number
_SAMPLE = 20_000  # characters
_ARROW = r"[ \t]*(?:-+>|=>|→|⟶)[ \t]*"
_EDGE = re.compile(rf"(?:P\()?(.{{1,80}}?){_ARROW}(.{{1,80}}?)\)?(?:[ \t]*[:=,;]|[ \t])[ \t]*(\S+)")


def rows_of(text: str) -> tuple[Rows, str]:
    """The rows that hold anything, and the mark that parted them."""
    if declared := re.match(r'\s*"?sep=(.)"?[,;\t]*\n', text):
        return _parted(text[declared.end() :], declared[1]), declared[1]
    top = re.match(r"(\s*#[ \t].*\n)*", text)  # a title, or the header as numpy writes it
    text = re.sub(r"(?m)^\s*#[ \t]", "", top[0]) + text[top.end() :] if top else text
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    arrows = [match for line in lines if (match := _EDGE.fullmatch(line)) and is_number(match[3])]
    if len(arrows) > 1 and len(arrows) == len(lines):
        return [["from", "to", "p"], *(list(match.groups()) for match in arrows)], ","
    mark = max(_MARKS, key=lambda mark: _merit(_parted(text[:_SAMPLE], mark)))
    return _in_columns(text) if mark == SPACE else _parted(text, mark), mark


def _merit(rows: Rows) -> tuple[int, bool]:
    """Numbers, less what stands in the way of one. A title has neither."""
    kept = [row for row in rows if len(row) > 1 and any(map(is_number, row))]
    count = sum(sum(map(is_number, row)) - sum(map(_is_mangled, row[1:])) for row in kept)
    return count, any(len(row) > 1 for row in rows)


def _is_mangled(cell: str) -> bool:
    return is_text(cell) and any(map(str.isdigit, cell))


def _parted(text: str, mark: str) -> Rows:
    if mark == SPACE:
        text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
    with suppress(csv.Error):
        rows = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=mark == SPACE)
        return [row for row in rows if any(cell.strip() for cell in row)]
    return []


def _in_columns(text: str) -> Rows:
    """With spaces alone, a name may hold one, and a wide table comes in blocks."""
    text = re.sub(r"(?m)[ \t]+\\$|^\[\d+ rows x \d+ columns\]$", "", text)
    text = re.sub(r"(?<=\d) %", "%", text)
    blocks = re.split(r"(?m)^[ \t]*Columns? \d+.*$", text)[1:]  # as MATLAB heads them
    if len(blocks) > 1 and len({len(_parted(block, SPACE)) for block in blocks}) == 1:
        parts = zip(*(_parted(block, SPACE) for block in blocks), strict=True)
        return [[cell for part in row for cell in part] for row in parts]
    lines = [line for line in text.split("\n") if line.strip()]
    rows = [_labelled((_parted(line, SPACE) or [[line]])[0]) for line in lines]
    data = [row for row in rows if _is_data(row)]
    names = sorted({row[0] for row in data if SPACE in row[0]}, key=len, reverse=True)
    width, has_labels = max(map(len, data), default=0), any(is_text(row[0]) for row in data)
    for at, (line, row) in enumerate(zip(lines, rows, strict=True)):
        if _is_data(row) or '"' in line or {one[0] for one in data} <= {*row}:
            continue
        wide = re.split(r"\s{2,}", line.strip())
        if len(row) >= width and max(width - has_labels, 2) <= len(wide) <= width:
            rows[at] = wide
        elif names and len(data) <= width:
            pattern = "|".join([*map(re.escape, names), r"\S+"])
            rows[at] = re.findall(pattern, " ".join(line.split()))
    return _side_by_side(rows)


def _labelled(row: list[str]) -> list[str]:
    """All the words before the numbers are one name, unless it is two names and one number."""
    words = max((at + 1 for at, cell in enumerate(row) if is_text(cell)), default=0)
    if len(row) - words < 2 or not is_text(row[0]):
        return row
    return [" ".join(row[:words]).removesuffix(":"), *row[words:]]


def _is_data(row: list[str]) -> bool:
    return len(row) > 1 and not any(map(is_text, row[1:])) and any(map(is_number, row[1:]))


def _side_by_side(rows: Rows) -> Rows:
    """R and pandas print more columns under the first ones, with the rows' names again."""
    runs = [list(run) for _, run in groupby(rows, _is_data)]
    heads, blocks = runs[::2], runs[1::2]
    labels = {tuple(row[0] for row in block) for block in blocks}
    if len(blocks) < 2 or len(labels) > 1 or _is_data(rows[0]):
        return rows
    header: list[str] = []
    for above, block in zip(heads, blocks, strict=False):
        width = len(block[0]) - 1
        # pandas has the name of the index on a line of its own, below that of the columns.
        has_index = len(above) > 1 and len(above[-1]) == 1 and len(above[-2]) > width
        header += above[-1 - has_index][-width:]
    body = zip(*blocks, strict=True)
    return [header, *([row[0][0], *(cell for part in row for cell in part[1:])] for row in body)]
