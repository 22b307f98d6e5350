"""Let the depth vary with the context.

A node of a tree is a context, and its children go one symbol further back. A context that runs off
the start of its segment is padded with a start mark, so every symbol is predicted. With P_e the
Dirichlet–multinomial probability of what followed a context, the average over all trees is

    P_w = β P_e + (1 − β) Π P_w(child)        and P_w = P_e at the full depth,

over the children that occur. A maximum in place of the sum gives the most probable tree.
"""

from __future__ import annotations

import math
import numbers
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from fcm_core.errors import InputError, check_alpha, check_order
from fcm_core.kernels import context_trie, tree_weighting
from fcm_core.kernels.context_trie import BOTH, CELL, TOTAL
from fcm_core.models.prediction import probabilities
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.symbol_names import column_names, spell_contexts
from fcm_core.sequences.values import SequenceLike, as_sequence

if TYPE_CHECKING:
    import pandas as pd

_SCAN, _ZOOM = 48, 16  # how many values of α each pass over the tree tries
_DIRECT = 16  # from this count on, Stirling's series is exact to the last digit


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


@dataclass(frozen=True, eq=False)
class ContextTree:
    """The average over all context trees, and the most probable one.

    `bps` is that of the average. `alpha` is None where every α does as well. `log_posterior` is
    ln of the most probable tree's probability, and None where every tree rules the sequence out,
    as α = 0 can.
    """

    bps: float
    alpha: float | None
    beta: float
    max_depth: int
    log_posterior: float | None
    alphabet: tuple[str, ...]
    _leaves: Leaves = field(repr=False)

    @property
    def posterior(self) -> float | None:
        """The most probable tree's probability. A large tree's is too small for a float."""
        return None if self.log_posterior is None else math.exp(self.log_posterior)

    @property
    def leaf_count(self) -> int:
        return self._leaves.depths.size

    def to_frame(self) -> pd.DataFrame:
        """One row a leaf: `context`, `depth`, `count`, and `P(s)` for each next symbol s.

        A context is written as a fitted model writes and reads it, the latest symbol last. `^` is
        the start of a segment, unless it is a symbol: then `start_mark` says what is.
        """
        import pandas as pd

        leaves, alphabet = self._leaves, self.alphabet
        counts = leaves.counts(np.arange(self.leaf_count + 1), len(alphabet))
        names, contexts = (*alphabet, start_mark(alphabet)), np.empty(self.leaf_count, object)
        for depth in np.unique(leaves.depths):
            rows = leaves.depths == depth
            contexts[rows] = spell_contexts(names, leaves.contexts[rows, :depth][:, ::-1])
        about = {
            "context": contexts.tolist(),
            "depth": leaves.depths.astype(np.int64),
            "count": counts.sum(axis=1).astype(np.int64),
        }
        shares = probabilities(counts, 1.0 if self.alpha is None else self.alpha)
        columns = column_names(alphabet)
        return pd.concat([pd.DataFrame(about), pd.DataFrame(shares, columns=columns)], axis=1)


def context_tree(
    sequence: SequenceLike, max_depth: int = 10, alpha: float | None = None, beta: float = 0.5
) -> ContextTree:
    """Average over all context trees up to `max_depth`, and find the most probable one.

    β is the prior probability that a context is a leaf. Without `alpha`, α is the one in [0, ∞]
    that makes the whole sequence most probable; `bps` does not include the cost of stating it.
    The method is the context-tree weighting of Willems, Shtarkov and Tjalkens.

    >>> tree = context_tree("AAB" * 20)
    >>> tree.to_frame()[["context", "count", "P(B)"]].values.tolist()
    [['^', 1, 0.0], ['^A', 1, 0.0], ['AA', 20, 1.0], ['BA', 19, 0.0], ['B', 19, 0.0]]
    """
    depth, beta = check_order(max_depth, "The largest depth (max_depth)"), _check_beta(beta)
    alpha = None if alpha is None else check_alpha(alpha)
    return Forest(as_sequence(sequence), depth).tree(alpha, beta)


def start_mark(alphabet: tuple[str, ...]) -> str:
    """How the start of a segment is written: as no symbol is."""
    marks = map(chr, (ord("^"), *range(ord("⊢"), ord("⊢") + len(alphabet))))
    return next(mark for mark in marks if mark not in alphabet)


