"""Blend the predictions of several orders, one yes-or-no question at a time.

A symbol is found by halving the alphabet: of the symbols from `low` up to `high`, is it in the
upper half? Each order offers its log-odds of a yes (order_memory.py), plus a correction that is
learned for each state of its memory. The blend is a weighted sum of these. Its weights are in turn
the sum of six sets, each picked by something known beforehand, such as the symbol before.

After each answer, the weights and the corrections take a step down the slope of its cost. As in
AdaGrad, the steps shrink as the squares of the slopes add up.
"""

import copy
import math
from typing import NamedTuple, Self

import numpy as np

from fcm_core.kernels.compiling import kernel
from fcm_core.kernels.order_memory import (
    ANSWER,
    POSITION,
    STATES,
    UNKNOWN,
    Memory,
    ask,
    new_memory,
    recall,
)


class Settings(NamedTuple):
    alpha: float  # added to each count of noes and of yeses
    most_count: int  # the two counts are halved when they reach this total
    weight_rate: float
    correction_rate: float
    forgetting: float  # of the squares, so that the steps never shrink to nothing


DNA = Settings(alpha=1.5, most_count=255, weight_rate=0.064, correction_rate=0.2, forgetting=1.5e-4)
OTHER = Settings(
    alpha=0.4, most_count=511, weight_rate=0.064, correction_rate=0.35, forgetting=4e-5
)

_SETS = 6
_LANES = 8  # a row of weights is padded to whole vectors
_WEIGHT_DAMPING, _CORRECTION_DAMPING = np.float32(40), np.float32(0.6)  # keep the first steps short
_MOST_ODDS = 14.0


class _Learned(NamedTuple):
    """Each value, and the sum of the squares of its slopes."""

    weights: np.ndarray  # by set, what picks it, and order
    weight_squares: np.ndarray  # one for a whole row of weights
    corrections: np.ndarray  # by order and state: the correction, then its sum of squares


class _Account(NamedTuple):
    ends: np.ndarray
    bits: np.ndarray
    say: np.ndarray


class Blender:
    """A mixture on its way through a sequence, whose later symbols need not be known yet.

    Window i ends before `ends[i]`. So far it has cost `bits[i]`, and order j has moved its log-odds
    by `say[i, j]` in all.
    """

    def __init__(
        self,
        symbols: np.ndarray,
        bounds: np.ndarray,
        size: int,
        orders: tuple[int, ...],
        dna: bool,
        ends: np.ndarray,
    ) -> None:
        self._sequence = _read_only(symbols), _read_only(bounds)
        self._settings = settings = DNA if dna else OTHER
        self._memory = new_memory(
            symbols.size, size, orders, dna, settings.alpha, settings.most_count
        )
        rows = (_SETS, max((size + 1) * size, len(orders) + 1, STATES))
        self._learned = _Learned(
            np.zeros((*rows, math.ceil(len(orders) / _LANES) * _LANES), np.float32),
            np.zeros(rows, np.float32),
            np.zeros((len(orders), STATES, 2), np.float32),
        )
        self._learned.weights[0, 0, : len(orders)] = 1 / len(orders)
        self.bits, self.say = np.zeros(ends.size), np.zeros((ends.size, len(orders)))
        self._account = _Account(ends, self.bits, self.say)

    def frozen_before(self, symbols: np.ndarray, bounds: np.ndarray) -> Self:
        """A copy with these segments appended, in one window, from which only its weights learn.

        This one must have read all of its own, and is left as it is.
        """
        later, (own, cuts) = copy.copy(self), self._sequence
        both = np.append(own, symbols), np.append(cuts, bounds[1:] + own.size)
        later._sequence = _read_only(both[0]), _read_only(both[1])
        later._memory = self._memory._replace(copies=self._memory.copies.copy(), frozen=True)
        later._learned = _Learned(*map(np.copy, self._learned))
        later.bits, later.say = np.zeros(1), np.zeros((1, self.say.shape[1]))
        later._account = _Account(both[1][-1:].copy(), later.bits, later.say)
        return later

    def read(self, first: int, last: int) -> tuple[np.ndarray, np.ndarray]:
        """Go through symbols[first:last]. Returns each answer, and the chance that a yes had."""
        questions = self._questions(first, last)
        return questions[ANSWER], self._chances(questions) if questions.size else np.empty(0)

    def costs(self, first: int, last: int) -> np.ndarray:
        """Go through symbols[first:last] likewise. Returns the bits of each."""
        if not (questions := self._questions(first, last)).size:
            return np.zeros(last - first)
        chances = self._chances(questions)
        bits = -np.log2(np.where(questions[ANSWER], chances, 1 - chances))
        return np.bincount(questions[POSITION] - first, bits)

    def chance(
        self, position: int, segment: int, low: int, high: int, answer: int = UNKNOWN
    ) -> float:
        """The chance of a yes to one question, for a decoder. Ask again with the answer to go on.

        By then, symbols[position] must lie in the half that the answer leaves.
        """
        question = np.array([[position], [segment], [low], [high], [answer]], np.int32)
        return float(self._chances(question)[0])

    def _questions(self, first: int, last: int) -> np.ndarray:
        size = self._memory.size
        room = np.empty((5, (last - first) * (size - 1).bit_length()), np.int32)
        segment = int(self._sequence[1].searchsorted(first, "right")) - 1
        return room[:, : ask(*self._sequence, size, first, last, segment, room)].copy()

    def _chances(self, questions: np.ndarray) -> np.ndarray:
        memory, count = self._memory, questions.shape[1]
        odds = np.empty((memory.orders.size, count), np.float32)
        states, chances = np.empty(odds.shape, np.uint8), np.empty(count)
        keys = np.zeros((2, questions[POSITION, -1] - questions[POSITION, 0] + 2), np.uint64)
        recall(memory, *self._sequence, questions, keys, odds, states)
        model = (self._settings, memory, self._learned, self._account)
        _blend(*model, *self._sequence, *questions, odds, states, chances)
        return chances


