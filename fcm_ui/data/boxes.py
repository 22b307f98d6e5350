"""Replicates for boxplots: a quick few at first, and then more until all are in."""

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from fcm_core.measures.dependence import MEASURES
from fcm_core.measures.replication import EXCESS_COST, measured
from fcm_core.study.designs import ROW_OVERHEAD
from fcm_plot.charts.dependence import named_boxes
from fcm_ui.data import limits
from fcm_ui.data.computed import Listed, Subject
from fcm_ui.data.fitted import Fit
from fcm_ui.live import cache, scheduler

Samples = list[np.ndarray]  # for each subject: by replicate, measure and lag

_FEWEST = 3  # replicates in a box
# Work, in symbols: the most that `first` takes on, and the amount between two looks at the clock.
_FIRST, _STEP = 3_100_000, 100_000
# Seconds: for the replicates of `first`, for one turn, and between two redraws.
_FRAME, _TURN, _REDRAW = 0.012, 0.05, 0.6
_UNDER_LOAD = 3.0  # seconds after which a crowded server settles for what it has


@dataclass(frozen=True)
class Draws:
    """A request for `count` replicates of each subject.

    A replicate is a random draw from the subject's entry in `fits` if it has one, or else from its
    true model. Where it has neither, a replicate is a shuffle.
    """

    subjects: tuple[Subject, ...]
    count: int
    max_lag: int
    excess: bool
    fits: tuple[Fit | None, ...] = ()

    @classmethod
    def of(cls, sequences: list[Listed], asked: int, excess: bool = False) -> "Draws":
        """Request `asked` replicates of each sequence, or as many as the server's limit allows."""
        subjects = tuple(one.view.subject for one in sequences)
        max_lag = max(one.analysis.max_order for one in sequences)
        most = limits.REPLICATE_SYMBOLS // cls(subjects, asked, max_lag, excess).work
        return cls(subjects, min(asked, most), max_lag, excess)

    @property
    def work(self) -> int:
        """The cost, in symbols, of one more replicate of every subject."""
        return sum(map(self._work, self.subjects))

    @staticmethod
    def done(samples: Samples) -> int:
        """Return the number of replicates that every subject has.

        Some can have more: a pinned sequence keeps its own while another's are computed.
        """
        return min(map(len, samples))

    def boxed(self, sequences: list[Listed], samples: Samples, is_last: bool) -> list[Listed]:
        """Return copies of the sequences, each with the boxes of its sample."""
        found = []
        for one, sample, fit in zip_longest(sequences, samples, self.fits):
            own = sample[:, :, : one.analysis.max_order]
            boxes = named_boxes(own, bool(one.truth), is_last or len(own) == self.count, bool(fit))
            found.append(replace(one, boxes=boxes))
        return found

    def first(self) -> Samples:
        """Return the cached replicates, or else as many as fit in the time of one frame.

        If a sequence is too long for that, nothing is computed until `later`.
        """
        samples = self._known()
        if self.done(samples) < min(_FEWEST, self.count) and self._are_quick(samples):
            samples = self._more(samples, 0 if scheduler.is_crowded() else _FRAME)
        return samples

    def later(self, samples: Samples) -> Iterator[tuple[Samples, bool]]:
        """Yield ever larger samples, each with whether it is the last.

        A crowded server may stop short of `count`.
        """
        start = shown_at = time.monotonic()
        shown = self.done(samples)
        is_last = shown == self.count
        while not is_last:
            samples = self._more(samples, _TURN)
            done, now = self.done(samples), time.monotonic()
            is_crowded = scheduler.is_crowded()
            is_last = done == self.count or (
                is_crowded and done >= _FEWEST and now > start + _UNDER_LOAD
            )
            scheduler.progress(done / self.count, f"Replicate {done:,} of {self.count:,}")
            # Each redraw sends the whole page, and boxes hardly move until their number doubles.
            if is_last or (now > shown_at + _REDRAW and done >= 2 * shown and not is_crowded):
                shown_at, shown = now, done
                yield samples, is_last

    def _known(self) -> Samples:
        """Return each subject's cached replicates, up to `count`.

        They may come from a run that was cut short, asked for another number, or was another
        user's.
        """
        rows, samples = len(MEASURES) + self.excess, []
        for subject, key in zip(self.subjects, self._keys(), strict=True):
            kept = cache.get(key)
            samples.append(np.empty((0, rows, self._lags(subject))) if kept is None else kept)
        return [values[: self.count] for values in samples]

    def _more(self, samples: Samples, seconds: float) -> Samples:
        # Users who ask for the same next replicates at the same time share the work.
        key = (*self._keys(), self.count, *map(len, samples), seconds)
        known = [max(pair, key=len) for pair in zip(samples, self._known(), strict=True)]
        more = cache.shared(key, lambda: self._draw(known, seconds), keep=False)
        for own, values in zip(self._keys(), more, strict=True):
            if (kept := cache.get(own)) is None or len(kept) < len(values):
                cache.put(own, values)
        return more

    def _draw(self, samples: Samples, seconds: float) -> Samples:
        end, done, parts = time.monotonic() + seconds, self.done(samples), [[s] for s in samples]
        step, are_quick = max(_STEP // self._work_behind(samples), 1), self._are_quick(samples)
        while done < self.count:
            stop = min(done + step, self.count)
            for subject, own, fit in zip_longest(self.subjects, parts, self.fits):
                scheduler.check()
                if indexes := range(max(done, len(own[0])), stop):
                    lags, model = self._lags(subject), fit.model if fit else None
                    own.append(measured(subject.sequence, lags, 0, self.excess, indexes, model))
            done = stop
            if time.monotonic() > end and (done >= _FEWEST or not are_quick):
                break
        return list(map(np.concatenate, parts))

    def _work(self, subject: Subject) -> int:
        return len(subject.sequence) * (EXCESS_COST if self.excess else 1) + ROW_OVERHEAD

    def _work_behind(self, samples: Samples) -> int:
        """Return the cost of one more replicate of the subjects that are behind.

        Those are the ones with the fewest replicates, or with too few for a box.
        """
        enough = max(self.done(samples) + 1, _FEWEST)
        pairs = zip(self.subjects, samples, strict=True)
        return sum(self._work(subject) for subject, sample in pairs if len(sample) < enough)

    def _are_quick(self, samples: Samples) -> bool:
        return _FEWEST * self._work_behind(samples) <= _FIRST

    def _lags(self, subject: Subject) -> int:
        return min(self.max_lag, subject.sequence.longest_segment - 1)

    def _keys(self) -> list[tuple[object, ...]]:
        return [
            ("boxes", subject.key, self._lags(subject), self.excess, fit and (fit.k, fit.alpha))
            for subject, fit in zip_longest(self.subjects, self.fits)
        ]