class Forest:
    """All the trees of one sequence. It is counted once, for every α and β."""

    def __init__(self, sequence: Sequence, max_depth: int) -> None:
        self._alphabet, self._length = sequence.alphabet, len(sequence)
        self._size = len(sequence.alphabet)
        self._trie = context_trie.build(sequence.symbols, sequence.bounds, self._size, max_depth)

    def tree(self, alpha: float | None, beta: float) -> ContextTree:
        if alpha is None and self._size > 1 and self._length > 1:
            alpha = self._best_alpha(beta)
        table = self._table(np.array([math.inf if alpha is None else alpha]))
        gain, best, leaves = self._prune(table.ravel(), beta)
        return ContextTree(
            bps=max(math.log2(self._size) - gain / (self._length * math.log(2)), 0.0),
            alpha=alpha,
            beta=beta,
            max_depth=self._trie.depth,
            log_posterior=min(best - gain, 0.0) if gain > -math.inf else None,
            alphabet=self._alphabet,
            _leaves=leaves,
        )

    def _best_alpha(self, beta: float) -> float:
        """Scan ln α, then look closely at each peak: different trees can each raise their own."""
        trie, priors = self._trie, self._priors(beta)

        def gains(alphas: np.ndarray) -> np.ndarray:
            return tree_weighting.weigh(trie.forks, trie.terms, self._table(alphas), *priors)

        # Beyond these ends, no α does measurably better than 0 or ∞.
        length, size = self._length, self._size
        logs = np.linspace(-math.log(20 * size * length), math.log(1e4 * length), _SCAN - 1)
        scan = gains(np.append(np.exp(logs), 0.0))
        noise = 1e-13 * length + 1e-11
        found = [(noise, math.inf), (float(scan[-1]), 0.0)]
        for i in range(1, logs.size - 1):
            left, top, right = scan[i - 1 : i + 2]
            # A peak between two points rises above them by less than it falls to the next.
            could_win = 2 * top - min(left, right) > scan.max() and top - min(left, right) > noise
            if left < top >= right and could_win:
                close = np.linspace(logs[i - 1], logs[i + 1], _ZOOM)
                height, place = _summit(close, gains(np.exp(close)))
                found.append((height - noise, math.exp(place)))
        return max(found)[1]

    def _table(self, alphas: np.ndarray) -> np.ndarray:
        """The gain of each kind of term (rows) at each α (columns)."""
        sizes, size = self._trie.sizes[:, None], self._size
        table = np.zeros((sizes.size, 3, alphas.size))
        inside, zero = (alphas > 0) & (alphas < 1e100), alphas == 0
        table[:, CELL, inside] = _rising(sizes, alphas[inside])
        table[:, TOTAL, inside] = -_rising(sizes, size * alphas[inside])
        table[:, BOTH] = table[:, CELL] + table[:, TOTAL]
        # At α = 0 a context's first symbol is free to be anything, and the rest must repeat it.
        table[:, TOTAL, zero] = -math.inf
        table[:, BOTH, zero] = (sizes - 1) * math.log(size)
        return table.reshape(-1, alphas.size)

    def _priors(self, beta: float) -> tuple[np.ndarray, np.ndarray]:
        """ln of the probability that a tree ends within n contexts in a row, or goes on."""
        with np.errstate(divide="ignore"):
            go = np.append(0.0, np.arange(1, self._trie.depth + 2) * np.log1p(-beta))
            return np.log(-np.expm1(go)), go

    def _prune(self, gains: np.ndarray, beta: float) -> tuple[float, float, Leaves]:
        """The gains of the average and of the most probable tree, and that tree's leaves."""
        trie, (stop, go) = self._trie, self._priors(beta)
        # A tip ends at once, or goes on to the full depth, where ending costs nothing.
        on = go[trie.depth :: -1]
        starts = trie.shared < trie.depth
        tips = np.maximum(stop[1], on)
        gain, best = tree_weighting.prune(trie.forks, trie.terms, gains, stop, go, tips, starts)

        edges = np.flatnonzero(starts)
        depths = np.maximum(trie.shared[edges[:-1]], trie.shared[edges[1:]]) + 1
        if (goes_on := on > stop[1] + 1e-12)[:-1].any():
            forking = np.flatnonzero(trie.shared < trie.depth)
            is_tip = np.diff(np.searchsorted(forking, edges)) == 1
            depths[is_tip & goes_on[depths]] = trie.depth
        contexts = trie.contexts(edges[:-1], int(depths.max()))
        cells = np.empty((trie.repeats.size, 2), np.uint32)
        edges = tree_weighting.pool(edges, trie.symbols, trie.repeats, self._size, cells)
        return gain, best, Leaves(contexts, depths, edges, cells[: edges[-1]].copy())


def _rising(counts: np.ndarray, priors: np.ndarray) -> np.ndarray:
    """Σ ln(1 + j/a) over j < n, for each count n and prior a. Log-gammas would cancel."""

    def stirling(x: np.ndarray) -> np.ndarray:
        w = 1 / (x * x)
        return (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / x

    steps = np.log1p(np.arange(_DIRECT + 1)[:, None] / priors)
    first = steps.cumsum(axis=0)[np.minimum(counts[:, 0], _DIRECT) - 1]
    rest, base = np.maximum(counts - _DIRECT, 0), priors + _DIRECT
    later = rest * (steps[-1] - 1) + (base + rest - 0.5) * np.log1p(rest / base)
    return first + later + (stirling(base + rest) - stirling(base))


def _summit(places: np.ndarray, heights: np.ndarray) -> tuple[float, float]:
    """The height and the place of a curve's top, by a quartic through its five highest points."""
    middle = min(max(int(heights.argmax()), 2), heights.size - 3)
    quartic = np.polyfit(range(-2, 3), heights[middle - 2 : middle + 3] - heights[middle], 4)
    steps = np.linspace(-2, 2, 8001)
    rises = np.polyval(quartic, steps)
    place = places[middle] + steps[rises.argmax()] * (places[1] - places[0])
    return float(heights[middle] + rises.max()), float(place)


def _check_beta(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not 0 <= float(value) <= 1:
        raise InputError(f"β (beta) must be a number from 0 to 1, not {value!r}.")
    return float(value)
