"""The references of an identification, each as a fitted model."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from fcm_core.errors import InputError, listed
from fcm_core.measures.counts import count
from fcm_core.models.base import Scoring
from fcm_core.models.fitted_model import FittedModel, fit
from fcm_core.selection.likelihood import fit_alpha
from fcm_core.selection.methods import Choice, Selector
from fcm_core.sequences.sequence import Sequence
from fcm_core.sequences.values import as_sequence

DEEPEST = 10  # the largest order tried
LEAST_ALPHA = 0.001  # at α = 0, one symbol in a new place would rule a reference out
_ROUNDING = 1e-12


def by_name(side: Any, role: str) -> Mapping[Hashable, Any]:
    """Return the targets or the references as a dict. A single one is named for its `role`."""
    if not isinstance(side, Mapping):
        return {role: side}
    if not side:
        raise InputError(f"The dict of {role}s is empty.")
    return side


@contextmanager
def naming(role: str, name: Hashable) -> Iterator[None]:
    """Put a target's or a reference's name before any refusal within the block."""
    try:
        yield
    except InputError as error:
        which = "" if name == role else f" {listed([str(name)])}"
        raise InputError(f"The {role}{which} cannot be used. {error}") from None


def fitted(
    references: Any, k: int | None, alpha: float | None
) -> tuple[dict[Hashable, FittedModel], int | None]:
    """Return each reference's model, and the order used. A model that is given stays as it is."""
    given, sequences = by_name(references, "reference"), {}
    for name, reference in given.items():
        with naming("reference", name):
            if not isinstance(reference, Scoring):
                sequences[name] = as_sequence(reference)
            elif not isinstance(reference, FittedModel):
                raise InputError("A model must be of one order, as `fit` gives it.")
    models = dict(given)
    if not sequences:
        orders = {model.k for model in models.values()}
        return models, orders.pop() if len(orders) == 1 else None
    if k is None:
        k = shared_order(by_order(sequence) for sequence in sequences.values())
    for name, sequence in sequences.items():
        models[name] = fit(sequence, k, own_alpha(sequence, k) if alpha is None else alpha)
    return models, k


def known_symbols(references: Iterable[Sequence | FittedModel]) -> tuple[str, ...]:
    """Return the symbols of all the references, each once."""
    return tuple(dict.fromkeys(name for one in references for name in one.alphabet))


def by_order(sequence: Sequence) -> list[Choice]:
    """Return a reference's α* and its bitrate there, at each order that is tried."""
    selector = Selector(count(sequence, DEEPEST))
    return [selector.at(order) for order in range(DEEPEST + 1)]


def shared_order(references: Iterable[list[Choice]]) -> int:
    """Return the order with the lowest mean bitrate, from each reference's `by_order`."""
    means = np.mean([[choice.bps for choice in choices] for choices in references], axis=0)
    return int(np.argmax(means <= means.min() + _ROUNDING))


def own_alpha(sequence: Sequence, k: int) -> float:
    """Return α*, but not below `LEAST_ALPHA`. Where α is not identified it is 1, as in `fit`."""
    likeliest = fit_alpha(sequence, k).alpha
    return 1.0 if likeliest is None else max(likeliest, LEAST_ALPHA)
