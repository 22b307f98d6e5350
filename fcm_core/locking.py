"""One writer at a time for a file or a folder, with a lock that ends when its process does."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from fcm_core.errors import InputError


@contextmanager
def alone(path: Path, wait: bool = False) -> Iterator[None]:
    """Hold the lock of a file or a folder that exists. If another run has it, wait or refuse."""
    with ExitStack() as lock:
        try:
            if sys.platform == "win32":
                from filelock import FileLock

                # A lock on the file itself would shut out its readers here.
                name = path / ".fcm-lab.lock" if path.is_dir() else f"{path.resolve()}.lock"
                lock.enter_context(FileLock(name, timeout=-1 if wait else 0))
            else:
                import fcntl

                # A lock file would not do here: it can be removed from under its next holder.
                handle = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
                lock.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, TimeoutError):
            raise InputError(f"Another run is writing {path}.") from None
        except OSError:  # some network file systems have no locks
            pass
        yield
