"""Where a sequence is surprising: which stretch, and whether chance explains it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fcm_core.errors import MAX_ORDER

_BLOCKS, _SHORTEST_BLOCK = 48, 16
FEWEST_SYMBOLS = MAX_ORDER + 12 * _SHORTEST_BLOCK
_MEDIAN_SQUARE = 0.455  # of a standard normal
# In standard errors. Noise passes these under 1% of the time, and simulated sources about 3%.
_STEP, _STRETCH, _JUMP = 4.5, 5.5, 4.0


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
