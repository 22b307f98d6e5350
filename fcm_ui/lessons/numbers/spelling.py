"""Symbols written out for a lesson's reader, who must be able to count them."""

from collections.abc import Iterable

import numpy as np

from fcm_core import Sequence
from fcm_plot.text.escaping import visible

NOTHING = "none"


def has_words(alphabet: tuple[str, ...]) -> bool:
    return any(len(name) != 1 for name in alphabet)


def spelled(symbols: Iterable[int], alphabet: tuple[str, ...]) -> str:
    """Write letters side by side, and named states with commas between them.

    Examples
    --------
    >>> spelled([1, 0, 1], (" ", "A")), spelled([1, 0], ("dry", "light rain"))
    ('A␣A', 'light rain, dry')
    """
    glue = ", " if has_words(alphabet) else ""
    return glue.join(visible(alphabet[symbol], 40) for symbol in symbols)


def listed(symbols: Iterable[int], alphabet: tuple[str, ...]) -> str:
    """Write symbols that were no neighbours, with commas between them."""
    return ", ".join(spelled([symbol], alphabet) for symbol in symbols) or NOTHING


def opening(sequence: Sequence, length: int) -> str:
    """Write the first symbols, with a bar where a segment ends."""
    parts = segments(sequence.head(length))
    return " | ".join(spelled(part, sequence.alphabet) for part in parts)


def segments(sequence: Sequence) -> list[list[int]]:
    return [part.tolist() for part in np.split(sequence.symbols, sequence.bounds[1:-1])]
