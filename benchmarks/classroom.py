"""Thirty users on one server: each uploads a file, then drags sliders on the four main pages."""

import random
import re
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from statistics import median

import numpy as np
import psutil

import fcm_core
from benchmarks.measuring import SHORT, Row, as_long
from fcm_core.reading.saving import to_fasta
from fcm_plot.text.notation import seconds
from fcm_ui.data.warm_up import warm_up
from tests.driving import serve
from tests.student import attending

USERS, SECONDS = 30, 40 if SHORT else 240
_PAGES = ("simulate", "dependence", "likelihood", "compare")
_PAUSE = (1, 5)  # seconds that a user looks at a result
_DRAG, _FRAME = 1.0, 0.05  # seconds that a drag lasts, and that a browser takes to draw
# The sliders for an upload and for a simulation: each one's values.
Sliders = list[tuple[str, list[float]]]
_UPLOAD_SLIDERS: Sliders = [("Largest order tried", list(range(1, 21)))]
_SLIDERS: Sliders = [
    ("Order k", list(range(13))),
    ("Smoothing α", [step / 200 for step in range(201)]),
]


@dataclass
class Outcome:
    waits: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)
    leaks: int = 0


def rows() -> Iterator[Row]:
    warm_up()
    with serve() as server, ThreadPoolExecutor(USERS) as pool:
        _attend(server.url, USERS, 0)  # the teacher comes first
        yield _ten_beside_a_thousand(server.url, pool)
        yield from _beside_a_long_sequence(server.url)
        users = [pool.submit(_attend, server.url, number, SECONDS) for number in range(USERS)]
        memory, process = [], psutil.Process(server.process.pid)
        while wait(users, timeout=0.5).not_done:
            memory.append(process.memory_info().rss / 1e6)
        outcomes = [user.result() for user in users]
        errors = sum(len(one.errors) for one in outcomes) + server.log().count("Traceback")
    chart, boxes, page = (
        [waited for one in outcomes for waited in one.waits[what]]
        for what in ("chart", "boxes", "page")
    )
    leaks = sum(one.leaks for one in outcomes)
    work = f"{USERS} users who drag for {SECONDS} s"
    faults = f"{errors} errors, {leaks} uploads seen by another"
    yield Row(work, f"{len(chart):,} moves", "", faults, "none", errors + leaks == 0)
    for what, waits in (("first chart", chart), ("first boxes", boxes), ("whole page", page)):
        middle, high = map(seconds, np.percentile(waits, [50, 95]))
        yield Row(f"Their wait for the {what}", result=f"median {middle}, 95th percentile {high}")
    whole = float(np.percentile(page, 95))
    work = "The whole page at the 95th percentile"
    yield Row(work, "", "", seconds(whole), "≤ 9.5 s", whole <= 9.5)
    work = "The first boxes against the first chart, at the 95th percentile"
    yield as_long(work, float(np.percentile(boxes, 95)), float(np.percentile(chart, 95)), 5)
    peaks = ", ".join(f"{part.max():.0f}" for part in np.array_split(memory, 4))
    yield Row(
        "The server's peak memory", "", "", f"{peaks} MB by quarter", "< 2 GB", max(memory) < 2e3
    )


def _ten_beside_a_thousand(url: str, pool: ThreadPoolExecutor) -> Row:
    alone, beside = [], []
    with attending(url) as one, attending(url) as other:
        for seed in range(0, 15, 3):
            alone.append(one.open("dependence", f"replicates=10&seed={seed}")["page"])
            thousand = pool.submit(other.open, "dependence", f"replicates=1000&seed={seed + 1}")
            time.sleep(0.3)
            beside.append(one.open("dependence", f"replicates=10&seed={seed + 2}")["page"])
            thousand.result()
    work = "A page of 10 replicates beside another user's 1,000, against alone"
    return as_long(work, median(beside), median(alone), None)


def _beside_a_long_sequence(url: str) -> Iterator[Row]:
    """One user taps a slider four times, with 9.9 million bases, as another opens a page."""
    data = to_fasta(fcm_core.simulate(2, 0.5, 9_900_000, seed=1)).encode()
    for page in ("compare", "dependence"):
        alone, beside = [], []
        for turn in range(3):
            with attending(url) as one, attending(url) as other:
                other.open("compare", "source=upload")
                other.upload("long.fa", data)
                other.open(page, "source=upload&replicates=0")
                first_seed = 1_000 + 100 * turn + (50 if page == "compare" else 0)
                seeds = iter(range(first_seed, 2_000))
                alone += [one.open("dependence", f"seed={next(seeds)}")["page"] for _ in range(3)]
                for deepest in (12, 13, 14, 15):
                    other.tap("Largest order tried", deepest)
                    time.sleep(0.1)
                beside.append(one.open("dependence", f"seed={next(seeds)}")["page"])
                other.open("compare", f"seed={next(seeds)}")  # after its last turn has ended
        work = (
            f"A page beside four taps on {page.capitalize()} with 9.9 million bases, against alone"
        )
        yield as_long(work, median(beside), median(alone), 2)


def _attend(url: str, number: int, duration: float) -> Outcome:
    chance, outcome, own = random.Random(number), Outcome(), f"student{number}x"
    data = to_fasta(fcm_core.simulate(2, 0.5, 100_000 + number, seed=number)).encode()
    end = time.monotonic() + duration
    with attending(url) as student:

        def check_privacy(uploaded: bool) -> None:
            names = {name.decode() for name in re.findall(rb"student\d+x", student.text)}
            outcome.leaks += len(names - {own})
            size = f"{100_000 + number:,}".encode()
            if uploaded and (own not in names or size not in student.text.replace(b"\\", b"")):
                outcome.errors.append(f"{own} was not shown their own upload")

        def drag(label: str, values: list[float]) -> None:
            """The boxes and the whole page are timed from the release."""
            first, last = chance.sample(range(len(values)), 2)
            start, share = time.monotonic(), 0.0
            while share < 1:
                share = min((time.monotonic() - start) / _DRAG, 1)
                waits = student.drag(label, values[round(first + share * (last - first))])
                outcome.waits["chart"].append(waits["chart"])
                check_privacy(False)
                time.sleep(max(_FRAME - waits["chart"], 0))
            for what, waited in student.slide(label, values[last]).items():
                outcome.waits[what].append(waited)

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
                drag(*chance.choice(_UPLOAD_SLIDERS if uploaded else _SLIDERS))
                check_privacy(uploaded)
    outcome.errors += student.errors
    return outcome
