"""The files that an input stands for: one, or those of a list, a folder or a zip."""

import io
import os
import re
import stat
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath
from typing import IO, Any

from fcm_core.errors import InputError, listed
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening import packing
from fcm_core.reading.opening.source import CHUNK, too_large
from fcm_core.sequences.origin import VERBATIM_KINDS, Reading

MOST_FILES = 20_000
SCRIPTS = "scripts and settings"
# What lies beside the data, by the kind that the summary counts it as.
_BESIDE = {
    "hidden and system files": r"(.*/)?((\.[^./]|__.*/|~\$).*|thumbs\.db|desktop\.ini|icon\r)",
    "files such as README": r"(.*/)?(read_?me|licen[cs]e|copying|citation|changelog)(\W[^/]*)?",
    SCRIPTS: r"(.*/)?makefile|.*\.(py[cw]?|ipynb|r|[rq]md|rproj|m|jl|pl|js|do|sas"
    r"|sps|sql|(ba)?sh|bat|cmd|ps1|praat|c|cpp|h|java|ini|cfg|toml|ya?ml|lnk|url|webloc)",
}


@dataclass(frozen=True)
class File:
    """One that `is_found` lay in a folder or a zip, and may be something else than data."""

    name: str
    opened: Callable[[], AbstractContextManager[IO[bytes]]]
    size: int = 0
    is_text: bool = False  # it was decoded already, and is now UTF-8
    is_found: bool = False
    is_unpacked: bool = False
    is_link: bool = False  # to another of the files, or one that a zip keeps as a bare path


def encodable(name: str) -> str:
    """A file's name with � for each byte that is not UTF-8, which no page or file could hold."""
    return re.sub("[\ud800-\udfff]", "�", name)


def most_bytes(limit: int) -> int:
    return 16 * limit + 4 * CHUNK


@contextmanager
def files(
    source: Any, limit: int, reading: Reading, kind: str | None = None
) -> Iterator[list[File]]:
    """With the `kind` bytes, a zip is one file. With bytes or characters, scripts are data too."""
    if isinstance(source, Iterator) and not hasattr(source, "read"):
        source = list(source)
    given = source if isinstance(source, list | tuple) else [source]
    if not given:
        raise InputError("The list of files is empty.")
    with ExitStack() as stack:
        found = []
        for number, one in enumerate(given, 1):
            found += _files(one, str(number), limit, stack, reading, kind)
            if len(found) > MOST_FILES:
                raise InputError(f"There are more than {MOST_FILES:,} files, which is the limit.")
        yield found


def _files(
    source: Any, name: str, limit: int, stack: ExitStack, reading: Reading, kind: str | None
) -> list[File]:
    with_scripts = kind in VERBATIM_KINDS
    is_path = isinstance(source, str | os.PathLike)
    if is_path and os.path.isdir(folder := os.path.expanduser(source)):
        return _data(list(_in_folder(Path(folder))), "folder", reading, with_scripts)
    if isinstance(label := source if is_path else getattr(source, "name", None), str | os.PathLike):
        name = encodable(PurePath(label).name)
    opened = partial(_seekable, source, limit)
    with ExitStack() as own:
        file = own.enter_context(opened())
        if kind != "bytes" and packing.packing(file) == "zip":
            with packing.explained("zip file"):
                archive = zipfile.ZipFile(file)
            if len(parts := packing.members(archive)) > 1 or _is_link(parts[0]):
                stack.push(own.pop_all())
                return _data(
                    _in_zip(archive, parts, limit, reading), "zip file", reading, with_scripts
                )
        size = file.seek(0, io.SEEK_END)
        if not (is_path and os.path.isfile(os.path.expanduser(source))):  # it may be a pipe
            stack.push(own.pop_all())
            opened = partial(_as_it_is, file)
    return [File(name, opened, size, is_text=isinstance(source, io.TextIOBase))]


def _in_folder(folder: Path) -> Iterator[File]:
    count = 0
    for place, folders, names in os.walk(folder):
        for name in [name for name in folders if name.startswith((".", "__"))]:
            folders.remove(name)  # it is named, but not searched
            yield File(f"{Path(place, name).relative_to(folder).as_posix()}/", io.BytesIO)
        for path in (Path(place, name) for name in names):
            if (count := count + 1) > MOST_FILES:
                raise InputError(f"There are more than {MOST_FILES:,} files, which is the limit.")
            if path.is_file():
                name, size = encodable(path.relative_to(folder).as_posix()), path.stat().st_size
                is_link = path.is_symlink() and path.resolve().is_relative_to(folder.resolve())
                is_link = is_link and not beside(
                    path.resolve().relative_to(folder.resolve()).as_posix()
                )
                yield File(name, partial(_seekable, path, 0), size, is_found=True, is_link=is_link)


