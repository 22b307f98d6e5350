"""The rival `hidden`: a chain of unseen states, each of which shows symbols in its own way.

Several starts for each number of states are fitted by Baum–Welch on a small sample. The best go on
to larger ones, and the winner is scored on the whole sequence.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from fcm_core.kernels import hidden_states
from fcm_core.kernels.hidden_states import WIDTH
from fcm_core.rivalry.contexts import Contexts, whole_number_price
from fcm_core.rivalry.results import Finding
from fcm_core.rivalry.screening import stretches

_FLOOR = 1e-12  # of a probability, since a sample may lack what the whole sequence holds
_STRETCHES = 8
_SETTLED = 0.1  # bits gained in a round
_HOPELESS = 200, 0.005  # so far behind, in bits and bits a symbol, no closer fit would win
# For each heat: the sample's size, the most rounds of fitting, and how many models go on.
_HEATS = ((3_000, 4, 5), (10_000, 4, 2), (24_000, 7, 1))
_FINAL_SAMPLE, _FINAL_WORK, _MOST_ROUNDS = 1 << 18, 600_000, 40


@dataclass(frozen=True, eq=False)
class States:
    """`moves[i]` is where state i goes next, and its last row where a segment starts. `shows[i]`
    is the chance of each symbol in state i.
    """

    moves: np.ndarray
    shows: np.ndarray

    @property
    def count(self) -> int:
        return len(self.shows)

    def price(self, length: int) -> float:
        """An approximation: ½ log2 T for each free probability."""
        free = self.moves.size - len(self.moves) + self.shows.size - len(self.shows)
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

    def _steps(self) -> np.ndarray:
        steps = np.zeros((self.shows.shape[1], self.count + 1, WIDTH))
        steps[..., : self.count] = self.moves * self.shows.T[:, None]
        return steps


def search(contexts: Contexts) -> Finding | None:
    if contexts.longest < 2:
        return None
    length = len(contexts)
    models = list(_starts(*_sample(contexts, _HEATS[-1][0]), contexts.size))
    for heat, (size, rounds, places) in enumerate(_HEATS):
        sample = _sample(contexts, size)
        rounds = min(rounds * size // sample[0].size, _MOST_ROUNDS)
        fitted = [_fit(model, *sample, rounds, contexts.pause) for model in models]
        # The next, larger sample is a fairer judge than the one that they were fitted to.
        judge = _sample(contexts, _HEATS[heat + 1][0] if heat + 1 < len(_HEATS) else _FINAL_SAMPLE)
        scale = length / judge[0].size
        fitted.sort(key=lambda model: model.cost(*judge) * scale + model.price(length))
        models = _varied(fitted, places)
    rounds = min(max(_FINAL_WORK // (3 * judge[0].size), 3), _MOST_ROUNDS)
    best = models[0]
    cost = best.cost(contexts.symbols, contexts.bounds)
    if cost + best.price(length) - contexts.plain.bits.min() < _HOPELESS[0] + _HOPELESS[1] * length:
        best = _fit(best, *judge, rounds, contexts.pause)
        cost = best.cost(contexts.symbols, contexts.bounds)
    return Finding(0, cost, best.price(length), best.count, best)


def _varied(ranked: list[States], places: int) -> list[States]:
    """The best of each number of states comes before any second best."""
    counts = [model.count for model in ranked]
    turns = sorted(range(len(ranked)), key=lambda i: counts[:i].count(counts[i]))
    return [ranked[i] for i in turns[:places]]


def _sample(contexts: Contexts, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Stretches of the sequence, as segments. Short segments are taken from their starts."""
    rows = stretches(len(contexts), size, _STRETCHES)
    if contexts.longest < rows.shape[1]:
        rows = rows - contexts.places[rows[:, :1]]
    positions = rows.ravel()
    opens = (np.diff(positions, prepend=-2) != 1) | (contexts.places[positions] == 0)
    symbols, bounds = contexts.symbols[positions], np.append(np.flatnonzero(opens), positions.size)
    symbols.flags.writeable = bounds.flags.writeable = False  # as a Sequence's: one compilation
    return symbols, bounds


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

        moves = random.dirichlet(np.full(count, 0.5), count + 1) + 0.02
        yield _scaled(moves, shares * random.gamma(1, size=(count, size)))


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


def _fit(
    model: States, symbols: np.ndarray, bounds: np.ndarray, rounds: int, pause: Callable[[], object]
) -> States:
    """Baum–Welch, which crawls. So each round takes two steps and then leaps along their curve
    (SQUAREM: Varadhan and Roland, 2008), unless the leap does worse.
    """
    reach, before = 4.0, math.inf
    for _ in range(rounds):
        pause()
        _, _, once = model.infer(symbols, bounds)
        cost, _, twice = once.infer(symbols, bounds)
        if before - cost < _SETTLED:
            return twice
        roots = [np.sqrt(np.append(one.moves, one.shows)) for one in (model, once, twice)]
        step, bend = roots[1] - roots[0], roots[2] - 2 * roots[1] + roots[0]
        leap = min(max(math.sqrt((step**2).sum() / ((bend**2).sum() + 1e-300)), 1), reach)
        moves, shows = np.split(
            (roots[0] + 2 * leap * step + leap**2 * bend) ** 2, [once.moves.size]
        )
        far = _scaled(moves.reshape(once.moves.shape), shows.reshape(once.shows.shape))
        landed, _, model = far.infer(symbols, bounds)
        if landed <= cost:
            reach *= 3 if leap == reach else 1
        else:
            model, reach = twice, max(leap / 3, 2)
        before = cost
    return model


def _scaled(moves: np.ndarray, shows: np.ndarray) -> States:
    tables = (np.maximum(table, _FLOOR * table.max() + 1e-300) for table in (moves, shows))
    return States(*(table / table.sum(axis=1, keepdims=True) for table in tables))
