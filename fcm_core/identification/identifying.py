"""`identify`: fit the references, score the targets, and match the labels to both."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from fcm_core.errors import InputError, check_alpha, check_order, is_several, listed
from fcm_core.identification import scoring
from fcm_core.identification.references import fitted, known_symbols
from fcm_core.identification.results import Identification, Scores
from fcm_core.identification.targets import Targets, gathered
from fcm_core.models.fitted_model import FittedModel
from fcm_core.sequences.values import SequenceLike


def identify(
    targets: SequenceLike | Mapping[Any, SequenceLike],
    references: SequenceLike | FittedModel | Mapping[Any, SequenceLike | FittedModel],
    k: int | None = None,
    alpha: float | None = None,
    each: bool = False,
    labels: Mapping[Any, Any] | Iterable[Any] | None = None,
) -> Identification:
    """Score every target under a model of every reference, to tell which source it came from.

    No symbol is refused. One that a reference lacks has a count of 0 there, and r is the number
    of symbols that the target and all the references have together. So a target's score does not
    depend on the other targets. The mark `<s>` is given, so it counts in neither T nor r.

    Parameters
    ----------
    targets : dict of sequences by name, or one sequence
        What to identify. A string is its characters, or its words if the references have words.
    references : dict of sequences by name, or one sequence
        A sample of each source. One that is a `FittedModel` keeps its own k and α.
    k : int, optional
        The order that the references share, from 0 to 20. By default, the one up to 10 with the
        lowest mean of their bitrates, each at its own most likely α.
    alpha : float, optional
        The smoothing. By default each reference has its most likely α, but at least 0.001.
    each : bool, default False
        Make every series of a target, such as a FASTA record, a target of its own under its name.
    labels : dict or list, optional
        The true reference of each target, or of some. A list follows the targets' order. With
        `each`, the label of a whole sequence goes to all its series.

    Returns
    -------
    Identification

    See Also
    --------
    fit : One reference's model, which can be saved.

    Examples
    --------
    >>> from fcm_core import example
    >>> languages = {name: example(name) for name in ("english", "french", "german")}
    >>> identify({"note": "le train part de la gare à midi"}, languages).best
    {'note': 'french'}
    """
    order = None if k is None else check_order(k)
    models, order = fitted(references, order, None if alpha is None else check_alpha(alpha))
    laid_out = gathered(targets, known_symbols(models.values()), each)
    truths = {} if labels is None else _truths(labels, laid_out, list(models))
    bits = np.column_stack([scoring.total_bits(laid_out, model) for model in models.values()])
    return Identification(order, Scores(laid_out, models, bits), truths)


def _truths(labels: Any, targets: Targets, references: list[Hashable]) -> dict[int, int]:
    """Return the column of the true reference, by the row of each target that has a label."""
    if not hasattr(labels, "items"):
        values = list(labels) if is_several(labels) else [labels]
        if len(values) != len(targets.names):
            raise InputError(
                f"There are {len(values):,} labels for {len(targets.names):,} targets. Give one "
                "for each, or a dict by the targets' names."
            )
        labels = dict(zip(targets.names, values, strict=True))
    labels, columns = dict(labels.items()), {name: n for n, name in enumerate(references)}
    if stray := labels.keys() - {*targets.names, *targets.origins}:
        raise InputError(f"The labels name {listed(sorted(map(str, stray)), 4)}, not a target.")
    for label in labels.values():
        if not isinstance(label, Hashable) or label not in columns:
            known = listed(map(str, references))
            raise InputError(f"A label must be one of the references, {known}, not {label!r:.60}.")
    return {
        row: columns[labels[name if name in labels else origin]]
        for row, (name, origin) in enumerate(zip(targets.names, targets.origins, strict=True))
        if name in labels or origin in labels
    }
