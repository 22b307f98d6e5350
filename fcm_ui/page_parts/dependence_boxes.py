"""The boxes on the Dependence page: which replicates to draw, and drawing them as they come."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import streamlit as st

from fcm_core.replication import EXCESS_COST, measured, replicate_batches
from fcm_core.study.designs import ROW_OVERHEAD, Features
from fcm_ui.charts.base import CHANCE, DATA, EXTRAS
from fcm_ui.charts.dependence import Boxes, box_statistics
from fcm_ui.export import snippets
from fcm_ui.results import cache, computed, limits
from fcm_ui.results.computed import View
from fcm_ui.results.progress import Pace
from fcm_ui.text import notation

_FEWEST = 3  # replicates in a first box
# Symbols' work: for the first boxes, and between two chances to stop.
_FIRST, _ROUND = 500_000, 3_000_000
_REDRAW_SECONDS = 0.6


@dataclass(frozen=True)
class Group:
    """A model, or a real sequence, and the colour of its boxes."""

    name: str
    colour: str
    view: View


@dataclass(frozen=True)
class Plan:
    groups: tuple[Group, ...]
    count: int
    asked: int
    max_lag: int
    excess: bool

    def growing(self, bar: st.delta_generator.DeltaGenerator) -> Iterator[tuple[Boxes, ...]]:
        """Each group's boxes from its first replicates, then from more, and at last from all."""
        if not self.count:
            yield ()
            return
        work = len(self.groups) * _work(self.groups[0].view, self.excess)
        goal = min(max(_FIRST // work, _FEWEST), self.count)
        if goal * work > _ROUND and any(cache.get(self._key(g)) is None for g in self.groups):
            yield ()  # the sequence's own curves need not wait so long
        values = [self._first(group, goal) for group in self.groups]
        yield self._boxes(values)
        redraw, progress = Pace(_REDRAW_SECONDS), Pace()
        while (done := min(map(len, values))) < self.count:
            if progress.is_due():
                bar.progress(done / self.count, f"Replicate {done:,} of {self.count:,}")
            goal = min(done + max(_ROUND // work, 2), self.count)
            values = [self._more(*pair, goal) for pair in zip(self.groups, values, strict=True)]
            if goal == self.count or redraw.is_due():
                yield self._boxes(values)
        bar.empty()

    def _first(self, group: Group, count: int) -> np.ndarray:
        """On this thread, so that they never queue behind another user's."""
        if (values := cache.get(self._key(group))) is None:
            sequence = group.view.sequence
            values = cache.in_turn(
                lambda: measured(sequence, self.max_lag, 0, self.excess, range(count))
            )
            cache.put(self._key(group), values)
        return values

    def _more(self, group: Group, values: np.ndarray, goal: int) -> np.ndarray:
        """What is found is kept, for a run that is cut short or asks for another number."""
        if len(values) < goal:
            more = replicate_batches(
                group.view.sequence, goal, self.max_lag, excess=self.excess, done=len(values)
            )
            cache.put(self._key(group), values := np.concatenate([values, *more]))
        return values

    def _boxes(self, values: list[np.ndarray]) -> tuple[Boxes, ...]:
        found = []
        for group, sample in zip(self.groups, values, strict=True):
            so_far = f" ({len(sample):,} so far)" * (len(sample) < self.count)
            statistics = box_statistics(sample[: self.count])
            found.append(Boxes(group.name + so_far, group.colour, statistics))
        return tuple(found)

    def refusal(self, view: View) -> str:
        if self.count == self.asked:
            return ""
        if truth := view.sequence.truth:
            design = Features(
                k_min=truth.k,
                k_max=truth.k,
                alpha_min=truth.alpha,
                alpha_max=truth.alpha,
                alphabet_size=len(view.sequence.alphabet),
                length=len(view.sequence),
                replicates=self.asked,
                max_lag=self.max_lag,
            )
            offline = f"`{snippets.study_command(design)}`"
        else:
            offline = f"`fcm_core.replicates(seq, {self.asked})` in Python"
        return (
            f"{self.asked:,} replicates are past this server's limit of "
            f"{limits.REPLICATE_SYMBOLS:,} symbols' work a request, so {self.count:,} are shown. "
            f"To run them all offline: {offline}"
        )

    def _key(self, group: Group) -> tuple[object, ...]:
        return ("boxes", group.view.subject.key, self.max_lag, self.excess)


def plan(
    view: View,
    asked: int,
    excess: bool,
    alphas: tuple[float, ...] = (),
    orders: tuple[int, ...] = (),
) -> Plan:
    """Replicates of the view's model, or of each of several; shuffles where there is no model."""
    sequence, truth = view.sequence, view.sequence.truth
    models = [(f"α = {notation.number(a)}", view.k, a) for a in alphas]
    models += [(f"k = {k}", k, view.alpha) for k in orders]
    count = min(asked, limits.REPLICATE_SYMBOLS // (_work(view, excess) * max(len(models), 1)))
    max_lag = max([view.analysis.max_order, *orders])
    if truth and models:
        rest = len(sequence), len(sequence.alphabet), truth.seed
        groups = [
            Group(name, colour, View(computed.simulated(k, alpha, *rest), k, alpha, max_lag))
            for (name, k, alpha), colour in zip(models, EXTRAS, strict=False)
        ]
    elif truth:
        groups = [Group(notation.counted(count, "replicate"), DATA, view)]
    else:
        groups = [Group(notation.counted(count, "shuffle"), CHANCE, view)]
    return Plan(tuple(groups), count, asked, max_lag, excess)


def _work(view: View, excess: bool) -> int:
    return len(view.sequence) * (EXCESS_COST if excess else 1) + ROW_OVERHEAD
