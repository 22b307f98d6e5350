"""A Dask cluster that never waits without a word, and whose every failure is one line."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from fcm_core.errors import InputError

_CONNECT_SECONDS, _LOOK_SECONDS, _SILENT_SECONDS = 10, 2, 60


class Cluster:
    """`threads` is how many its workers had at the last look."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self.threads, self._is_idle, self._next_look = 0, False, 0.0

    def submit(self, work: Callable[[Any], Any], task: Any) -> Any:
        return self._client.submit(work, task, pure=False)

    def wait(self, future: Any) -> Any:
        """For as long as it takes: workers may be in a queue, or start only once there is work."""
        while True:
            if time.monotonic() >= self._next_look:
                self._look()
            try:
                future.exception(_LOOK_SECONDS)
                return future.result(_SILENT_SECONDS)
            except TimeoutError:
                if future.status == "error":
                    raise

    def _look(self) -> None:
        self.threads = sum(self._client.nthreads(callback_timeout=_SILENT_SECONDS).values())
        if not self.threads and not self._is_idle:
            logging.getLogger(__name__).warning(
                "Waiting: the scheduler has no workers. Start one: dask worker %s", self._address
            )
        self._is_idle, self._next_look = not self.threads, time.monotonic() + _LOOK_SECONDS


@contextmanager
def connect(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs the dask extra. In the project\'s folder: pip install ".[dask]"'
        ) from None
    for name in ("distributed", "distributed.client"):  # they log a traceback for each fault
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        raise InputError(f"No Dask scheduler answers at {address}: {_said(error)}") from None
    try:
        yield Cluster(client, address)
    except Exception as error:
        is_lost = isinstance(error, CancelledError | TimeoutError) or client.status != "running"
        if is_lost:
            raise InputError(f"The Dask scheduler at {address} was lost.") from None
        raise InputError(
            f"The Dask cluster at {address} failed: {_said(error)} "
            "Does every machine have this version of FCM Lab?"
        ) from None
    finally:
        with suppress(Exception):
            client.close(_LOOK_SECONDS)


def _said(error: Exception) -> str:
    return f"{' '.join(str(error).split()).rstrip('.') or type(error).__name__}."
