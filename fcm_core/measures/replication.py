"""The dependence measures over many draws of one model, or many shuffles of one sequence."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from fcm_core.display import html_table
from fcm_core.errors import InputError, check_seed, check_whole
from fcm_core.kernels.workers import on_threads
from fcm_core.measures.dependence import checked, measures
from fcm_core.measures.significance import pami_mean
from fcm_core.sequences.seeds import derive_seed, pcg_uniforms
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.simulation import shuffle, simulate
from fcm_core.sequences.values import SequenceLike, as_sequence

EXCESS_COST = 5  # how many replicates one with its excess pami is worth
_BATCH = 200_000  # symbols a task: short enough to stop at once, long enough to hide the hand-over


class Simulates(Protocol):
    def simulate(self, length: int, seed: int) -> SequenceLike: ...


@dataclass(frozen=True, eq=False)
class Replicates:
    """The measures of many draws, as `replicates` gives them. Undefined values are NaN.

    Attributes
    ----------
    pami, cramer_v, cohen_kappa : ndarray of shape (count, max_lag)
        A row for each replicate, and a column for each lag from 1.
    excess : ndarray of shape (count, max_lag), or None
        pami less its mean by chance, if that was asked for.

    Examples
    --------
    >>> replicates("AAB" * 20, count=4, max_lag=2).cohen_kappa.shape
    (4, 2)
    """

    pami: np.ndarray
    cramer_v: np.ndarray
    cohen_kappa: np.ndarray
    excess: np.ndarray | None = None

    def _repr_html_(self) -> str:
        import pandas as pd

        found = {name: values for name, values in vars(self).items() if values is not None}
        medians = pd.DataFrame({name: pd.DataFrame(found[name]).median() for name in found})
        medians.insert(0, "lag", medians.index + 1)
        return html_table(f"The medians of {len(self.pami):,} replicates", medians)


def replicates(
    sequence: SequenceLike,
    count: int = 100,
    max_lag: int = 10,
    seed: int = 0,
    *,
    excess: bool = False,
    model: Simulates | None = None,
) -> Replicates:
    """Measure `count` fresh draws of a simulated sequence's model, or shuffles of any other.

    It uses all cores, and the result does not depend on how many there are.

    Parameters
    ----------
    sequence : Sequence, str or iterable
        The sequence to imitate.
    count : int
        How many replicates, up to a million.
    max_lag : int
        The last lag, from 1 to 20.
    seed : int
        A seed always gives the same replicates, and more of them start with the fewer.
    excess : bool
        Also give each one's excess pami (see `chance`), which takes about five times as long.
    model : Model, optional
        Draw from this instead: a fitted order, a known table, a tree, or any object with
        `simulate(length, seed)`. Where the sequence's own curve leaves the replicates', the model
        has missed something. Each segment keeps its length; under a fitted order or a known table,
        it also keeps its first k symbols.

    Returns
    -------
    Replicates

    Examples
    --------
    >>> replicates(simulate(2, 0.5, 1000, seed=1), count=5, max_lag=3).pami.shape
    (5, 3)
    """
    sequence, max_lag = checked(sequence, max_lag)
    count = check_whole(count, "The number of replicates", 1, 1_000_000)
    if model is not None and not callable(getattr(model, "simulate", None)):
        raise InputError(
            "The model must be one that simulates, as those of `fit`, `chain` and `context_tree` "
            f"do, not a {type(model).__name__}."
        )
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
    model: Simulates | None = None,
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
    model: Simulates | None = None,
) -> np.ndarray:
    """These replicates, indexed by replicate, measure and lag."""
    truth, length = sequence.truth, len(sequence)
    redraw = None if model is None else _redrawing(sequence, model)

    def draw(index: int) -> Sequence:
        if redraw:
            return redraw(derive_seed(seed, index))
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


def _redrawing(sequence: Sequence, model: Simulates) -> Callable[[int], Sequence]:
    """From a seed to a draw of the sequence's shape. Our own models do all segments in one pass."""
    if own_way := getattr(model, "_redrawing", None):
        redrawn = own_way(sequence)
        return lambda seed: redrawn(next(pcg_uniforms(seed, len(sequence))))

    def segment_by_segment(seed: int) -> Sequence:
        names: list[str | None] = []
        for segment, length in enumerate(np.diff(sequence.bounds).tolist()):
            drawn = as_sequence(model.simulate(length, derive_seed(seed, segment)))
            names += [*np.array(drawn.alphabet, object)[drawn.symbols], None]
        return as_sequence(names)

    return segment_by_segment
