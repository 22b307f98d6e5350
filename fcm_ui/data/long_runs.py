"""Work that can take many seconds: cached, with progress, and stopped by any control."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from fcm_core.models import mixtures
from fcm_core.models.mixtures import Mixture
from fcm_ui.data.computed import Subject
from fcm_ui.live import cache, scheduler

Result = TypeVar("Result")

_QUICK = 200_000  # symbols


def mixture(subject: Subject, orders: tuple[int, ...] | None) -> Mixture:
    used = orders or mixtures.default_orders(subject.sequence)
    return _run(subject, used, lambda tell: mixtures.run(subject.sequence, used, tell), "Mixing")


def other_sizes(subject: Subject) -> dict[str, int]:
    """Return the sequence's size in bytes when packed plainly, and under gzip, bzip2 and xz."""
    from fcm_core.models import coding

    what = "gzip, bzip2 and xz"
    return _run(subject, (), lambda tell: coding.other_sizes(subject.sequence, tell), what)


def _run(
    subject: Subject, asked: Hashable, work: Callable[[Callable[[int], None]], Result], what: str
) -> Result:
    """Run `work` through the cache, with progress.

    `work` must call its argument with the number of symbols that are done.
    """
    length = len(subject.sequence)

    def tell(done: int) -> None:
        scheduler.progress(done / length, f"{what}: {done:,} of {length:,} symbols")

    return cache.shared((what, subject.key, asked), lambda: work(tell), length > _QUICK)
