"""The dependence measures over many draws of one model, or many shuffles of one sequence."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import partial

import numpy as np

from fcm_core.errors import InputError, check_seed, check_whole
from fcm_core.kernels.workers import on_threads
from fcm_core.measures.dependence import checked, measures
from fcm_core.measures.significance import pami_mean
from fcm_core.models.fitted_model import FittedModel
from fcm_core.models.redrawing import redrawing
from fcm_core.sequences.seeds import derive_seed
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.simulation import shuffle, simulate
from fcm_core.sequences.values import SequenceLike

EXCESS_COST = 5  # how many replicates one with its excess pami is worth
_BATCH = 200_000  # symbols a task: short enough to stop at once, long enough to hide the hand-over


@dataclass(frozen=True, eq=False)
class Replicates:
    """Each measure with one row a replicate and one column a lag. Undefined values are NaN.

    `excess` is pami less its mean by chance, if that was asked for.
    """

    pami: np.ndarray
    cramer_v: np.ndarray
    cohen_kappa: np.ndarray
    excess: np.ndarray | None = None


def replicates(
    sequence: SequenceLike,
    count: int = 100,
    max_lag: int = 10,
    seed: int = 0,
    *,
    excess: bool = False,
    model: FittedModel | None = None,
) -> Replicates:
    """Measure `count` fresh draws of a simulated sequence's model, or shuffles of any other.

    It uses all cores, and the result does not depend on how many there are. With `excess`,
    it also gives each one's excess pami (see `chance`), which takes about five times as long.

    With a `model` from `fit`, they are its draws instead. Each segment keeps its length and its
    first k symbols. Where the sequence's own curve leaves theirs, the model has missed something.

    >>> replicates(simulate(2, 0.5, 1000, seed=1), count=5, max_lag=3).pami.shape
    (5, 3)
    """
    sequence, max_lag = checked(sequence, max_lag)
    count = check_whole(count, "The number of replicates", 1, 1_000_000)
    if model is not None and not isinstance(model, FittedModel):
        raise InputError(f"The model must be one that `fit` gave, not {model!r}.")
    if model is not None and model.alphabet != sequence.alphabet:
        raise InputError("The model must have the same alphabet as the sequence.")
    seed = check_seed(seed)
    batches = replicate_batches(sequence, count, max_lag, seed, excess=excess, model=model)
    values = np.concatenate(list(batches))
    return Replicates(*values.swapaxes(0, 1))


def replicate_batches(
    sequence: Sequence,
    count: int,
    max_lag: int,
    seed: int = 0,
    threads: int | None = None,
    excess: bool = False,
    done: int = 0,
    model: FittedModel | None = None,
) -> Generator[np.ndarray, None, None]:
    """Yield the replicates after the first `done`, as they are finished."""
    work = len(sequence) * (EXCESS_COST if excess else 1)
    step = max(1, min(_BATCH // work, 25))
    batches = (range(first, min(first + step, count)) for first in range(done, count, step))
    return on_threads(
        partial(measured, sequence, max_lag, seed, excess, model=model), batches, threads
    )


def measured(
    sequence: Sequence,
    max_lag: int,
    seed: int,
    excess: bool,
    indexes: range,
    model: FittedModel | None = None,
) -> np.ndarray:
    """These replicates, indexed by replicate, measure and lag."""
    truth, length = sequence.truth, len(sequence)
    redraw = None if model is None else redrawing(sequence, model)

    def draw(index: int) -> Sequence:
        if redraw:
            return redraw(np.random.default_rng(derive_seed(seed, index)))
        if truth is None:
            return shuffle(sequence, derive_seed(seed, index))
        own = derive_seed(seed, truth.seed, index)
        if truth.alpha is None:
            return truth.table.simulate(length, own)
        size = len(sequence.alphabet)
        return simulate(truth.k, truth.alpha, length, size, own, truth.twist, truth.amount)

    def curves(drawn: Sequence) -> np.ndarray:
        found = measures(drawn, max_lag)
        return np.vstack((found, found[0] - pami_mean(drawn, max_lag))) if excess else found

    return np.array([curves(draw(index)) for index in indexes])
