"""The mixture's bits against the specialists', and its time and memory on a genome."""

import lzma
import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import pyppmd

import fcm_core
from benchmarks.measuring import GENOME, NO_GENOME, Row, as_long, medians
from benchmarks.scaling import STATUS, memory_bytes
from fcm_core import Sequence


def rows() -> Iterator[Row]:
    lambda_phage, alice, rain = map(fcm_core.example, ("lambda", "alice", "rain"))
    yield _bits("`lambda`, against the best single order", lambda_phage, 1.949)
    ppmd = 8 * len(pyppmd.compress(str(alice).encode(), max_order=8)) / len(alice)
    yield _bits("`alice`, against PPMd at order 8", alice, 1.856, ppmd)
    yield _bits("`rain`, against the best single order", rain, 1.005 * _single(rain))
    if GENOME.exists():
        yield from _genome()
    else:
        yield Row("`mixture`, E. coli", result=NO_GENOME)


def _single(sequence: Sequence) -> float:
    return fcm_core.analyze(sequence).optimum.bps


def _bits(work: str, sequence: Sequence, target: float, baseline: float | None = None) -> Row:
    ours, baseline = fcm_core.mixture(sequence).bps, baseline or _single(sequence)
    result = f"{abs(ours / baseline - 1):.1%} {'fewer' if ours < baseline else 'more'} bits"
    cells = (f"`mixture`, {work}", f"{ours:.4f} bps", f"{baseline:.4f} bps", result)
    return Row(*cells, f"< {round(target, 4)} bps", ours < target)


def _genome() -> Iterator[Row]:
    genome = fcm_core.read_sequence(GENOME)
    yield _bits("E. coli, against the best single order", genome, 1.888)
    letters = str(genome).encode()
    ours, xz = medians(
        lambda: fcm_core.mixture(genome), lambda: lzma.compress(letters, preset=9), rounds=3
    )
    yield as_long("`mixture`, E. coli, against `xz -9`", ours, xz, 1.2)
    work = "Peak memory of a process that does that"
    if not STATUS.exists():
        yield Row(work, result="not run: it needs Linux")
        return
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        peak = fresh.submit(_peak_bytes).result()
    yield Row(work, f"{peak / 1e6:.0f} MB", target="≤ 1 GB", met=peak <= 1e9)


def _peak_bytes() -> int:
    fcm_core.mixture(fcm_core.read_sequence(GENOME))
    return memory_bytes("VmHWM")
