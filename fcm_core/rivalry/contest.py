"""Set the best single order against its rivals."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from fcm_core.errors import InputError, check_order
from fcm_core.rivalry import changes, dwell, groups, hidden, lags, periods
from fcm_core.rivalry.contexts import Contexts
from fcm_core.rivalry.results import NAMES, NAMING_BITS, Finding, Rival, Rivals
from fcm_core.rivalry.screening import Screen
from fcm_core.sequences.sequence import Sequence, frequencies, label_of
from fcm_core.sequences.values import SequenceLike, as_sequence

_MISSED_REPEATS = 5  # that chance would give, before having none is worth a remark


def rivals(
    sequence: SequenceLike, max_order: int = 10, groups: Iterable[Any] | None = None
) -> Rivals:
    """Is it really memory? Ask what else would explain the sequence, and in how many bits.

    The baseline is the cheapest order up to `max_order`. Each rival knows one more thing, and pays
    for saying it: where the source `changes`, a `period`, one far `lag`, the `groups` that the
    series fall into, that they are all `individuals`, how long a symbol has lasted (`dwell`), or
    `hidden` states. `groups`, a label for each series, adds a grouping of your own, as does
    the column that `read_sequence` was given as `group`.

    A rival that wins predicts better than any one order. It need not be the true cause.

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
    """`progress` often hears how many of `NAMES` are done, and stops the work by raising."""
    deepest = min(check_order(max_order, "The largest order", 1), sequence.longest_segment - 1)
    read = sequence.reading.groups if sequence.reading else None
    if labels is None and read and len(set(read)) > 1:
        labels = read
    given = None if labels is None else _checked(labels, sequence)
    size, done = len(sequence.alphabet), 0
    contexts = Contexts(sequence.symbols, sequence.bounds, size, deepest, lambda: progress(done))
    order, length = int(contexts.plain.bits.argmin()), len(sequence)
    baseline = float(contexts.plain.bits[order])
    tried = []
    for name, found in zip(NAMES, _findings(contexts, sequence, given), strict=False):
        done += 1
        if found:
            bits = found.bits + NAMING_BITS
            # Otherwise any sticky chain could seem to dwell.
            saving = (min(baseline, found.detail) if name == "dwell" else baseline) - bits
            facts = (found.found, found.cost, found.price, found.detail)
            tried.append(Rival(name, found.k, bits / length, saving, *facts))
    plain = Rival("baseline", order, baseline / length, 0.0, None, baseline, 0.0)
    return Rivals(plain, tuple(tried), _never_repeats(contexts), length)


def series_firsts(sequence: Sequence) -> np.ndarray:
    """Each series' first segment. In a single series, the stretches between gaps stand in."""
    numbers = sequence._series_numbers()
    if numbers is None or numbers[0] == numbers[-1]:
        return np.arange(sequence.segment_count)
    return np.flatnonzero(np.diff(numbers, prepend=-1))


def series_lengths(sequence: Sequence) -> np.ndarray:
    return np.diff(sequence.bounds[series_firsts(sequence)], append=len(sequence))


def _findings(
    contexts: Contexts, sequence: Sequence, given: tuple[str, ...] | None
) -> Iterator[Finding | None]:
    """One for each of `NAMES`: None where that rival does not apply."""
    if sequence.symbols.min() == sequence.symbols.max():
        return
    yield changes.search(contexts)
    screen = Screen(contexts)
    yield periods.search(contexts, screen)
    yield lags.search(contexts, screen)
    lengths = series_lengths(sequence)
    if lengths.size > 1:
        apart = groups.costs(contexts, lengths, np.arange(lengths.size))
        yield apart.finding(0.0)
        yield groups.search(contexts, lengths, apart)
    else:
        yield from (None, None)
    if given:
        numbers = {label: number for number, label in enumerate(dict.fromkeys(given))}
        labels = np.array([numbers[label] for label in given])
        yield groups.costs(contexts, lengths, labels).finding(0.0, given)  # known, so free
    else:
        yield None
    yield dwell.search(contexts)
    yield hidden.search(contexts)


def _checked(labels: Iterable[Any], sequence: Sequence) -> tuple[str, ...]:
    firsts = series_firsts(sequence)
    if isinstance(labels, Mapping):
        names = [sequence._series_name(first) or str(first + 1) for first in firsts.tolist()]
        by_name = {label_of(name): label for name, label in labels.items()}
        labels = [by_name.get(name) for name in names]
    if isinstance(labels, str | bytes | set) or not np.iterable(labels):
        raise InputError(f"The groups must be a list with a label for each series, not {labels!r}.")
    values, numbers = list(labels), sequence._series_numbers()
    if numbers is not None and firsts.size < len(values) == numbers[-1] + 1 > numbers[0] + 1:
        values = [values[number] for number in numbers[firsts].tolist()]  # some series are empty
    if len(values) != firsts.size and len(values) != 1:
        raise InputError(
            f"The groups need a label for each series: there are {firsts.size:,} series, and "
            f"{len(values):,} labels."
        )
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
