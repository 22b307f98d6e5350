"""The kernels in stages. A page declares the stages that it waits for.

A stage calls its kernels once on a small input, which loads them, or compiles those that are not
on disk yet. `python -m fcm_ui.data.warm_up STAGE` does that for a server, and ends with it.
"""

import os
import sys
import threading
from collections.abc import Callable

import numpy as np

import fcm_core
from fcm_core.kernels import random_tables
from fcm_core.models.grid_search import one_pass
from fcm_core.models.odd_series import panels_like
from fcm_core.models.prediction import counts_before

_SAMPLE = "ABRACADABRA" * 9


def _walking() -> None:
    for k in (1, 12):  # a deep order has tables of its own
        sequence = fcm_core.simulate(k, 0.5, 100, seed=0)
        fcm_core.symbol_costs(sequence, k, 0.5)
    for twist in ("dwell", "hidden"):
        fcm_core.simulate(1, 0.5, 100, seed=0, twist=twist)
    fcm_core.chain([1, 1]).simulate(100, seed=0)
    one_pass(fcm_core.shuffle(sequence, seed=0), 1, 0.5)
    next(counts_before(sequence.symbols, sequence.bounds, 4, 1, 1))


def _counting() -> None:
    for deepest in (1, 10):
        fcm_core.analyze(_SAMPLE, deepest)


def _chance() -> None:
    for deepest in (1, 10):  # with few contexts and with many
        fcm_core.chance(_SAMPLE, deepest)
    list(random_tables.thinned_pairs(np.array([3, 3]), np.array([5]), 1))


def _model() -> None:
    for k, size in ((1, 4), (9, 4), (20, 256)):  # each has its own kind of table
        sequence = fcm_core.simulate(1, 0.5, 100, size, seed=0)
        fcm_core.fit(sequence, k, 1).score(sequence)
    next(panels_like(sequence, fcm_core.fit(sequence, 1, 1)))


def _sources() -> None:
    fcm_core.identify(_SAMPLE, _SAMPLE, 1, 1).stretches()


def _beyond() -> None:
    fcm_core.context_tree(_SAMPLE)
    fcm_core.mixture(_SAMPLE)


def _rivals() -> None:
    fcm_core.rivals([list("AABAB"), list("ABBAB"), list("BBA")], 1)


def _library() -> None:
    """Load the kernels that no page waits for."""
    tree = fcm_core.context_tree(_SAMPLE)
    tree.predict()
    tree.score(tree.simulate(100, seed=0))
    fcm_core.replicates("ABAB", 1, 1, model=fcm_core.chain([1, 1]))


# In the order that a first visitor needs them.
STAGES: dict[str, Callable[[], None]] = {
    "walking": _walking,
    "counting": _counting,
    "chance": _chance,
    "model": _model,
    "sources": _sources,
    "rivals": _rivals,
    "beyond": _beyond,
    "library": _library,
}
# What nearly every page needs. The order is against that above, so that they compile side by side.
USUAL = ("counting", "walking")


def warm_up() -> None:
    for stage in STAGES.values():
        stage()


def _end_with_the_server() -> None:
    """Exit when standard input closes, which is read through a copy of its descriptor.

    On Windows, loading OpenBLAS hangs while a thread reads descriptor 0 (numpy #24290).
    """
    pipe = os.dup(0)
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)

    def wait() -> None:
        os.read(pipe, 1)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


if __name__ == "__main__":
    _end_with_the_server()
    if hasattr(os, "nice"):
        os.nice(5)
    STAGES[sys.argv[1]]()
