"""A saved model: a zip of `model.json` and of arrays in numpy's format. It never holds a pickle.

The zip's checksums show any damage. The kernels trust their arrays, so each kind of model also
checks what it is given. docs/models.md describes the format, which later releases must still read.
"""

import io
import json
import math
import os
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from fcm_core.display import json_number
from fcm_core.errors import MAX_ALPHABET, MAX_SYMBOLS, InputError, check_alpha, check_order
from fcm_core.version import __version__
from fcm_core.writing import write_file

FORMAT, FORMAT_VERSION = "fcm-lab model", 1
_HEADER = "model.json"
_NAME_AT = 30  # where a zip holds the name of its first member
_MOST_HEADER = 1_000_000  # bytes that a header may unpack to, if that is more than the whole file


class NewerFormatError(InputError):
    """A sound file that this release cannot read."""


class PackedArray:
    """An array in the zip, whose header can be read without unpacking the rest."""

    def __init__(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
        self._archive, self._member = archive, member
        archive.open(member).close()  # which checks its name: no checksum covers that

    def described(self) -> tuple[tuple[int, ...], np.dtype]:
        """Its shape and its type, which must account for the member's size."""
        with self._archive.open(self._member) as stream:
            np.lib.format.read_magic(stream)
            shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
            is_whole = stream.tell() + math.prod(shape) * dtype.itemsize == self._member.file_size
        require(is_whole, f"its {self._member.filename} is not of the size that it declares")
        return shape, dtype

    def unpacked(self) -> np.ndarray:
        """Reading it to its end also checks its checksum."""
        with self._archive.open(self._member) as stream:
            return np.lib.format.read_array(stream, allow_pickle=False)


@dataclass(frozen=True)
class Stored:
    """What a file holds. `values` are those of its kind of model, as JSON has them.

    The `arrays` of a file that is being read stay packed until `array` is asked for them.
    """

    kind: str
    k: int
    alphabet: tuple[str, ...]
    values: dict[str, Any]
    arrays: Mapping[str, Any]

    def array(self, name: str, dtype: type, *shape: int | range) -> np.ndarray:
        """Unpack an array if it has this type and shape. A range stands for any length in it."""
        found_shape, found_type = self.arrays[name].described()
        fits = len(found_shape) == len(shape) and all(
            length in wanted if isinstance(wanted, range) else length == wanted
            for wanted, length in zip(shape, found_shape, strict=True)
        )
        require(fits and found_type.newbyteorder("=") == dtype, f"its {name} do not fit")
        return np.asarray(self.arrays[name].unpacked(), dtype)

    def row_counts(self, depth: int) -> range:
        """How many distinct runs of up to `depth` symbols a sequence can have had."""
        return range(1, min((len(self.alphabet) + 1) ** depth, MAX_SYMBOLS) + 1)

    def number(self, name: str, low: float, high: float) -> float:
        value = float(self.values[name])
        require(low <= value <= high, f"its {name} is out of range")
        return value

    @property
    def alpha(self) -> float | None:
        if self.values["alpha"] is None:
            return None
        return check_alpha(self.number("alpha", 0, math.inf))


def require(condition: object, fault: str) -> None:
    if not condition:
        raise InputError(fault)


def is_model(start: bytes) -> bool:
    """Whether a file that starts with these bytes was written by `write`."""
    return start.startswith(b"PK\3\4") and start[_NAME_AT:].startswith(_HEADER.encode())


def write(target: str | os.PathLike[str] | BinaryIO, stored: Stored) -> None:
    """The same model always gives the same bytes."""
    header = {"format": FORMAT, "format_version": FORMAT_VERSION, "written_by": __version__}
    header |= {"kind": stored.kind, "k": stored.k, "alphabet": stored.alphabet}
    header |= {n: json_number(v) if isinstance(v, float) else v for n, v in stored.values.items()}
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo(_HEADER), json.dumps(header, indent=1, allow_nan=False))
        for name, array in stored.arrays.items():
            np.save(member := io.BytesIO(), array, allow_pickle=False)
            entry = zipfile.ZipInfo(f"{name}.npy")
            archive.writestr(entry, member.getbuffer(), zipfile.ZIP_DEFLATED, compresslevel=1)
    if isinstance(target, str | os.PathLike):
        check_target(Path(target))
        write_file(Path(target), content.getvalue())
    elif hasattr(target, "write"):
        target.write(content.getbuffer())
    else:
        raise InputError("A model is saved to a path, or to a file opened as 'wb'.")


def check_target(path: Path) -> None:
    """Refuse to save over a file that holds anything but a model."""
    if not path.is_file() or not path.stat().st_size:
        return
    with path.open("rb") as file:
        if not is_model(file.read(64)):
            raise InputError(
                f"{path} is no saved model, so it was left as it is. Name another file."
            )


def read(content: bytes) -> Stored:
    """Damage can raise nearly anything, from zipfile, zlib, json or numpy."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    # Other ways of packing cannot be unpacked a little at a time.
    methods = {member.compress_type for member in archive.infolist()}
    require(methods <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}, "it was packed in another way")
    size = archive.getinfo(_HEADER).file_size
    require(size <= max(_MOST_HEADER, len(content)), f"its {_HEADER} is too large")
    header = json.loads(archive.open(_HEADER).read(size))
    require(header["format"] == FORMAT, f"its {_HEADER} is another program's")
    if header["format_version"] > FORMAT_VERSION:
        raise NewerFormatError(
            f"is in format {header['format_version']}, and this release reads format "
            f"{FORMAT_VERSION}. Upgrade FCM Lab to open it."
        )
    arrays = {m.filename.removesuffix(".npy"): PackedArray(archive, m) for m in archive.infolist()}
    alphabet = tuple(header["alphabet"])
    is_named = all(isinstance(name, str) for name in alphabet)
    is_distinct = is_named and 0 < len(set(alphabet)) == len(alphabet) <= MAX_ALPHABET
    require(is_distinct, "its alphabet is not a list of distinct names")
    return Stored(header["kind"], check_order(header["k"]), alphabet, header, arrays)
