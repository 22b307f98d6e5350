"""How the lab writes files: whole or not at all, and with the path in any error.

New content goes under another name first, and takes the place of the old only once it is all
there. A study's table is the one file that grows in place, so that a killed run can go on.
"""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

STAGING = ".fcm-lab-writing"  # within a folder, where its next files wait


@contextmanager
def errors_naming(path: Path) -> Iterator[None]:
    """Put this path in the block's errors of the system. A full disk's would name no file."""
    try:
        yield
    except OSError as error:
        if error.errno is None or isinstance(error, ConnectionError):
            raise
        raise OSError(error.errno, error.strerror, str(path)) from None


def write_file(path: Path, content: bytes) -> None:
    """Write a file. If that fails, the one that was there stays as it was."""
    with errors_naming(path):
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(content)
            return
        target = Path(os.path.realpath(path))  # a link goes on pointing at it
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        new = target.with_name(f"{STAGING}-{secrets.token_hex(8)}")
        try:
            with new.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            with suppress(OSError):  # there is no earlier file, or the disk keeps no permissions
                shutil.copymode(target, new)
            new.replace(target)
        finally:
            with suppress(OSError):
                new.unlink()


def write_folder(folder: Path, files: Mapping[str, bytes], remove: Iterable[str] = ()) -> None:
    """Write all of these files into a folder and remove those others, or else change nothing.

    Names have "/" between their parts, and files take their places in the order given. The caller
    holds the folder's lock.
    """
    new, old = folder / STAGING / "new", folder / STAGING / "old"
    moves: list[tuple[Path, Path]] = []

    def move(source: Path, target: Path) -> None:
        target.parent.mkdir(parents=True, exist_ok=True)
        moves.append((source, target))  # first, since Ctrl-C can come between any two lines
        source.replace(target)

    shutil.rmtree(folder / STAGING, ignore_errors=True)  # a run that was killed leaves it
    names = [*remove, *files]
    try:
        for name, content in files.items():
            with errors_naming(folder / name):
                (new / name).parent.mkdir(parents=True, exist_ok=True)
                (new / name).write_bytes(content)
        for name in names:
            with errors_naming(folder / name):
                if (folder / name).exists():
                    move(folder / name, old / name)
                if name in files:
                    move(new / name, folder / name)
    except BaseException:
        for source, target in reversed(moves):
            if not source.exists():
                target.replace(source)
        _tidy(folder, names)
        raise
    _tidy(folder, names)


def _tidy(folder: Path, names: list[str]) -> None:
    shutil.rmtree(folder / STAGING, ignore_errors=True)
    for parent in {(folder / name).parent for name in names} - {folder}:
        with suppress(OSError):  # it is not empty
            parent.rmdir()
