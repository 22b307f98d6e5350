"""The folder that a site goes to. Only what an earlier run has written there is ever replaced."""

import json
import os
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from fcm_core import InputError
from fcm_core.locking import alone
from fcm_core.writing import STAGING, write_folder

MARKER, FORMAT, VERSION = "fcm-lab-site.json", "fcm-lab site", 1
# What a web host, Git or a file manager adds to a site. It is kept, as are all hidden files.
_KEPT = re.compile(
    r"\..*|CNAME|_headers|_redirects|_config\.yml|netlify\.toml|vercel\.json|web\.config"
    r"|robots\.txt|sitemap\.xml|favicon\.ico|404\.html|__MACOSX|Thumbs\.db|desktop\.ini",
    re.IGNORECASE | re.DOTALL,
)
_MOST_NAMED = 3


def earlier_files(folder: Path) -> set[str]:
    """List what an earlier run left in a folder, and refuse one that holds someone else's work.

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
        raise InputError(f"{folder} is a file. Name a new or an empty folder, or a zip file.")
    with alone(folder, wait=True):
        return _earlier_files(folder)


def _earlier_files(folder: Path) -> set[str]:
    listed = _listed(folder / MARKER)
    with suppress(InputError):  # a run that was killed may have put some of its files in place
        listed |= _listed(folder / STAGING / "new" / MARKER)
    own = listed | {MARKER}
    found = set(_contents(folder, "", {name.rpartition("/")[0] for name in listed}))
    if others := [n for n in found if n not in own or (folder / n).is_symlink()]:
        raise InputError(
            f"{not_published(folder, others)} "
            "Nothing was changed. Name a new or an empty folder, or move that away."
        )
    return found & listed


def write(folder: Path, files: Mapping[str, bytes]) -> None:
    """Put a site in a folder, in place of an earlier one.

    If that fails, the earlier site stays whole. Two runs at once take turns.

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
    folder.mkdir(parents=True, exist_ok=True)
    with alone(folder, wait=True):
        write_folder(folder, marked(files), remove=_earlier_files(folder) - files.keys())


def marked(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Add the file that lists the others, by which a later run knows them."""
    marker = {"format": FORMAT, "version": VERSION, "files": sorted(files)}
    return {**files, MARKER: (json.dumps(marker, indent=1) + "\n").encode()}


def not_published(site: Path, others: Collection[str]) -> str:
    """Say which of a site's files are someone else's."""
    more = f" and {len(others) - _MOST_NAMED:,} more" if len(others) > _MOST_NAMED else ""
    named = ", ".join(sorted(others)[:_MOST_NAMED])
    return f"{site} holds what was not published there: {named}{more}."


def _contents(folder: Path, prefix: str, own_folders: set[str]) -> Iterator[str]:
    """Yield a folder's files, and each folder that is not the site's, without entering that."""
    for path in folder.iterdir():
        name = prefix + path.name
        if name in own_folders and path.is_dir() and not path.is_symlink():
            yield from _contents(path, f"{name}/", own_folders)
        elif not _KEPT.fullmatch(path.name):
            yield f"{name}/" if path.is_dir() else name


def _listed(path: Path) -> set[str]:
    advice = "Nothing was changed. Name a new or an empty folder."
    return listed_in(path.read_bytes(), path.parent, advice) if path.exists() else set()


def listed_in(content: bytes, site: Path, advice: str) -> set[str]:
    """Read the paths that a site's marker lists, or else refuse it with this advice."""
    try:
        marker = json.loads(content)
    except (ValueError, RecursionError):
        marker = None
    match marker:
        case {"format": kind, "version": int(version)} if kind == FORMAT and version > VERSION:
            cause = f"{site} was published by a later FCM Lab, in format {version}."
        case {"format": kind, "version": int(), "files": list(names)} if kind == FORMAT:
            return set(map(str, names))
        case _:
            cause = f"{site / MARKER} is damaged, so what was published there is not known."
    raise InputError(f"{cause} {advice}")
