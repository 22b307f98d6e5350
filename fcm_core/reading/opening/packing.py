"""Unpack gzip, bzip2, xz and a zip of one file as a stream, so that the limits on size hold."""

import gzip
import importlib
import io
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from fcm_core.errors import InputError

_SIGNS = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh\d(1AY|\x17rE)",
    "xz": rb"\xfd7zXZ",
    "zip": rb"PK\x03\x04",
}
_BGZIP = re.compile(rb"\x1f\x8b\x08\x04.{8}BC\x02\0", re.DOTALL)
_BGZIP_END = b"BC\x02\0\x1b\0\x03" + bytes(9)  # the end of the empty block that closes the file
_STEP = 1 << 13
_LITTER = re.compile(r"__MACOSX/|(.*/)?(\.DS_Store|Thumbs\.db)$|.*/$")


def packing(file: IO[bytes]) -> str | None:
    """How a file is packed. A workbook is a zip too, but does not count as packed."""
    file.seek(0)
    start = file.read(16)
    name = next((name for name, sign in _SIGNS.items() if re.match(sign, start)), None)
    if _BGZIP.match(start):  # cut between two blocks, it is still a valid gzip file
        file.seek(max(0, file.seek(0, io.SEEK_END) - len(_BGZIP_END)))
        if file.read() != _BGZIP_END:
            raise InputError(
                "The bgzip file is cut short: it lacks its closing block. "
                "Download or copy it again."
            )
    if name == "zip":
        with explained("zip file or workbook"), _listed(file) as archive:
            if is_workbook(archive):
                return None
            _check_nothing_is_lost(file, archive)
    return name


def _listed(file: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except ValueError:  # a name or a place that makes no sense
        raise zipfile.BadZipFile from None


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return any(name.endswith("workbook.xml") for name in archive.namelist())


@contextmanager
def unpacked(file: IO[bytes], name: str | None) -> Iterator[Any]:
    file.seek(0)
    if name is None:
        yield file
        return
    with explained(f"{name} file"), _open(file, name) as stream:
        yield stream


def members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    parts = [part for part in archive.infolist() if not _LITTER.match(part.filename)]
    if not parts:
        raise InputError("The zip file is empty.")
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise InputError("This is a document. Save it as xlsx, CSV or plain text.")
    for part in parts:
        check_method(part)
    return parts


def check_method(part: zipfile.ZipInfo) -> None:
    """zipfile unpacks the other methods in steps of any size, which no limit could stop."""
    if part.flag_bits & 1:
        raise InputError("The zip file has a password. Unpack it first.")
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("The zip file is packed by an unusual method. Unpack it first.")


def _open(file: IO[bytes], name: str) -> Any:
    if name == "gzip":
        return gzip.GzipFile(fileobj=file, mode="rb")
    if name == "zip":
        archive = zipfile.ZipFile(file)
        return archive.open(members(archive)[0])
    try:  # Python can be built without these two
        module = importlib.import_module("bz2" if name == "bzip2" else "lzma")
    except ImportError:
        raise InputError(f"This Python cannot unpack {name}. Unpack the file first.") from None
    if name == "bzip2":
        return io.BufferedReader(_Streams(file, module.BZ2Decompressor))
    return io.BufferedReader(_Streams(file, lambda: module.LZMADecompressor(module.FORMAT_XZ)))


class _Streams(io.RawIOBase):
    """Every stream of a file. Python's own readers stop in silence at padding or at a bad one."""

    def __init__(self, file: IO[bytes], unpacker: Callable[[], Any]) -> None:
        self._file, self._new, self._unpacker = file, unpacker, unpacker()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while True:
            packed = b""
            if self._unpacker.eof:
                packed = self._unpacker.unused_data.lstrip(b"\0")
                while not packed:
                    if not (packed := self._file.read(_STEP)):
                        return 0
                    packed = packed.lstrip(b"\0")
                self._unpacker = self._new()
            elif self._unpacker.needs_input and not (packed := self._file.read(_STEP)):
                raise EOFError
            if data := self._unpacker.decompress(packed, len(buffer)):
                buffer[: len(data)] = data
                return len(data)


def _check_nothing_is_lost(file: IO[bytes], archive: zipfile.ZipFile) -> None:
    """The listed files must fill the archive: zipfile trusts a list that has lost some."""
    end = slack = 0
    for part in sorted(archive.infolist(), key=lambda part: part.header_offset):
        file.seek(max(part.header_offset, 0))
        if not 0 <= part.header_offset - end <= slack or len(header := file.read(30)) < 30:
            raise zipfile.BadZipFile
        name_size, extra_size = struct.unpack("<HH", header[26:])
        if part.orig_filename.isascii() and file.read(name_size) != part.orig_filename.encode():
            raise zipfile.BadZipFile
        end = part.header_offset + 30 + name_size + extra_size + part.compress_size
        slack = 24 if part.flag_bits & 8 else 0  # the sizes follow the data
    file.seek(min(end, file.seek(0, io.SEEK_END)))
    if b"PK\x01\x02" not in file.read(slack + 4):
        raise zipfile.BadZipFile


@contextmanager
def explained(what: str) -> Iterator[None]:
    try:
        yield
    except EOFError:
        raise InputError(f"The {what} is cut short. Download or copy it again.") from None
    except (zipfile.BadZipFile, NotImplementedError):
        raise InputError(f"The {what} is cut short or damaged.") from None
    except Exception as error:
        if isinstance(error, OSError | zlib.error) or type(error).__name__ == "LZMAError":
            raise InputError(f"The {what} is damaged: {error}.") from None
        raise
