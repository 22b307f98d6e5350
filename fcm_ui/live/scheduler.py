"""The scheduler of a shared server: whose turn it is to compute.

A user has one turn at a time. What a page shows first goes ahead of what it adds later, and work
that its user has moved on from stops at its next `check`. Work in plain Python, which would hold
the interpreter from everyone, runs in `time_slices`.
"""

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import cast

_FIRST, _LATER, _LONG, _BACKGROUND = "first", "later", "long", "background"
CORES = os.cpu_count() or 1  # a server that may use fewer says so with `use_cores`
_HEAD_START = 1.0  # seconds by which first work may pass later work in the queue
_PULSE = 0.2  # seconds between two updates of a progress bar, or two looks while waiting
_SLICE = 0.01  # seconds of plain Python between two pauses
_PAUSE = 4  # times the slice, while anyone else is at work
_IDLE = 0.5  # seconds since the last turn of first work, after which no one is taken to be at work
_ROUND = 0.5  # seconds after which work in slices lets the next such work have a go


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


@dataclass(eq=False)
class _Claim:
    user: Hashable
    lane: str
    rank: float


_job: ContextVar[Job | None] = ContextVar("job", default=None)
_claim: ContextVar[_Claim | None] = ContextVar("claim", default=None)
_change = threading.Condition()
_waiting: list[_Claim] = []
_running: list[_Claim] = []
_last_first: deque[tuple[Hashable, float]] = deque(maxlen=8)  # whose first work ended, and when


def use_cores(count: int) -> None:
    global CORES
    CORES = count


@contextmanager
def doing(job: Job) -> Iterator[None]:
    """Count all work within the block as this job's."""
    token = _job.set(job)
    try:
        yield
    finally:
        _job.reset(token)


def check() -> None:
    """Raise `Superseded` if the user has moved on from the job at hand."""
    job = _job.get()
    if job and (job.is_cancelled or (job.is_later and job.is_overtaken)):
        raise Superseded


def progress(share: float, text: str) -> None:
    """Report how far long work has come, and `check` it. Such work should call this often."""
    check()
    job, now = _job.get(), time.monotonic()
    if job and job.on_progress and now > job.shown_at + _PULSE:
        job.shown_at = now
        job.on_progress(share, text)


def is_crowded() -> bool:
    """Tell whether other users are computing, or waiting to, on every core."""
    job = _job.get()
    with _change:
        others = (one for one in _running + _waiting if not job or one.user != job.user)
        return sum(one.lane != _BACKGROUND for one in others) >= CORES


def wait_for(event: threading.Event) -> None:
    while not event.wait(_PULSE):
        check()


@contextmanager
def turn(is_long: bool = False) -> Iterator[None]:
    """Wait for a turn to compute, which lasts for the block.

    Long runs queue among themselves, so that they neither fill the memory nor hold up others.
    """
    check()
    if _claim.get():
        yield
        return
    job = _job.get() or Job()
    lane = _LONG if is_long else _LATER if job.is_later else _FIRST
    claim = _Claim(job.user, lane, time.monotonic() + (0 if lane == _FIRST else _HEAD_START))
    token = _claim.set(claim)
    try:
        with _change:
            _waiting.append(claim)
        _wait_to_start(claim, lambda: None)
        yield
    finally:
        _claim.reset(token)
        with _change:
            (_running if claim in _running else _waiting).remove(claim)
            if claim.lane == _FIRST:
                _last_first.append((claim.user, time.monotonic()))
            _change.notify_all()


@contextmanager
def time_slices(check_too: Callable[[], object]) -> Iterator[Callable[[], None]]:
    """Take a turn for long work in plain Python, which must often call the function it is given.

    After its first slice the work goes to the background, where one such work runs at a time, and
    pauses while anyone else is at work. `check_too` is called as often as `check`, and may raise.
    """
    began = 0.0

    def give_way() -> None:
        nonlocal began
        if (worked := time.monotonic() - began) < _SLICE:
            return
        check()
        check_too()
        if claim.lane != _BACKGROUND or time.monotonic() > claim.rank + _ROUND:
            with _change:
                _running.remove(claim)
                claim.lane, claim.rank = _BACKGROUND, time.monotonic()
                _waiting.append(claim)
                _change.notify_all()
            _wait_to_start(claim, check_too)
            claim.rank = time.monotonic()
        if _others_are_at_work(claim):
            time.sleep(min(_PAUSE * worked, _ROUND))
        began = time.monotonic()

    with turn():
        claim, began = cast(_Claim, _claim.get()), time.monotonic()
        yield give_way


def _others_are_at_work(own: _Claim) -> bool:
    with _change:
        since = time.monotonic() - _IDLE
        return any(one.lane in (_FIRST, _LATER) for one in _running + _waiting) or any(
            user != own.user and ended > since for user, ended in _last_first
        )


def _wait_to_start(claim: _Claim, check_too: Callable[[], object]) -> None:
    while not _start(claim):
        progress(0.0, "Waiting for a turn on this server")
        check_too()
    check()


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
    if claim.lane in (_LONG, _BACKGROUND):
        return claim.lane not in lanes
    # Many more computations than cores would finish no sooner, and each holds memory.
    is_free = lanes.count(_FIRST) + lanes.count(_LATER) <= CORES
    return is_free and (claim.lane == _FIRST or lanes.count(_LATER) < CORES)
