"""The rival `changes`: the source is replaced at a few places, the same in every series.

Cuts are proposed in overlapping windows of every size, so that a short odd stretch is found in a
long sequence. Those that pay their price are kept, and each is moved to its best symbol.
"""

import math
from bisect import bisect, insort
from itertools import pairwise

import numpy as np

from fcm_core.kernels import partitions
from fcm_core.rivalry.contexts import Contexts, Costs, cheapest
from fcm_core.rivalry.findings import Finding

_BLOCKS = 8
_NARROWEST, _SCALES = 32, 6
_MOST = 1000
_REACH = 3  # so that both ends of a stretch can be dropped together


def pieces(steps: np.ndarray, points: tuple[int, ...]) -> np.ndarray:
    """How many of the change points each step has reached."""
    return np.array(points, steps.dtype).searchsorted(steps, "right").astype(np.uint16)


def price(contexts: Contexts) -> float:
    """Of one change."""
    return 1 + math.log2(contexts.longest_series - 1)


def search(contexts: Contexts) -> Finding | None:
    steps = contexts.steps
    if steps.min() == steps.max():
        return None
    by_step = np.argsort(steps, stable=True) if contexts.series_lengths.size > 1 else slice(None)
    exact: dict[tuple[int, ...], Costs] = {}

    def finding(points: tuple[int, ...]) -> Finding:
        if points not in exact:
            exact[points] = contexts.costs(pieces(steps, points))
        return exact[points].finding(len(points) * price(contexts), points)

    # Even blocks hint at the order of the pieces, and at how much they differ.
    blocks = contexts.costs(steps * _BLOCKS // contexts.longest_series)
    best = cheapest(
        finding(_Cutter(contexts, by_step, order, blocks.alphas[order]).search((), rounds=2))
        for order in contexts.likely_orders(blocks.order())
    )
    cutter = _Cutter(contexts, by_step, best.k, exact[best.found].alphas[best.k])
    return cheapest((best, finding(cutter.search(best.found, rounds=5))))


class _Cutter:
    """Works at one order and α, on the symbols in order of step. A cut is an index into those."""

    def __init__(
        self, contexts: Contexts, by_step: np.ndarray | slice, order: int, alpha: float
    ) -> None:
        cells, self._owners = contexts.cells(order)
        self._cells, self._steps = cells[by_step], contexts.steps[by_step]
        self._ties = self._steps.astype(np.uint32, copy=False)  # only ever compared for equality
        self._pause, self._length = contexts.pause, len(contexts)
        self._price = price(contexts) * math.log(2)
        priors = np.array([[alpha], [alpha * contexts.size]], np.float32)
        most = np.bincount(self._owners, np.bincount(cells)).max()
        self._logs = np.log(np.arange(most, dtype=np.float32) + priors)
        self._counts = np.zeros((4, self._owners.size), np.uint32)
        self._known: dict[tuple[int, int], tuple[float, int]] = {}

    def search(self, points: tuple[int, ...], rounds: int) -> tuple[int, ...]:
        """Improve on these change points. At least one comes back, though it may not pay."""
        cuts = self._steps.searchsorted(np.array(points, self._steps.dtype)).tolist()
        cuts = self._moved(self._with_proposals(cuts))
        for _ in range(rounds):
            before, cuts = cuts, self._moved(self._pruned(self._split(cuts)))
            if cuts == before:
                break
        return tuple(self._steps[cuts or [self._best_cut(0, self._length)[1]]].tolist())

    def _best_cut(self, start: int, end: int) -> tuple[float, int]:
        if (start, end) not in self._known:
            self._pause()
            gain, before = partitions.best_cut(
                self._cells[start:end],
                self._owners,
                self._ties[start:end],
                self._logs,
                self._counts,
            )
            self._known[start, end] = gain, start + before
        return self._known[start, end]

    def _with_proposals(self, cuts: list[int]) -> list[int]:
        """Add the best cut of each window that holds none yet, the clearest first."""
        windows = []
        for parts in (3**scale for scale in range(_SCALES)):
            if parts == 1 or self._length // parts >= max(_NARROWEST, self._owners.size // 2):
                edges = (np.arange(2 * parts + 1) * self._length // (2 * parts)).tolist()
                windows += list(zip(edges, edges[2:], strict=False))
        for start, end in sorted(windows, key=lambda window: -self._best_cut(*window)[0]):
            gain, cut = self._best_cut(start, end)
            if gain > self._price / 3 and bisect(cuts, start) == bisect(cuts, end - 1):
                insort(cuts, cut)
        return cuts

    def _split(self, cuts: list[int]) -> list[int]:
        more = sorted(self._best_cut(*piece) for piece in pairwise([0, *cuts, self._length]))
        paying = [cut for gain, cut in reversed(more) if gain > self._price / 3]
        return sorted(cuts + paying[: max(_MOST - len(cuts), 0)])

    def _moved(self, cuts: list[int]) -> list[int]:
        edges = [0, *cuts, self._length]
        for i in range(1, len(edges) - 1):
            edges[i] = self._best_cut(edges[i - 1], edges[i + 1])[1]
        return edges[1:-1]

    def _pruned(self, cuts: list[int]) -> list[int]:
        """The best of the subsets that drop few cuts in a row, by dynamic programming."""
        edges = np.array([0, *cuts, self._length])
        best, previous = [0.0] + [-math.inf] * (edges.size - 1), [0] * edges.size
        for i, start in enumerate(edges[:-1].tolist()):
            self._pause()
            ends = edges[i + 1 :] if i == 0 else edges[i + 1 : i + 1 + _REACH]
            likelihoods = partitions.likelihoods_up_to(
                self._cells[start:], self._owners, ends - start, self._logs, self._counts
            )
            for j, likelihood in enumerate(likelihoods.tolist(), i + 1):
                if (total := best[i] + likelihood - self._price) > best[j]:
                    best[j], previous[j] = total, i
        kept, at = [], previous[-1]
        while at:
            kept.append(cuts[at - 1])
            at = previous[at]
        return kept[::-1]
