"""The rivals' time and memory: against the mixture, and against release 0.3's rivals."""

import io
import multiprocessing
import pickle
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import fcm_core
from benchmarks.causes import MISSING
from benchmarks.measuring import GENOME, NO_GENOME, Row, as_long
from benchmarks.scaling import STATUS, memory_bytes
from fcm_core import Sequence
from tests.plain_data import with_holes

_RELEASE = "8f44f83"
# It runs in the release's own folder. For each sequence that it is sent, it answers with a time.
_TIMER = """
import pickle, sys, time, fcm_core
while sys.stdin.buffer.peek(1):
    sequence = fcm_core.Sequence(*pickle.load(sys.stdin.buffer))
    start = time.process_time()
    fcm_core.rivals(sequence)
    print(time.process_time() - start, flush=True)
"""


def rows() -> Iterator[Row]:
    yield from _against_the_release()
    yield from _times()


def _against_the_release() -> Iterator[Row]:
    command = ["git", "-C", str(Path(__file__).parents[1]), "archive", _RELEASE, "fcm_core"]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        yield Row(f"`rivals` against {_RELEASE}'s", result="not run: it needs a git clone")
        return
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        pipe = subprocess.PIPE
        with subprocess.Popen(
            [sys.executable, "-c", _TIMER], -1, None, pipe, pipe, cwd=folder
        ) as old:

            def released(sequence: Sequence) -> float:
                assert old.stdin and old.stdout
                pickle.dump((sequence.symbols, sequence.alphabet, sequence.bounds), old.stdin)
                old.stdin.flush()
                return float(old.stdout.readline())

            released(careers := fcm_core.example("careers"))
            fcm_core.rivals(careers)
            for name, sequence in _cases().items():
                ours = partial(fcm_core.rivals, sequence)
                turns = [(_cpu_time(ours), released(sequence)) for _ in range(3)]
                new, then = map(statistics.median, zip(*turns, strict=True))
                yield as_long(f"`rivals`, {name}, against {_RELEASE}'s", new, then, 2)


def _cases() -> dict[str, Sequence]:
    drawn = partial(fcm_core.simulate, alpha=0.3, length=100_000, seed=1)
    return {
        **{f"`{name}`": fcm_core.example(name) for name in ("rain", "careers", "lambda", "alice")},
        "plain, k = 3": drawn(3),
        "plain, k = 8, r = 2": drawn(8, alphabet_size=2),
        "plain, k = 1, r = 64": drawn(1, alphabet_size=64),
        "`groups`": drawn(2, twist="groups"),
        "`period`, with holes": with_holes(drawn(2, twist="period"), MISSING, 1),
        **{f"`hidden`, k = {k}": drawn(k, twist="hidden") for k in (1, 3, 4)},
    }


def _times() -> Iterator[Row]:
    for size, twist in ((4, None), (4, "groups"), (2, None), (2, "groups")):
        drawn = fcm_core.simulate(2, 0.3, 100_000, size, seed=1, twist=twist)
        work = f"`rivals`, T = 100,000, r = {size}{', in 1,000 series' if twist else ''}"
        yield as_long(f"{work}, against `mixture`", *_against_mixture(drawn, rounds=5), 10)
    few, many = (fcm_core.simulate(1, 0.3, n * 100, seed=1, twist="groups") for n in (2000, 20_000))
    took = _medians(partial(fcm_core.rivals, many), partial(fcm_core.rivals, few), rounds=1)
    yield as_long("`rivals`, 20,000 series against 2,000", *took, 10)
    if not GENOME.exists():
        yield Row("`rivals`, E. coli", result=NO_GENOME)
        return
    took = _against_mixture(fcm_core.read_sequence(GENOME), rounds=1)
    yield as_long("`rivals`, E. coli, against `mixture`", *took, 3)
    if STATUS.exists():
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            peak = fresh.submit(_peak_bytes).result()
        work = "Peak memory of a process that does that"
        yield Row(work, f"{peak / 1e6:.0f} MB", target="≤ 1 GB", met=peak <= 1e9)


def _against_mixture(sequence: Sequence, rounds: int) -> tuple[float, float]:
    ours, blend = (partial(work, sequence) for work in (fcm_core.rivals, fcm_core.mixture))
    return _medians(ours, blend, rounds)


def _medians(
    ours: Callable[[], object], other: Callable[[], object], rounds: int
) -> tuple[float, float]:
    """Of CPU time, in turns, with the kernels loaded."""
    for work in (fcm_core.rivals, fcm_core.mixture):
        work(fcm_core.example("careers"))
    turns = [(_cpu_time(ours), _cpu_time(other)) for _ in range(rounds)]
    first, second = map(statistics.median, zip(*turns, strict=True))
    return first, second


def _cpu_time(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def _peak_bytes() -> int:
    fcm_core.rivals(fcm_core.read_sequence(GENOME))
    return memory_bytes("VmHWM")
