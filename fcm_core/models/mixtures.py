"""Mix the predictions of several orders, with weights that are learned on the way."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from fcm_core.display import html_table
from fcm_core.errors import MAX_ORDER, InputError, check_whole
from fcm_core.kernels.mixing import Blender
from fcm_core.measures.counts import count
from fcm_core.models.base import Scoring
from fcm_core.models.fitted_model import FittedModel, fit
from fcm_core.models.prediction import symbol_costs
from fcm_core.selection.likelihood import bitrates
from fcm_core.selection.methods import Choice, Selector
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.values import SequenceLike, as_sequence

if TYPE_CHECKING:
    import pandas as pd

DEEPEST = 32
_DNA_ORDERS = (*range(12), 16, 24)
_OTHER_ORDERS = (*range(11), 12, 16, 24)
_WINDOWS, _NARROWEST = 300, 20
_QUESTIONS_A_BATCH = 1 << 17

# The header: one bit says whether a single order is used, and if so the rest name k and α.
FLAG_BITS, HEADER_BITS = 1, 16
ALPHAS = np.array([0, *2 ** (np.arange(-510, 512) / 16), math.inf])
_MOST_ABOVE_SINGLE = 1.005
_LONGEST_FOR_SINGLE = 2_000_000


@dataclass(frozen=True, eq=False)
class Mixture(Scoring):
    """A blend of several orders, as `mixture` gives it: its bitrate, and each order's say.

    It has a model's `score` and `symbol_costs`. There its counts and its memory of repeats stay as
    the fitted sequence left them, while its weights go on learning, afresh in each call.

    Attributes
    ----------
    bps : float
        The bits per symbol of the fitted sequence, learning included.
    orders : tuple of int
        The orders that it blends.
    single : Choice or None
        None, unless blending did not pay and one order codes the whole sequence. Its k and α are
        then fitted to the sequence, and it alone scores others.
    uncounted_bits : int
        The 16 bits that name `single`, where the sequence is so short that they would add over 0.5%
        to `bps`. There α is ∞, which is blind guessing, unless that too costs over 0.5% more than
        the best order.
    positions, window_bps : ndarray of shape (windows,)
        Window i ends after `positions[i]` symbols, and costs `window_bps[i]` bits a symbol.
    weights : ndarray of shape (windows, len(orders))
        Each order's share of the say in each window. `names` labels the columns.

    Examples
    --------
    >>> from fcm_core import example
    >>> mixed = mixture(example("alice").head(20_000))
    >>> mixed.score("the white rabbit") < 2 < mixed.score("tibbar etihw eht")
    True
    """

    bps: float
    orders: tuple[int, ...]
    single: Choice | None
    uncounted_bits: int
    names: tuple[str, ...] = field(repr=False)
    positions: np.ndarray = field(repr=False)
    weights: np.ndarray = field(repr=False)
    window_bps: np.ndarray = field(repr=False)
    _fitted_to: Sequence | None = field(default=None, repr=False)  # an old pickle has none

    @property
    def alphabet(self) -> tuple[str, ...]:  # type: ignore[override]
        """The symbols that it can score."""
        return self._sequence.alphabet

    def to_frame(self) -> pd.DataFrame:
        """The weights along the sequence.

        Returns
        -------
        DataFrame
            A row for each window: the `position` where it ends, its `bps`, and each order's weight.

        Examples
        --------
        >>> list(mixture("AAB" * 20, [1, 2]).to_frame())
        ['position', 'bps', 'order 1', 'order 2']
        """
        import pandas as pd

        weights = dict(zip(self.names, self.weights.T, strict=True))
        return pd.DataFrame({"position": self.positions, "bps": self.window_bps, **weights})

    def _repr_html_(self) -> str:
        shares = np.average(self.weights, 0, np.diff(self.positions, prepend=0))
        note = "Each order's share of the say, over the whole sequence."
        title = f"A mixture at {self.bps:.4f} bits a symbol"
        return html_table(title, dict(zip(self.names, shares.tolist(), strict=True)), note)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_trained"}

    @property
    def _sequence(self) -> Sequence:
        if self._fitted_to is None:
            raise InputError(
                "This mixture comes from an old pickle, which held none of its counts. To score "
                "with it, fit it again."
            )
        return self._fitted_to

    @cached_property
    def _trained(self) -> Blender | FittedModel:
        """Learned again when first needed: its tables can be a hundred times the sequence."""
        if self.single is not None:
            return fit(self._sequence, self.single.k, self.single.alpha)
        return _blend(self._sequence, self.orders, self.positions[-1:].copy(), lambda done: None)

    def _costs(self, sequence: Sequence) -> np.ndarray:
        if isinstance(self._trained, FittedModel):
            return self._trained.symbol_costs(sequence)
        blender = self._trained.frozen_before(sequence.symbols, sequence.bounds)
        costs, known = np.zeros(len(sequence)), len(self._sequence)
        for first, last in batches(sequence):
            costs[first:last] = blender.costs(known + first, known + last)
        return costs


def mixture(sequence: SequenceLike, orders: Iterable[int] | None = None) -> Mixture:
    """Predict each symbol by a blend of several orders, with nothing to tune.

    Shallow orders count what followed their context, and deep ones follow an earlier copy of it.
    On DNA both also learn from the reverse complement. The weights are learned on the way, from
    the past alone. Up to two million symbols, one order is used instead wherever it does better.

    Parameters
    ----------
    sequence : Sequence, str or iterable
        What to learn from.
    orders : iterable of int, optional
        Each from 0 to 32. By default 0 to 11, 16 and 24 for DNA, or else 0 to 10, 12, 16 and 24.

    Returns
    -------
    Mixture

    See Also
    --------
    context_tree : A model whose depth varies with the context.

    Examples
    --------
    >>> from fcm_core import analyze, example
    >>> mixture(example("alice")).bps < analyze(example("alice")).optimum.bps
    True
    """
    sequence = as_sequence(sequence)
    return run(sequence, default_orders(sequence) if orders is None else orders)


def default_orders(sequence: Sequence) -> tuple[int, ...]:
    return _DNA_ORDERS if is_dna(sequence.alphabet) else _OTHER_ORDERS


def is_dna(alphabet: tuple[str, ...]) -> bool:
    return [name.upper() for name in alphabet] in (list("ACGT"), list("ACGU"))


def run(
    sequence: Sequence,
    orders: Iterable[int],
    progress: Callable[[int], object] = lambda done: None,
) -> Mixture:
    """`progress` hears how many symbols are done, and stops the work by raising."""
    orders, length = _checked(orders), len(sequence)
    windows = min(max(length // _NARROWEST, 1), _WINDOWS)
    edges = np.arange(windows + 1) * length // windows
    bits, say = attrgetter("bits", "say")(_blend(sequence, orders, edges[1:], progress))
    bits[0] += FLAG_BITS
    single, header = _single_instead(sequence, orders, bits.sum())
    bps = float(bits.sum() / length)
    if single is not None:
        bps = single.bps + header / length
        assert single.alpha is not None
        bits = np.add.reduceat(symbol_costs(sequence, single.k, single.alpha), edges[:-1])
        bits[0] += header
        say[:] = np.equal(orders, single.k)
    say[say.sum(axis=1) == 0] = 1  # where no order has anything to go on
    return Mixture(
        bps=bps,
        orders=orders,
        single=single,
        uncounted_bits=0 if single is None else HEADER_BITS - header,
        names=tuple(f"order {order}" for order in orders),
        positions=edges[1:],
        weights=say / say.sum(axis=1, keepdims=True),
        window_bps=bits / np.diff(edges),
        _fitted_to=Sequence(sequence.symbols, sequence.alphabet, sequence.bounds),
    )


def batches(sequence: Sequence) -> Iterator[tuple[int, int]]:
    """Stretches of the sequence that each take a few tens of milliseconds."""
    step = _QUESTIONS_A_BATCH // len(sequence.alphabet).bit_length()
    return pairwise([*range(0, len(sequence), step), len(sequence)])


def _checked(orders: Iterable[int]) -> tuple[int, ...]:
    if isinstance(orders, str | bytes) or not np.iterable(orders):
        raise InputError(f"The orders must be a list such as [1, 2, 4], not {orders!r}.")
    checked = {check_whole(order, "Each order", 0, DEEPEST) for order in orders}
    if not checked:
        raise InputError("A mixture needs at least one order.")
    return tuple(sorted(checked))


def _blend(
    sequence: Sequence, orders: tuple[int, ...], ends: np.ndarray, progress: Callable[[int], object]
) -> Blender:
    """One that has read the whole sequence."""
    size, dna = len(sequence.alphabet), is_dna(sequence.alphabet)
    blender = Blender(sequence.symbols, sequence.bounds, size, orders, dna, ends)
    for first, last in batches(sequence):
        blender.read(first, last)
        progress(last)
    return blender


def _single_instead(
    sequence: Sequence, orders: tuple[int, ...], blended: float
) -> tuple[Choice | None, int]:
    """One order and its α, if they cost less than the blend, and the header's bits to count."""
    usable = [k for k in orders if k <= MAX_ORDER and k < sequence.longest_segment]
    if not usable or len(sequence) > _LONGEST_FOR_SINGLE:
        return None, 0
    counts = count(sequence, usable[-1])
    best = min(map(Selector(counts).at, usable), key=lambda choice: choice.bps)
    rates = bitrates(counts, best.k, ALPHAS)
    single = Choice(best.k, float(ALPHAS[rates.argmin()]), float(rates.min()))
    alone = single.bps * len(sequence) + HEADER_BITS
    allowed = best.bps * _MOST_ABOVE_SINGLE
    if min(blended, alone) <= allowed * len(sequence):
        return (single, HEADER_BITS) if alone < blended else (None, 0)
    # The header cannot be paid for. Blind guessing, if it will do, takes no credit for luck.
    blind = Choice(usable[0], math.inf, math.log2(len(sequence.alphabet)))
    return (blind if blind.bps <= allowed else single), 0
