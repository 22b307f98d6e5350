"""A sweep's rows on a shared server: a quick few at first, then more until all are in.

Each point's rows are cached under its settings, so that all sweeps through it share them.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fcm_core.measures.replication import EXCESS_COST
from fcm_core.study import no_pattern
from fcm_core.study.designs import ROW_OVERHEAD
from fcm_core.study.sweeps import Point, Sweep
from fcm_ui.live import cache, scheduler

_FIRST = 600_000  # work, in symbols, past which `first` leaves points out
_FEWEST = 3  # points that `first` always computes; of a map, that is one fewer each way
# Seconds: for the further draws of `first`, for one turn, and between two redraws.
_FRAME, _TURN, _REDRAW = 0.012, 0.05, 0.3
_UNDER_LOAD = 3.0  # seconds after which a crowded server settles for what it has


@dataclass(frozen=True)
class SweepRows:
    """A sweep's results so far: for each point, an array by replicate and column."""

    design: Sweep
    results: list[np.ndarray]

    @property
    def fewest(self) -> int:
        """The number of replicates that every point has."""
        return min(map(len, self.results))

    @property
    def rows(self) -> dict[str, np.ndarray]:
        """The settings and results by column, as in `fcm_core.sweep`, but ordered by point."""
        counts = list(map(len, self.results))
        held = zip(Point._fields, zip(*self.design.points, strict=True), strict=True)
        found = zip(self.design.result_columns, np.concatenate(self.results).T, strict=True)
        return {name: np.repeat(values, counts) for name, values in held} | dict(found)


def first(design: Sweep) -> SweepRows:
    """Return the cached rows, with at least one draw at each point.

    Where the sequences are long, only some evenly spaced points are sure to have one.
    """
    sampled, shape = _known(design), (len(design.by_values or [None]), len(design.values))
    cost, fewest = EXCESS_COST if design.cutoff else 1, _FEWEST - bool(design.by)
    for some in range(max(shape), min(fewest, max(shape)) - 1, -1):
        rows, columns = (np.linspace(0, n - 1, min(some, n)).round().astype(int) for n in shape)
        places = np.add.outer(rows * shape[1], columns).ravel().tolist()
        if cost * sum(design.points[place].length + ROW_OVERHEAD for place in places) <= _FIRST:
            break
    if all(len(sampled.results[place]) for place in places):
        return sampled
    return _more(sampled, places, 0 if scheduler.is_crowded() else _FRAME, at_least=1)


def later(so_far: SweepRows) -> Iterator[tuple[SweepRows, bool]]:
    """Yield ever more rows, each time with whether they are the last.

    A crowded server may stop short of the design's replicates.
    """
    design, start = so_far.design, time.monotonic()
    shown, shown_at = so_far.fewest, start
    is_last = shown == design.replicates
    while not is_last:
        so_far = _more(so_far, list(range(len(design.points))), _TURN)
        done, now, is_crowded = so_far.fewest, time.monotonic(), scheduler.is_crowded()
        gives_up = is_crowded and done > 0 and now > start + _UNDER_LOAD
        is_last = done == design.replicates or gives_up
        scheduler.progress(done / design.replicates, f"Draw {done:,} of {design.replicates:,}")
        # A curve hardly moves until its draws double.
        if is_last or (now > shown_at + _REDRAW and done >= max(2 * shown, 1) and not is_crowded):
            shown, shown_at = done, now
            yield so_far, is_last


def whole(design: Sweep) -> SweepRows:
    """Wait for the sweep to end, and return its rows. A crowded server may stop short."""
    sampled = first(design)
    return [sampled, *(more for more, _ in later(sampled))][-1]


def noise_for(design: Sweep) -> Sweep:
    """Return the sweep of noise that shows where this one's methods could be right by luck."""
    points = dict(zip(Point._fields, zip(*design.points, strict=True), strict=True))
    return no_pattern.noise_design(points, design.max_order)


def _key(design: Sweep, point: Point) -> tuple[object, ...]:
    return "sweep", point, design.max_order, design.seed, design.source_digest, design.cutoff


def _known(design: Sweep) -> SweepRows:
    nothing = np.empty((0, len(design.result_columns)))
    kept = (cache.get(_key(design, point)) for point in design.points)
    return SweepRows(
        design, [nothing if rows is None else rows[: design.replicates] for rows in kept]
    )


def _more(sampled: SweepRows, places: list[int], seconds: float, at_least: int = 0) -> SweepRows:
    """Add draws for about `seconds`, each to whichever of `places` has the fewest.

    It goes on past that time until each of them has `at_least`.
    """
    design = sampled.design

    def draw() -> SweepRows:
        end = time.monotonic() + seconds
        both = zip(sampled.results, _known(design).results, strict=True)
        results = [max(pair, key=len) for pair in both]
        while True:
            place = min(places, key=lambda place: len(results[place]))
            done, point = len(results[place]), design.points[place]
            if done == design.replicates or (done >= at_least and time.monotonic() > end):
                return SweepRows(design, results)
            scheduler.check()
            results[place] = np.vstack((results[place], np.array(design.results(point, done))))
            if (kept := cache.get(key := _key(design, point))) is None or len(kept) <= done:
                cache.put(key, results[place])

    # Users who ask for the same next draws at the same time share the work.
    key = "sweep", design, tuple(map(len, sampled.results)), at_least
    return cache.shared(key, draw, keep=False)
