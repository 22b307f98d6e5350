"""A saved model: a zip of `model.json` and of arrays in numpy's format. It never holds a pickle.

The zip's checksums show any damage. The kernels trust their arrays, so each kind of model also
checks what it is given. docs/models.md describes the format, which later releases must still read.
"""

import io
import json
import math
import os
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from fcm_core.display import json_number
from fcm_core.errors import MAX_ALPHABET, InputError, check_alpha, check_order
from fcm_core.version import __version__

FORMAT, FORMAT_VERSION = "fcm-lab model", 1
_HEADER = "model.json"
_NAME_AT = 30  # where a zip holds the name of its first member


class NewerFormatError(InputError):
    """A sound file that this release cannot read."""


@dataclass(frozen=True)
class Stored:
    """What a file holds. `values` are those of its kind of model, as JSON has them."""

    kind: str
    k: int
    alphabet: tuple[str, ...]
    values: dict[str, Any]
    arrays: dict[str, np.ndarray]

    def array(self, name: str, dtype: type, *shape: int | None) -> np.ndarray:
        """None stands for any length."""
        found = self.arrays[name]
        fits = found.ndim == len(shape) and all(
            wanted in (None, length) for wanted, length in zip(shape, found.shape, strict=True)
        )
        require(fits and found.dtype.newbyteorder("=") == dtype, f"its {name} do not fit")
        return np.asarray(found, dtype)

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
    # In memory first, so that no fault on the way leaves half a file in place of a whole one.
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo(_HEADER), json.dumps(header, indent=1, allow_nan=False))
        for name, array in stored.arrays.items():
            np.save(member := io.BytesIO(), array, allow_pickle=False)
            entry = zipfile.ZipInfo(f"{name}.npy")
            archive.writestr(entry, member.getbuffer(), zipfile.ZIP_DEFLATED, compresslevel=1)
    if isinstance(target, str | os.PathLike):
        Path(target).write_bytes(content.getbuffer())
    else:
        target.write(content.getbuffer())


def read(content: bytes) -> Stored:
    """Damage can raise nearly anything, from zipfile, zlib, json or numpy."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        header = json.loads(archive.read(_HEADER))
        require(header["format"] == FORMAT, f"its {_HEADER} is another program's")
        if header["format_version"] > FORMAT_VERSION:
            raise NewerFormatError(
                f"is in format {header['format_version']}, and this release reads format "
                f"{FORMAT_VERSION}. Upgrade FCM Lab to open it."
            )
        # A member is read to its end, which checks it, before its shape is believed.
        arrays = {
            name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
            for name in archive.namelist()
            if name != _HEADER
        }
    alphabet = tuple(header["alphabet"])
    is_named = all(isinstance(name, str) for name in alphabet)
    is_distinct = is_named and 0 < len(set(alphabet)) == len(alphabet) <= MAX_ALPHABET
    require(is_distinct, "its alphabet is not a list of distinct names")
    return Stored(header["kind"], check_order(header["k"]), alphabet, header, arrays)
