"""Walk into a tree, and choose the few rows of it that fit on a screen."""

from dataclasses import dataclass, field

import numpy as np

from fcm_core.kernels.context_trie import MARK
from fcm_core.models.context_trees import ContextTree, leaves_of, start_mark
from fcm_core.sequences.symbol_names import joined
from fcm_plot.text.labels import short, symbol_labels

ROWS = 17
_DEEPEST_SHOWN = 6
# A branch with up to so many children shows them all, and a larger one only its commonest.
_ALL_AT_TOP, _COMMONEST_AT_TOP, _ALL_BELOW, _COMMONEST_BELOW = 9, 6, 5, 2

# A context, the latest symbol first, each as its place in the alphabet from 1. 0 is the start mark.
Path = tuple[int, ...]


@dataclass(eq=False)
class Node:
    """A context, with `leaves` leaves from leaf `first` on, and the counts of what followed it.

    If `others` is not 0, the node pools that many children of the context: all but the `skipped`
    commonest.
    """

    path: Path
    counts: np.ndarray
    leaves: int
    first: int = 0
    is_leaf: bool = False
    others: int = 0
    skipped: int = 0
    shown: list["Node"] = field(default_factory=list)

    @property
    def depth(self) -> int:
        return len(self.path) + bool(self.others)

    @property
    def total(self) -> int:
        return int(self.counts.sum())

    def rows(self) -> list["Node"]:
        """Return the nodes that get a row of the chart: those with no children shown."""
        return [row for child in self.shown for row in child.rows()] or [self]


def children(tree: ContextTree, node: Node) -> list[Node]:
    """Return a node's children, the commonest first."""
    if node.is_leaf:
        return []
    leaves, depth = leaves_of(tree), len(node.path)
    older = leaves.contexts[node.first : node.first + node.leaves, depth]
    starts = np.flatnonzero(np.diff(older, prepend=MARK - 1))
    bounds = node.first + np.append(starts, node.leaves)
    counts = leaves.counts(bounds, len(tree.alphabet))
    symbols, sizes = (older[starts] - MARK).tolist(), np.diff(bounds).tolist()
    # Behind a start mark are only more of them, which are not worth showing.
    ends = ((leaves.depths[bounds[:-1]] == depth + 1) | (older[starts] == MARK)).tolist()
    return [
        Node((*node.path, symbols[i]), counts[i], sizes[i], int(bounds[i]), ends[i])
        for i in np.argsort(-counts.sum(axis=1), kind="stable")
    ]


def walk(tree: ContextTree, path: Path) -> list[Node]:
    """Return the nodes from the root along a path, stopping before a leaf or a missing branch."""
    leaves = leaves_of(tree)
    counts = leaves.counts(np.array([0, tree.leaf_count]), len(tree.alphabet))[0]
    trail = [Node((), counts, tree.leaf_count, is_leaf=not leaves.depths[0])]
    for symbol in path:
        ways = [c for c in children(tree, trail[-1]) if c.path[-1] == symbol and not c.is_leaf]
        if not ways:
            break
        trail += ways
    return trail


def unfold(tree: ContextTree, top: Node, skipped: int = 0) -> None:
    """Set `shown` on `top` and the nodes below it. The commonest open first, to their leaves."""
    every = children(tree, top)
    top.shown = _commonest(top, every, skipped, _ALL_AT_TOP, _COMMONEST_AT_TOP)
    waiting = top.shown[::-1]
    while waiting:
        node = waiting.pop()
        if node.leaves > 1 and not node.others and node.depth - top.depth < _DEEPEST_SHOWN:
            shown = _commonest(node, children(tree, node), 0, _ALL_BELOW, _COMMONEST_BELOW)
            if len(top.rows()) + len(shown) - 1 <= ROWS:
                node.shown = shown
                waiting += shown[::-1]
    if top.shown and top.shown[-1].others:  # spare rows go to more of its own children
        room = len(top.shown) + ROWS - len(top.rows())
        top.shown = _commonest(top, every, skipped, room, room - 1)


def _commonest(parent: Node, every: list[Node], skipped: int, most: int, few: int) -> list[Node]:
    if len(every) - skipped <= most:
        return every[skipped:]
    rest = every[skipped + few :]
    counts, leaves = np.sum([n.counts for n in rest], axis=0), sum(n.leaves for n in rest)
    others = Node(parent.path, counts, leaves, others=len(rest), skipped=skipped + few)
    return [*every[skipped : skipped + few], others]


def spelled(tree: ContextTree, path: Path, longest: int | None = 60) -> str:
    """Spell a context in the order of the sequence.

    One longer than `longest` keeps its latest symbols. None cuts nothing.
    """
    names = (start_mark(tree.alphabet), *tree.alphabet)
    names = symbol_labels(names, 24 if longest else max(map(len, names)))
    text = joined((names[symbol] for symbol in reversed(path)), names)
    return short(text, longest) if longest else text


def leaf_depths(tree: ContextTree) -> tuple[np.ndarray, np.ndarray, int]:
    """Return leaves by depth, the share of symbols predicted by depth, and the number left out.

    A leaf is left out if it holds a start mark: its depth then tells how a segment began, and not
    how far back to look.
    """
    leaves = leaves_of(tree)
    inside = np.arange(leaves.contexts.shape[1]) < leaves.depths[:, None]
    plain = ~((leaves.contexts == MARK) & inside).any(axis=1)
    totals = np.add.reduceat(leaves.cells[:, 1], leaves.edges[:-1])
    depths, size = leaves.depths[plain], tree.max_depth + 1
    shares = np.bincount(depths, totals[plain], size) / totals.sum()
    return np.bincount(depths, minlength=size), shares, int((~plain).sum())
