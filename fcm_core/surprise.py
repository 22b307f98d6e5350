"""Where a sequence is surprising: which stretch, which series, and whether chance explains it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fcm_core.errors import MAX_ORDER
from fcm_core.fitted_model import FittedModel, costs_of, look_up, smoothing
from fcm_core.kernels import window_table
from fcm_core.sequence import Sequence

_BLOCKS, _SHORTEST_BLOCK = 48, 16
FEWEST_SYMBOLS = MAX_ORDER + 12 * _SHORTEST_BLOCK
_MEDIAN_SQUARE = 0.455  # of a standard normal
# In standard errors. Noise passes these under 1% of the time, and simulated sources about 3%.
_STEP, _STRETCH, _JUMP = 4.5, 5.5, 4.0
_FALSE_ALARMS = 0.01
_SERIES_AT_ONCE = 1 << 17  # symbols


@dataclass(frozen=True)
class Change:
    """The symbols from `start` up to `end` cost `inside` bits each, against `outside`.

    A step runs to the sequence's end. A jump is a rise in the cost on first reading, and is set
    against the symbols just before it.
    """

    kind: str  # "step", "stretch" or "jump"
    start: int
    end: int
    inside: float
    outside: float


def smoothed(costs: np.ndarray, points: int, reach: int) -> tuple[np.ndarray, np.ndarray]:
    """The middles of about `points` bins, and the mean cost within `reach` bins of each."""
    edges = _edges(costs.size, min(points, costs.size))
    window = np.ones(2 * reach + 1)
    bits, symbols = (
        np.convolve(values, window)[reach : reach + values.size]
        for values in (np.add.reduceat(costs, edges[:-1], dtype=float), np.diff(edges))
    )
    return (edges[:-1] + edges[1:] - 1) // 2, bits / symbols


def find_change(fitted: np.ndarray, first_reading: np.ndarray | None) -> Change | None:
    """The clearest change in the costs that chance does not explain, if there is one.

    The fitted model's costs show parts that differ in how predictable they are. Two parts that are
    equally predictable, each in its own way, show only as a jump on first reading. Give those costs
    only at the most likely α: at another, they can rise though nothing has changed.
    """
    if fitted.size < FEWEST_SYMBOLS:
        return None
    count = min(_BLOCKS, (fitted.size - MAX_ORDER) // _SHORTEST_BLOCK)
    edges = _edges(fitted.size - MAX_ORDER, count) + MAX_ORDER  # past the shorter contexts
    strength, start, end = _level_change(fitted, edges)
    jumps = [] if first_reading is None else _jumps(fitted, first_reading, edges)
    height, jump = max(jumps, key=lambda one: one[0], default=(0.0, None))
    if jump and height > 1:
        if strength > 1 and abs(jump.start - start) < min(3 * (edges[1] - edges[0]), end - start):
            start = jump.start  # one change, which the jump places more exactly
        elif height > strength:
            return jump
    if strength <= 1:
        return None
    inside, whole = fitted[start:end].sum(dtype=float), fitted.sum(dtype=float)
    rates = inside / (end - start), (whole - inside) / (fitted.size - end + start)
    return Change("step" if end == fitted.size else "stretch", start, end, *map(float, rates))


def _level_change(costs: np.ndarray, edges: np.ndarray) -> tuple[float, int, int]:
    """The stretch that differs most from the rest, and by how many times its limit."""
    means, variances = _blocks(costs, edges)
    # From neighbours, so that the change itself adds little.
    error = math.sqrt(max((np.diff(means) ** 2).mean() / 2, variances.mean()))
    count, sums = means.size, np.append(0, (means - means.mean()).cumsum())
    firsts, lasts = np.triu_indices(count + 1, 2)
    keep = (firsts >= 2) & ((lasts <= count - 2) | (lasts == count))
    firsts, lasts = firsts[keep], lasts[keep]
    spans = lasts - firsts
    scores = abs(sums[lasts] - sums[firsts]) / np.sqrt(spans * (1 - spans / count)) / error
    scores /= np.where(lasts == count, _STEP, _STRETCH)
    start, end = (int(edges[ends[scores.argmax()]]) for ends in (firsts, lasts))
    return float(scores.max()), start, end


def _jumps(
    fitted: np.ndarray, first_reading: np.ndarray, edges: np.ndarray
) -> Iterator[tuple[float, Change]]:
    """Rises in the price of learning, which only falls while the source stays the same."""
    if not np.isfinite(first_reading).all():
        return
    means, variances = _blocks(price := first_reading - fitted, edges)
    steps = np.diff(means) ** 2 / (variances[1:] + variances[:-1])
    variances *= max(float(np.median(steps)) / _MEDIAN_SQUARE, 1)  # neighbours go together
    for width in (2, 4, 8)[: means.size // 12 + 1]:
        near, noise = (np.convolve(one, np.ones(width), "valid") for one in (means, variances))
        scores = (near[width:] - near[:-width]) / np.sqrt(noise[width:] + noise[:-width])
        low, _, end = edges[scores.argmax() :: width][:3].tolist()
        below = (price[low : end - 1] - price[low:end].mean()).cumsum(dtype=float)
        start = low + 1 + int(below.argmin())
        after, before = first_reading[start:end].mean(), first_reading[low:start].mean()
        if after > before:
            yield scores.max() / _JUMP, Change("jump", start, end, float(after), float(before))


def _blocks(costs: np.ndarray, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each block's mean, and the variance that this would have if its costs were independent."""
    lengths = np.diff(edges)
    means, squares = (
        np.add.reduceat(values, edges[:-1], dtype=float) / lengths for values in (costs, costs**2)
    )
    return means, np.maximum(squares - means**2, 1e-6) / lengths


