"""The folder that a site goes to. Only what an earlier run has written there is ever replaced."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from fcm_core import InputError

MARKER, FORMAT, VERSION = "fcm-lab-site.json", "fcm-lab site", 1
_NEXT_MARKER = f"{MARKER}.new"
# A file manager leaves these in any folder that it shows.
_PASSED_OVER = {".DS_Store", "Thumbs.db", "desktop.ini"}
_MOST_NAMED = 3


def earlier_files(folder: Path) -> set[str]:
    """List what an earlier run left in a folder, and refuse one that holds anything else.

    Parameters
    ----------
    folder : Path
        It need not exist.

    Returns
    -------
    set of str
        Paths within the folder, with "/" between their parts.

    Raises
    ------
    InputError
        If it holds other things, or a site of a later format.

    Examples
    --------
    >>> earlier_files(Path("no such folder"))
    set()
    """
    if not os.path.lexists(folder):
        return set()
    if not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a new or an empty folder.")
    listed = _listed(folder)
    own = listed | {MARKER, _NEXT_MARKER}
    found = set(_contents(folder, "", {name.rpartition("/")[0] for name in listed}))
    if others := sorted(n for n in found if n not in own or (folder / n).is_symlink()):
        more = f" and {len(others) - _MOST_NAMED:,} more" * (len(others) > _MOST_NAMED)
        named = ", ".join(others[:_MOST_NAMED])
        raise InputError(
            f"{folder} holds what was not published there: {named}{more}. "
            "Nothing was changed. Name a new or an empty folder, or move that away."
        )
    return found & listed


def write(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put a site in a folder, in place of an earlier one.

    A run that is cut short leaves a folder that can be published to again.

    Parameters
    ----------
    folder : Path
    files : mapping
        The content of each path within the folder.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as name:
    ...     write(Path(name), {"index.html": b""})
    ...     earlier_files(Path(name))
    {'index.html'}
    """
    earlier = earlier_files(folder)
    folder.mkdir(parents=True, exist_ok=True)
    _mark(folder, earlier | files.keys())
    for name, content in files.items():
        (path := folder / name).parent.mkdir(exist_ok=True)
        path.unlink(missing_ok=True)  # so that a hard link to it, as in a backup, keeps its content
        path.write_bytes(content)
    for name in earlier - files.keys():
        (path := folder / name).unlink()
        with suppress(OSError):  # it is not empty
            path.parent.rmdir()
    _mark(folder, files)


def _contents(folder: Path, prefix: str, own_folders: set[str]) -> Iterator[str]:
    """Its files, and each folder that is not the site's, which is not entered."""
    for path in folder.iterdir():
        name = prefix + path.name
        if name in own_folders and path.is_dir() and not path.is_symlink():
            yield from _contents(path, f"{name}/", own_folders)
        elif path.name not in _PASSED_OVER:
            yield name + "/" * path.is_dir()


def _listed(folder: Path) -> set[str]:
    if not (path := folder / MARKER).exists():
        return set()
    try:
        marker = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        marker = None
    match marker:
        case {"format": kind, "version": int(version)} if kind == FORMAT and version > VERSION:
            cause = f"{folder} was published by a later FCM Lab, in format {version}."
        case {"format": kind, "version": int(), "files": list(names)} if kind == FORMAT:
            return set(map(str, names))
        case _:
            cause = f"{path} is damaged, so what was published there is not known."
    raise InputError(f"{cause} Nothing was changed. Name a new or an empty folder.")


def _mark(folder: Path, names: Iterable[str]) -> None:
    marker = {"format": FORMAT, "version": VERSION, "files": sorted(names)}
    (folder / _NEXT_MARKER).write_text(json.dumps(marker, indent=1) + "\n", "utf-8")
    (folder / _NEXT_MARKER).replace(folder / MARKER)
