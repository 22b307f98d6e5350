"""The core against pyinform, against the paper's grid, and against Biopython."""

import io
from collections.abc import Iterator

import numpy as np
import pyinform
from Bio import SeqIO

import fcm_core
from benchmarks.measuring import GENOME, NO_GENOME, Row, as_long, faster, medians
from fcm_core import Sequence
from fcm_core.measures.replication import replicate_batches
from fcm_core.models.grid_search import grid_passes

# One sequence for each order of the paper's design, with α across its range.
_MODELS = list(zip(range(1, 11), (0.5, 0.1, 0.9, 0.3, 0.7, 0.05, 1.0, 0.2, 0.6, 0.4), strict=True))


def rows() -> Iterator[Row]:
    sequences = [fcm_core.simulate(k, alpha, 100_000, seed=k) for k, alpha in _MODELS]
    yield from _against_pyinform(sequences)
    yield _genome()
    yield _chance(sequences)
    yield from _against_the_grid(sequences)
    yield _replicates(fcm_core.simulate(3, 0.3, 100_000, seed=1))
    yield _reading()


def _entropies(series: np.ndarray) -> list[float]:
    return [pyinform.entropy_rate(series, k) for k in range(1, 11)]


def _against_pyinform(sequences: list[Sequence]) -> Iterator[Row]:
    prepared = [sequence.symbols.astype(np.int32) for sequence in sequences]
    times = medians(
        lambda: [fcm_core.pami(sequence) for sequence in sequences],
        lambda: [fcm_core.analyze(sequence) for sequence in sequences],
        lambda: [_entropies(series) for series in prepared],
        rounds=15,
    )
    pami, analyze, peer = (time / len(sequences) for time in times)
    yield faster("`pami`, T = 100,000, against pyinform", pami, peer, 5)
    yield faster("`analyze`, T = 100,000, against pyinform", analyze, peer, 1.5)


def _genome() -> Row:
    work = "`pami`, E. coli, against pyinform"
    if not GENOME.exists():
        return Row(work, result=NO_GENOME)
    genome = fcm_core.read_sequence(GENOME)
    series = genome.symbols.astype(np.int32)
    ours, peer = medians(lambda: fcm_core.pami(genome), lambda: _entropies(series), rounds=9)
    return faster(work, ours, peer, 5)


def _chance(sequences: list[Sequence]) -> Row:
    times = medians(
        lambda: [fcm_core.chance(sequence) for sequence in sequences],
        lambda: [fcm_core.analyze(sequence) for sequence in sequences],
        rounds=15,
    )
    chance, analyze = (time / len(sequences) for time in times)
    return as_long("`chance`, T = 100,000, against `analyze`", chance, analyze, 20)


def _against_the_grid(sequences: list[Sequence]) -> Iterator[Row]:
    analyze, study, grid = medians(
        lambda: [fcm_core.analyze(sequence) for sequence in sequences],
        fcm_core.recovery_study,
        lambda: [list(grid_passes(sequence, 10)) for sequence in sequences],
        rounds=5,
    )
    count = len(sequences)
    yield faster("`analyze`, T = 100,000, against 1,010 passes", analyze / count, grid / count, 250)
    yield faster("The second experiment, against 1,010 passes of 10 sequences", study, grid, 1)


def _replicates(sequence: Sequence) -> Row:
    two, one = medians(
        lambda: list(replicate_batches(sequence, 100, 10, threads=2)),
        lambda: list(replicate_batches(sequence, 100, 10, threads=1)),
        rounds=15,
    )
    return faster("100 replicates, T = 100,000, two threads against one", two, one, 1.7)


def _reading() -> Row:
    bases = np.random.default_rng(0).choice(np.frombuffer(b"ACGT", np.uint8), (70_000, 70))
    data = b">genome\n" + b"\n".join(map(bytes, bases)) + b"\n"
    table = np.zeros(256, np.uint8)
    table[list(b"ACGT")] = range(4)

    def baseline() -> np.ndarray:
        record = SeqIO.read(io.TextIOWrapper(io.BytesIO(data)), "fasta")
        return table[np.frombuffer(bytes(record.seq), np.uint8)]

    ours, peer = medians(lambda: fcm_core.read_sequence(data), baseline, rounds=15)
    return as_long("Reading a 5 MB FASTA, against Biopython and one numpy pass", ours, peer, 1.5)
