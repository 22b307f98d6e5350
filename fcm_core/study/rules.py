"""A user's own ways to choose k, which a study tries beside its methods."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from fcm_core.errors import InputError, check_order
from fcm_core.measures.counts import count
from fcm_core.selection.methods import Choice, Selector
from fcm_core.sequences.sequence import Sequence

Rule = Callable[[Sequence], Any]
Rules = tuple[tuple[str, Rule], ...]


def checked_rules(given: Any, taken: tuple[str, ...]) -> Rules:
    """Pairs of a name and a function. A name in `taken` would repeat a column."""
    if given is None or (isinstance(given, tuple) and not given):
        return ()
    if not isinstance(given, Mapping):
        raise InputError(
            f'The rules must be a dict such as {{"mine": function}}, not {type(given).__name__}.'
        )
    for name, rule in given.items():
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"A rule's name must be some text, not {name!r}.")
        if name in taken:
            raise InputError(f"The study has its own column {name}_k: give the rule another name.")
        if not callable(rule):
            raise InputError(f"The rule {name!r} must be a function from a sequence to its k.")
    return tuple(given.items())


def not_stored(sequence: Sequence) -> int:
    """Stands for each rule of a table that was read, which holds its answers but not its code."""
    raise InputError("A table holds only the name of a rule.")


def choices(rules: Rules, sequence: Sequence, seed: int, selector: Selector) -> Iterator[Choice]:
    """Each rule's k with α* there. A rule may go deeper than the methods do."""
    for name, rule in rules:
        where = f"The rule {name!r} failed on the sequence of {len(sequence):,} with seed {seed}"
        try:
            answer = rule(sequence)
        except Exception as error:
            raise InputError(f"{where}. {type(error).__name__}: {error}") from error
        order = check_order(answer, f"{where}. Its k")
        is_counted = order <= selector.counts.max_order
        yield (selector if is_counted else Selector(count(sequence, order))).at(order)
