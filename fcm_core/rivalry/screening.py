"""A quick, rough cost on a sample, to pick the few lags and periods that get an exact one."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fcm_core.kernels import covariate_counts
from fcm_core.rivalry.contexts import Contexts, log_rising
from fcm_core.sequences.seeds import pcg_integers

_SAMPLE, _STRETCHES = 50_000, 500  # or a 16th of the sequence, if that is more
_ALPHAS = np.array([0.03, 0.3, 3, 30])
_LARGEST_TABLE = 1 << 17


def stretches(length: int, most: int, count: int) -> np.ndarray:
    """All positions, or about `most` in a row for each stretch, at places that follow no period."""
    if length <= most:
        return np.arange(length)[None]
    room, width = length // count, most // count
    slack = next(pcg_integers(0, int(room - width + 1), count))
    return (np.arange(count) * room + slack)[:, None] + np.arange(width)


class Screen:
    """`places` and `steps` are those of the sample's symbols."""

    def __init__(self, contexts: Contexts) -> None:
        self._rows = stretches(len(contexts), max(_SAMPLE, len(contexts) // 16), _STRETCHES)
        self.places, self.steps = self.sample(contexts.places), self.sample(contexts.steps)
        self._pause, self._scale = contexts.pause, len(contexts) / self.places.size
        self._rising = np.array(
            [log_rising(_ALPHAS * times, self.places.size) for times in (1, contexts.size)]
        )
        self._cells = {}
        for order in contexts.likely_orders():
            cells, owners = contexts.cells(order)
            met, numbers = np.unique(self.sample(cells), return_inverse=True)
            self._cells[order] = numbers.astype(np.uint32), owners[met]
        self.orders = list(self._cells)

    def sample(self, values: np.ndarray) -> np.ndarray:
        return sliding_window_view(values, self._rows.shape[1])[self._rows[:, 0]].ravel()

    def fits(self, order: int, levels: int) -> bool:
        return levels * self._cells[order][1].size <= _LARGEST_TABLE

    def cost(self, order: int, covariates: np.ndarray, levels: int) -> float:
        """In bits, scaled to the whole sequence. `covariates` is uint16, for the sample alone."""
        if not self.fits(order, levels):
            return math.inf
        self._pause()
        nats = covariate_counts.likeliest(*self._cells[order], covariates, levels, self._rising)
        return -nats * self._scale / math.log(2)
