"""Everything about one sequence, from one count."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from fcm_core.display import html_table
from fcm_core.errors import InputError, check_alpha, check_alphas, check_order, check_whole
from fcm_core.kernels.counting import FOLLOWED
from fcm_core.measures.counts import Counts, count
from fcm_core.measures.dependence import MEASURES, pair_measures
from fcm_core.measures.significance import SMALLEST_P, first_lag_p_below
from fcm_core.selection.criteria import criteria_of
from fcm_core.selection.likelihood import bitrates, whole_bits
from fcm_core.selection.methods import GRID_ALPHAS, METHODS, Choice, Selector
from fcm_core.sequences.values import SequenceLike, as_sequence

if TYPE_CHECKING:
    import pandas as pd

_WEAK_SIGNS = 0.01  # pami's p-value at lag 1, below which k = 0 does not settle the matter


@dataclass(frozen=True, eq=False)
class Analysis:
    """The dependence measures of a sequence and each method's choice of (k, α).

    Get one from `analyze`.

    Attributes
    ----------
    length : int
        The number of symbols, T.
    alphabet : tuple of str
        The symbols' names.
    max_order : int
        The largest order tried.
    two_step, grid, evidence, optimum : Choice
        What each method chose.
    notes : tuple of str
        What a reader of the choices should know, in words.
    pami, cramer_v, cohen_kappa : numpy.ndarray
        The measures, from lag 1. The last two are None where only one symbol occurs.
    posterior : numpy.ndarray
        The probability of each order, from k = 0.
    by_order : tuple of Choice
        The most likely α at each order, from k = 0.
    is_random : bool
        Whether the sequence cannot be told from independent, equally likely symbols: k = 0 wins,
        mostly as no pattern at all, and pami at lag 1 has a p-value of 1% or more.

    Examples
    --------
    >>> result = analyze("AAB" * 100)
    >>> result.evidence.k, result.is_random
    (2, False)
    """

    length: int
    alphabet: tuple[str, ...]
    max_order: int
    two_step: Choice
    grid: Choice
    evidence: Choice
    optimum: Choice
    notes: tuple[str, ...]
    pami: np.ndarray = field(repr=False)
    cramer_v: np.ndarray | None = field(repr=False)
    cohen_kappa: np.ndarray | None = field(repr=False)
    posterior: np.ndarray = field(repr=False)
    by_order: tuple[Choice, ...] = field(repr=False)
    is_random: bool = field(repr=False)
    _counts: Counts = field(repr=False)
    _weak_p: float | None = field(repr=False)

    def choices(self) -> dict[str, Choice]:
        """Each method's choice, by the method's name."""
        return {name: getattr(self, name) for name in METHODS}

    def surface(self, alphas: Any = GRID_ALPHAS) -> np.ndarray:
        """The bitrate at each order from 0 (rows) and each α (columns), with no further pass.

        Parameters
        ----------
        alphas : array_like
            The values of α. By default the grid's: 0, 0.01, …, 1.

        Returns
        -------
        numpy.ndarray of shape (max_order + 1, len(alphas))
            Bits per symbol.

        Examples
        --------
        >>> analyze("ABABAA", max_order=2).surface([0.5, 1]).shape
        (3, 2)
        """
        values = check_alphas(alphas)
        return np.array([bitrates(self._counts, k, values) for k in range(self.max_order + 1)])

    def bitrate(self, k: int, alpha: float) -> float:
        """The bitrate at any counted order, with no further pass.

        Parameters
        ----------
        k : int
            The order, from 0 to `max_order`.
        alpha : float
            The smoothing, from 0 to infinity.

        Returns
        -------
        float
            Bits per symbol.

        Examples
        --------
        >>> round(analyze("ABABAA").bitrate(k=1, alpha=1), 6)
        1.028321
        """
        order = check_whole(k, "k", 0, self.max_order)
        return float(bitrates(self._counts, order, np.array([check_alpha(alpha)]))[0])

    def criteria(self) -> pd.DataFrame:
        """The textbook's AIC and BIC at each order, with no further pass. The lowest wins.

        An order's log likelihood L is in nats. It has the whole sequence's counts and α = 0, and
        the first k symbols of a segment are guessed blindly. With p = r^k (r − 1) parameters,
        AIC = 2p − 2L and BIC = p ln T − 2L.

        Returns
        -------
        pandas.DataFrame
            A row for each order from 0, indexed by k, with the columns `log_likelihood`,
            `parameters`, `aic` and `bic`.

        Examples
        --------
        >>> table = analyze("ABABAA").criteria()
        >>> round(float(table.log_likelihood[1]), 6), int(table.parameters[1])
        (-2.60269, 2)
        >>> int(analyze("AAB" * 100).criteria().bic.idxmin())
        2
        """
        import pandas as pd

        return pd.DataFrame(criteria_rows(self)).set_index("k")

    def to_dict(self) -> dict[str, Any]:
        """Plain values fit for strict JSON: infinity is "inf" and an undefined value is None."""
        curves = {name: getattr(self, name) for name in MEASURES}
        return {
            "length": self.length,
            "alphabet": list(self.alphabet),
            "max_order": self.max_order,
            **{
                name: [None] * self.max_order if curve is None else curve.tolist()
                for name, curve in curves.items()
            },
            **{name: choice.to_dict() for name, choice in self.choices().items()},
            "posterior": self.posterior.tolist(),
            "criteria": criteria_rows(self),
            "is_random": self.is_random,
            "notes": list(self.notes),
        }

    def to_frame(self) -> pd.DataFrame:
        """One row a method: k, α, bps and the excess bps over the optimum."""
        import pandas as pd

        rows = {
            name: (choice.k, choice.alpha, choice.bps, max(choice.bps - self.optimum.bps, 0.0))
            for name, choice in self.choices().items()
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=["k", "alpha", "bps", "excess"])

    def _repr_html_(self) -> str:
        title = f"k and α of {self.length:,} symbols, by each method"
        key = "bps is bits per symbol, and the excess is over the optimum's."
        return html_table(
            title, self.to_frame().rename_axis("method"), " ".join([key, *self.notes])
        )


def analyze(sequence: SequenceLike, max_order: int = 10) -> Analysis:
    """Measure a sequence's dependence and choose (k, α) in four ways, trying k up to `max_order`.

    `two_step` and `grid` are the method and the baseline of Contente, Martins, Pinho and Gouveia.
    `evidence` takes the most probable order and is the one to use; `optimum` is the lowest
    bitrate there is. Orders too deep for the longest segment are not tried.

    Parameters
    ----------
    sequence : Sequence, str, list, array or Series
        The symbols.
    max_order : int
        The largest order and lag to try, from 1 to 20.

    Returns
    -------
    Analysis
        The measures, the choices, and notes on how far to trust them.

    See Also
    --------
    fit : The model at the evidence's choice, to predict and score with.
    rivals : Whether something other than memory explains the sequence better.

    Examples
    --------
    >>> from fcm_core import simulate
    >>> analyze(simulate(k=3, alpha=0.1, length=10_000, seed=1)).evidence.k
    3
    """
    sequence, asked = as_sequence(sequence), check_order(max_order, "The largest order", 1)
    deepest = min(asked, sequence.longest_segment - 1)
    if deepest == 0:
        raise InputError("The sequence is too short: it needs at least two symbols in a row.")
    counts = count(sequence, deepest)
    selector = Selector(counts)
    choices = {name: getattr(selector, name)() for name in METHODS}
    posterior = selector.posterior()
    mostly_blind = bool(selector.no_pattern() > posterior[0] / 2)
    no_order = choices["evidence"].k == 0
    weak_p = first_lag_p_below(_WEAK_SIGNS, sequence, counts) if no_order else None
    result = Analysis(
        length=len(sequence),
        alphabet=sequence.alphabet,
        max_order=deepest,
        notes=(),
        pami=selector.pami,
        **pair_measures(sequence, deepest),
        posterior=posterior,
        is_random=no_order and mostly_blind and weak_p is None and len(sequence.alphabet) > 1,
        by_order=tuple(selector.at(order) for order in range(deepest + 1)),
        _counts=counts,
        _weak_p=weak_p,
        **choices,
    )
    return replace(result, notes=tuple(_notes(result, asked)))


def empirical_entropies(result: Analysis) -> np.ndarray:
    """In bits, at each order from 0: `whole` and `skipped` of the `conventions`, at α = 0."""
    counts, orders = result._counts, range(result.max_order + 1)
    return np.array([whole_bits(counts, k, 0.0) for k in orders]) / counts.totals(FOLLOWED)[:-1]


def criteria_rows(result: Analysis) -> list[dict[str, Any]]:
    """The rows of `Analysis.criteria`, without the wait for pandas to load."""
    return criteria_of(result._counts).rows()


def criteria_orders(result: Analysis) -> tuple[int, int]:
    """The orders that AIC and BIC choose."""
    selector = Selector(result._counts)
    return selector.aic().k, selector.bic().k


def _notes(result: Analysis, asked: int) -> Iterator[str]:
    best, deepest = result.evidence, result.max_order
    if result.cramer_v is None:
        yield "Only one symbol occurs, so ν and κ are undefined."
    elif note := weak_signs_note(result):
        yield note
    elif result.is_random:
        yield (
            "It cannot be told from random. The two-step and the grid must name a k above 0, and "
            "luck decides which, as it does for the optimum."
        )
    elif best.k == 0:
        yield (
            "No context helps: the symbols are unequally common, but their order cannot be told "
            "from random. The two-step and the grid must name a k above 0."
        )
    if deepest < asked:
        yield f"Orders above {deepest} were not tried: no segment is long enough for them."
    if best.k == 0:
        return  # a search that found nothing has no edge worth passing
    at_edge = [name.replace("_", "-") for name, c in result.choices().items() if c.k == deepest]
    if at_edge and deepest == asked:
        yield (
            f"k = {deepest} ({', '.join(at_edge)}) is the largest order tried, on the edge of the "
            "search: a deeper one may do better."
        )
    if note := blind_starts_note(result):
        yield note
    if result.grid.alpha == 1:
        yield "The grid's α = 1 is on the edge of the grid: a larger α may do better."
    elif result.grid.alpha == GRID_ALPHAS[1]:
        yield "The grid's α = 0.01 is its smallest above 0: a smaller α may do better."


def blind_starts_note(result: Analysis) -> str:
    """Why the evidence's order is not the cheapest, where short series are the cause."""
    best, lowest = result.evidence, result.optimum
    if result._counts.segment_count == 1 or best.k <= lowest.k:
        return ""
    return (
        f"The evidence's k = {best.k} costs more bits than the optimum's k = {lowest.k} "
        f"({best.bps:.4f} against {lowest.bps:.4f}) because each series opens with k symbols that "
        f"are guessed blindly. On the symbols that both predict, k = {best.k} does better than "
        f"k = {best.k - 1}."
    )


def weak_signs_note(result: Analysis) -> str:
    """Where no order pays for itself, though neighbours go together more than chance explains."""
    if (p := result._weak_p) is None:
        return ""
    size = f"≤ {SMALLEST_P}" if p <= SMALLEST_P else f"= {p:.1g}"
    return (
        f"It shows weak signs of a pattern: pami at lag 1 has p {size}. But it is too short to "
        "settle that, and the evidence stays with k = 0."
    )
