"""A study's rows on disk: a CSV file that only ever grows, one whole line a row, in row order.

Every row ends with the format's version and the settings, so that any part of a table says what
made it.
"""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from fcm_core.errors import InputError
from fcm_core.study.designs import STUDY_METHODS, Design, Features, Recovery, Row
from fcm_core.study.locking import open_alone

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 2  # adds the cutoff; a table without it is written as version 1
_LONGEST_LINE = 1 << 16
_NOT_A_TABLE = "This is not a table written by fcm-lab study."


def header(design: Design) -> str:
    return ",".join([*design.columns, "format_version", "settings"]) + "\n"


def lines(design: Design, rows: Iterable[Row]) -> str:
    ending = _ending(design)
    return "".join(",".join("" if math.isnan(v) else repr(v) for v in row) + ending for row in rows)


class TableWriter:
    """Appends to a table that holds `done` rows."""

    def __init__(self, design: Design, file: IO[bytes], done: int) -> None:
        self.design, self.file, self.done = design, file, done

    def append(self, rows: list[Row]) -> None:
        self.file.write(lines(self.design, rows).encode())
        self.file.flush()
        self.done += len(rows)


@contextmanager
def open_table(path: Path, design: Design) -> Iterator[TableWriter]:
    """Start a table, or take up one of the same design where it stopped."""
    if not path.parent.is_dir():
        raise InputError(f"The folder {path.parent} does not exist.")
    with open_alone(path) as file:
        file.seek(0)
        try:
            done, end = _whole_rows(file, design)
        except InputError as error:
            raise InputError(f"{path} was left as it is. {error}") from None
        file.truncate(end)  # at most the half-written line of a killed run
        file.seek(end)
        if end == 0:
            file.write(header(design).encode())
        yield TableWriter(design, file, done)
        file.flush()
        os.fsync(file.fileno())


def has_header(path: Path, design: Design) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return _line(file) == header(design)


def read_table(file: IO[bytes]) -> tuple[Design, pd.DataFrame]:
    """The design and the whole rows of a table, finished or not."""
    import pandas as pd

    first, second = _line(file), _line(file)
    if not first.endswith(",format_version,settings\n"):
        raise InputError(_NOT_A_TABLE)
    if not second.endswith("\n"):
        raise InputError("The table has no rows yet.")
    design = _design_of(second)
    file.seek(0)
    done, _ = _whole_rows(file, design)
    file.seek(0)
    whole = {"row", "length", "seed", "k", "replicate"}
    types = {c: int if c in whole or c[:-2] in STUDY_METHODS else float for c in design.columns}
    # From 3.1 on, pandas reads every digit without being asked, and warns of being asked.
    old = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
    exact: dict[str, Any] = {"float_precision": "round_trip"} if old else {}
    try:
        frame = pd.read_csv(file, usecols=design.columns, nrows=done, dtype=types, **exact)
    except (ValueError, OverflowError):
        raise InputError("The table is damaged: a cell does not hold its kind of number.") from None
    return design, frame


def _whole_rows(file: IO[bytes], design: Design) -> tuple[int, int]:
    """Check a table against a design. Returns its number of whole rows and where they end."""
    expected, first = header(design), _line(file)
    if first != expected:
        if expected.startswith(first):
            return 0, 0
        if not first.endswith(",format_version,settings\n"):
            raise InputError(_NOT_A_TABLE)
        _check_same(_design_of(_line(file)), design)
        raise InputError("The table is damaged: its columns have been changed.")
    ending, commas = _ending(design), expected.count(",")
    done, end = 0, file.tell()
    while (line := _line(file)).endswith("\n") or len(line) == _LONGEST_LINE:
        if done == 0 and not line.endswith(ending):
            _check_same(_design_of(line), design)
        intact = line.startswith(f"{done},") and line.endswith(ending)
        if not intact or line.count(",") != commas or done == design.row_count:
            raise InputError(f"The table is damaged or was edited at line {done + 2:,}.")
        done, end = done + 1, file.tell()
    return done, end


def _line(file: IO[bytes]) -> str:
    line = file.readline(_LONGEST_LINE).decode("latin-1")
    return line.removeprefix("\xef\xbb\xbf").replace("\r\n", "\n")


def _ending(design: Design) -> str:
    settings = design.settings()
    text = " ".join(
        f"{name}={'/'.join(map(str, value)) if isinstance(value, tuple) else value}"
        for name, value in settings.items()
    )
    return f",{FORMAT_VERSION if 'cutoff' in settings else 1},{text}\n"


def _design_of(line: str) -> Design:
    version, _, text = ",".join(line.rstrip("\n").split(",")[-2:]).partition(",")
    if version.isdecimal() and int(version) > FORMAT_VERSION:
        raise InputError(f"The table has format version {version}: it needs a newer FCM Lab.")
    try:
        given = {"cutoff": ""} | dict(pair.split("=") for pair in text.split())
        kind: Any = {"recovery": Recovery, "features": Features}[given["study"]]
        values: dict[str, Any] = {
            name: tuple(map(int, given[name].split("/")))
            if isinstance(default, tuple)
            else type(default)(given[name])
            for name, default in asdict(kind()).items()
        }
        return kind(**values)
    except (KeyError, ValueError):
        raise InputError("The table is damaged: its settings cannot be read.") from None


def _check_same(stored: Design, wanted: Design) -> None:
    old, new = stored.settings(), wanted.settings()
    for name in old | new:
        if (was := old.get(name, False)) != (now := new.get(name, False)):
            raise InputError(
                f"It was made with other settings ({name} {was}, not {now}): "
                "repeat those to resume it, or choose another file."
            )
