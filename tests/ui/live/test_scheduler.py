"""A shared server: one turn a user, equal requests share a result, and superseded work stops."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fcm_ui.live import cache, scheduler
from fcm_ui.live.scheduler import Job, Superseded

PATIENCE = 60  # seconds, which only a fault uses up


@pytest.fixture
def start():
    """Run a job's work on a thread. Work that blocks on `start.gate` ends with the test."""

    def in_job(job, work):
        with scheduler.doing(job):
            return work()

    def submit(job, work):
        return pool.submit(in_job, job, work)

    submit.gate = threading.Event()
    with ThreadPoolExecutor(40) as pool:
        yield submit
        submit.gate.set()


def holding(start, job, is_long=False):
    """Returns once the job has its turn, which it keeps until the gate opens."""
    has_it = threading.Event()

    def work():
        with scheduler.turn(is_long):
            has_it.set()
            start.gate.wait(PATIENCE)

    start(job, work)
    assert has_it.wait(PATIENCE)


def queued(start, job, work):
    """Returns once the job has said that it waits."""
    waits = threading.Event()
    job.on_progress = lambda share, text: "Waiting" in text and waits.set()
    future = start(job, work)
    assert waits.wait(PATIENCE)
    return future


def test_thirty_requests_at_once_compute_one_result(start):
    together, calls = threading.Barrier(30), []

    @cache.cached
    def slow():
        calls.append(1)
        start.gate.wait(0.2)
        return object()

    asked = [start(Job(), lambda: (together.wait(), slow())[1]) for _ in range(30)]
    assert len({one.result(PATIENCE) for one in asked}) == len(calls) == 1


def test_a_user_has_one_turn_and_superseded_requests_never_start(start):
    holding(start, Job("ann"))
    done, taps = [], []
    for tap in range(3):
        job = Job("ann")
        taps.append(queued(start, job, lambda tap=tap: cache.in_turn(lambda: done.append(tap))))
        job.is_cancelled = tap < 2
    assert start(Job("bob"), lambda: cache.in_turn(lambda: "his")).result(PATIENCE) == "his"
    start.gate.set()
    assert [type(tap.exception(PATIENCE)) for tap in taps] == [Superseded, Superseded, type(None)]
    assert done == [2]


def test_one_who_waits_for_a_result_takes_over_when_its_maker_is_superseded(start):
    first, has_begun = Job(), threading.Event()

    def stopped():
        has_begun.set()
        start.gate.wait(PATIENCE)
        scheduler.check()

    gave_up = start(first, lambda: cache.shared(first, stopped))
    assert has_begun.wait(PATIENCE)
    second = start(Job(), lambda: cache.shared(first, lambda: "made"))
    first.is_cancelled = True
    start.gate.set()
    assert isinstance(gave_up.exception(PATIENCE), Superseded)
    assert second.result(PATIENCE) == "made"


def test_later_and_long_work_leave_a_turn_for_what_a_page_shows_first(start):
    assert not scheduler.is_crowded()
    holding(start, Job(), is_long=True)
    for _ in range(scheduler.CORES):
        holding(start, Job(is_later=True))
    assert scheduler.is_crowded()
    later = queued(start, Job(is_later=True), lambda: cache.in_turn(lambda: "later"))
    long = queued(start, Job(), lambda: cache.shared(object(), lambda: "long", is_long=True))
    assert start(Job(), lambda: cache.in_turn(lambda: "first")).result(PATIENCE) == "first"
    assert not later.done() and not long.done()
    start.gate.set()
    assert (later.result(PATIENCE), long.result(PATIENCE)) == ("later", "long")


def test_a_drag_stops_a_pages_later_work_but_lets_it_be_laid_out():
    with scheduler.doing(job := Job(is_overtaken=True)):
        assert cache.in_turn(lambda: "first") == "first"
        job.is_later = True
        with pytest.raises(Superseded):
            cache.in_turn(lambda: "later")


@pytest.mark.slow
def test_the_claim_that_came_first_starts_first_and_its_user_is_not_counted_as_a_crowd(start):
    holding(start, ann := Job("ann"))
    done = []
    waiting = [
        queued(start, Job("ann"), lambda n=n: cache.in_turn(lambda: done.append(n)))
        for n in range(scheduler.CORES + 2)
    ]
    assert not start(ann, scheduler.is_crowded).result(PATIENCE)
    start.gate.set()
    for one in waiting:
        one.result(PATIENCE)
    assert done == list(range(len(waiting)))


@pytest.mark.parametrize(
    ("others", "is_later", "passes"), [(0, True, "later"), (0, False, "later"), (1, True, "first")]
)
def test_first_work_passes_later_work_that_has_not_waited_long(
    start, monkeypatch, others, is_later, passes
):
    monkeypatch.setattr(scheduler, "_HEAD_START", 1000 * others)
    holding(start, Job("ann"))
    done = []
    jobs = {"later": Job("ann", is_later=is_later), "first": Job("ann")}
    waiting = [
        queued(start, job, lambda name=name: cache.in_turn(lambda: done.append(name)))
        for name, job in jobs.items()
    ]
    start.gate.set()
    for one in waiting:
        one.result(PATIENCE)
    assert done[0] == passes


def test_endless_reads_all_go_on_leave_turns_for_others_and_stop_when_told(start, monkeypatch):
    monkeypatch.setattr(scheduler, "_ROUND", 0.02)
    jobs = [Job() for _ in range(scheduler.CORES + 3)]
    resumed = [threading.Event() for _ in jobs]

    def read(event):
        slices = []
        with scheduler.time_slices(lambda: slices.append(1)) as give_way:
            while not start.gate.is_set():
                give_way()
                if len(slices) > 3:
                    event.set()

    reads = [start(job, lambda e=e: read(e)) for job, e in zip(jobs, resumed, strict=True)]
    assert all(event.wait(PATIENCE) for event in resumed)
    assert start(Job(), lambda: cache.in_turn(scheduler.is_crowded)).result(PATIENCE) is False
    for job in jobs:
        job.is_cancelled = True
    assert {type(one.exception(PATIENCE)) for one in reads} == {Superseded}
