"""The rival `hidden`: a chain of unseen states, each of which shows symbols in its own way.

Several starts for each number of states are fitted by Baum–Welch on a small sample. The best go on
to larger ones, and the winner is scored on the whole sequence.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from fcm_core.kernels import hidden_states
from fcm_core.kernels.hidden_states import WIDTH
from fcm_core.rivalry.contexts import Contexts, whole_number_price
from fcm_core.rivalry.findings import Finding
from fcm_core.rivalry.fitting import fit, normalised, sample_of

_HOPELESS = 200, 0.005  # so far behind, in bits and bits a symbol, no closer fit would win
_FAR_BEHIND = 0.05  # bits a symbol, at which even the last heat is spared
# For each heat: the sample's size, the most rounds of fitting, and how many models go on.
_HEATS = ((3_000, 4, 5), (10_000, 4, 2), (24_000, 7, 1))
_FINAL_SAMPLE, _FINAL_WORK, _MOST_ROUNDS = 1 << 18, 600_000, 40


@dataclass(frozen=True, eq=False)
class States:
    """What the rival `hidden` fitted: a hidden Markov model of m states.

    Attributes
    ----------
    transitions : ndarray, shape (m + 1, m)
        Row i is where state i goes next. The last row is where a segment starts.
    emissions : ndarray, shape (m, r)
        Row i is the chance of each symbol in state i.
    """

    transitions: np.ndarray
    emissions: np.ndarray

    def __setstate__(self, state: dict[str, Any]) -> None:
        renamed = {"moves": "transitions", "shows": "emissions"}  # since release 0.3
        vars(self).update({renamed.get(name, name): value for name, value in state.items()})

    @property
    def count(self) -> int:
        return len(self.emissions)

    def price(self, length: int) -> float:
        """An approximation: ½ log2 T for each free probability."""
        free = (
            self.transitions.size
            - len(self.transitions)
            + self.emissions.size
            - len(self.emissions)
        )
        return free * math.log2(length) / 2 + whole_number_price(self.count)

    def cost(self, symbols: np.ndarray, bounds: np.ndarray) -> float:
        beliefs = np.empty((1, WIDTH + 1))
        return -hidden_states.forward(symbols, bounds, self._steps(), beliefs) / math.log(2)

    def infer(self, symbols: np.ndarray, bounds: np.ndarray) -> tuple[float, np.ndarray, "States"]:
        """The cost, each state's probability at each position, and Baum–Welch's next model."""
        steps, beliefs = self._steps(), np.empty((symbols.size, WIDTH + 1))
        nats = hidden_states.forward(symbols, bounds, steps, beliefs)
        back, slopes = np.zeros((len(steps), WIDTH, WIDTH)), np.zeros_like(steps)
        back[..., : self.count] = steps[:, :-1].transpose(0, 2, 1)
        hidden_states.backward(symbols, bounds, back, beliefs, slopes)
        expected = (slopes * steps)[..., : self.count]
        better = _scaled(expected.sum(axis=0), expected.sum(axis=1).T)
        return -nats / math.log(2), beliefs[:, : self.count], better

    def improved(self, symbols: np.ndarray, bounds: np.ndarray) -> tuple[float, "States"]:
        cost, _, better = self.infer(symbols, bounds)
        return cost, better

    def flat(self) -> np.ndarray:
        return np.append(self.transitions, self.emissions)

    def from_flat(self, weights: np.ndarray) -> "States":
        transitions, emissions = np.split(weights, [self.transitions.size])
        return _scaled(transitions.reshape(-1, self.count), emissions.reshape(self.count, -1))

    def _steps(self) -> np.ndarray:
        steps = np.zeros((self.emissions.shape[1], self.count + 1, WIDTH))
        steps[..., : self.count] = self.transitions * self.emissions.T[:, None]
        return steps


def search(contexts: Contexts, to_beat: float) -> Finding | None:
    """`to_beat` is the bits of the best model so far. Far behind that, the fit stays rough."""
    if contexts.longest_segment < 2:
        return None
    length = len(contexts)
    models = list(_starts(*sample_of(contexts, _HEATS[-1][0]), contexts.size))
    for heat, (size, rounds, places) in enumerate(_HEATS):
        sample = sample_of(contexts, size)
        rounds = min(rounds * size // sample[0].size, _MOST_ROUNDS)
        fitted = [fit(model, sample, rounds, contexts.pause) for model in models]
        # The next, larger sample is a fairer judge than the one that they were fitted to.
        judge = sample_of(
            contexts, _HEATS[heat + 1][0] if heat + 1 < len(_HEATS) else _FINAL_SAMPLE
        )
        scale = length / judge[0].size
        fitted.sort(key=lambda model: model.cost(*judge) * scale + model.price(length))
        models = _varied(fitted, places)
        if heat == 1 and length > 2 * _HEATS[2][0]:
            cost, price = models[0].cost(contexts.symbols, contexts.bounds), models[0].price(length)
            overfit = models[0].flat().size / size  # bits a symbol that a larger sample may mend
            if cost + price - to_beat > _HOPELESS[0] + (_FAR_BEHIND + overfit) * length:
                return Finding(0, cost, price, models[0].count, model=models[0])
    rounds = min(max(_FINAL_WORK // (3 * judge[0].size), 3), _MOST_ROUNDS)
    best = models[0]
    cost = best.cost(contexts.symbols, contexts.bounds)
    if cost + best.price(length) - to_beat < _HOPELESS[0] + _HOPELESS[1] * length:
        best = fit(best, judge, rounds, contexts.pause)
        cost = best.cost(contexts.symbols, contexts.bounds)
    return Finding(0, cost, best.price(length), best.count, model=best)


def _varied(ranked: list[States], places: int) -> list[States]:
    """The best of each number of states comes before any second best."""
    counts = [model.count for model in ranked]
    turns = sorted(range(len(ranked)), key=lambda i: counts[:i].count(counts[i]))
    return [ranked[i] for i in turns[:places]]


def _starts(symbols: np.ndarray, bounds: np.ndarray, size: int) -> Iterator[States]:
    """For each number of states: symbols that are misread, slow regimes, and a random model."""
    random = np.random.default_rng(0)
    shares = np.bincount(symbols, minlength=size) / symbols.size
    common = np.argsort(-shares, stable=True)[: np.count_nonzero(shares)]
    width = min(max(symbols.size // 12, 1), 40)
    windows = symbols[: symbols.size // width * width].reshape(-1, width)
    for count in range(2, WIDTH + 1):
        turns = np.arange(max(count, common.size))
        own = np.zeros((count, size))
        own[turns % count, common[turns % common.size]] = 1
        misread = _scaled(random.uniform(1, 2, (count + 1, count)), (own + 0.05) * shares)
        yield misread

        slow = np.eye(count + 1, count) + 0.05 / count
        yield _scaled(slow, _unlike(windows, count, shares) + 0.5 * shares)

        transitions = random.dirichlet(np.full(count, 0.5), count + 1) + 0.02
        yield _scaled(transitions, shares * random.gamma(1, size=(count, size)))


def _unlike(windows: np.ndarray, count: int, shares: np.ndarray) -> np.ndarray:
    """The symbols' shares in `count` windows, each as far as can be from those before."""
    rows = np.arange(len(windows))[:, None] * shares.size + windows
    local = np.bincount(rows.ravel(), minlength=len(windows) * shares.size).reshape(-1, shares.size)
    local = local / windows.shape[1]
    chosen, distances = [shares], np.full(len(local), np.inf)
    for _ in range(count):
        distances = np.minimum(distances, abs(local - chosen[-1]).sum(axis=1))
        chosen.append(local[distances.argmax()])
    return np.array(chosen[1:])


def _scaled(transitions: np.ndarray, emissions: np.ndarray) -> States:
    return States(normalised(transitions), normalised(emissions))
