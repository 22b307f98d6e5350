"""The first lines of a text, from which its layout is guessed, and the text without comments."""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import takewhile
from typing import IO

from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening.source import CHUNK, HEAD, OpenedFile
from fcm_core.reading.options import DELIMITERS
from fcm_core.reading.spelling import MISSING, clean
from fcm_core.sequences.origin import Reading

LONG_LINE = 4_000  # nobody wraps a list this wide, and this much of a line shows what it holds
_MOST_LINES = 1_000
_COMMENT = re.compile(r"^[ \t]*#(?:#*[ \t]|[^\W\d][^#\n,;\t]* )[^\n]*\n?", re.MULTILINE)


class Sample:
    """`head` is the start of the text as it stands; `text` and `lines` leave comments out."""

    def __init__(self, source: OpenedFile) -> None:
        head, self._is_whole = source.head()
        self._source, self.head = source, clean(head)

    @cached_property
    def _longer(self) -> tuple[str, bool]:
        """Enough to show several lines, even if they are long."""
        if self._is_whole or self.head.count("\n") >= 8:
            return self.head, self._is_whole
        text, is_whole = self._source.head(CHUNK)
        return clean(text), is_whole

    @property
    def is_whole(self) -> bool:
        """Whether `all_lines` reaches the end of the text."""
        return self._longer[1]

    @cached_property
    def _comments(self) -> tuple[list[str], bool]:
        """The comments at the top, with blank lines among them, and whether more can follow."""
        lines = [line.strip() for line in self.head.split("\n")]
        if count := _legend(lines):
            return lines[:count], False
        top = list(takewhile(lambda line: not line or _is_marked(line), lines))
        rest = list(filter(None, lines[len(top) :]))
        data = [line for line in rest if not _COMMENT.match(line)]
        if len(data) < 0.4 * len(rest) or not data:
            return [], False
        if re.search(r"(?<![^\s,;])#(?![^\s,;])", "\n".join(data)):  # it is a state
            return [], False
        if any(_is_marked(line) or ("#" in line and " " not in line) for line in data):
            top = list(takewhile(lambda line: not line or _COMMENT.match(line), top))
        return top, True

    @property
    def last_comment(self) -> str:
        """The comment just above the data, which is where numpy writes a header."""
        return next(filter(None, reversed(self._comments[0])), "").lstrip("# ")

    @cached_property
    def text(self) -> str:
        return self._uncommented(self.head)

    @cached_property
    def all_lines(self) -> list[str]:
        """Whole, and with the blank ones."""
        return self._uncommented(self._longer[0]).split("\n")

    @cached_property
    def lines(self) -> list[str]:
        return [line.strip()[:LONG_LINE] for line in self.all_lines if line.strip()][:_MOST_LINES]

    @cached_property
    def common_mark(self) -> str | None:
        """The first delimiter, other than a space, that a good part of the lines hold."""
        lines = set(self.lines)
        marks = (mark for mark in DELIMITERS.values() if mark != " ")
        found = [m for m in marks if sum(m in line for line in lines) > 0.3 * len(lines)]
        return next((mark for mark in found if not is_inside_cells(mark, self.lines)), None)

    def first_rows(self) -> list[str]:
        """To show beside what was made of them."""
        return [line[:200] for line in self.head.lstrip("\n").split("\n", 5)[:5]]

    def excerpt(self) -> tuple[bytes, bool]:
        """Enough of the text to try a suggestion on, and whether that is all of it."""
        text, is_whole = self._longer
        if len(text) > 4 * HEAD:
            cut = max(text.rfind("\n", 0, 4 * HEAD), 0) or text.rfind(" ", 0, 4 * HEAD)
            text, is_whole = text[: cut if cut > HEAD else 4 * HEAD], False
        return text.encode("utf-8", "replace"), is_whole

    def rows(self, mark: str) -> list[list[str]]:
        """The cells of each line, but for a clipped line's last."""
        try:
            lines = (re.sub(r"\s", " ", line) if mark == " " else line for line in self.lines)
            rows = csv.reader(lines, delimiter=mark, skipinitialspace=True)
            cells = [[cell.strip() for cell in row] for row in rows]
        except csv.Error:
            return []
        return [
            row[:-1] or row if len(line) == LONG_LINE else row
            for row, line in zip(cells, self.lines, strict=False)
            if row
        ]

    @contextmanager
    def body(self, reading: Reading) -> Iterator["Body"]:
        top, more = self._comments
        with self._source.text() as handle:
            for _ in top:
                handle.readline()
            reading._leave_out("title and comment lines", sum(map(bool, top)))
            yield Body(handle, reading if more else None)

    def _uncommented(self, text: str) -> str:
        top, more = self._comments
        text = text.split("\n", len(top))[-1]
        return _COMMENT.sub("", text) if more else text


class Body:
    """An open text. If there is a `reading` to count them in, its comments are left out."""

    def __init__(self, handle: IO[str], reading: Reading | None) -> None:
        self._handle, self._reading = handle, reading

    def batches(self) -> Iterator[list[str]]:
        """The lines, many at a time."""
        while lines := self._handle.readlines(HEAD):
            checkpoint()
            if "#" in "".join(lines):
                lines = [line for line in lines if "#" not in line or self._uncommented(line)]
            yield lines

    def read(self, size: int = -1) -> str:
        """About `size` characters, up to the end of a line if one is near."""
        checkpoint()
        text = self._handle.read(size) + self._handle.readline(CHUNK)
        return (self._uncommented(text) or "\n") if "#" in text else text

    def _uncommented(self, text: str) -> str:
        if self._reading is None:
            return text
        text, count = _COMMENT.subn("", text)
        self._reading._leave_out("title and comment lines", count)
        return text


def _is_marked(line: str) -> bool:
    return line[:1] == "#" and re.split(r"[\s,;]", line)[0] not in MISSING


def is_inside_cells(mark: str, lines: list[str]) -> bool:
    """Whether the header lacks this mark, and another cuts it and the rows into as many cells."""
    if len(lines) < 3 or mark in lines[0]:
        return False
    whole = [line for line in lines[:50] if len(line) < LONG_LINE and '"' not in line] or [""]
    counts = ({line.count(other) for line in whole} for other in "\t;," if other in lines[0])
    return any(len(one) == 1 for one in counts)


def _legend(lines: list[str]) -> int:
    """How many lines at the top are comments after %, with any words that stand between them."""
    marked = [place for place, line in enumerate(lines[:200]) if line[:1] == "%"]
    if not marked or any(lines[: marked[0]]):
        return 0
    between = [word for line in lines[: marked[-1]] if line[:1] != "%" for word in line.split()]
    below = {word for line in lines[marked[-1] + 1 :] for word in re.split(r"[\s,;]", line) if word}
    is_worded = any(re.match(r"%+ ?[^\W\d]{3}", lines[place]) for place in marked)
    is_legend = below.isdisjoint(between) or len(set(between)) == len(between)
    fits = is_worded and below and "%" not in below and is_legend
    return marked[-1] + 1 if fits else 0
