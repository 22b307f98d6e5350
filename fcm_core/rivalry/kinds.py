"""Each rival, described once: how it is searched for, and how it is put in words.

A new rival needs its search, an entry here, and a picture in `fcm_plot.charts.rivals`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fcm_core.errors import MAX_ORDER
from fcm_core.rivalry import changes, dwell, groups, hidden, lags, misread, periods
from fcm_core.rivalry.contexts import Contexts, Costs
from fcm_core.rivalry.findings import Finding
from fcm_core.rivalry.results import GIVEN, Rival
from fcm_core.rivalry.screening import Screen

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


@dataclass(eq=False)
class Workspace:
    """What the searches share. `to_beat` is the bits of the best model so far."""

    contexts: Contexts
    labels: tuple[str, ...] | None
    to_beat: float
    _screen: Screen | None = field(default=None, init=False)
    _apart: Costs | None = field(default=None, init=False)

    @property
    def screen(self) -> Screen:
        self._screen = self._screen or Screen(self.contexts)
        return self._screen

    @property
    def apart(self) -> Costs:
        """With a table for each series."""
        self._apart = self._apart or self.contexts.costs(groups.each_alone(self.contexts))
        return self._apart


@dataclass(frozen=True)
class Kind:
    """One rival.

    Attributes
    ----------
    title, briefly, idea : str
        Its name in a table, its name in a sentence, and a sentence on how it works.
    needs : str
        What a sequence must have for it to apply.
    search : callable
        Finds its best model, or gives None where it does not apply.
    claim : callable
        The subject and verb of "… it in 100 fewer bits".
    found : callable
        What it found, in a few words.
    covariates : callable, optional
        The value z that it adds to each symbol's context, or −1 for none.
    amount : callable, optional
        What it found, as the amount of the twist that it fits.
    tolerance : float
        How far that may lie from the twist's and count as the same.
    crosses_holes : bool
        Whether z is known across a hole, and so may stand in for the context lost there.
    has_order, is_approximate : bool
        Whether it has a k of its own, and whether its price is an approximation.
    deepest : callable
        The largest order that it can try, given the size of the alphabet.
    """

    title: str
    briefly: str
    idea: str
    needs: str
    search: Callable[[Workspace], Finding | None]
    claim: Callable[[Rival], str]
    found: Callable[[Rival], str] = lambda rival: ""
    covariates: Callable[[Contexts, Rival], np.ndarray] | None = None
    amount: Callable[[Rival], float] | None = None
    tolerance: float = 0
    crosses_holes: bool = False
    has_order: bool = True
    is_approximate: bool = False
    deepest: Callable[[int], int] = lambda size: MAX_ORDER


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))


def spelled(number: int) -> str:
    return _NUMBERS[number] if number < len(_NUMBERS) else f"{number:,}"


def group_count(rival: Rival) -> int:
    return len(set(rival.found))


def _of_order(rival: Rival) -> str:
    return f"of order {rival.k}" if rival.k else "with no memory"


def _with_order(rival: Rival) -> str:
    return f"with order {rival.k}" if rival.k else "with no memory"


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{spelled(count)} times")


def _points(rival: Rival) -> str:
    points = [f"{point:,}" for point in rival.found]
    if len(points) > 5:
        return f"{len(points):,} times, first after {points[0]}"
    return f"after {listed(points)}"


def _share(rival: Rival) -> str:
    return "under 0.1%" if rival.found < 0.001 else f"{rival.found:.{int(rival.found < 0.095)}%}"


def _by_group(contexts: Contexts, rival: Rival) -> np.ndarray:
    return groups.covariates(contexts, rival.found)


def _given(work: Workspace) -> Finding | None:
    if not work.labels:
        return None
    costs = work.contexts.costs(groups.covariates(work.contexts, work.labels))
    return costs.finding(0.0, work.labels)  # they were known beforehand, so they are free


def _has_series(work: Workspace, fewest: int) -> bool:
    return work.contexts.series_lengths.size >= fewest


_GROUPING: dict[str, Any] = {
    "found": lambda rival: f"{group_count(rival):,} groups",
    "covariates": _by_group,
    "crosses_holes": True,
}

# In the order that they are tried.
KINDS = {
    "changes": Kind(
        title="The source changes",
        briefly="changes",
        idea="Each piece of the sequence has a table of its own.",
        needs="a series of two or more steps",
        search=lambda work: changes.search(work.contexts),
        claim=lambda r: f"a source {_of_order(r)} that changes {_times(len(r.found))} explains",
        found=_points,
        covariates=lambda contexts, rival: changes.pieces(contexts.steps, rival.found),
        amount=lambda rival: len(rival.found),
        crosses_holes=True,
    ),
    "period": Kind(
        title="A period",
        briefly="a period",
        idea="Each phase of a cycle has a table of its own.",
        needs="a series long enough for a cycle to come round",
        search=lambda work: periods.search(work.contexts, work.screen),
        claim=lambda rival: f"a period of {rival.found:,} {_with_order(rival)} explains",
        found=lambda r: f"{r.found:,}" + (f", in {r.phases} phases" if r.phases != r.found else ""),
        covariates=lambda contexts, r: periods.phases(contexts.steps, r.found, r.phases or r.found),
        amount=lambda rival: rival.found,
        crosses_holes=True,
    ),
    "lag": Kind(
        title="One far lag",
        briefly="a far lag",
        idea="One far symbol picks the table, and those in between are ignored.",
        needs="three or more symbols in a row",
        search=lambda work: lags.search(work.contexts, work.screen),
        claim=lambda r: f"the symbol {r.found} back{f' {_with_order(r)}' if r.k else ''} explains",
        found=lambda rival: f"{rival.found} back",
        covariates=lambda contexts, rival: contexts.behind(rival.found).astype(np.int32) - 1,
        amount=lambda rival: rival.found,
    ),
    "individuals": Kind(
        title="Every series differs",
        briefly="unlike series",
        idea="Each series has a table of its own.",
        needs="two or more series",
        search=lambda work: work.apart.finding(0.0) if _has_series(work, 2) else None,
        claim=lambda rival: f"a table for each series, {_of_order(rival)}, explains",
        covariates=lambda contexts, rival: groups.each_alone(contexts),
        crosses_holes=True,
    ),
    "groups": Kind(
        title="Groups of series",
        briefly="groups",
        idea="The series are sorted into groups, and each group has a table of its own.",
        needs="three or more series",
        search=lambda w: groups.search(w.contexts, w.apart) if _has_series(w, 3) else None,
        claim=lambda rival: f"{spelled(group_count(rival))} groups {_of_order(rival)} explain",
        amount=group_count,
        **_GROUPING,
    ),
    GIVEN: Kind(
        title="Your own groups",
        briefly="your groups",
        idea="Each of your groups has a table of its own.",
        needs="a label for each series, from a column of groups",
        search=_given,
        claim=lambda rival: f"your {spelled(group_count(rival))} groups {_of_order(rival)} explain",
        **_GROUPING,
    ),
    "dwell": Kind(
        title="The length of a stay",
        briefly="lengths of stay",
        idea="The chance of leaving a symbol depends on how long it has lasted.",
        needs="a symbol that repeats, and one that gives way to another",
        search=lambda work: dwell.search(work.contexts),
        claim=lambda rival: "how long each symbol has lasted explains",
    ),
    "hidden": Kind(
        title="Hidden states",
        briefly="hidden states",
        idea="Unseen states follow one another, and each shows the symbols in its own way. The "
        "legend gives each state's most typical symbol.",
        needs="two or more symbols in a row",
        search=lambda work: hidden.search(work.contexts, work.to_beat),
        claim=lambda rival: f"{spelled(rival.found)} hidden states explain",
        found=lambda rival: f"{rival.found} states",
        has_order=False,
        is_approximate=True,
    ),
    "misread": Kind(
        title="Misread symbols",
        briefly="misread symbols",
        idea="A chain runs underneath, and a share of its symbols is replaced by blind draws, "
        "which blurs its table.",
        needs=f"two or more symbols in a row, from an alphabet of at most {misread.MOST_SYMBOLS}",
        search=lambda work: misread.search(work.contexts, work.to_beat),
        claim=lambda r: f"a chain of order {r.k} with {_share(r)} of its symbols misread explains",
        found=_share,
        amount=lambda rival: rival.found,
        tolerance=0.03,
        is_approximate=True,
        deepest=misread.deepest_order,
    ),
}
