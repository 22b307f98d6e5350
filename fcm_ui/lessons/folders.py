"""The names in a course's folder: which of them count, their order, and what is made of them."""

import os
import re
import unicodedata
from contextlib import suppress
from pathlib import Path

from fcm_core.reading.opening.files import encodable

_STRAY = re.compile(
    r"[._].*|~\$.*|.*(~|\.bak|\.tmp|\.lnk)|desktop\.ini|e?h?thumbs\.db|icon\r"
    r"|(read_?me|licen[cs]e|copying|changelog)(\.\w+)*",
    re.IGNORECASE | re.DOTALL,
)
_NUMBER = re.compile(r"^\d+(\.\d+)*[\s._)–-]+(?=\S)")
_DEEPEST = 4  # folders within folders


def entries(folder: Path) -> list[Path]:
    """What a folder holds, with 2 before 10, and without what systems and editors leave there."""
    return sorted((path for path in folder.iterdir() if not _STRAY.fullmatch(path.name)), key=_rank)


def stamp(folder: Path) -> tuple[object, ...]:
    """A value that changes whenever a file of a course is saved, added, renamed or removed."""
    found: list[object] = []
    for place, folders, files in os.walk(folder, followlinks=True):
        is_deep = len(Path(place).relative_to(folder).parts) >= _DEEPEST  # a link may lead back
        folders[:] = [] if is_deep else sorted(name for name in folders if name[0] != ".")
        for path in (Path(place, name) for name in sorted(files)):
            with suppress(OSError):  # an editor's own file may have gone again
                found.append((str(path), path.stat().st_mtime_ns, path.stat().st_size))
    return tuple(found)


def name_of(path: Path) -> str:
    """A file's or a folder's name as text that a page and a link can hold."""
    return unicodedata.normalize("NFC", encodable(path.name))


def _rank(path: Path) -> tuple[list[str | int], str]:
    name = path.name if path.is_dir() else stem(path)
    parts = re.split(r"(\d+)", _unaccented(name).casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)], path.name


def stem(path: Path) -> str:
    """A file's name without its ending, nor a second one for packing or from Notepad.

    Examples
    --------
    >>> [stem(Path(name)) for name in ("v1.2 rain.csv", "lambda.fa.gz", "one.md.txt")]
    ['v1.2 rain', 'lambda', 'one']
    """
    name = name_of(path)
    endings = r"\.[a-z]\w{0,9}(\.(gz|bz2|xz|zip|zst))?$|\.(md|toml|csv|tsv)\.txt$"
    return re.sub(endings, "", name, count=1, flags=re.IGNORECASE) or name


def is_toml(path: Path) -> bool:
    """Whether a file is named as one of options."""
    return path.name.lower().endswith((".toml", ".toml.txt"))


def unnumbered(name: str) -> str:
    """A name without the number that puts it in order.

    Examples
    --------
    >>> unnumbered("02 - Rain"), unnumbered("2")
    ('Rain', '2')
    """
    return _NUMBER.sub("", name)


def slug(name: str) -> str:
    """A name as a link carries it.

    Examples
    --------
    >>> slug("Previsão do tempo!")
    'previsao-do-tempo'
    """
    return re.sub(r"[\W_]+", "-", _unaccented(name).casefold()).strip("-") or "lesson"


def title(name: str) -> str:
    """A folder's name as a heading.

    Examples
    --------
    >>> title("1-first-steps"), title("2 Well-known chains")
    ('First steps', 'Well-known chains')
    """
    words = unnumbered(name)
    words = words if " " in words else re.sub("[-_]", " ", words)
    return words[:1].upper() + words[1:] if words[:1].isascii() else words


def _unaccented(text: str) -> str:
    """Only of Latin letters: in other scripts, a mark can make another letter."""
    bare = re.sub(r"(?<=[A-Za-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", bare)
