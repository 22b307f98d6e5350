"""The zip file that a site goes to. Only one that an earlier run has written is ever replaced."""

import io
import os
import time
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from fcm_core import InputError
from fcm_core.writing import write_file
from fcm_ui.publishing import folder

_ADVICE = "Nothing was changed. Give the zip file another name."
_MOST_OF_A_MARKER = 50_000_000  # bytes
_UNIX, _READABLE_BY_ALL = 3, 0o100644 << 16  # or a web server may not read what is unpacked
# What zipfile raises for a file that is damaged, has a password, or is packed in an unknown way.
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError)


def is_meant(out: Path) -> bool:
    """Tell whether this path names a zip file, and not a folder.

    Examples
    --------
    >>> is_meant(Path("site.ZIP")), is_meant(Path("site"))
    (True, False)
    """
    return out.suffix.lower() == ".zip" and not out.is_dir()


def earlier_files(path: Path) -> set[str]:
    """List what an earlier run put in a zip file, which need not exist. Refuse any other file.

    Raises
    ------
    InputError
        If it is no site, holds other things too, or is a site of a later format.
    """
    if not os.path.lexists(path):
        return set()
    no_site = InputError(f"{path} is there already, and is not a published site. {_ADVICE}")
    if not path.is_file():
        raise no_site
    try:
        with zipfile.ZipFile(path) as packed, packed.open(folder.MARKER) as file:
            found = {one.filename for one in packed.infolist() if not one.is_dir()}
            marker = file.read(_MOST_OF_A_MARKER)
    except (KeyError, *_UNREADABLE):
        raise no_site from None
    listed = folder.listed_in(marker, path, _ADVICE)
    if others := found - listed - {folder.MARKER}:
        raise InputError(f"{folder.not_published(path, others)} {_ADVICE}")
    return found & listed


def write(path: Path, files: Mapping[str, bytes]) -> None:
    """Put a site in a zip file, with index.html at its root. If that fails, an earlier one stays.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as name:
    ...     write(Path(name, "site.zip"), {"index.html": b""})
    ...     earlier_files(Path(name, "site.zip"))
    {'index.html'}
    """
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as packed:
        for name, own in sorted(folder.marked(files).items()):
            # Dated now: a host passes the date on, and browsers keep an old file for long.
            entry = zipfile.ZipInfo(name, time.localtime()[:6])
            entry.create_system, entry.external_attr = _UNIX, _READABLE_BY_ALL
            packed.writestr(entry, own, zipfile.ZIP_DEFLATED)
    earlier_files(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_file(path, content.getvalue())
