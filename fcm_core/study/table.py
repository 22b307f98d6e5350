"""A study's rows on disk: a CSV file that only ever grows, one whole line a row, in row order.

Every row ends with the format's version and the settings, so that any part of a table says what
made it.
"""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any
from urllib.parse import quote, unquote

from fcm_core.errors import InputError, listed
from fcm_core.locking import alone
from fcm_core.study import rules
from fcm_core.study.designs import STUDY_METHODS, Design, Features, Recovery, Row
from fcm_core.study.sweeps import Sweep
from fcm_core.writing import errors_naming

if TYPE_CHECKING:
    import pandas as pd

# 2 adds the cutoff, 3 the sweep, and 4 rules and a sweep's second setting and cutoff. A table is
# written in the oldest version that holds it.
FORMAT_VERSION = 4
_LONGEST_LINE, _LONGEST_NAME = 1 << 16, 100


def header(design: Design) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow([*design.columns, "format_version", "settings"])
    return text.getvalue()


def lines(design: Design, rows: Iterable[Row]) -> str:
    ending = _ending(design)
    return "".join(",".join(str(v) if v == v else "" for v in row) + ending for row in rows)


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
    for name in design.rule_names:
        # A spreadsheet takes a cell that starts with one of these signs for a formula.
        if not name.isprintable() or len(name) > _LONGEST_NAME or name.strip()[0] in "=+-@":
            raise InputError(
                f"In a table, a rule's name is one line of up to {_LONGEST_NAME} characters that "
                f"does not start with =, +, - or @. Rename {listed([name])}."
            )
    with errors_naming(path), path.open("a+b") as file, alone(path):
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
    _check_header(first)
    if not second.endswith("\n"):
        raise InputError("The table has no rows yet.")
    design = _design_of(second)
    file.seek(0)
    done, _ = _whole_rows(file, design)
    file.seek(0)
    whole = {"row", "length", "seed", "k", "replicate", "alphabet_size"}
    if isinstance(design, Sweep) and isinstance(design.points[0].amount, int):
        whole.add("amount")
    whole |= {f"{name}_k" for name in (*STUDY_METHODS, *design.rule_names)}
    types: dict[Any, Any] = {
        name: str if name == "twist" else int if name in whole else float for name in design.columns
    }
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
    expected, first = header(design).encode().decode("latin-1"), _line(file)
    if first != expected:
        if expected.startswith(first):
            return 0, 0
        _check_header(first)
        _check_same(_design_of(_line(file)), design)
        raise InputError("The table is damaged: its columns have been changed.")
    ending, commas = _ending(design), len(design.columns) + 1
    done, end = 0, file.tell()
    while (line := _line(file)).endswith("\n") or len(line) == _LONGEST_LINE:
        if done == 0 and not line.endswith(ending):
            _check_same(_design_of(line), design)
        intact = line.startswith(f"{done},") and line.endswith(ending)
        if not intact or line.count(",") != commas or done == design.row_count:
            raise InputError(f"The table is damaged or was edited at line {done + 2:,}.")
        done, end = done + 1, file.tell()
    return done, end


def _check_header(line: str) -> None:
    if line.endswith(",format_version,settings\n"):
        return
    if "optimum_bps" in line or "cohen_kappa_1" in line:
        raise InputError(
            "It has a study's rows but not its settings, as after a plain to_csv. In Python, give "
            'the study out="study.csv", and that writes the whole table.'
        )
    raise InputError("This is not a table written by fcm-lab study.")


def _line(file: IO[bytes]) -> str:
    """A character for each byte, so that a line that was cut short is known by its length."""
    line = file.readline(_LONGEST_LINE).decode("latin-1")
    return line.removeprefix("\xef\xbb\xbf").replace("\r\n", "\n")


def _ending(design: Design) -> str:
    settings = design.settings()
    if "rules" in settings:
        settings["rules"] = tuple(quote(name, safe="") for name in design.rule_names)
    text = " ".join(
        f"{name}={'/'.join(map(str, value)) if isinstance(value, tuple) else value}"
        for name, value in settings.items()
    )
    return f",{_version(design)},{text}\n"


def _version(design: Design) -> int:
    if design.rules:
        return 4
    if isinstance(design, Sweep):
        return 4 if design.by or design.cutoff else 3
    return 2 if "cutoff" in design.settings() else 1


def _design_of(line: str) -> Design:
    version, _, text = ",".join(line.rstrip("\n").split(",")[-2:]).partition(",")
    if version.isdecimal() and int(version) > FORMAT_VERSION:
        raise InputError(f"The table has format version {version}: it needs a newer FCM Lab.")
    try:
        given = dict(pair.split("=") for pair in text.split())
        kind: Any = {one.kind: one for one in (Recovery, Features, Sweep)}[given.pop("study")]
        design = kind(**{name: _setting(name, value) for name, value in given.items()})
        if design.settings().keys() != {"study", *given}:
            raise ValueError("a setting is missing")
    except (KeyError, TypeError, ValueError):
        raise InputError("The table is damaged: its settings cannot be read.") from None
    return design


def _setting(name: str, text: str) -> Any:
    if name in ("vary", "by", "twist", "source_digest"):
        return text
    if name == "rules":
        return {unquote(part): rules.not_stored for part in text.split("/")}
    if name == "cutoff":
        return text == "True"
    numbers = tuple(int(part) if part.isdecimal() else float(part) for part in text.split("/"))
    return numbers if name in ("lengths", "values", "by_values") else numbers[0]


def _check_same(stored: Design, wanted: Design) -> None:
    old, new = stored.settings(), wanted.settings()
    for name in old | new:
        absent = False if name == "cutoff" else "not given"
        if name == "source_digest" and old.get(name) != new.get(name):
            raise InputError("It was made from another source: give that, or choose another file.")
        if name == "rules" and stored.rule_names != wanted.rule_names:
            made = f"the rules {listed(stored.rule_names)}" if stored.rules else "no rules"
            raise InputError(
                f"It was made with {made}: repeat that in Python, or choose another file."
            )
        if (was := old.get(name, absent)) != (now := new.get(name, absent)):
            raise InputError(
                f"It was made with other settings ({name} {was}, not {now}): "
                "repeat those to resume it, or choose another file."
            )
