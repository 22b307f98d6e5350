"""The rival `misread`: a chain of order k, of which a share of the symbols is replaced by noise.

Misreading blurs the counts of k + 1 symbols in a known way, so for a given share it can be undone.
That gives each order a first table, from the whole sequence. The best of those are then fitted by
expectation–maximisation.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fcm_core.kernels import misread_chain
from fcm_core.kernels.misread_chain import BLOCK
from fcm_core.rivalry.contexts import Contexts, cheapest
from fcm_core.rivalry.findings import Finding
from fcm_core.rivalry.fitting import fit, normalised, sample_of
from fcm_core.sequences.sequence import frequencies

MOST_CONTEXTS, MOST_SYMBOLS = 256, 64
_SHARES = (0.0005, 0.02, 0.08, 0.2, 0.35, 0.55)
_JUDGED, _FITTED, _PIECE = 6_000, 1 << 17, 512  # symbols
# A step of fitting takes as long as a table's cells, plus an overhead, for each symbol. The work
# allowed keeps this rival's time below that of the others together.
_OVERHEAD, _WORK, _MOST_ROUNDS = 48, 1_500, 12
_STRETCH = 2.3  # of a lone step, which by itself falls short
# What fitting may gain on a first table: in bits, and in bits a symbol with noise and without.
_SLACK, _NOISY, _CLEAN = 100, 0.03, 0.003
_SETTLED = 1.0  # bits gained in a round


@dataclass(frozen=True, eq=False)
class MisreadChain:
    """What the rival `misread` fitted.

    Attributes
    ----------
    transitions : ndarray, shape (r ** k, r)
        The table underneath. Its rows are the contexts in the alphabet's order, the oldest symbol
        first.
    share : float
        The share of the symbols that is replaced by uniform draws, which may hit the same symbol.
    """

    transitions: np.ndarray
    share: float

    @property
    def k(self) -> int:
        return round(math.log(*self.transitions.shape))

    def price(self, length: int) -> float:
        """An approximation: ½ log2 T for each free probability."""
        return (self.transitions.size - len(self.transitions) + 1) * math.log2(length) / 2

    def cost(self, symbols: np.ndarray, bounds: np.ndarray) -> float:
        return -misread_chain.forward(symbols, bounds, *self._padded()) / math.log(2)

    def improved(self, symbols: np.ndarray, bounds: np.ndarray) -> tuple[float, MisreadChain]:
        (table, emissions), (states, size) = self._padded(), self.transitions.shape
        beliefs = np.empty((np.diff(bounds).max() + 1, states + BLOCK))
        slopes = np.zeros_like(table)
        nats, right = misread_chain.expect(symbols, bounds, table, emissions, beliefs, slopes)
        expected = (slopes * table)[..., :size].transpose(1, 0, 2).reshape(states, size)
        share = (1 - right / symbols.size) * size / (size - 1)
        return -nats / math.log(2), self.from_flat(np.append(expected, share))

    def flat(self) -> np.ndarray:
        return np.append(self.transitions, self.share)

    def from_flat(self, weights: np.ndarray) -> MisreadChain:
        table = normalised(weights[:-1].reshape(self.transitions.shape))
        return MisreadChain(table, min(max(float(weights[-1]), 1e-12), 1.0))

    def _padded(self) -> tuple[np.ndarray, np.ndarray]:
        size = self.transitions.shape[1]
        padding = (0, -size % BLOCK)
        table = self.transitions.reshape(size, -1, size).transpose(1, 0, 2)
        table = np.ascontiguousarray(np.pad(table, ((0, 0), (0, 0), padding)))
        return table, np.pad((1 - self.share) * np.eye(size) + self.share / size, ((0, 0), padding))


def deepest_order(size: int) -> int:
    """With an alphabet of that size; 0 where the rival does not apply."""
    fitting = (k for k in range(1, MOST_CONTEXTS.bit_length()) if size**k <= MOST_CONTEXTS)
    return max(fitting) if 2 <= size <= MOST_SYMBOLS else 0


def search(contexts: Contexts, to_beat: float) -> Finding | None:
    """`to_beat` is the bits of the best model so far. Far behind that, the fit stays rough."""
    # Misreading makes the best single order deeper than the chain's, not shallower.
    top = min(deepest_order(contexts.size), contexts.deepest, max(contexts.plain.order(), 1))
    if not top:
        return None
    length, judge = len(contexts), sample_of(contexts, _JUDGED)

    def rough(model: MisreadChain) -> float:
        contexts.pause()
        return model.cost(*judge) * length / judge[0].size + model.price(length)

    def finding(model: MisreadChain) -> Finding:
        contexts.pause()
        cost = model.cost(contexts.symbols, contexts.bounds)
        return Finding(model.k, cost, model.price(length), model.share, model=model)

    tables = (_first_guess(counts, rough) for counts in _counts(contexts, top))
    firsts = sorted(tables, key=lambda pair: pair[0])
    findings: list[Finding] = []
    work = _WORK * (min(length, 4 * _FITTED) + 30_000)
    for estimate, model in firsts[:2]:
        slack = _SLACK + length * (_NOISY if model.share > _SHARES[0] else _CLEAN)
        if findings and estimate > firsts[0][0] + slack / 2:
            break
        findings.append(finding(model))
        if findings[-1].bits > to_beat + slack:
            break
        findings.append(finding(_fitted(model, contexts, work)))
        to_beat, work = min(to_beat, findings[-1].bits), work // 3
    return cheapest(findings)


def _first_guess(
    counts: np.ndarray, rough: Callable[[MisreadChain], float]
) -> tuple[float, MisreadChain]:
    """The share is raised while that helps, and then set at the bottom of a parabola."""
    tried: list[tuple[float, MisreadChain]] = []
    for share in _SHARES:
        tried.append((rough(model := _unblurred(counts, share)), model))
        if len(tried) > 1 and tried[-1][0] > tried[-2][0]:
            break
    if len(tried) > 2 and tried[-1][0] > tried[-2][0]:
        a, b, _ = np.polyfit(_SHARES[: len(tried)][-3:], [bits for bits, _ in tried[-3:]], 2)
        tried.append((rough(model := _unblurred(counts, float(-b / (2 * a)))), model))
    return min(tried, key=lambda pair: pair[0])


def _fitted(model: MisreadChain, contexts: Contexts, work: int) -> MisreadChain:
    sample = sample_of(contexts, _FITTED, _PIECE)
    cells = len(model.transitions) * max(contexts.size, BLOCK) + _OVERHEAD
    if rounds := min(work // (3 * cells * sample[0].size), _MOST_ROUNDS):
        return fit(model, sample, rounds, contexts.pause, _SETTLED)
    before, after = model.flat(), model.improved(*sample)[1].flat()
    return model.from_flat(before * np.minimum(after / before, 4) ** _STRETCH)


def _counts(contexts: Contexts, top: int) -> list[np.ndarray]:
    """For each order from 1 to `top`, its windows' counts, with an axis for each of the k + 1."""
    windows, tables = contexts.symbols.astype(np.uint16), []
    for k in range(1, top + 1):
        windows[k:] += contexts.symbols[:-k] * np.uint16(contexts.size**k)
        counts = frequencies(windows[contexts.places >= k], contexts.size ** (k + 1))
        tables.append(counts.reshape((contexts.size,) * (k + 1)))
    return tables


def _unblurred(counts: np.ndarray, share: float) -> MisreadChain:
    """The chain whose counts, with that share misread, would be about these."""
    table = counts.astype(float)
    for axis in range(table.ndim):
        table = (table - share * table.mean(axis, keepdims=True)) / (1 - share)
    # A count within its own noise of 0 is kept a little above it, so that fitting can move it.
    table = np.maximum(table, 0.3 * np.sqrt(counts + 0.1)).reshape(-1, counts.shape[0])
    return MisreadChain(normalised(table), share)