def _read_only(array: np.ndarray) -> np.ndarray:
    """As a sequence's arrays are, or the kernels would be compiled a second time."""
    view = array.view()
    view.flags.writeable = False
    return view


@kernel
def _blend(
    settings: Settings,
    memory: Memory,
    learned: _Learned,
    account: _Account,
    symbols: np.ndarray,
    bounds: np.ndarray,
    positions: np.ndarray,
    segments: np.ndarray,
    lows: np.ndarray,
    highs: np.ndarray,
    answers: np.ndarray,
    odds: np.ndarray,
    states: np.ndarray,
    chances: np.ndarray,
) -> None:
    weights, weight_squares, corrections = learned
    ends, bits, say = account
    count, lanes, window = odds.shape[0], weights.shape[2], 0
    work = np.zeros((4, lanes), np.float32)
    inputs, summed, squares, steps = work[0], work[1], work[2], work[3]
    picks, keep = np.zeros(_SETS, np.uint32), np.float32(1 - settings.forgetting)
    for q in range(chances.size):
        t, low, high = positions[q], lows[q], highs[q]
        middle, answer = (low + high) >> 1, answers[q]
        for i in range(count):
            inputs[i] = odds[i, q] + corrections[i, states[i, q], 0]
            squares[i] = corrections[i, states[i, q], 1]

        deepest, best_copy, before = 0, 0, 0
        for i in range(memory.counted):
            deepest = i + 1 if states[i, q] else deepest
        for i in range(memory.counted, count):
            best_copy = max(best_copy, states[i, q] >> 4)  # a quarter of its hits
        if memory.orders[-1] > 0 and t > bounds[segments[q]]:
            before = symbols[t - 1] + 1
        picks[1], picks[2], picks[3] = deepest, best_copy, middle
        picks[4], picks[5] = before, before * memory.size + middle

        for i in range(lanes):
            weight = np.float32(0)
            for s in range(_SETS):
                weight += weights[s, picks[s], i]
            summed[i] = weight
        blend, energy = np.float32(0), np.float32(0)
        for i in range(count):
            blend += summed[i] * inputs[i]
            energy += inputs[i] * inputs[i]
        if deepest or best_copy:
            chance = 1 / (1 + math.exp(-min(max(blend, -_MOST_ODDS), _MOST_ODDS)))  # type: ignore[operator]
        else:
            chance = (high - middle) / (high - low)
        chances[q] = chance
        if answer < 0:  # not known yet
            continue

        while t >= ends[window]:
            window += 1
        bits[window] -= math.log2(chance if answer else 1 - chance)
        error = np.float32(answer - chance)
        for s in range(_SETS):
            pick = picks[s]
            square = weight_squares[s, pick] * keep + error * error * energy
            weight_squares[s, pick] = square
            step = np.float32(settings.weight_rate) * error / np.sqrt(square + _WEIGHT_DAMPING)
            for i in range(lanes):
                weights[s, pick, i] += step * inputs[i]
        for i in range(lanes):
            slope = error * summed[i]
            squares[i] = squares[i] * keep + slope * slope
            steps[i] = slope / np.sqrt(squares[i] + _CORRECTION_DAMPING)
        for i in range(count):
            say[window, i] += abs(summed[i] * inputs[i])
            state = states[i, q]
            corrections[i, state, 0] += (
                np.float32(settings.correction_rate) * steps[i] * (state > 0)
            )
            corrections[i, state, 1] = squares[i]
