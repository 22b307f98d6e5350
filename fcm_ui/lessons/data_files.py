"""Read a course's sequences: each file of its folder “data”, with the options beside it."""

import dataclasses
import json
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from fcm_core import InputError
from fcm_core.errors import ChoiceNeededError
from fcm_core.reading import reader
from fcm_core.reading.messages import in_words
from fcm_core.reading.options import Options
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import TooLongError
from fcm_ui.data import limits
from fcm_ui.data.offered import DataFile
from fcm_ui.lessons import folders
from fcm_ui.lessons.faults import Faults
from fcm_ui.lessons.text_files import Fields, fields_of, lines_of

_RESERVED = ("simulated", "table", "paste", "upload", "rest")
_ABOUT = ("title", "credit")
_OPTIONS = {f.name: f.type for f in dataclasses.fields(Options) if f.name != "max_symbols"}


def name_of(path: Path, taken: Collection[str] = ()) -> str:
    """Return a file's name in links: its stem, with a number if that is taken or reserved.

    Examples
    --------
    >>> name_of(Path("rain.csv")), name_of(Path("rain.txt"), ["rain"]), name_of(Path("table.csv"))
    ('rain', 'rain-2', 'table-2')
    """
    stem = name = re.sub("[,;]", "_", _stem(path))  # those part the values of pins
    number = 1
    while name in taken or name in _RESERVED:
        name = f"{stem}-{(number := number + 1)}"
    return name


def _stem(path: Path) -> str:
    return folders.name_of(path) if path.is_dir() else folders.stem(path)


def in_folder(folder: Path, faults: Faults) -> dict[str, Path]:
    """Find a folder's sequences by name, without reading them. Each subfolder is one sequence."""
    entries, found = folders.entries(folder), dict[str, Path]()
    for path in (one for one in entries if not folders.is_toml(one)):
        if other := found.get(name := name_of(path)):
            faults.add(path, f"Links would call both it and {other.name} “{name}”. Rename one.")
        else:
            found[name] = path
    stems = {_stem(path).casefold() for path in found.values()}
    stems |= {folders.name_of(path).casefold() for path in found.values()}
    for path in filter(folders.is_toml, entries):
        if folders.stem(path).casefold() not in stems:
            faults.add(path, "No sequence has its name: rain.toml holds the options of rain.csv.")
    return found


def read(paths: Mapping[str, Path], faults: Faults, notes: list[str]) -> dict[str, DataFile]:
    """Read each file that can be read.

    Parameters
    ----------
    paths : mapping
        The files, by the names that links will call them.
    faults : Faults
        Gets a fault for each file that cannot be read.
    notes : list of str
        Gets the reader's doubts about the others.
    """
    found: dict[str, DataFile] = {}
    for name, path in paths.items():
        beside, fields = _options_file(path), None
        with faults.of(beside):
            fields = _fields(beside)
        if fields:
            with faults.of(path):
                file = _read(name, path, fields, beside)
                if any(file.title == other.title for other in found.values()):
                    file = dataclasses.replace(file, title=f"{file.title} ({name})")
                found[name] = file
                if (reading := file.sequence.reading) and reading.question:
                    cure = _try(reading.advice[0], beside) if reading.advice else ""
                    notes.append(f"{path}: {in_words(reading.question)} {cure}".strip())
    return found


def _options_file(path: Path) -> Path:
    """Return the path of the TOML file with a sequence's options, whether or not it exists."""
    names = {_stem(path).casefold(), folders.name_of(path).casefold()}
    there = filter(folders.is_toml, path.parent.iterdir() if path.parent.is_dir() else ())
    found = (one for one in sorted(there) if folders.stem(one).casefold() in names)
    return next(found, path.parent / f"{_stem(path)}.toml")


def _fields(path: Path) -> Fields:
    fields = fields_of(lines_of(path) if path.is_file() else [])
    fields.only([*_ABOUT, *_OPTIONS])
    for key, value in fields.values.items():
        if key in _ABOUT:
            fields.text(key)
        elif isinstance(value, bool) != (_OPTIONS[key] in (bool, bool | None)):
            wanted = "cannot be" if isinstance(value, bool) else "must be, with no quotes,"
            raise fields.fault(key, f"“{key}” {wanted} true or false.")
        else:
            try:
                Options.of(**{key: value})
            except InputError as error:
                raise fields.fault(key, str(error)) from None
            except TypeError:
                raise fields.fault(key, f"The {key} must stand in quotes.") from None
    return fields


def _read(name: str, path: Path, fields: Fields, beside: Path) -> DataFile:
    given = {key: value for key, value in fields.values.items() if key in _OPTIONS}
    try:
        sequence = reader.read(path, Options.of(max_symbols=limits.SYMBOLS, **given), Reading())
    except TooLongError as error:
        raise InputError(f"{in_words(error)} --max-symbols raises the limit.") from None
    except InputError as error:
        cure = _try(error.advice[0], beside) if error.advice else ""
        if not cure and isinstance(error, ChoiceNeededError):
            cure = f'Choose with {error.option} = "…" in {beside.name}, beside it.'
        raise InputError(f"{in_words(error)} {cure}".strip()) from None
    if sequence.longest_segment < 2:
        raise InputError("The sequence is too short: it needs two symbols in a row.")
    title = fields.text("title") or folders.name_of(path)
    return DataFile(name, title, fields.text("credit"), path, given, sequence)


def _try(options: Mapping[str, Any], beside: Path) -> str:
    lines = (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in options.items())
    return f"Try {' and '.join(lines)} in a file {beside.name} beside it."