def _in_zip(
    archive: zipfile.ZipFile, parts: list[zipfile.ZipInfo], limit: int, reading: Reading
) -> list[File]:
    """zipfile never unpacks more than an entry declares, so the declared sizes can be trusted."""
    if sum(part.file_size for part in parts) > (most := most_bytes(limit)):
        raise too_large(f"{most / 1e6:,.0f} MB once unpacked", limit)
    reading._packing = "zip"
    return [
        File(
            p.filename,
            partial(_member, archive, p, limit),
            p.file_size,
            False,
            True,
            True,
            _is_link(p),
        )
        for p in parts
    ]


def _is_link(part: zipfile.ZipInfo) -> bool:
    return stat.S_ISLNK(part.external_attr >> 16)


def beside(name: str) -> str | None:
    """Say what a file in a folder is if it only lies beside the data, as a README does."""
    path = name.replace("\\", "/")
    return next((k for k, form in _BESIDE.items() if re.fullmatch(form, path, re.I | re.S)), None)


def _data(found: list[File], where: str, reading: Reading, with_scripts: bool) -> list[File]:
    """In the order that a person would put them in: song2 before song10."""
    found = sorted(found, key=lambda one: re.sub(r"\d+", lambda n: n[0].zfill(20), one.name))
    top = (
        found[0].name[:-1].find("/") + 1 if found else 0
    )  # the folder that was zipped may be hidden
    if any(one.name[:top] != found[0].name[:top] for one in found):
        top = 0
    kinds = ["links" if one.is_link else beside(one.name[top:]) for one in found]
    if with_scripts or all(kinds):  # then the scripts are what is studied
        kinds = [None if kind == SCRIPTS else kind for kind in kinds]
    names = (one.name[top:] for one, kind in zip(found, kinds, strict=True) if kind)
    others = list(dict.fromkeys(re.sub(r"((^|/)(\.|__)[^/]+/).*", r"\1", name) for name in names))
    if all(kinds):
        only = f", only {listed(others, 4)}" if others else ""
        raise InputError(f"The {where} holds no file to read{only}.")
    for kind in filter(None, kinds):
        reading._leave_out(kind)
    if others:
        reading.notes.append(f"Left out of the {where}, as no data: {listed(others, 8)}.")
    return [one for one, kind in zip(found, kinds, strict=True) if not kind]


@contextmanager
def _as_it_is(file: IO[bytes]) -> Iterator[IO[bytes]]:
    yield file


@contextmanager
def _member(archive: zipfile.ZipFile, part: zipfile.ZipInfo, limit: int) -> Iterator[IO[bytes]]:
    with ExitStack() as stack:
        with packing.explained("zip file"), archive.open(part) as stream:
            copy = stack.enter_context(_copied(stream, limit))
        yield copy


@contextmanager
def _seekable(source: Any, limit: int) -> Iterator[IO[bytes]]:
    if isinstance(source, bytes | bytearray):
        yield io.BytesIO(source)
    elif isinstance(source, str | os.PathLike):
        try:
            file = open(os.path.expanduser(source), "rb")  # noqa: SIM115
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot open {str(source)[:200]!r}: {reason}.") from None
        with file, _seekable(file, limit) as seekable:
            yield seekable
    elif not hasattr(source, "read"):
        raise InputError(f"Give a path, bytes or an open file, not {type(source).__name__}.")
    elif isinstance(source, io.BufferedIOBase) and source.seekable() and source.tell() == 0:
        yield source  # type: ignore[misc]
    else:  # a pipe can be read only once
        with _copied(source, limit) as copy:
            yield copy


@contextmanager
def _copied(stream: Any, limit: int) -> Iterator[IO[bytes]]:
    with tempfile.SpooledTemporaryFile(16 * CHUNK) as copy:
        while chunk := stream.read(CHUNK):
            checkpoint()
            copy.write(chunk.encode("utf-8", "replace") if isinstance(chunk, str) else chunk)
            if copy.tell() > (most := most_bytes(limit)):
                raise too_large(f"{most / 1e6:,.0f} MB", limit)
        yield copy
