"""Let the depth vary with the context.

A node of a tree is a context, and its children go one symbol further back. A context that runs off
the start of its segment is padded with a start mark, so every symbol is predicted. With P_e the
Dirichlet–multinomial probability of what followed a context, the average over all trees is

    P_w = β P_e + (1 − β) Π P_w(child)        and P_w = P_e at the full depth,

over the children that occur. A maximum in place of the sum gives the most probable tree.
"""

import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Self

import numpy as np

from fcm_core.errors import InputError, check_alpha, check_order
from fcm_core.kernels import context_trie, tree_walk, tree_weighting
from fcm_core.models import tree_nodes
from fcm_core.models.base import Model
from fcm_core.models.markov_process import MOST_CONTEXTS
from fcm_core.models.model_files import Stored
from fcm_core.models.prediction import probabilities
from fcm_core.models.tree_leaves import Leaves
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.symbol_names import spell_contexts, split
from fcm_core.sequences.values import SequenceLike, as_sequence

_SCAN, _ZOOM = 48, 16  # how many values of α each pass over the tree tries
_ONLY_LEAVES = (
    "This tree comes from an old pickle, which held only its most probable tree. It predicts with "
    "that one, and not with the average over all trees. Fit it again for the average."
)


@dataclass(frozen=True, eq=False)
class ContextTree(Model):
    """The average over all context trees, and the most probable one, as `context_tree` gives it.

    It has all the methods of a `Model`. It predicts, scores and simulates with the average, its
    counts frozen, and `to_frame` lists the leaves of the most probable tree.

    Attributes
    ----------
    bps : float
        The bits per symbol of the fitted sequence under the average, learning included.
    alpha : float or None
        The smoothing. None where every α does as well; the tree then predicts with α = 1.
    beta : float
        The prior probability that a context is a leaf.
    max_depth : int
        The longest context, which is also its `k`.
    log_posterior : float or None
        ln of the most probable tree's probability. None where every tree rules the sequence out,
        as α = 0 can.
    alphabet : tuple of str
        Its symbols.

    Examples
    --------
    >>> tree = context_tree("AAB" * 20, alpha=0.5)
    >>> round(tree.predict("ABAA")["B"], 3), round(tree.score("AABAAB"), 3)
    (0.945, 0.189)
    """

    bps: float
    alpha: float | None
    beta: float
    max_depth: int
    log_posterior: float | None
    alphabet: tuple[str, ...]
    _leaves: Leaves = field(repr=False)
    # The leaves of the full tree. Until they are needed, the sequence stands in: it is far smaller.
    _full: Leaves | Sequence | None = field(default=None, repr=False)

    @property
    def k(self) -> int:
        """How many symbols back it can look: its `max_depth`."""
        return self.max_depth

    @property
    def posterior(self) -> float | None:
        """The most probable tree's probability. A large tree's is too small for a float."""
        return None if self.log_posterior is None else math.exp(self.log_posterior)

    @property
    def leaf_count(self) -> int:
        """How many leaves the most probable tree has."""
        return self._leaves.depths.size

    @property
    def notes(self) -> list[str]:
        """Sentences on what is unusual, such as an absorbing or a periodic chain."""
        is_small = len(self.alphabet) ** self.k <= MOST_CONTEXTS
        notes = super().notes if is_small else []
        return [_ONLY_LEAVES, *notes] if self._full is None else notes

    def __getstate__(self) -> dict[str, Any]:
        """Without what it works out on demand, which is far larger."""
        return {f.name: getattr(self, f.name) for f in fields(self)}

    @property
    def _smoothing(self) -> float:
        return 1.0 if self.alpha is None else self.alpha

    @cached_property
    def _full_leaves(self) -> Leaves | None:
        if isinstance(self._full, Sequence):
            return Forest(self._full, self.max_depth).full_leaves()
        return self._full

    @cached_property
    def _nodes(self) -> tree_walk.Nodes:
        if self._full_leaves is None:  # at β = 0, all the weight goes down to the leaves
            return tree_nodes.weighted(self._leaves, len(self.alphabet), self._smoothing, 0.0)
        return tree_nodes.weighted(
            self._full_leaves, len(self.alphabet), self._smoothing, self.beta
        )

    def _context(self, history: str | Iterable[Any]) -> np.ndarray:
        """A short history is at the start anyway, so the frame's start marks add nothing."""
        if isinstance(history, str):
            names = split(history, (*self.alphabet, mark := start_mark(self.alphabet)))
            while names[:1] == [mark]:
                history = names = names[1:]
        return super()._context(history)

    def _rows_after(self, contexts: np.ndarray) -> np.ndarray:
        shares = np.zeros((len(contexts), len(self.alphabet)))
        tree_walk.predict(self._nodes, np.array(contexts, np.uint8, order="C"), shares)
        return shares

    def _was_followed(self, context: np.ndarray) -> bool:
        return bool(tree_nodes.path_to(self._nodes, context))

    def _odds_anywhere(self, context: np.ndarray) -> np.ndarray:
        """`predict` would take a short context for a segment's start, which it seldom was."""
        return tree_nodes.odds_along(self._nodes, tree_nodes.path_to(self._nodes, context))

    def _costs(self, sequence: Sequence) -> np.ndarray:
        costs = np.empty(len(sequence))
        tree_walk.costs(self._nodes, sequence.symbols, sequence.bounds, costs)
        return costs

    def _open(self, symbols: np.ndarray, bounds: np.ndarray, draws: np.ndarray) -> None:
        tree_walk.redraw(self._nodes, symbols, bounds, draws, 0, self.k)

    def _redraw(self, symbols: np.ndarray, bounds: np.ndarray, draws: np.ndarray) -> None:
        tree_walk.redraw(self._nodes, symbols, bounds, draws, self.k, symbols.size)

    def _listed(self, most: int | None) -> tuple[dict[str, Any], np.ndarray, int]:
        leaves, depths = self._leaves, self._leaves.depths[:most].astype(np.int64)
        counts = leaves.counts(np.arange(depths.size + 1), len(self.alphabet))
        names, contexts = (*self.alphabet, start_mark(self.alphabet)), np.empty(depths.size, object)
        for depth in np.unique(depths):
            rows = np.flatnonzero(depths == depth)
            contexts[rows] = spell_contexts(names, leaves.contexts[rows, :depth][:, ::-1])
        totals = counts.sum(axis=1).astype(np.int64)
        about = {"context": contexts.tolist(), "depth": depths, "count": totals}
        return about, probabilities(counts, self._smoothing), self.leaf_count

    def _title(self) -> str:
        return f"A context tree at {self.bps:.4f} bits a symbol: its most probable leaves"

    def _stored(self) -> Stored:
        values = {name: getattr(self, name) for name in ("alpha", "beta", "bps", "log_posterior")}
        arrays = self._leaves.arrays("best")
        if self._full_leaves is not None:
            arrays |= self._full_leaves.arrays("full")
        values["has_full"] = self._full_leaves is not None
        return Stored("tree", self.k, self.alphabet, values, arrays)

    @classmethod
    def _restored(cls, stored: Stored) -> Self:
        is_possible = stored.values["log_posterior"] is not None
        return cls(
            bps=stored.number("bps", 0, math.inf),
            alpha=stored.alpha,
            beta=stored.number("beta", 0, 1),
            max_depth=stored.k,
            log_posterior=stored.number("log_posterior", -math.inf, 0) if is_possible else None,
            alphabet=stored.alphabet,
            _leaves=Leaves.restored(stored, "best"),
            _full=Leaves.restored(stored, "full") if stored.values["has_full"] else None,
        )


