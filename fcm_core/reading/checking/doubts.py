"""The net under every guess: signs, in what was read, that it was read wrongly, and their cures."""

import re
import sys
import unicodedata
import warnings
from collections import Counter
from collections.abc import Collection
from statistics import fmean

from fcm_core.errors import MAX_ALPHABET, InputError
from fcm_core.reading.options import listed
from fcm_core.reading.spelling import NUMBER
from fcm_core.sequence import Sequence

_FEWEST_SINGLES = 5  # "ABCD" is an example, not a mistake
_MARKS = ("?", "-", ".", "*", "%", "--", "99", "999", "9999")
_GROUP = "If they are measurements, group them into a few categories first."


class ReadingWarning(UserWarning):
    """The input was read, but probably not as it was meant."""


def warn(text: str) -> None:
    """Point at the caller's own line, however deep in the library this is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("fcm_core"):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, ReadingWarning, stacklevel=level)


def singles(sequence: Sequence, in_file: bool) -> str | None:
    """Words for a sequence most of whose symbols occur just once."""
    if len(sequence.alphabet) < _FEWEST_SINGLES:
        return None
    once = [name for name, count in sequence.symbol_counts().items() if count == 1]
    if len(once) < _FEWEST_SINGLES or 2 * len(once) <= len(sequence.alphabet):
        return None
    if 4 * len(once) > len(sequence) or _inner_mark(once) or max(map(len, once)) == 1:
        advice = cure(once, in_file)
    else:
        advice = "They may be names, titles or slips of the pen among the states."
        advice += " Name the columns that hold states (--column, --wide)." * in_file
    return (
        f"Most symbols occur just once: {len(once)} of {len(sequence.alphabet)}, "
        f"such as {listed(once, 3).removesuffix(', …')}. {advice}"
    )


def too_many(labels: Collection[str], in_file: bool) -> InputError:
    return InputError(
        f"There are more than {MAX_ALPHABET} distinct symbols, which is the limit: "
        f"{listed(labels, 3)} {cure(labels, in_file)}"
    )


def cure(labels: Collection[str], in_file: bool) -> str:
    """What to do about symbols that hardly repeat, by what they look like."""
    as_letters = (
        "read it so (--kind letters --lines series)"
        if in_file
        else "pass a list of lists: [list(item) for item in items]"
    )
    if max(map(len, labels)) == 1:
        return "So short a text gives a model little to learn from."
    if fmean(bool(NUMBER.fullmatch(label)) for label in labels) >= 0.9:
        in_digits = all(label.isdecimal() for label in labels) and fmean(map(len, labels)) > 4
        return _GROUP + f" If each is a series of digits, {as_letters}." * in_digits
    if mark := _inner_mark(labels):
        how = (
            "name that as the separator (--separator)"
            if in_file
            else f"pass a list of lists: [item.split({mark!r}) for item in items]"
        )
        return f"If each is a series with {mark!r} between its states, {how}."
    return f"If each is a series of letters, {as_letters}. Otherwise merge the rare ones."


def merged(spellings: Collection[Collection[str]], in_file: bool) -> str | None:
    """Words for values that were written in two ways, and became one symbol."""
    if not (groups := [group for group in spellings if len(group) > 1]):
        return None
    how = "list them all as the alphabet (--alphabet)" if in_file else "give them different names"
    more = f", and {len(groups) - 1} more such" if len(groups) > 1 else ""
    return f"{' and '.join(groups[0])} were merged into one symbol{more}. If they differ, {how}."


def look_alikes(labels: Collection[str]) -> list[str]:
    notes, spellings = [], Counter(label.lower() for label in labels)
    if twins := sorted((s for s in labels if spellings[s.lower()] > 1), key=str.lower):
        notes.append(
            f"{listed(twins)} differ only in case, and count as different symbols. "
            "Fold the case if they are the same (--fold-case)."
        )
    bare = {s: unicodedata.normalize("NFKC", s).lower().rstrip(".") for s in labels}
    if near := sorted(s for s in bare if bare[s] != s.lower() and bare[s] in spellings):
        notes.append(
            f"{listed(near)} looks like another symbol, but is spelled differently and counts "
            "as its own."
        )
    return notes


def missing_codes(labels: Collection[str]) -> list[str]:
    """A note on marks, nines and negative numbers that stand apart from the other states."""
    numbers = {int(label) for label in labels if re.fullmatch(r"-?\d{1,9}", label)}
    negative, positive = {-n for n in numbers if n < 0}, {n for n in numbers if n > 0}
    codes = [
        s for s in _MARKS if s in labels and not (s.isdecimal() and _has_neighbour(s, numbers))
    ]
    is_scale = negative and positive and max(negative) == max(positive)  # such as -2 to 2
    if len(labels) > len(negative) + 1 and len(negative) <= 3 and not is_scale:
        codes += [str(-n) for n in sorted(negative)]
    if not codes:
        return []
    count, marks, it = ("counts as a symbol", "it marks", "it")
    if len(codes) > 1:
        count, marks, it = ("count as symbols", "they mark", "them")
    return [
        f"{listed(codes)} {count}. If {marks} a missing value, name {it} as missing "
        f"(--missing={','.join(codes)})."
    ]


def _has_neighbour(nines: str, numbers: set[int]) -> bool:
    return any(int(nines) / 2 < number != int(nines) for number in numbers)


def _inner_mark(labels: Collection[str]) -> str | None:
    """The mark that most labels have inside them, twice or more on average."""
    marks = Counter(mark for label in labels for mark in re.findall(r"[\W_]", label.strip()[:200]))
    for mark, count in sorted(marks.items(), key=lambda item: (item[0] == " ", -item[1])):
        if count >= 1.5 * len(labels):
            return mark
    return None
