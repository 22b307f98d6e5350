"""Timing two things against each other, and a row of the results."""

import os
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from fcm_plot.text.notation import number, seconds

# E. coli 536, where Debian's bowtie-examples puts it.
GENOME = Path(os.environ.get("GENOME", "/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz"))
NO_GENOME = "not run: install bowtie-examples, or set GENOME to a FASTA file"
SHORT = bool(os.environ.get("BENCHMARK_SHORT"))  # fewer turns, for a quick look


@dataclass(frozen=True)
class Row:
    work: str
    ours: str = ""
    baseline: str = ""
    result: str = ""
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        met = {True: "yes", False: "**no**", None: ""}[self.met]
        cells = (self.work, self.ours, self.baseline, self.result, self.target, met)
        return f"| {' | '.join(cells)} |"


def faster(work: str, ours: float, baseline: float, target: float) -> Row:
    ratio = baseline / ours
    result = f"{number(ratio)}× faster"
    return Row(work, seconds(ours), seconds(baseline), result, f"{target:g}×", ratio >= target)


def as_long(work: str, ours: float, baseline: float, target: float | None) -> Row:
    ratio = ours / baseline
    cells = (work, seconds(ours), seconds(baseline), f"{ratio:.2f}× as long")
    return Row(*cells) if target is None else Row(*cells, f"≤ {target:g}×", ratio <= target)


def medians(*works: Callable[[], object], rounds: int) -> list[float]:
    """Each one's median time a call. They take turns, so that a busy spell slows all alike."""
    for work in works:
        work()
    times = [[_time_a_call(work) for work in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def _time_a_call(work: Callable[[], object]) -> float:
    calls, start = 0, time.perf_counter()
    while (spent := time.perf_counter() - start) < 0.05:
        work()
        calls += 1
    return spent / calls
