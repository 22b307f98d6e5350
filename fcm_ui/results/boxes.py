"""Replicates for boxplots: as many as fit in a frame at first, and then more until all are in."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fcm_core.measures.replication import EXCESS_COST, measured
from fcm_core.study.designs import ROW_OVERHEAD
from fcm_ui.results import cache, limits, scheduler
from fcm_ui.results.computed import Subject
from fcm_ui.results.fitted import Fit

Samples = list[np.ndarray]  # for each subject: by replicate, measure and lag

_FEWEST = 3  # replicates in a box
# Symbols' work: the most that a first frame waits for, and between two looks at the clock.
_FIRST, _STEP = 3_100_000, 100_000
# Seconds: for a first frame's replicates, for one turn, and between two redraws.
_FRAME, _TURN, _REDRAW = 0.012, 0.05, 0.6
_UNDER_LOAD = 3.0  # seconds after which a crowded server settles for what it has


@dataclass(frozen=True)
class Draws:
    """`count` replicates of each subject's model, or shuffles where it has none. With `fit`,
    they are draws from that instead.
    """

    subjects: tuple[Subject, ...]
    count: int
    max_lag: int
    excess: bool
    fit: Fit | None = None

    @classmethod
    def within_limit(
        cls, subjects: tuple[Subject, ...], asked: int, max_lag: int, excess: bool
    ) -> "Draws":
        most = limits.REPLICATE_SYMBOLS // cls(subjects, asked, max_lag, excess).work
        return cls(subjects, min(asked, most), max_lag, excess)

    @property
    def work(self) -> int:
        """Of one more replicate of each."""
        each = len(self.subjects[0].sequence) * (EXCESS_COST if self.excess else 1) + ROW_OVERHEAD
        return each * len(self.subjects)

    def first(self) -> Samples:
        """What is known, or else what fits in a frame. A long sequence's boxes all wait."""
        samples = self._known()
        if len(samples[0]) < min(_FEWEST, self.count) and _FEWEST * self.work <= _FIRST:
            samples = self._more(samples, 0 if scheduler.is_crowded() else _FRAME)
        return samples

    def later(self, samples: Samples) -> Iterator[tuple[Samples, bool]]:
        """More and more, each time with whether they are the last."""
        start = drawn_at = time.monotonic()
        drawn = len(samples[0])
        is_last = drawn == self.count
        while not is_last:
            samples = self._more(samples, _TURN)
            done, now = len(samples[0]), time.monotonic()
            is_crowded = scheduler.is_crowded()
            is_last = done == self.count or (
                is_crowded and done >= _FEWEST and now > start + _UNDER_LOAD
            )
            scheduler.progress(done / self.count, f"Replicate {done:,} of {self.count:,}")
            # Each redraw sends the whole page, and boxes hardly move until their number doubles.
            if is_last or (now > drawn_at + _REDRAW and done >= 2 * drawn and not is_crowded):
                drawn_at, drawn = now, done
                yield samples, is_last

    def _known(self) -> Samples:
        """They are kept for a run that is cut short, asks for another number, or is another's."""
        nothing = np.empty((0, 3 + self.excess, self.max_lag))
        kept = [cache.get(self._key(subject)) for subject in self.subjects]
        samples = [nothing if values is None else values for values in kept]
        return [values[: min(self.count, *map(len, samples))] for values in samples]

    def _more(self, samples: Samples, seconds: float) -> Samples:
        # Those who ask for the same next ones share them.
        key = (*map(self._key, self.subjects), self.count, len(samples[0]), seconds)
        known = max(samples, self._known(), key=lambda some: len(some[0]))
        more = cache.shared(key, lambda: self._draw(known, seconds), keep=False)
        for subject, values in zip(self.subjects, more, strict=True):
            if (kept := cache.get(self._key(subject))) is None or len(kept) < len(values):
                cache.put(self._key(subject), values)
        return more

    def _draw(self, samples: Samples, seconds: float) -> Samples:
        end, done, parts = time.monotonic() + seconds, len(samples[0]), [[s] for s in samples]
        model = self.fit.model if self.fit else None
        while done < self.count:
            scheduler.check()
            indexes = range(done, min(done + max(_STEP // self.work, 1), self.count))
            for subject, own in zip(self.subjects, parts, strict=True):
                own.append(measured(subject.sequence, self.max_lag, 0, self.excess, indexes, model))
            done = indexes.stop
            if time.monotonic() > end and (done >= _FEWEST or _FEWEST * self.work > _FIRST):
                break
        return list(map(np.concatenate, parts))

    def _key(self, subject: Subject) -> tuple[object, ...]:
        return (
            "boxes",
            subject.key,
            self.max_lag,
            self.excess,
            self.fit and (self.fit.k, self.fit.alpha),
        )
