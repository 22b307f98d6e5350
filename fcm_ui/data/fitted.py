"""The fitted model of the sequence on show, and everything computed from it, cached."""

from dataclasses import dataclass, replace

import numpy as np

import fcm_core
from fcm_core import Sequence
from fcm_core.models import odd_series
from fcm_core.models.fitted_model import FittedModel, costs_of, look_up, transitions_of
from fcm_core.models.markov_process import MOST_CONTEXTS
from fcm_core.models.transitions import Transitions
from fcm_plot.charts.surprise import Profile
from fcm_ui.data import computed, limits
from fcm_ui.data.computed import Subject, View
from fcm_ui.live.cache import cached
from fcm_ui.text import chain_sentences, ladder

MOST_WINDOWS = limits.CODED_SYMBOLS * 5 // 2  # with which a table takes about 100 MB


@dataclass(frozen=True)
class Fit:
    """A subject with a k and an α. `likeliest` is α* at that k, which may be unidentified."""

    subject: Subject
    k: int
    alpha: float
    likeliest: float | None
    is_alpha_given: bool = False

    @property
    def shown_alpha(self) -> float | None:
        """The α to display, or None where it is fitted and not identified."""
        return self.alpha if self.is_alpha_given else self.likeliest

    @property
    def sequence(self) -> Sequence:
        return self.subject.sequence

    @property
    def model(self) -> FittedModel:
        return model(self.subject, self.k, self.alpha)

    @property
    def table(self) -> Transitions:
        return _table(self.subject, self.k)

    @property
    def profile(self) -> "Profile":
        return _profile(self.subject, self.k, self.alpha)


def fit(view: View, k: int | None = None, alpha: float | None = None) -> Fit:
    """Fit the view's sequence, choosing a missing k or α as `fcm_core.fit` does.

    Where the table could outgrow the limit, only the first `MOST_WINDOWS` symbols are used.
    """
    subject = view.subject
    analysis = view.analysis if view.sequence.longest_segment > 1 else None  # a part can be tiny
    if k is None:
        k = analysis.evidence.k if analysis else 0
    if len(view.sequence.alphabet) ** (k + 1) > MOST_WINDOWS:
        subject = head(subject, MOST_WINDOWS)
    if analysis and subject == view.subject and k <= analysis.max_order:
        likeliest = analysis.by_order[k].alpha
    else:
        likeliest = computed.curve(subject, k, len(subject.sequence)).fit.alpha
    if alpha is None:
        return Fit(subject, k, computed.usable(likeliest), likeliest)
    return Fit(subject, k, alpha, likeliest, True)


def head(subject: Subject, length: int) -> Subject:
    """Return the subject cut to its first `length` symbols, or itself if it has no more."""
    if length >= len(subject.sequence):
        return subject
    code = f"{subject.code}.head({length:_})"
    key, sequence = (subject.key, "head", length), subject.sequence.head(length)
    return replace(subject, key=key, sequence=sequence, code=code)


def model(subject: Subject, k: int, alpha: float) -> FittedModel:
    return replace(_counted(subject, k), alpha=alpha)


@cached
def _counted(subject: Subject, k: int) -> FittedModel:
    return fcm_core.fit(subject.sequence, k, 1)


@cached
def _table(subject: Subject, k: int) -> Transitions:
    return transitions_of(_counted(subject, k))


@cached
def outlook(fit: Fit) -> chain_sentences.Outlook:
    return chain_sentences.outlook(fit.model)


def is_quick(fit: Fit) -> bool:
    """Return whether `outlook` is fast enough to follow a drag.

    That is true of a small table, and of one with so many contexts that it is refused at once.
    """
    return not 64 < len(fit.sequence.alphabet) ** fit.k <= MOST_CONTEXTS


def sorted_rows(fit: Fit, sort: str, holding: tuple[int, ...] = ()) -> np.ndarray:
    """Return the indexes of the table's rows whose context contains `holding`, in `sort` order.

    Ties keep the alphabet's order.
    """
    return _sorted_rows(fit.subject, fit.k, fit.alpha if "sure" in sort else 0, sort, holding)


@cached
def _sorted_rows(
    subject: Subject, k: int, alpha: float, sort: str, holding: tuple[int, ...]
) -> np.ndarray:
    table = _table(subject, k)
    rows = table.holding(holding).astype(np.int32)
    if sort == "alphabet":
        return rows
    values = (table.confidence(alpha) if "sure" in sort else table.totals)[rows]
    return rows[np.argsort(-values if sort in ("commonest", "surest") else values, stable=True)]


@cached
def _profile(subject: Subject, k: int, alpha: float) -> Profile:
    fitted = model(subject, k, alpha).symbol_costs(subject.sequence).astype(np.float32)
    first = fcm_core.symbol_costs(subject.sequence, k, alpha).astype(np.float32)
    return Profile(subject.sequence, fitted, first, float(fitted.mean(dtype=float)))


@cached
def series_firsts(subject: Subject) -> np.ndarray | None:
    """Return the index of each series' first segment, followed by the number of segments.

    Return None if there are fewer than two series.
    """
    firsts = np.flatnonzero(np.diff(subject.sequence.series_numbers(), prepend=-1, append=-1))
    return firsts if firsts.size > 2 else None


@cached
def ranking(subject: Subject, k: int, alpha: float) -> odd_series.Ranking:
    """Rank the series from the costliest down. This is quick, as it simulates nothing."""
    firsts = series_firsts(subject)
    assert firsts is not None
    return odd_series.rank_series(model(subject, k, alpha), subject.sequence, firsts)


@cached
def judged_ranking(subject: Subject, k: int, alpha: float, max_order: int) -> odd_series.Ranking:
    """Return `ranking` with its oddness corrected against simulated panels, which takes time."""
    firsts, source = series_firsts(subject), fit(View(subject, k, alpha, max_order)).model
    assert firsts is not None
    found, shown = ranking(subject, k, alpha), model(subject, k, alpha)
    return odd_series.against_chance(found, shown, source, subject.sequence, firsts)


@cached
def learned_starts(subject: Subject, max_order: int) -> ladder.Rung | None:
    return ladder.learned_starts(subject.sequence, computed.analysis(subject, max_order))


@dataclass(frozen=True, eq=False)
class Scorer:
    """A function from α to a sequence's score, in bits per symbol.

    It holds each pair of n(c,s) and N(c) that occurs, and the share of the symbols that met it.
    """

    pairs: np.ndarray
    shares: np.ndarray
    size: int

    def __call__(self, alpha: float) -> float:
        return float((costs_of(self.pairs, self.size, alpha) * self.shares).sum())


@cached
def scorers(training: Subject, other: Subject, k: int) -> tuple[Scorer, Scorer]:
    """Fit order k to `training`, and return that model's scorers for `training` and `other`."""
    counted = fcm_core.fit(training.sequence, k, 1)  # not kept: every order is asked for

    def scorer(sequence: Sequence) -> Scorer:
        seen, total = look_up(counted, sequence)
        keys, times = np.unique(total.astype(np.int64) << 32 | seen, return_counts=True)
        pairs = np.array([keys & 0xFFFFFFFF, keys >> 32])
        return Scorer(pairs, times / len(sequence), len(sequence.alphabet))

    return scorer(training.sequence), scorer(other.sequence)