def context_tree(
    sequence: SequenceLike, max_depth: int = 10, alpha: float | None = None, beta: float = 0.5
) -> ContextTree:
    """Average over all context trees up to `max_depth`, and find the most probable one.

    This is the context-tree weighting of Willems, Shtarkov and Tjalkens.

    Parameters
    ----------
    sequence : Sequence, str or iterable
        What to learn from.
    max_depth : int
        The longest context, from 0 to 20.
    alpha : float, optional
        The smoothing α. By default, the one from 0 to infinity that makes the whole sequence most
        probable; `bps` does not include the cost of stating it.
    beta : float
        The prior probability that a context is a leaf, from 0 to 1.

    Returns
    -------
    ContextTree

    See Also
    --------
    fit : One order for every context.
    mixture : A blend of orders, with weights learned on the way.

    Examples
    --------
    >>> tree = context_tree("AAB" * 20)
    >>> tree.to_frame()[["context", "count", "P(B)"]].values.tolist()
    [['^', 1, 0.0], ['^A', 1, 0.0], ['AA', 20, 1.0], ['BA', 19, 0.0], ['B', 19, 0.0]]
    """
    depth, beta = check_order(max_depth, "The largest depth (max_depth)"), _check_beta(beta)
    alpha = None if alpha is None else check_alpha(alpha)
    return Forest(as_sequence(sequence), depth).tree(alpha, beta)


def leaves_of(tree: ContextTree) -> Leaves:
    """Those of the most probable tree."""
    return tree._leaves


def start_mark(alphabet: tuple[str, ...]) -> str:
    """How the start of a segment is written: as no symbol is."""
    marks = map(chr, (ord("^"), *range(ord("⊢"), ord("⊢") + len(alphabet))))
    return next(mark for mark in marks if mark not in alphabet)


class Forest:
    """All the trees of one sequence. It is counted once, for every α and β."""

    def __init__(self, sequence: Sequence, max_depth: int) -> None:
        self._alphabet, self._length = sequence.alphabet, len(sequence)
        self._size = len(sequence.alphabet)
        self._sequence = Sequence(sequence.symbols, sequence.alphabet, sequence.bounds)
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
            _full=self._sequence,
        )

    def full_leaves(self) -> Leaves:
        """Every context that occurs at the full depth."""
        trie = self._trie
        edges = np.flatnonzero(trie.shared < trie.depth)
        depths = np.full(edges.size - 1, trie.depth, np.int8)
        cells = np.column_stack((trie.symbols, trie.repeats))
        return Leaves(trie.contexts(edges[:-1], trie.depth), depths, edges, cells)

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
        return tree_nodes.term_gains(self._trie.sizes, self._size, alphas).reshape(-1, alphas.size)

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
