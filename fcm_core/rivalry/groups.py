"""The rivals `groups` and `individuals`: the series do not all follow one table.

Groups are found by splitting each in two while that pays, joining those that are alike, and moving
each series to the group that predicts it best.
"""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from fcm_core.kernels import partitions
from fcm_core.rivalry.contexts import Contexts, Costs, cheapest, log_rising, whole_number_price
from fcm_core.rivalry.findings import Finding

MOST = 32
_ROUNDS, _SWEEPS = 8, 10
_SAMPLE, _FEWEST_SAMPLED = 150_000, 300  # symbols, and series
_SCATTERED = 6  # groups at a second start, for where no split in two pays by itself


def price(sizes: np.ndarray) -> float:
    """The labels under a uniform Dirichlet, less the ways to name the groups, and their number."""
    count = sizes.size
    labels = math.lgamma(sizes.sum() + count) - math.lgamma(count)
    labels -= sum(math.lgamma(size + 1) for size in sizes.tolist()) + math.lgamma(count + 1)
    return labels / math.log(2) + (whole_number_price(count) if count > 1 else 0)


def each_alone(contexts: Contexts) -> np.ndarray:
    """The number of each symbol's series."""
    return np.arange(contexts.series_lengths.size, dtype=np.int32).repeat(contexts.series_lengths)


def covariates(contexts: Contexts, labels: tuple[Any, ...]) -> np.ndarray:
    """The number of each symbol's group, in the sorted order of the series' labels."""
    numbers = {label: number for number, label in enumerate(sorted(set(labels)))}
    return np.array([numbers[label] for label in labels], np.int32).repeat(contexts.series_lengths)


def search(contexts: Contexts, apart: Costs) -> Finding:
    """Among three or more series. `apart`, the cost of a table for each, hints at k and α."""
    return _search(contexts, contexts.series_lengths, apart)


def _search(contexts: Contexts, lengths: np.ndarray, apart: Costs) -> Finding:
    exact: dict[tuple[int, ...], Costs] = {}

    def finding(labels: np.ndarray) -> Finding:
        labels = _by_size(labels)
        if (found := tuple((labels + 1).tolist())) not in exact:
            exact[found] = contexts.costs(labels.astype(np.uint32).repeat(lengths))
        return exact[found].finding(price(np.bincount(labels)), found)

    best = cheapest(
        finding(_Sorter(contexts, lengths, order, apart.alphas[order]).afresh())
        for order in _orders(contexts, lengths, apart)
    )
    sorter = _Sorter(contexts, lengths, best.k, exact[best.found].alphas[best.k])
    return cheapest((best, finding(sorter.starting_from(np.array(best.found) - 1).labels)))


def _orders(contexts: Contexts, lengths: np.ndarray, apart: Costs) -> list[int]:
    """Among very many series, only the order that does best on a sample of them."""
    count = lengths.size * _SAMPLE // len(contexts)
    if not _FEWEST_SAMPLED <= count <= lengths.size // 2:
        return contexts.likely_orders(1, apart.order())
    is_taken = np.random.default_rng(0).permutation(lengths.size) < count
    taken = is_taken.repeat(lengths)
    bounds = np.append(np.flatnonzero(contexts.places[taken] == 0), np.count_nonzero(taken))
    return [_search(contexts.part(contexts.symbols[taken], bounds), lengths[is_taken], apart).k]


def _by_size(labels: np.ndarray) -> np.ndarray:
    """Numbered from 0, the largest group first, and equals in the order that they appear."""
    _, firsts, inverse, sizes = np.unique(
        labels, return_index=True, return_inverse=True, return_counts=True
    )
    return np.lexsort((firsts, -sizes)).argsort()[inverse]


@dataclass(frozen=True, eq=False)
class _Grouping:
    """`fits` is ℓ of each series given the rest of its group."""

    labels: np.ndarray
    likelihood: float
    fits: np.ndarray

    @property
    def worth(self) -> float:
        return self.likelihood - _nats(np.bincount(self.labels))


def _nats(sizes: np.ndarray) -> float:
    return price(sizes) * math.log(2)


