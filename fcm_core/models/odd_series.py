"""Which series is unlike the rest, and whether panels from one source would hold one as odd."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import numpy as np

from fcm_core.kernels import window_table
from fcm_core.models.fitted_model import FittedModel, costs_of, fit, look_up, smoothing
from fcm_core.sequences.seeds import pcg_uniforms
from fcm_core.sequences.sequence import Sequence

_FALSE_ALARMS = 0.01
_SERIES_AT_ONCE = 1 << 17  # symbols
_MOST_PANELS, _SYMBOLS_DRAWN = 100, 2_000_000
_TAIL = 10  # how many of the oddest series drawn give the tail its slope


@dataclass(frozen=True, eq=False)
class Ranking:
    """Each series under the model of all the others, the most surprising first.

    `oddness` is above 1 where a series passes Chernoff's bound; and, after `against_chance`, where
    it costs more than chance explains. `costs` has every symbol's, in the sequence's own order.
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


def against_chance(
    ranking: Ranking,
    model: FittedModel,
    source: FittedModel,
    sequence: Sequence,
    firsts: np.ndarray,
) -> Ranking:
    """Raise the limit to what panels drawn from `source` pass 1% of the time, if that is higher.

    Chernoff's bound takes the costs for nearly independent. They are far from it where a series
    can stay in one state for good. `source` is the best model of the sequence, which `model`, that
    of the ranking, need not be.
    """
    if ranking.oddness.max() <= 1:
        return ranking
    count = min(max(_SYMBOLS_DRAWN // len(sequence), 1), _MOST_PANELS)
    drawn = [
        rank_series(fit(panel, model.k, smoothing(model)), panel, firsts).oddness
        for panel in islice(panels_like(sequence, source), count)
    ]
    limit = _passed_rarely(np.concatenate(drawn), count)
    return replace(ranking, oddness=ranking.oddness / max(limit, 1))


def panels_like(sequence: Sequence, source: FittedModel) -> Iterator[Sequence]:
    """Seeded draws from a frozen model. Each segment keeps its length and its first k symbols."""
    return map(source._redrawing(sequence), pcg_uniforms(0, len(sequence)))


def _passed_rarely(values: np.ndarray, panels: int) -> float:
    """What one more panel passes 1% of the time, if the largest values have an exponential tail.

    Its slope is only estimated. The power law allows for that, so fewer draws give a higher limit.
    """
    count = min(_TAIL, values.size // 2)
    floor, *tail = np.sort(values)[-count - 1 :]
    rarity = max((count + 1) / panels / _FALSE_ALARMS, 1)
    return float(floor + (sum(tail) - count * floor) * (rarity ** (1 / count) - 1))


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
    any of so many series would pass at most 1% of the time, were their costs independent.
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
