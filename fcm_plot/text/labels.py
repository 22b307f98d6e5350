"""Names that are cut to fit a chart, and that can still be told apart."""

import re
from collections import Counter, defaultdict
from functools import lru_cache
from itertools import takewhile

import numpy as np

from fcm_core.sequences.symbol_names import spell_contexts
from fcm_plot.text.escaping import visible


@lru_cache(maxsize=256)
def symbol_labels(names: tuple[str, ...], longest: int = 24) -> tuple[str, ...]:
    """Give each name a label of about `longest` characters that no other name has.

    >>> symbol_labels(("Employed full-time", "Employed part-time", "Unemployed since May"), 10)
    ('Em…full-time', 'Em…part-time', 'Unemploye…')
    """
    labels, alike = [visible(name, longest) for name in names], defaultdict(list)
    for place, label in enumerate(labels):
        alike[label].append(place)
    for places in (group for group in alike.values() if len(group) > 1):
        group = [names[place] for place in places]
        start = _where_they_differ(group, longest)
        if start > 2:
            ends = symbol_labels(tuple(name[start:] for name in group), longest)
            for place, end in zip(places, ends, strict=True):
                labels[place] = f"{visible(names[place][:2])}…{end}"
    uses = Counter(labels)  # such as characters that cannot be printed
    return tuple(
        label if uses[label] == 1 else f"{label}{place}" for place, label in enumerate(labels, 1)
    )


def _where_they_differ(names: list[str], longest: int) -> int:
    """The start of the word in which they first differ, if a label from there shows that."""
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    shared = "".join(letters[0] for letters in alike)
    word = len(re.split(r"[\W_]", shared)[-1])
    return len(shared) - word if word < min(longest - 1, len(shared) - 2) else len(shared)


def context_labels(alphabet: tuple[str, ...], contexts: np.ndarray, longest: int = 24) -> list[str]:
    """For the eye: a space gets a sign, and each name is cut to about `longest` characters."""
    labels = spell_contexts(symbol_labels(alphabet, longest), contexts)
    return [label or "(no context)" for label in labels]


def context_ticks(alphabet: tuple[str, ...], contexts: np.ndarray, longest: int = 22) -> list[str]:
    """Labels for an axis. They pass `longest` characters only where two would else be alike."""
    ticks = [short(label, longest) for label in context_labels(alphabet, contexts)]
    if len(set(ticks)) == len(ticks):
        return ticks
    labels = context_labels(alphabet, contexts, 12)
    for room in range(longest + 12, max(map(len, labels))):
        if len({short(label, room) for label in labels}) == len(labels):
            return [short(label, room) for label in labels]
    return labels


def short(label: str, longest: int = 22) -> str:
    """A context's end, since its latest symbols matter most."""
    return label if len(label) <= longest else "…" + label[1 - longest :]
