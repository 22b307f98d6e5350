"""Context trees against `analyze`."""

import os
from collections.abc import Iterator
from pathlib import Path

import fcm_core
from benchmarks.kernels import _GENOME
from benchmarks.measuring import Row, as_long, medians


def rows() -> Iterator[Row]:
    work = "`context_tree` with α's fit, {}, against `analyze`"
    path = Path(os.environ.get("GENOME", _GENOME))
    if path.exists():
        yield _against_analyze(work.format("E. coli"), fcm_core.read_sequence(path), 10)
    else:
        missing = "not run: install bowtie-examples, or set GENOME to a FASTA file"
        yield Row(work.format("E. coli"), result=missing)
    yield _against_analyze(work.format("`alice`"), fcm_core.example("alice"), None)


def _against_analyze(work: str, sequence: fcm_core.Sequence, target: float | None) -> Row:
    tree, analysis = medians(
        lambda: fcm_core.context_tree(sequence), lambda: fcm_core.analyze(sequence), rounds=9
    )
    return as_long(work, tree, analysis, target)
