"""Thirty users on one server: each uploads a file, then moves sliders on the four main pages."""

import random
import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field

import numpy as np
import psutil
from websockets.sync.client import connect

import fcm_core
from benchmarks.driving import serve
from benchmarks.measuring import Row
from benchmarks.student import Student
from fcm_core.saving import to_fasta
from fcm_ui.results.warm_up import warm_up
from fcm_ui.text.notation import seconds

USERS, SECONDS = 30, 360
_PAGES = ("simulate", "dependence", "likelihood", "compare")
_PAUSE = (1, 5)  # seconds that a user looks at a result


@dataclass
class Outcome:
    waits: list[tuple[float, float]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    leaks: int = 0


def rows() -> Iterator[Row]:
    warm_up()
    with serve() as server, ThreadPoolExecutor(USERS) as pool:
        _attend(server.url, USERS, 0)  # the teacher comes first
        users = [pool.submit(_attend, server.url, number, SECONDS) for number in range(USERS)]
        memory, process = [], psutil.Process(server.process.pid)
        while wait(users, timeout=0.5).not_done:
            memory.append(process.memory_info().rss / 1e6)
        outcomes = [user.result() for user in users]
        errors = sum(len(one.errors) for one in outcomes) + server.log().count("Traceback")
    waits = np.array([pair for one in outcomes for pair in one.waits])
    leaks = sum(one.leaks for one in outcomes)
    work = f"{USERS} users for {SECONDS} s"
    faults = f"{errors} errors, {leaks} uploads seen by another"
    yield Row(work, f"{len(waits):,} moves", "", faults, "none", errors + leaks == 0)
    for column, what in enumerate(("the first chart", "the whole page")):
        middle, high = map(seconds, np.percentile(waits[:, column], [50, 95]))
        yield Row(f"Their wait for {what}", result=f"median {middle}, 95th percentile {high}")
    peaks = ", ".join(f"{part.max():.0f}" for part in np.array_split(memory, 4))
    yield Row(
        "The server's peak memory", "", "", f"{peaks} MB by quarter", "< 2 GB", max(memory) < 2e3
    )


def _attend(url: str, number: int, duration: float) -> Outcome:
    chance, outcome, own = random.Random(number), Outcome(), f"student{number}x"
    data = to_fasta(fcm_core.simulate(2, 0.5, 100_000 + number, seed=number)).encode()
    end = time.monotonic() + duration
    with connect(f"ws{url[4:]}/_stcore/stream", proxy=None, max_size=None) as socket:
        student = Student(url, socket)

        def check_privacy(uploaded: bool) -> None:
            names = {name.decode() for name in re.findall(rb"student\d+x", student.text)}
            outcome.leaks += len(names - {own})
            size = f"{100_000 + number:,}".encode()
            if uploaded and (own not in names or size not in student.text.replace(b"\\", b"")):
                outcome.errors.append(f"{own} was not shown their own upload")

        student.open("simulate", "source=upload")
        student.upload(own, data)
        check_privacy(True)
        while time.monotonic() < end:
            uploaded = chance.random() < 0.2
            query = "source=upload" if uploaded else f"seed={chance.randrange(10**6)}"
            student.open(chance.choice(_PAGES), query)
            for _ in range(6):
                time.sleep(chance.uniform(*_PAUSE))
                if time.monotonic() > end:
                    break
                moves = (
                    [("Largest order tried", chance.randint(1, 20))]
                    if uploaded
                    else [
                        ("Order k", chance.randint(0, 12)),
                        ("Smoothing α", chance.randint(0, 200) / 200),
                    ]
                )
                outcome.waits.append(student.slide(*chance.choice(moves)))
                check_privacy(uploaded)
    outcome.errors += student.errors
    return outcome
