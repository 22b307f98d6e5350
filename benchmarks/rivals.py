"""How often the rivals name a twist, how often they cry wolf, and their time and memory."""

import multiprocessing
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import fcm_core
from benchmarks.measuring import GENOME, NO_GENOME, Row, as_long
from benchmarks.scaling import STATUS, memory_bytes
from fcm_core import Sequence
from fcm_core.sequences.twists import change_points

_SEEDS, _PLAIN_DRAWS = 20, 150
PLAIN_KINDS = ("simulation", "noise", "sticky", "absorbing", "skewed")


def rows() -> Iterator[Row]:
    yield from times()
    yield from twists()
    yield from false_alarms()


def twists() -> Iterator[Row]:
    errors: list[int] = []
    for twist in ("changes", "period", "lag", "groups", "dwell", "hidden"):
        named = []
        for k in (1,) if twist == "hidden" else (0, 1, 2):
            for seed in range(_SEEDS):
                drawn = fcm_core.simulate(k, 0.3, 20_000, seed=1000 * k + seed, twist=twist)
                best = fcm_core.rivals(drawn).best
                any_order = twist in ("dwell", "hidden")
                named.append(bool(best and best.name == twist and (any_order or best.k == k)))
                if best and best.name == twist == "changes":
                    errors += [
                        min(abs(np.subtract(best.found, at))) for at in change_points(3, 20_000)
                    ]
        target = 0.6 if twist == "hidden" else 0.9
        yield _share(
            f"`rivals` names the twist `{twist}`",
            named,
            f"≥ {target:.0%}",
            np.mean(named) >= target,
        )
    yield Row(
        "Symbols between a change and its point",
        f"median {np.median(errors):g}, 90% within {np.quantile(errors, 0.9):.0f}",
    )
    best = fcm_core.rivals(fcm_core.example("lambda")).best
    saving = best.saving if best and best.name == "changes" else 0
    yield Row(
        "`changes` on `lambda` saves", f"{saving:.0f} bits", target="≥ 700", met=saving >= 700
    )


def false_alarms() -> Iterator[Row]:
    for kind in PLAIN_KINDS:
        alarms = [bool(fcm_core.rivals(plain(kind, seed)).best) for seed in range(_PLAIN_DRAWS)]
        yield _share(f"A rival wins on plain data: {kind}", alarms, "≤ 1%", np.mean(alarms) <= 0.01)


def plain(kind: str, seed: int) -> Sequence:
    """2 to 12 symbols, 100 to 20,000 long. Half of the chains come as many series."""
    random = np.random.default_rng([PLAIN_KINDS.index(kind), seed])
    size, length = int(random.choice([2, 3, 4, 4, 6, 12])), int(100 * 200 ** random.random())
    if kind == "simulation":
        return fcm_core.simulate(
            int(random.integers(7)), 0.01 * 300 ** random.random(), length, size, seed
        )
    table = random.dirichlet(np.ones(size), size)
    if kind == "noise":
        table[:] = table[0] if random.random() < 0.5 else 1 / size
    elif kind == "sticky":
        stay = random.choice([0.7, 0.9, 0.98])
        table = stay * np.eye(size) + (1 - stay) * (table if random.random() < 0.5 else 1 / size)
    elif kind == "absorbing":
        table[:, -1] = random.choice([0.002, 0.02, 0.2])
        table[-1] = np.eye(size)[-1]
    else:
        table *= 0.2 ** np.arange(size)
    each = length if seed % 2 else int(random.choice([5, 12, 36, 100]))
    return _walked(table / table.sum(axis=1, keepdims=True), length // each, each, random)


def _walked(table: np.ndarray, count: int, length: int, random: np.random.Generator) -> Sequence:
    edges, symbols = table.cumsum(axis=1)[:, :-1], np.zeros((length, count), np.uint8)
    start = table[0] if (table == table[0]).all() else None  # noise has no special first step
    symbols[0] = random.choice(len(table), count, p=start)
    for t, draws in enumerate(random.random((length - 1, count, 1))):
        symbols[t + 1] = (draws > edges[symbols[t]]).sum(axis=1)
    alphabet = tuple(map(str, range(len(table))))
    return Sequence(symbols.T.ravel(), alphabet, np.arange(count + 1) * length)


def _share(work: str, outcomes: list[bool], target: str, met: object) -> Row:
    return Row(work, f"{sum(outcomes)} of {len(outcomes)}", target=target, met=bool(met))


def times() -> Iterator[Row]:
    for size, twist in ((4, None), (4, "groups"), (2, None), (2, "groups")):
        drawn = fcm_core.simulate(2, 0.3, 100_000, size, seed=1, twist=twist)
        work = f"`rivals`, T = 100,000, r = {size}{', in 1,000 series' * bool(twist)}"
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
