"""What a user hands to a plot, as named sequences with what the charts need of them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

import fcm_core
from fcm_core import InputError, Sequence
from fcm_core.errors import check_order, check_whole, is_several
from fcm_core.sequences.values import SequenceLike
from fcm_plot.charts.dependence import DRAWN, named_boxes
from fcm_plot.charts.named import NamedSequence, looks

Data = SequenceLike | Mapping[Any, SequenceLike]


def by_name(data: Data) -> list[tuple[str, Sequence]]:
    """A lone sequence has no name."""
    if not isinstance(data, Mapping):
        return [("", fcm_core.as_sequence(data))]
    if not data:
        raise InputError("There is nothing to draw: the dict of sequences is empty.")
    found = []
    for key, values in data.items():
        try:
            found.append((str(key) or repr(key), fcm_core.as_sequence(values)))
        except InputError as error:
            raise InputError(f"{key!r}: {error}") from None
    return found


def analysed(data: Data, max_order: int, what: str = "The largest order") -> list[NamedSequence]:
    """As on the pages, the orders tried never stop short of a simulation's true k."""
    deepest, found = check_order(max_order, what, 1), []
    for (name, sequence), look in zip(by_name(data), looks(), strict=False):
        true = sequence.truth.k if sequence.truth else 0
        try:
            analysis = fcm_core.analyze(sequence, max(deepest, true))
        except InputError as error:
            raise InputError(f"{name!r}: {error}" if name else str(error)) from None
        found.append(NamedSequence(name, sequence, analysis, *look))
    return found


def with_boxes(
    one: NamedSequence, count: int, excess: bool = False, from_model: bool = False
) -> NamedSequence:
    if not check_whole(count, "The number of replicates", 0, 1_000_000):
        return one
    from_model, lags = from_model and not one.truth, one.analysis.max_order
    model = fcm_core.fit(one.sequence, one.analysis.evidence.k) if from_model else None
    found = fcm_core.replicates(one.sequence, count, lags, excess=excess, model=model)
    curves = [getattr(found, name) for name in DRAWN]
    sample = np.stack([curve for curve in curves if curve is not None], axis=1)
    return replace(one, boxes=named_boxes(sample, bool(one.truth), from_model=from_model))


def listed(values: Any) -> list[Any]:
    """One value, or several."""
    return list(values) if is_several(values) else [values]
