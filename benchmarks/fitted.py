"""The fitted model: `fit` against `analyze`, `score` against `symbol_costs`, and its page."""

from collections.abc import Iterator

import numpy as np

import fcm_core
from benchmarks.measuring import GENOME, NO_GENOME, Row, as_long, medians
from fcm_core import Sequence
from tests.driving import serve
from tests.student import attending


def rows() -> Iterator[Row]:
    if GENOME.exists():
        genome = fcm_core.read_sequence(GENOME)
        for k in (6, 10):  # the evidence's order, and the deepest that `analyze` tries
            yield from _ratios(f"E. coli, k = {k}", genome, _other_strand(genome), k)
    else:
        yield Row("`fit`, E. coli", result=NO_GENOME)
    for length in (100_000, 1_000_000):
        own, other = (fcm_core.simulate(8, 0.5, length, 20, seed) for seed in (1, 2))
        yield from _ratios(f"r = 20, k = 8, T = {length:,}", own, other, 8)
    yield _payload()


def _ratios(name: str, sequence: Sequence, other: Sequence, k: int) -> Iterator[Row]:
    model = fcm_core.fit(sequence, k, 0.5)
    fit, analyze, score, costs = medians(
        lambda: fcm_core.fit(sequence, k, 0.5),
        lambda: fcm_core.analyze(sequence),
        lambda: model.score(other),
        lambda: fcm_core.symbol_costs(other, k, 0.5),
        rounds=9,
    )
    yield as_long(f"`fit`, {name}, against `analyze`", fit, analyze, 2)
    yield as_long(f"`score`, {name}, against `symbol_costs`", score, costs, 2)


def _payload() -> Row:
    """Of the longest simulation, and of an upload with the most symbols and the longest names."""
    states = np.random.default_rng(0).integers(256, size=20_000)
    table = "".join(f"{'甲' * 40}{i // 100},{'状' * 40}{s}\n" for i, s in enumerate(states))
    sizes = []
    with serve() as server:
        for question in ("table", "surprise", "other"):
            query = f"model={question}&model_k=20&model_alpha=0.1&max_order=20"
            with attending(server.url) as student:
                student.open("model", f"{query}&length=1000000&alphabet_size=26")
                sizes.append(len(student.text))
            with attending(server.url) as student:
                student.open("model", f"{query}&source=upload")
                student.upload("wide.csv", f"id,state\n{table}".encode())
                assert b"256 symbols" in student.text
                sizes.append(len(student.text))
    result = f"{max(sizes) / 1e3:.0f} kB"
    return Row("The largest view of Model", "", "", result, "< 300 kB", max(sizes) < 300_000)


def _other_strand(genome: Sequence) -> Sequence:
    return Sequence(3 - genome.symbols[::-1], genome.alphabet, len(genome) - genome.bounds[::-1])
