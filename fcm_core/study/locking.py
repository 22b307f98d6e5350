"""One writer at a time for a file, with a lock that ends when its process does."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from fcm_core.errors import InputError


@contextmanager
def open_alone(path: Path) -> Iterator[IO[bytes]]:
    """Open a file to read and append, unless another run has it open in this way."""
    with ExitStack() as lock, path.open("a+b") as file:
        try:
            if sys.platform == "win32":
                from filelock import FileLock

                # A lock on the file itself would shut out its readers here.
                lock.enter_context(FileLock(f"{path.resolve()}.lock", timeout=0))
            else:
                import fcntl

                # A lock file would not do here: it can be removed from under its next holder.
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, TimeoutError):
            raise InputError(f"Another run is writing {path}.") from None
        except OSError:  # some network file systems have no locks
            pass
        yield file