def _edges(length: int, bins: int) -> np.ndarray:
    return np.arange(bins + 1) * length // bins


@dataclass(frozen=True, eq=False)
class Ranking:
    """Each series under the model of all the others, the most surprising first.

    `oddness` is above 1 where a series costs more than chance explains. `costs` has every symbol's,
    in the sequence's own order.
    """

    series: np.ndarray
    lengths: np.ndarray
    bitrates: np.ndarray
    oddness: np.ndarray
    costs: np.ndarray


def rank_series(model: FittedModel, sequence: Sequence, firsts: np.ndarray) -> Ranking:
    """`model` is fitted to `sequence`, whose series i starts at the segment `firsts[i]`."""
    costs, starts = _costs_among_others(model, sequence, firsts), sequence.bounds[firsts]
    lengths = np.diff(starts)
    bitrates = np.add.reduceat(costs, starts[:-1], dtype=float) / lengths
    order = np.argsort(-bitrates, stable=True)
    oddness = _oddness(costs, bitrates, lengths)
    return Ranking(order, lengths[order], bitrates[order], oddness[order], costs)


def _costs_among_others(model: FittedModel, sequence: Sequence, firsts: np.ndarray) -> np.ndarray:
    """A series' own counts are taken off the model's, so that nothing is fitted again."""
    size, starts = len(model.alphabet), sequence.bounds[firsts]
    found, costs = look_up(model, sequence), np.empty(len(sequence), np.float32)
    cuts = starts.searchsorted(np.arange(0, len(sequence), _SERIES_AT_ONCE))
    for low, high in pairwise(np.unique(np.append(cuts, firsts.size - 1))):
        part = slice(starts[low], starts[high])
        symbols = sequence.symbols[part]
        bounds = sequence.bounds[firsts[low] : firsts[high] + 1] - starts[low]
        groups = np.arange(high - low).repeat(np.diff(firsts[low : high + 1]))
        table = window_table.count(symbols, bounds, size, model.k, groups)
        own = window_table.look_up(table, symbols, bounds, groups)
        costs[part] = costs_of(found[:, part] - own, size, smoothing(model))
    return costs


def _oddness(costs: np.ndarray, bitrates: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """How unlikely so high a mean of so many of the costs is, as a multiple of the limit.

    It is the exponent of Chernoff's bound, which allows for the costs' long tail. The limit is what
    any of so many series would pass at most 1% of the time.
    """
    if not np.isfinite(bitrates).all() or (spread := float(costs.std())) < 1e-4:
        return np.zeros(bitrates.size)
    weights, edges = np.histogram(costs, 512)
    values, best = edges[1:].astype(float) - edges[-1], np.zeros(bitrates.size)
    # Taking a series' own counts off raises its cost a little, which on noise is all there is.
    heights = bitrates - edges[-1] - (0.02 + 30 / costs.size)
    for tilt in np.geomspace(0.003, 10, 24) / spread:
        generating = math.log(weights @ np.exp(tilt * values) / costs.size)
        np.maximum(best, tilt * heights - generating, out=best)
    # Neighbouring costs go together, so that a series holds fewer independent ones than symbols.
    runs = costs[: costs.size // 32 * 32].reshape(-1, 32).sum(axis=1, dtype=float)
    together = max(runs.var() / 32 / spread**2, 1) if runs.size else 1
    return best * lengths / together / math.log(bitrates.size / _FALSE_ALARMS)
