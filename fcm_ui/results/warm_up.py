"""Load every kernel, compiling those that are not on disk yet."""

from fcm_core import analyze, shuffle, simulate
from fcm_core.grid_search import one_pass
from fcm_core.stepping import steps


def warm_up() -> None:
    """In the order that a first visitor needs them."""
    sequence = simulate(1, 0.5, 100, seed=0)
    steps(sequence.head(2), 1, 0.5)
    analyze(sequence, 1)
    analyze(shuffle(simulate(12, 0.5, 100, seed=0), seed=0))
    one_pass(sequence, 1, 0.5)
