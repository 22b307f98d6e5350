"""Reading tables: rows out of order against rows in order, and clean files against release 0.3."""

import io
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import fcm_core
from benchmarks.measuring import Row, as_long, medians
from tests.driving import ROOT

_RELEASE = "8f44f83"
_STATES = np.array(["home", "search", "cart", "buy", "help"])
_TURNS = 7  # with fewer, one side may meet only a shared machine's slow spells
_TIMING = """
import json, sys, time, fcm_core
for _ in range(2):
    start = time.process_time()
    sequence = fcm_core.read_sequence(sys.argv[1], **json.loads(sys.argv[2]))
print(time.process_time() - start, len(sequence), sequence.segment_count)
"""


def rows() -> Iterator[Row]:
    lines = _steps(1_000_000)
    shuffled = [lines[place] for place in np.random.default_rng(1).permutation(len(lines))]
    reads = [
        partial(_read, "\n".join(["id,date,page", *one]).encode()) for one in (shuffled, lines)
    ]
    if reads[0]().symbol_counts() != reads[1]().symbol_counts():
        raise RuntimeError("The shuffled rows were read differently.")
    ours, in_order = medians(*reads, rounds=3)
    yield as_long("A million shuffled rows, against the same in order", ours, in_order, 2)
    yield from _against_the_release()


def _read(data: bytes) -> fcm_core.Sequence:
    return fcm_core.read_sequence(data, series="id")


def _steps(count: int) -> list[str]:
    """Series of 100 days each."""
    days = (np.datetime64("2020-01-01") + np.arange(100)).astype(str).tolist()
    states = np.random.default_rng(0).choice(_STATES, count).tolist()
    return [f"u{i // 100},{days[i % 100]},{state}" for i, state in enumerate(states)]


def _clean_files() -> Iterator[tuple[str, str, str]]:
    """Each with its name and its options."""
    random = np.random.default_rng(0)
    paths = random.choice(_STATES, (100_000, 8)).tolist()
    bases = "".join(random.choice(list("ACGT"), 5_000_000))
    yield "FASTA", "\n".join([">x", *(bases[i : i + 70] for i in range(0, len(bases), 70))]), "{}"
    yield "prose", str(fcm_core.example("alice")) * 10, "{}"
    yield "one column", "\n".join(["page", *random.choice(_STATES, 500_000)]), "{}"
    yield "dated steps", "\n".join(["id,date,page", *_steps(500_000)]), '{"series": "id"}'
    times = np.cumsum(random.integers(1, 600, 300_000)).astype("M8[s]").astype(str)
    events = map(",".join, zip(times, random.choice(_STATES, times.size), strict=True))
    yield "timed events", "\n".join(["time,page", *events]), "{}"
    wide = (f"u{i},{','.join(path)}" for i, path in enumerate(paths))
    yield "wide rows", "\n".join(["id," + ",".join(f"m{t}" for t in range(8)), *wide]), "{}"
    yield "paths", "\n".join(map(" > ".join, paths)), "{}"


def _against_the_release() -> Iterator[Row]:
    try:
        words = ["git", "archive", "--format=zip", _RELEASE, "fcm_core"]
        archive = subprocess.check_output(words, cwd=ROOT, stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        yield Row("Clean files against release 0.3", result="not run: it needs the git history")
        return
    with tempfile.TemporaryDirectory() as old:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(old)
        file = Path(old, "input")
        for name, text, options in _clean_files():
            file.write_text(text, "utf-8")
            command = [sys.executable, "-c", _TIMING, str(file), options]
            turns = [
                [subprocess.check_output(command, cwd=code).split() for code in (ROOT, old)]
                for _ in range(_TURNS)
            ]
            if turns[0][0][1:] != turns[0][1][1:]:
                raise RuntimeError(f"The release reads {name} differently.")
            ours, theirs = (min(float(turn[side][0]) for turn in turns) for side in (0, 1))
            yield as_long(f"A clean file ({name}), against release 0.3", ours, theirs, 1.1)
