"""Sequences of a real one's shape, drawn from a frozen model."""

from collections.abc import Callable

import numpy as np

from fcm_core.kernels import frozen_walk
from fcm_core.models.fitted_model import FittedModel, smoothing, transitions_of
from fcm_core.sequences.sequence import Sequence


def redrawing(sequence: Sequence, model: FittedModel) -> Callable[[np.random.Generator], Sequence]:
    """A way to draw. Each segment keeps its length and its first k symbols."""
    table = transitions_of(model)
    law = model.k, table.size, min(float(smoothing(model)), 1e30)
    counts = *frozen_walk.index(table.contexts), table.totals, table.starts, table.followers

    def draw(random: np.random.Generator) -> Sequence:
        symbols, uniforms = sequence.symbols.copy(), random.random(len(sequence))
        frozen_walk.redraw(symbols, sequence.bounds, uniforms, *law, *counts, table.seen)
        return sequence.with_symbols(symbols, sequence.alphabet)

    return draw
