"""What is wrong with a course, by file, line and cause."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from fcm_core import InputError


class CourseError(InputError):
    """A course that cannot be served. `faults` has a line for each thing to mend."""

    @property
    def faults(self) -> list[str]:
        return list(map(str, self.args))

    def __str__(self) -> str:
        return " ".join(self.faults)


class LineError(InputError):
    """A fault on one line of a file, counted from 1."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


@dataclass
class Findings:
    """All that is wrong with one file, each as a line and a cause.

    A fault keeps the file from being read. A slip lets it be read, but not as its author meant.
    """

    faults: list[tuple[int, str]] = field(default_factory=list)
    slips: list[tuple[int, str]] = field(default_factory=list)
    notes: list[tuple[int, str]] = field(default_factory=list)

    @contextmanager
    def on(self, line: int) -> Iterator[None]:
        """Note an error that the block raises as a fault on this line, and go on after it."""
        try:
            yield
        except InputError as error:
            self.faults.append((line, str(error)))


@dataclass
class Faults:
    """Gathers the faults of all files, so that an author can mend them in one go."""

    found: list[str] = field(default_factory=list)

    def add(self, path: Path, cause: str, line: int | None = None) -> None:
        """Note a fault of a file, on a line if it has one."""
        self.found.append(placed(path, line, cause))

    @contextmanager
    def of(self, path: Path) -> Iterator[None]:
        """Note an error that the block raises as a fault of this file, and go on after it."""
        try:
            yield
        except InputError as error:
            self.add(path, str(error), error.line if isinstance(error, LineError) else None)
        except OSError as error:
            self.add(path, f"It cannot be opened: {error.strerror or error}.")

    def refuse(self) -> None:
        """Raise `CourseError` if any fault was noted."""
        if self.found:
            raise CourseError(*self.found)


def placed(path: Path, line: int | None, cause: str) -> str:
    return f"{path}{f', line {line}' if line else ''}: {cause}"


def instead(wrong: str, known: Iterable[str], otherwise: str = "") -> str:
    """A sentence that offers the nearest known name, or else `otherwise`, or else all of them.

    Examples
    --------
    >>> instead("titel", ["title", "link"]), instead("x", ["title", "link"])
    ('Did you mean “title”?', 'There are: title, link.')
    """
    by_fold = {name.casefold(): name for name in known}
    if near := difflib.get_close_matches(wrong.casefold(), by_fold, 1, 0.7):
        return f"Did you mean “{by_fold[near[0]]}”?"
    return otherwise or f"There are: {', '.join(by_fold.values())}."
