"""Context trees against `analyze`."""

from collections.abc import Iterator

import fcm_core
from benchmarks.measuring import GENOME, NO_GENOME, Row, as_long, medians


def rows() -> Iterator[Row]:
    work = "`context_tree` with α's fit, {}, against `analyze`"
    if GENOME.exists():
        yield _against_analyze(work.format("E. coli"), fcm_core.read_sequence(GENOME), 10)
    else:
        yield Row(work.format("E. coli"), result=NO_GENOME)
    yield _against_analyze(work.format("`alice`"), fcm_core.example("alice"), None)


def _against_analyze(work: str, sequence: fcm_core.Sequence, target: float | None) -> Row:
    tree, analysis = medians(
        lambda: fcm_core.context_tree(sequence), lambda: fcm_core.analyze(sequence), rounds=9
    )
    return as_long(work, tree, analysis, target)
