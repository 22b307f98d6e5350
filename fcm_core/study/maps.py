"""Summaries of rows that differ in two settings: a value for each pair, which is called a cell."""

from typing import NamedTuple

import numpy as np

from fcm_core.study import curves, no_pattern
from fcm_core.study.curves import Rows
from fcm_core.study.sweeps import Sweep

_CELL = "cell"


class Axis(NamedTuple):
    """A setting's name and its values, in rising order."""

    name: str
    values: np.ndarray


class Cells(NamedTuple):
    """Each is an array by the values of y and then of x. It is NaN where there is no sequence."""

    sequences: np.ndarray
    middle: np.ndarray
    low: np.ndarray
    high: np.ndarray


class Map:
    """Rows laid out by two settings. The axes may have values that no row has yet."""

    def __init__(self, rows: Rows, x: Axis, y: Axis) -> None:
        self.x, self.y, self.shape = x, y, (y.values.size, x.values.size)
        places = [np.searchsorted(axis.values, rows[axis.name]) for axis in (y, x)]
        self.rows = {name: np.asarray(rows[name]) for name in rows}
        self.rows[_CELL] = np.ravel_multi_index(places, self.shape)
        self._drawn = np.unique(self.rows[_CELL])

    def cells(self, method: str, watch: str) -> Cells:
        """What `curves.curve` gives for a value, for each cell."""
        return Cells(*map(self._laid_out, curves.curve(self.rows, _CELL, method, watch)[1:]))

    def could_be_luck(self, method: str, noise: Rows) -> np.ndarray:
        return self._laid_out(no_pattern.could_be_luck(self.rows, noise, _CELL, method)) == 1

    def setting(self, name: str) -> np.ndarray:
        """A setting's value in each cell."""
        for axis, shape in ((self.x, (1, -1)), (self.y, (-1, 1))):
            if axis.name == name:
                return np.broadcast_to(axis.values.reshape(shape), self.shape)
        return np.full(self.shape, self.rows[name][0])

    def is_sparse(self) -> np.ndarray:
        """Whether each cell has more possible contexts, r^k, than its sequences have symbols."""
        sizes = self.setting("alphabet_size").astype(float)
        return sizes ** self.setting("k") > self.setting("length")

    def sparse_edge(self) -> list[tuple[tuple[float, float], tuple[float, float]]]:
        """The sides that part a sparse cell from another: the x and the y of each one's two ends.

        They are counted in cells, from the middle of the first.
        """
        is_sparse = self.is_sparse()
        upright, level = (np.argwhere(np.diff(is_sparse, axis=axis)).tolist() for axis in (1, 0))
        return [
            *(((x + 0.5, x + 0.5), (y - 0.5, y + 0.5)) for y, x in upright),
            *(((x - 0.5, x + 0.5), (y + 0.5, y + 0.5)) for y, x in level),
        ]

    def _laid_out(self, values: np.ndarray) -> np.ndarray:
        cells = np.full(self.shape, np.nan)
        cells.flat[self._drawn] = values
        return cells


def map_of(rows: Rows, x: str, y: str) -> Map:
    """The map whose axes have the values that the rows have."""
    return Map(rows, Axis(x, np.unique(rows[x])), Axis(y, np.unique(rows[y])))


def map_of_sweep(rows: Rows, design: Sweep) -> Map:
    """The map of a sweep with a second setting, finished or not."""
    across, up = np.array(design.values), np.array(design.by_values)
    return Map(rows, Axis(design.vary, across), Axis(design.by, up))
