"""The paper's grid search done the long way: one real pass over the sequence for each (k, α)."""

from collections.abc import Iterator

from fcm_core.kernels import urn_walk
from fcm_core.models.prediction import symbol_costs
from fcm_core.selection.methods import GRID_ALPHAS, Choice
from fcm_core.sequences.sequence import Sequence


def grid_passes(sequence: Sequence, max_order: int) -> Iterator[Choice]:
    """Yield each pass's result, by rising k and then α, so that the first lowest is the grid's."""
    for order in range(1, max_order + 1):
        for alpha in GRID_ALPHAS.tolist():
            yield Choice(order, alpha, one_pass(sequence, order, alpha))


def one_pass(sequence: Sequence, order: int, alpha: float) -> float:
    bits = urn_walk.coded_bits(
        sequence.symbols, sequence.bounds, len(sequence.alphabet), order, alpha
    )
    if bits is None:
        bits = float(symbol_costs(sequence, order, alpha).sum())
    return bits / len(sequence)
