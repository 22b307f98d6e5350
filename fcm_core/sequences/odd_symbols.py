"""Signs that values were not meant as symbols: most occur once, or two became one."""

import re
import sys
import warnings
from collections import Counter
from collections.abc import Collection, Iterable
from statistics import fmean

from fcm_core.errors import MAX_ALPHABET, listed
from fcm_core.sequences.numerals import NUMBER
from fcm_core.sequences.sequence import Sequence

_FEWEST_SINGLES = 5  # "ABCD" is an example, not a mistake
_GROUP = "If they are measurements, group them into a few categories first."


class ReadingWarning(UserWarning):
    """The input was read, but probably not as it was meant."""


def warn(text: str) -> None:
    """Point at the caller's own line, however deep in the library this is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("fcm_core"):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, ReadingWarning, stacklevel=level)


def of_values(sequence: Sequence) -> str | None:
    """Words for a program's values, if most symbols occur just once."""
    if not (once := singles(sequence)):
        return None
    is_misread = max(map(len, once)) > 1 and (4 * len(once) > len(sequence) or inner_mark(once))
    advice = in_python(once) if is_misread else remark(once, sequence)
    return f"{singles_text(once, sequence)} {advice}"


def singles(sequence: Sequence) -> list[str]:
    if len(sequence.alphabet) < _FEWEST_SINGLES:
        return []
    once = [name for name, count in sequence.symbol_counts().items() if count == 1]
    return once if len(once) >= _FEWEST_SINGLES and 2 * len(once) > len(sequence.alphabet) else []


def singles_text(once: list[str], sequence: Sequence) -> str:
    return (
        f"Most symbols occur just once: {len(once)} of {len(sequence.alphabet)}, "
        f"such as {listed(once, 3).removesuffix(', …')}."
    )


def remark(once: list[str], sequence: Sequence) -> str:
    if max(map(len, once)) == 1 or 4 * len(once) > len(sequence):
        return "So short a text gives a model little to learn from."
    return "They may be names, titles or slips of the pen among the states."


def are_numbers(labels: Collection[str]) -> bool:
    return fmean(bool(NUMBER.fullmatch(label)) for label in labels) >= 0.9


def in_python(labels: Collection[str]) -> str:
    as_letters = "pass a list of lists: [list(item) for item in items]"
    if are_numbers(labels):
        in_digits = all(label.isdecimal() for label in labels) and fmean(map(len, labels)) > 4
        return f"{_GROUP} If each is a series of digits, {as_letters}." if in_digits else _GROUP
    if mark := inner_mark(labels):
        how = f"pass a list of lists: [item.split({mark!r}) for item in items]"
        return f"If each is a series with {mark!r} between its states, {how}."
    return f"If each is a series of letters, {as_letters}. Otherwise merge the rare ones."


def merged(spellings: Iterable[Collection[str]]) -> str | None:
    """Words for values that were written in two ways, and became one symbol."""
    if not (groups := [group for group in spellings if len(group) > 1]):
        return None
    more = f", and {len(groups) - 1} more such" if len(groups) > 1 else ""
    return f"{' and '.join(groups[0])} were merged into one symbol{more}."


def inner_mark(labels: Collection[str]) -> str | None:
    """The mark that most labels have inside them, twice or more on average."""
    marks = Counter(mark for label in labels for mark in re.findall(r"[\W_]", label.strip()[:200]))
    for mark, count in sorted(marks.items(), key=lambda item: (item[0] == " ", -item[1])):
        if count >= 1.5 * len(labels):
            return mark
    return None


def too_many_text(labels: Collection[str], limit: int = MAX_ALPHABET) -> str:
    return (
        f"There are more than {limit:,} distinct symbols, which is the limit: {listed(labels, 3)}"
    )
