"""The boxes on the Dependence page: which replicates to draw, and drawing them with progress."""

from contextlib import closing
from dataclasses import dataclass

import numpy as np
import streamlit as st

from fcm_core.replication import EXCESS_COST, replicate_batches
from fcm_core.study.designs import ROW_OVERHEAD, Features
from fcm_ui.charts.base import CHANCE, DATA, EXTRAS
from fcm_ui.charts.dependence import Boxes, box_statistics
from fcm_ui.export import snippets
from fcm_ui.results import cache, computed, limits
from fcm_ui.results.computed import Subject, View
from fcm_ui.results.progress import Pace
from fcm_ui.text import notation

_AT_ONCE = 1_500_000  # symbols that take less time than drawing the charts twice


@dataclass(frozen=True)
class Group:
    name: str
    colour: str
    subject: Subject


@dataclass(frozen=True)
class Plan:
    groups: tuple[Group, ...]
    count: int
    asked: int
    max_lag: int
    excess: bool

    @property
    def is_quick(self) -> bool:
        missing = [g for g in self.groups if cache.get(self._key(g)) is None]
        return sum(self.count * _work(g.subject, self.excess) for g in missing) <= _AT_ONCE

    def boxes(self, bar: st.delta_generator.DeltaGenerator) -> tuple[Boxes, ...]:
        found, pace = [], Pace()
        for number, group in enumerate(self.groups):
            if (statistics := cache.get(self._key(group))) is None:
                parts: list[np.ndarray] = []
                batches = replicate_batches(
                    group.subject.sequence, self.count, self.max_lag, excess=self.excess
                )
                with closing(batches):
                    for batch in batches:
                        parts.append(batch)
                        if pace.is_due():
                            done = number * self.count + sum(map(len, parts))
                            total = len(self.groups) * self.count
                            bar.progress(done / total, f"Replicate {done:,} of {total:,}")
                cache.put(self._key(group), statistics := box_statistics(np.concatenate(parts)))
            truth = group.subject.sequence.truth
            found.append(Boxes(group.name, group.colour, statistics, truth.k if truth else None))
        bar.empty()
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
        return ("boxes", group.subject.key, self.count, self.max_lag, self.excess)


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
    count = min(
        asked, limits.REPLICATE_SYMBOLS // (_work(view.subject, excess) * max(len(models), 1))
    )
    if truth and models:
        rest = len(sequence), len(sequence.alphabet), truth.seed
        groups = [
            Group(name, colour, computed.simulated(k, alpha, *rest))
            for (name, k, alpha), colour in zip(models, EXTRAS, strict=False)
        ]
    elif truth:
        groups = [Group(notation.counted(count, "replicate"), DATA, view.subject)]
    else:
        groups = [Group(notation.counted(count, "shuffle"), CHANCE, view.subject)]
    max_lag = max([view.analysis.max_order, *orders])
    return Plan(tuple(groups) if count else (), count, asked, max_lag, excess)


def _work(subject: Subject, excess: bool) -> int:
    return len(subject.sequence) * (EXCESS_COST if excess else 1) + ROW_OVERHEAD