class _Sorter:
    """Works at one order and α, on each series' counts. Its ℓ is up to a constant."""

    def __init__(self, contexts: Contexts, lengths: np.ndarray, order: int, alpha: float) -> None:
        cells, owners = contexts.cells(order)
        kinds = owners.size + int(owners[-1]) + 1  # the cells, and then the contexts
        series = (np.arange(lengths.size) * kinds).repeat(lengths)
        both = np.concatenate((series + cells, series + owners[cells] + owners.size))
        keys, counts = np.unique(both, return_counts=True)
        series, terms = np.divmod(keys, kinds)
        # What only one series holds costs the same in any group.
        is_shared = np.bincount(terms, minlength=kinds) > 1
        kept = is_shared[terms]
        self._series, terms, counts = (
            series[kept],
            (is_shared.cumsum() - 1)[terms[kept]],
            counts[kept],
        )
        self._cell_count, self._width = int(is_shared[: owners.size].sum()), int(is_shared.sum())
        self._terms = np.column_stack((terms, counts, terms >= self._cell_count)).astype(np.uint32)
        self._starts = self._series.searchsorted(np.arange(lengths.size + 1))
        priors, most = (
            np.array([alpha, alpha * contexts.size]),
            np.bincount(terms, counts).max(initial=0),
        )
        self._rising = np.ascontiguousarray((log_rising(priors, int(most)) * [1, -1]).T)
        self._table = np.zeros((MOST, self._width), np.uint32)
        self._lengths, self._all, self._pause = lengths, np.arange(lengths.size), contexts.pause
        self._random = np.random.default_rng(order)

    def afresh(self) -> np.ndarray:
        """At least two groups, though they may not pay."""
        starts = (
            self._halves(self._all)[1].labels,
            self._random.permutation(self._all.size) % min(_SCATTERED, self._all.size),
        )
        return max(map(self.starting_from, starts), key=lambda one: one.worth).labels

    def starting_from(self, labels: np.ndarray) -> _Grouping:
        best = self._joined(self._settled(self._all, labels))
        for _ in range(_ROUNDS):
            if (labels := self._split(best.labels)).max() == best.labels.max():
                break
            if (grown := self._joined(self._settled(self._all, labels))).worth <= best.worth:
                break
            best = grown
        return best

    def _settled(self, members: np.ndarray, labels: np.ndarray, sweeps: int = _SWEEPS) -> _Grouping:
        self._pause()
        labels, fits = labels.astype(np.int64), np.empty(members.size)
        table = self._table[: labels.max() + 1]
        likelihood = partitions.regroup(
            self._starts, self._terms, members, labels, self._rising, table, sweeps, fits
        )
        return _Grouping(labels, likelihood, fits)

    def _halves(self, members: np.ndarray) -> tuple[float, _Grouping]:
        """The better split of two, from random halves and from the worst fitting few; its gain."""
        whole = self._settled(members, np.zeros(members.size), sweeps=1)
        ranks = (whole.fits / self._lengths[members]).argsort(stable=True).argsort()
        starts = (self._random.permutation(members.size) % 2, ranks <= members.size // 50)
        best = max((self._settled(members, start) for start in starts), key=lambda one: one.worth)
        return best.likelihood - whole.likelihood, best

    def _split(self, labels: np.ndarray) -> np.ndarray:
        """Split every group where that pays."""
        labels = labels.copy()
        for group in range(labels.max() + 1):
            members = np.flatnonzero(labels == group)
            if members.size > 1 and labels.max() + 1 < MOST:
                gain, halves = self._halves(members)
                more = labels.copy()
                more[members[halves.labels == 1]] = labels.max() + 1
                if gain > _nats(np.bincount(more)) - _nats(np.bincount(labels)):
                    labels = more
        return labels

    def _joined(self, grouping: _Grouping) -> _Grouping:
        """Join two groups at a time while that pays, down to two."""
        labels, count = grouping.labels, int(grouping.labels.max()) + 1
        if count <= 2:
            return grouping
        where = labels[self._series] * self._width + self._terms[:, 0]
        flat = np.bincount(where, self._terms[:, 1], count * self._width).astype(np.int64)
        tables = dict(enumerate(flat.reshape(count, self._width)))
        sizes = dict(enumerate(np.bincount(labels).tolist()))

        def worth(table: np.ndarray, size: int) -> float:
            cells, totals = table[: self._cell_count], table[self._cell_count :]
            likelihood = self._rising[0][cells].sum() + self._rising[1][totals].sum()
            return float(likelihood) + math.lgamma(size + 1)

        alone = {a: worth(tables[a], sizes[a]) for a in tables}
        together: dict[tuple[int, int], float] = {}
        while len(tables) > 2:
            self._pause()
            for a, b in combinations(tables, 2):
                if (a, b) not in together:
                    together[a, b] = worth(tables[a] + tables[b], sizes[a] + sizes[b])
            a, b = max(together, key=lambda pair: together[pair] - alone[pair[0]] - alone[pair[1]])
            joined = np.where(labels == b, a, labels)
            naming = _nats(np.bincount(labels)[list(tables)])
            naming -= _nats(np.bincount(joined)[[g for g in tables if g != b]])
            mixing = math.lgamma(sizes[a] + sizes[b] + 1)
            mixing -= math.lgamma(sizes[a] + 1) + math.lgamma(sizes[b] + 1)
            if together[a, b] - alone[a] - alone[b] - mixing + naming <= 0:
                break
            labels, alone[a] = joined, together[a, b]
            tables[a], sizes[a] = tables[a] + tables.pop(b), sizes[a] + sizes[b]
            together = {pair: value for pair, value in together.items() if not {a, b} & set(pair)}
        return grouping if len(tables) == count else self._settled(self._all, _by_size(labels))
