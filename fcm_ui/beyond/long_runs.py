"""The mixture and the everyday compressors: cached, with progress, and stopped by any control."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from fcm_core import mixtures
from fcm_core.mixtures import Mixture
from fcm_ui.results import cache
from fcm_ui.results.computed import Subject
from fcm_ui.results.progress import Pace

Result = TypeVar("Result")

_QUICK = 200_000  # symbols
# Long runs queue among themselves, so that they neither fill the memory nor hold up quick work.
_long_turn = threading.Lock()


def mixture(subject: Subject, orders: tuple[int, ...] | None, bar: Any) -> Mixture:
    used = orders or mixtures.default_orders(subject.sequence)

    def work(progress: Callable[[int], None]) -> Mixture:
        return mixtures.run(subject.sequence, used, progress)

    return _run(("mixture", subject.key, used), work, "Mixing", len(subject.sequence), bar)


def other_sizes(subject: Subject, bar: Any) -> dict[str, int]:
    from fcm_core import coding

    def work(progress: Callable[[int], None]) -> dict[str, int]:
        return coding.other_sizes(subject.sequence, progress)

    return _run(("sizes", subject.key), work, "gzip, bzip2 and xz", len(subject.sequence), bar)


def _run(
    key: Hashable, work: Callable[[Callable[[int], None]], Result], what: str, length: int, bar: Any
) -> Result:
    """`bar` is an empty place on the page. Streamlit stops a run at any update of it."""
    pace = Pace()

    def progress(done: int) -> None:
        if pace.is_due():
            bar.progress(done / length, f"{what}: {done:,} of {length:,} symbols")

    def once() -> Result:
        if (result := cache.get(key)) is None:  # unless another user's run has ended meanwhile
            cache.put(key, result := work(progress))
        return result

    if (found := cache.get(key)) is not None:
        return found
    if length <= _QUICK:
        found = cache.in_turn(once)
    else:
        while not _long_turn.acquire(timeout=0.2):
            bar.progress(0.0, "Waiting for another long run on this server to end")
        try:
            found = once()
        finally:
            _long_turn.release()
    bar.empty()
    return found
