"""How often each level that a page states is passed, on sources unlike the paper's simulations.

`python -m tests.levels [PART…]` gives the shares in docs/paper.md and docs/models.md.
"""

import sys
from collections.abc import Callable, Iterator

import numpy as np

import fcm_core
from fcm_core import Sequence
from fcm_core.kernels import random_tables
from fcm_core.measures import significance
from fcm_core.models import odd_series
from fcm_core.models.transitions import credible_intervals
from tests.cases import noise
from tests.sources import ABSORBING, SKEWED, STICKY, panel

Rows = Iterator[tuple[str, dict[str, float]]]

CHAINS = {"sticky": STICKY, "absorbing": ABSORBING, "skewed": SKEWED}
SHAPES = ((1, 300), (1, 3_000), (100, 12))  # series, and steps in each
SHARES = ([0.5] * 2, [0.6, 0.4], [0.7, 0.3], [0.9, 0.1], [0.99, 0.01], [0.9, 0.07, 0.02, 0.01])


def _chains(count: int) -> Iterator[tuple[str, np.ndarray, list[Sequence]]]:
    for name, table in CHAINS.items():
        for shape in SHAPES:
            yield f"{name} {shape}", table, [panel(table, *shape, seed) for seed in range(count)]


def _cutoff(sequence: Sequence, past: int) -> bool:
    return bool((fcm_core.pami(sequence) > significance.pami_limits(sequence, 10)[1])[past:].any())


def independent() -> Rows:
    for shares in SHARES:
        for count, length in ((1, 100), *SHAPES[1:]):
            draws = [noise(shares, [length] * count, seed) for seed in range(500)]
            results = [fcm_core.analyze(one) for one in draws]
            found = {
                "k = 0": np.mean([one.evidence.k == 0 for one in results]),
                "weak signs": np.mean([one._weak_p is not None for one in results]),
                "a cutoff": np.mean([_cutoff(one, 0) for one in draws]),
            }
            yield f"{shares} {count, length}", found


def lags() -> Rows:
    """Of chains of order 1, so that lags 2 and up add nothing."""
    for name, _, draws in _chains(300):
        ps = []
        for one in draws:
            pami = fcm_core.pami(one, 4)
            tables = random_tables.information_and_tail(one.symbols, one.bounds, pami)
            ps.append(significance._p_values(pami, *tables)[1:])
        found = {f"p ≤ {level}": np.mean(np.array(ps) <= level) for level in (0.05, 0.01)}
        yield name, found | {"cutoff above 1": np.mean([_cutoff(one, 1) for one in draws])}


def association() -> Rows:
    """Shuffles of a chain, at the worst lag and on average."""
    for name, _, (one,) in _chains(1):
        limits, shuffles = fcm_core.chance(one), fcm_core.replicates(one, 2_000)
        kappa = shuffles.cohen_kappa
        outside = {
            "ν": shuffles.cramer_v > limits.cramer_limit,
            "κ": (kappa < limits.kappa_low) | (kappa > limits.kappa_high),
        }
        found = {f"{key}, worst": passed.mean(axis=0).max() for key, passed in outside.items()}
        yield name, found | {key: passed.mean() for key, passed in outside.items()}


def alpha() -> Rows:
    """Only a simulation has a true α. A small one makes it skewed, and then absorbing."""
    for true in (0.005, 0.05, 0.5, 10):
        found = {}
        for k, size, length in ((0, 2, 1_000), (1, 4, 1_000), (3, 4, 100), (3, 4, 10_000)):
            draws = (fcm_core.simulate(k, true, length, size, seed) for seed in range(400))
            fits = [fcm_core.fit_alpha(one, k) for one in draws]
            found[f"{k, size, length}"] = np.mean([one.low <= true <= one.high for one in fits])
        yield f"α = {true} is held, at (k, r, T)", found


def table() -> Rows:
    """The intervals that hold the true probability, among those of transitions that can happen."""
    for name, truth, draws in _chains(200):
        held = []
        for one in draws:
            model = fcm_core.fit(one, 1)
            counts = np.array([fcm_core.fitted_model.counts_after(model, c) for c in _CONTEXTS])
            low, high = credible_intervals(counts, fcm_core.models.fitted_model.smoothing(model))
            asked = (truth > 0) & (truth < 1) & counts.any(axis=1, keepdims=True)
            held += ((low <= truth) & (truth <= high))[asked].tolist()
        yield name, {"held": np.mean(held)}


_CONTEXTS = np.arange(4, dtype=np.uint8)[:, None]


def series() -> Rows:
    for name, chain in CHAINS.items():
        for shape in ((100, 500), (20, 100), (1_000, 20)):
            before, after = [], []
            for seed in range(200):
                model = fcm_core.fit(one := panel(chain, *shape, seed))
                firsts = np.arange(shape[0] + 1)
                ranking = odd_series.rank_series(model, one, firsts)
                judged = odd_series.against_chance(ranking, model, model, one, firsts)
                before.append(ranking.oddness.max() > 1)
                after.append(judged.oddness.max() > 1)
            yield f"{name} {shape}", {"Chernoff alone": np.mean(before), "odd": np.mean(after)}


PARTS: dict[str, Callable[[], Rows]] = {
    part.__name__: part for part in (independent, lags, association, alpha, table, series)
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        for label, shares in PARTS[part]():
            found = "; ".join(f"{name}: {share:.1%}" for name, share in shares.items())
            print(f"{part}, {label}: {found}", flush=True)
