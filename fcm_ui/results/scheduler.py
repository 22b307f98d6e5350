"""The scheduler of a shared server: whose turn it is to compute.

A user has one turn at a time. What a page shows first goes ahead of what it adds later, and work
that its user has moved on from stops at its next `check`.
"""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from fcm_core.kernels.workers import CORES

_FIRST, _LATER, _LONG = "first", "later", "long"
# More computations than cores would finish no sooner, and each holds memory while it runs.
_MOST = CORES + 1
_HEAD_START = 1.0  # seconds by which first work may pass later work in the queue
_PULSE = 0.2  # seconds between two updates of a progress bar, or two looks while waiting


class Superseded(BaseException):
    """The user has asked for something else. Not an error, so no handler of errors takes it."""


@dataclass(eq=False)
class Job:
    """One request of one user. `on_progress` gets the share that is done, and some words."""

    user: Hashable = field(default_factory=object)
    on_progress: Callable[[float, str], object] | None = None
    is_later: bool = False
    is_cancelled: bool = False
    is_overtaken: bool = False  # by a drag: its later work stops, but a page must get laid out
    shown_at: float = field(default_factory=time.monotonic)


@dataclass(frozen=True, eq=False)
class _Claim:
    user: Hashable
    lane: str
    rank: float


_job: ContextVar[Job | None] = ContextVar("job", default=None)
_has_turn: ContextVar[bool] = ContextVar("has_turn", default=False)
_change = threading.Condition()
_waiting: list[_Claim] = []
_running: list[_Claim] = []


@contextmanager
def doing(job: Job) -> Iterator[None]:
    token = _job.set(job)
    try:
        yield
    finally:
        _job.reset(token)


def check() -> None:
    job = _job.get()
    if job and (job.is_cancelled or (job.is_later and job.is_overtaken)):
        raise Superseded


def progress(share: float, text: str) -> None:
    """Long work calls this often. It stops there if it is superseded."""
    check()
    job, now = _job.get(), time.monotonic()
    if job and job.on_progress and now > job.shown_at + _PULSE:
        job.shown_at = now
        job.on_progress(share, text)


def is_crowded() -> bool:
    """Whether others are computing or waiting to, on every core."""
    job = _job.get()
    with _change:
        return sum(not job or one.user != job.user for one in _running + _waiting) >= CORES


def wait_for(event: threading.Event) -> None:
    while not event.wait(_PULSE):
        check()


@contextmanager
def turn(is_long: bool = False) -> Iterator[None]:
    """Long runs queue among themselves, so that they neither fill the memory nor hold up others."""
    check()
    if _has_turn.get():
        yield
        return
    job = _job.get() or Job()
    lane = _LONG if is_long else _LATER if job.is_later else _FIRST
    claim = _Claim(job.user, lane, time.monotonic() + _HEAD_START * (lane != _FIRST))
    token = _has_turn.set(True)
    try:
        with _change:
            _waiting.append(claim)
        while not _start(claim):
            progress(0.0, "Waiting for a turn on this server")
        check()
        yield
    finally:
        _has_turn.reset(token)
        with _change:
            (_running if claim in _running else _waiting).remove(claim)
            _change.notify_all()


def _start(claim: _Claim) -> bool:
    def is_next() -> bool:
        return claim is min(filter(_may_start, _waiting), key=lambda one: one.rank, default=None)

    with _change:
        if not is_next():
            _change.wait(_PULSE)
        if started := is_next():
            _waiting.remove(claim)
            _running.append(claim)
            _change.notify_all()
        return started


def _may_start(claim: _Claim) -> bool:
    lanes = [one.lane for one in _running]
    if any(one.user == claim.user for one in _running):
        return False
    if claim.lane == _LONG:
        return _LONG not in lanes
    is_free = len(lanes) - lanes.count(_LONG) < _MOST
    return is_free and (claim.lane == _FIRST or lanes.count(_LATER) < CORES)
