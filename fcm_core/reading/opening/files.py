"""The files that an input stands for: one, or those of a list, a folder or a zip."""

import io
import os
import re
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath
from typing import IO, Any

from fcm_core.errors import InputError
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening import packing
from fcm_core.reading.opening.source import CHUNK, too_large
from fcm_core.sequences.origin import Reading

MOST_FILES = 20_000
_ABOUT = re.compile(r"(read_?me|licen[cs]e|copying|citation|changelog)(\W.*)?|thumbs\.db", re.I)


@dataclass(frozen=True)
class File:
    """One that `is_found` lay in a folder or a zip, and may be something else than data."""

    name: str
    opened: Callable[[], AbstractContextManager[IO[bytes]]]
    size: int = 0
    is_text: bool = False  # it was decoded already, and is now UTF-8
    is_found: bool = False
    is_unpacked: bool = False


def most_bytes(limit: int) -> int:
    return 16 * limit + 4 * CHUNK


@contextmanager
def files(source: Any, limit: int, reading: Reading) -> Iterator[list[File]]:
    if isinstance(source, Iterator) and not hasattr(source, "read"):
        source = list(source)
    given = source if isinstance(source, list | tuple) else [source]
    if not given:
        raise InputError("The list of files is empty.")
    with ExitStack() as stack:
        found = []
        for number, one in enumerate(given, 1):
            found += _files(one, str(number), limit, stack, reading)
            if len(found) > MOST_FILES:
                raise InputError(f"There are more than {MOST_FILES:,} files, which is the limit.")
        yield found


def _files(source: Any, name: str, limit: int, stack: ExitStack, reading: Reading) -> list[File]:
    is_path = isinstance(source, str | os.PathLike)
    if is_path and os.path.isdir(folder := os.path.expanduser(source)):
        return _data(list(_in_folder(Path(folder))), "folder", reading)
    if isinstance(label := source if is_path else getattr(source, "name", None), str | os.PathLike):
        name = PurePath(label).name
    opened = partial(_seekable, source, limit)
    with ExitStack() as own:
        file = own.enter_context(opened())
        if packing.packing(file) == "zip":
            with packing.explained("zip file"):
                archive = zipfile.ZipFile(file)
            if len(parts := packing.members(archive)) > 1:
                stack.push(own.pop_all())
                return _in_zip(archive, parts, limit, reading)
        size = file.seek(0, io.SEEK_END)
        if not (is_path and os.path.isfile(os.path.expanduser(source))):  # it may be a pipe
            stack.push(own.pop_all())
            opened = partial(_as_it_is, file)
    return [File(name, opened, size, is_text=isinstance(source, io.TextIOBase))]


def _in_folder(folder: Path) -> Iterator[File]:
    count = 0
    for place, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith((".", "__"))]
        for path in (Path(place, name) for name in names):
            if (count := count + 1) > MOST_FILES:
                raise InputError(f"There are more than {MOST_FILES:,} files, which is the limit.")
            if path.is_file():
                name, size = path.relative_to(folder).as_posix(), path.stat().st_size
                yield File(name, partial(_seekable, path, 0), size, is_found=True)


def _in_zip(
    archive: zipfile.ZipFile, parts: list[zipfile.ZipInfo], limit: int, reading: Reading
) -> list[File]:
    """zipfile never unpacks more than an entry declares, so the declared sizes can be trusted."""
    if sum(part.file_size for part in parts) > (most := most_bytes(limit)):
        raise too_large(f"{most / 1e6:,.0f} MB once unpacked", limit)
    reading._packing = "zip"
    found = [
        File(p.filename, partial(_member, archive, p, limit), p.file_size, False, True, True)
        for p in parts
    ]
    return _data(found, "zip file", reading)


def _data(found: list[File], where: str, reading: Reading) -> list[File]:
    """In the order that a person would put them in: song2 before song10."""
    found = [one for one in found if not PurePath(one.name).name.startswith((".", "~$"))]
    data = [one for one in found if not _ABOUT.fullmatch(PurePath(one.name).name)]
    reading._leave_out("files such as README", len(found) - len(data))
    if not data:
        raise InputError(f"The {where} holds no file to read.")
    return sorted(data, key=lambda one: re.sub(r"\d+", lambda n: n[0].zfill(20), one.name))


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
