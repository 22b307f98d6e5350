"""The leaves of a context tree, with what followed each."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fcm_core.errors import MAX_SYMBOLS
from fcm_core.kernels.context_trie import MARK
from fcm_core.models.model_files import Stored, require


@dataclass(frozen=True, eq=False)
class Leaves:
    """The leaves of a tree, sorted from the latest symbol backwards, so a branch is a range.

    Leaf i is the context `contexts[i, :depths[i]]`, the latest symbol first. What followed it is
    `cells[edges[i]:edges[i + 1]]`, as rows of (symbol, count).
    """

    contexts: np.ndarray
    depths: np.ndarray
    edges: np.ndarray
    cells: np.ndarray

    def counts(self, bounds: np.ndarray, size: int) -> np.ndarray:
        """How often each symbol followed the leaves between neighbouring bounds, a row a range."""
        edges = self.edges[bounds]
        symbols, counts = self.cells[edges[0] : edges[-1]].T
        places = np.repeat(size * np.arange(edges.size - 1), np.diff(edges)) + symbols
        return np.bincount(places, counts, size * (edges.size - 1)).reshape(-1, size)

    def shared(self) -> np.ndarray:
        """How many of its latest symbols each leaf has in common with the one before, or −1."""
        shared, is_alike = np.zeros(self.depths.size, np.int8), np.ones(self.depths.size - 1, bool)
        for column in self.contexts.T:
            is_alike &= column[1:] == column[:-1]
            shared[1:] += is_alike
        shared[0] = -1
        return shared

    def arrays(self, name: str) -> dict[str, np.ndarray]:
        """For a file, in which columns pack far better than rows."""
        return {
            f"{name}_contexts": np.asfortranarray(self.contexts, np.int16),
            f"{name}_depths": self.depths.astype(np.int8),
            f"{name}_widths": np.diff(self.edges).astype(np.int16),
            f"{name}_cells": np.asfortranarray(self.cells, np.uint32),
        }

    @classmethod
    def restored(cls, stored: Stored, name: str) -> Self:
        depths = stored.array(f"{name}_depths", np.int8, stored.row_counts(stored.k))
        count, size = len(depths), len(stored.alphabet)
        widths = stored.array(f"{name}_widths", np.int16, count)
        require(widths.min() > 0, "a leaf is empty")
        require(widths.max() <= size and widths.sum() <= MAX_SYMBOLS, "its counts are impossible")
        contexts = stored.array(f"{name}_contexts", np.int16, count, range(stored.k + 1))
        contexts, deepest = np.ascontiguousarray(contexts), contexts.shape[1]
        edges = np.append(0, widths).cumsum()
        cells = np.ascontiguousarray(stored.array(f"{name}_cells", np.uint32, edges[-1], 2))
        require(0 <= depths.min() <= depths.max() <= deepest, "a leaf is too deep")
        is_known = ((contexts >= MARK) & (contexts < size)).all() and cells[:, 0].max() < size
        require(is_known, "it has a symbol outside its alphabet")
        require(cells[:, 1].all() and cells[:, 1].sum() <= MAX_SYMBOLS, "its counts are impossible")
        leaves = cls(contexts, depths, edges, cells)
        rows, forks = np.arange(1, count), leaves.shared()[1:]
        is_apart = (forks < np.minimum(depths[1:], depths[:-1])).all()
        is_sorted = is_apart and (contexts[rows - 1, forks] < contexts[rows, forks]).all()
        require(is_sorted, "its leaves are out of order")
        return leaves
