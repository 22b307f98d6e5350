"""Set the best single order against its rivals."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fcm_core.errors import InputError, check_order
from fcm_core.rivalry import plain
from fcm_core.rivalry.contexts import Contexts
from fcm_core.rivalry.findings import Finding
from fcm_core.rivalry.kinds import KINDS, Workspace
from fcm_core.rivalry.results import ENOUGH_BITS, NAMING_BITS, Rival, Rivals
from fcm_core.sequences.sequence import Sequence, frequencies, label_of
from fcm_core.sequences.values import SequenceLike, as_sequence

_MISSED_REPEATS = 5  # that chance would give, before having none is worth a remark


def rivals(
    sequence: SequenceLike, max_order: int = 10, groups: Iterable[Any] | None = None
) -> Rivals:
    """Is it really memory? Ask what else would explain the sequence, and in how many bits.

    Each rival knows one thing more than an order does, and pays for saying it: where the source
    `changes`, a `period`, one far `lag`, the `groups` that the series fall into, that they are all
    `individuals`, how long a symbol has lasted (`dwell`), `hidden` states, or that some symbols are
    `misread`. Time goes on through missing values. A rival that wins predicts better than any one
    order. It need not be the true cause.

    Parameters
    ----------
    sequence : Sequence, or what `as_sequence` takes
        The symbols.
    max_order : int, default 10
        The largest order to try, for the baseline and for each rival.
    groups : list or dict, optional
        A grouping of your own to test: a label for each series, or a dict by the series' names. By
        default, the column that `read_sequence` was given as `group`.

    Returns
    -------
    Rivals
        The baseline, each rival that applies, and as `best` the one that wins, if any.

    Examples
    --------
    >>> from fcm_core import simulate
    >>> result = rivals(simulate(k=1, alpha=0.3, length=5000, seed=1, twist="period"))
    >>> result.baseline.k, result.best.name, result.best.found, result.best.k
    (5, 'period', 7, 1)
    """
    return run(as_sequence(sequence), max_order, groups)


def run(
    sequence: Sequence,
    max_order: int = 10,
    labels: Iterable[Any] | None = None,
    progress: Callable[[int], object] = lambda done: None,
) -> Rivals:
    """`progress` often hears how many of `KINDS` are done, and stops the work by raising."""
    deepest = min(check_order(max_order, "The largest order", 1), sequence.longest_segment - 1)
    read = sequence.reading.groups if sequence.reading else None
    if labels is None and read and len(set(read)) > 1:
        labels = read
    given = None if labels is None else _checked(labels, sequence)
    done, length = 0, len(sequence)
    contexts = Contexts(sequence, deepest, lambda: progress(done))
    plains = {
        name: Rival(name, one.k, one.cost / length, 0.0, None, one.cost, 0.0)
        for name, one in plain.models(contexts).items()
    }
    baseline, cheapest = plains[plain.BASELINE], min(plains.values(), key=lambda one: one.cost)
    work, tried = Workspace(contexts, given, cheapest.cost), []
    for name, kind in KINDS.items() if sequence.symbols.min() < sequence.symbols.max() else ():
        if finding := kind.search(work):
            rival = _rival(name, finding, cheapest.cost, length)
            if rival.wins and sequence.holes and _needs_the_holes(contexts, rival, baseline.k):
                rival = replace(rival, only_after_holes=True)
            if rival.wins:
                work.to_beat = min(work.to_beat, finding.bits)
            tried.append(rival)
        done += 1
    return Rivals(baseline, tuple(tried), _never_repeats(contexts), length, cheapest, contexts.size)


def _rival(name: str, finding: Finding, plain_cost: float, length: int) -> Rival:
    bits = finding.bits + NAMING_BITS
    figures = bits / length, plain_cost - bits, finding.found, finding.cost, finding.price
    return Rival(name, finding.k, *figures, phases=finding.phases, model=finding.model)


def _needs_the_holes(contexts: Contexts, rival: Rival, order: int) -> bool:
    """Whether it stops winning once the first symbols after each hole are left out of all costs.

    An order has lost its context there. On a plain chain that mixes slowly, the step or the series
    then tells what the symbol was before the hole, and so seems to be a cause.
    """
    kind = KINDS[rival.name]
    if not (kind.crosses_holes and kind.covariates):
        return False
    if (away := contexts.away_from_holes(max(order, 1))) is None:
        return True
    bits = away.costs(kind.covariates(contexts, rival), rival.k).bits.min() + rival.price
    return min(one.cost for one in plain.models(away).values()) - bits - NAMING_BITS <= ENOUGH_BITS


def _checked(labels: Iterable[Any], sequence: Sequence) -> tuple[str, ...]:
    firsts = sequence.first_segments()
    if isinstance(labels, Mapping):
        names = [sequence.series_name(first) or str(first + 1) for first in firsts.tolist()]
        by_name = {label_of(name): label for name, label in labels.items()}
        labels = [by_name.get(name) for name in names]
    if isinstance(labels, str | bytes | set) or not np.iterable(labels):
        raise InputError(f"The groups must be a list with a label for each series, not {labels!r}.")
    values, numbers = list(labels), sequence.series_numbers()
    if firsts.size < len(values) == numbers[-1] + 1 > numbers[0] + 1:
        values = [values[number] for number in numbers[firsts].tolist()]  # some series are empty
    if len(values) != firsts.size and len(values) != 1:
        message = (
            f"The groups need a label for each series: there are {firsts.size:,} series, and "
            f"{len(values):,} labels."
        )
        if len(values) == sequence.segment_count:
            message += " A missing value does not start a series."
        raise InputError(message)
    import pandas as pd

    for number, value in enumerate(values, 1):
        if pd.isna(value) is True:
            raise InputError(f"Series {number:,} has no label, and each needs one for its group.")
    if len(set(given := tuple(map(label_of, values)))) < 2:
        raise InputError(
            f"Every series is in the group {given[0]!r}, so there is nothing to compare."
        )
    return given


def _never_repeats(contexts: Contexts) -> bool:
    symbols, inside = contexts.symbols, contexts.places[1:] > 0
    shares = frequencies(symbols, contexts.size) / symbols.size
    by_chance = np.count_nonzero(inside) * (shares**2).sum()
    return bool(by_chance >= _MISSED_REPEATS and not (inside & (symbols[1:] == symbols[:-1])).any())
