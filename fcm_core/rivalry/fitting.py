"""Expectation–maximisation on a sample, for the rivals whose cause is not seen."""

import math
from collections.abc import Callable
from typing import Protocol, Self, TypeVar

import numpy as np

from fcm_core.rivalry.contexts import Contexts
from fcm_core.rivalry.screening import stretches

Sample = tuple[np.ndarray, np.ndarray]  # symbols, and the bounds of their segments
_FLOOR = 1e-12  # of a probability, since a sample may lack what the whole sequence holds
_STRETCHES = 8
_SETTLED = 0.1  # bits gained in a round


class Fittable(Protocol):
    def improved(self, symbols: np.ndarray, bounds: np.ndarray) -> tuple[float, Self]:
        """Its own cost, and the model after one step."""

    def flat(self) -> np.ndarray:
        """All its probabilities."""

    def from_flat(self, weights: np.ndarray) -> Self:
        """A model of the same shape, whose probabilities are in proportion to these."""


Model = TypeVar("Model", bound=Fittable)


def fit(
    model: Model,
    sample: Sample,
    rounds: int,
    pause: Callable[[], object],
    settled: float = _SETTLED,
) -> Model:
    """Plain steps crawl. So each round takes two and then leaps along their curve (SQUAREM:
    Varadhan and Roland, 2008), unless the leap does worse.
    """
    reach, before = 4.0, math.inf
    for _ in range(rounds):
        pause()
        _, once = model.improved(*sample)
        cost, twice = once.improved(*sample)
        if before - cost < settled:
            return twice
        roots = [np.sqrt(one.flat()) for one in (model, once, twice)]
        step, bend = roots[1] - roots[0], roots[2] - 2 * roots[1] + roots[0]
        leap = min(max(math.sqrt((step**2).sum() / ((bend**2).sum() + 1e-300)), 1), reach)
        far = once.from_flat((roots[0] + 2 * leap * step + leap**2 * bend) ** 2)
        landed, model = far.improved(*sample)
        if landed <= cost:
            reach *= 3 if leap == reach else 1
        else:
            model, reach = twice, max(leap / 3, 2)
        before = cost
    return model


def sample_of(contexts: Contexts, size: int, longest: int | None = None) -> Sample:
    """Stretches of the sequence, as segments. Short segments are taken from their starts."""
    rows = stretches(len(contexts), size, _STRETCHES)
    if contexts.longest_segment < rows.shape[1]:
        rows = rows - contexts.places[rows[:, :1]]
    positions = rows.ravel()
    places = contexts.places[positions]
    opens = (np.diff(positions, prepend=-2) != 1) | ((places % longest if longest else places) == 0)
    symbols, bounds = contexts.symbols[positions], np.append(np.flatnonzero(opens), positions.size)
    symbols.flags.writeable = bounds.flags.writeable = False  # as a Sequence's: one compilation
    return symbols, bounds


def normalised(weights: np.ndarray) -> np.ndarray:
    """Each row as probabilities, none of them 0."""
    table = np.maximum(weights, _FLOOR * weights.max() + 1e-300)
    return table / table.sum(axis=1, keepdims=True)
