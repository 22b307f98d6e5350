"""The net under every guess: signs, in what was read, that it was read wrongly, and their cures."""

import re
import sys
import unicodedata
import warnings
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from statistics import fmean

import numpy as np

from fcm_core.errors import MAX_ALPHABET, ChoiceNeededError, InputError, listed
from fcm_core.reading.cures import Cure, Doubt, curable, cure
from fcm_core.reading.options import UPS_AND_DOWNS, Options
from fcm_core.reading.spelling import NUMBER, number
from fcm_core.sequences.origin import GUESSED_FORMATS, Reading
from fcm_core.sequences.sequence import Sequence

_FEWEST_SINGLES = 5  # "ABCD" is an example, not a mistake
_MARKS = ("?", "-", ".", "*", "%", "--", "99", "999", "9999")
_COUNT = re.compile(r"(.*[\s:])?\d+")
_AS_COUNTS = cure("If the last number says how often a series occurred, read it so", count="last")
_FIRST_AS_COUNTS = cure("If it says how often a series occurred, read it so", count="1")
POOLING = tuple(cure("To keep the commonest, pool the others", top=top) for top in (250, 20))
_GROUP = "If they are measurements, group them into a few categories first."


class ReadingWarning(UserWarning):
    """The input was read, but probably not as it was meant."""


def warn(text: str) -> None:
    """Point at the caller's own line, however deep in the library this is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("fcm_core"):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, ReadingWarning, stacklevel=level)


def of_symbols(sequence: Sequence, options: Options, reading: Reading) -> Iterator[Doubt | None]:
    """What the symbols of a file show, whatever its layout."""
    labels = sequence.alphabet
    if reading.format not in GUESSED_FORMATS or options.bins:
        return
    if reading.left_out.get("digits") and not options.kind:
        fix = cure("If they are symbols, say so", kind="letters")
        yield Doubt("digits", "Digits among the letters were left out.", (fix,), firm=True)
    if reading.kind == "tokens":
        yield from _look_alikes(labels)
    if options.alphabet or reading.kind in ("dna", "protein"):
        return
    if len(sequence) == 1 and len(label := labels[0]) > 20:
        option = "separator" if re.search(r"[\W_]", label) else "kind"
        error = ChoiceNeededError(f"All of {listed([label])} was read as one symbol.", option)
        raise curable(error, cures([label]))
    if reading.kind == "tokens" or (reading.kind == "letters" and reading.lines == "series"):
        yield _missing_codes(labels, options)
    if reading.kind == "tokens" and not (options.count or options.ends):
        yield _ends_are_counts(sequence)
    if reading.kind == "tokens" and not options.separator:
        yield _several_in_a_bar(labels, reading)
    if once := _singles(sequence):
        is_misread = (4 * len(once) > len(sequence) and reading.lines != "series") or _inner_mark(
            once
        )
        fixes = cures(once, pooling=False) if is_misread else ()
        text = _singles_text(once, sequence) + (f" {_remark(once, sequence)}" if not fixes else "")
        yield Doubt("singles", text, tuple(fixes), firm=bool(fixes), warns=True)


def of_values(sequence: Sequence) -> str | None:
    """Words for a program's values, if most symbols occur just once."""
    if not (once := _singles(sequence)):
        return None
    is_misread = max(map(len, once)) > 1 and (4 * len(once) > len(sequence) or _inner_mark(once))
    advice = _in_python(once) if is_misread else _remark(once, sequence)
    return f"{_singles_text(once, sequence)} {advice}"


def _singles(sequence: Sequence) -> list[str]:
    if len(sequence.alphabet) < _FEWEST_SINGLES:
        return []
    once = [name for name, count in sequence.symbol_counts().items() if count == 1]
    return once if len(once) >= _FEWEST_SINGLES and 2 * len(once) > len(sequence.alphabet) else []


def _singles_text(once: list[str], sequence: Sequence) -> str:
    return (
        f"Most symbols occur just once: {len(once)} of {len(sequence.alphabet)}, "
        f"such as {listed(once, 3).removesuffix(', …')}."
    )


def _remark(once: list[str], sequence: Sequence) -> str:
    if max(map(len, once)) == 1 or 4 * len(once) > len(sequence):
        return "So short a text gives a model little to learn from."
    return "They may be names, titles or slips of the pen among the states."


def too_many(labels: Collection[str], in_file: bool, limit: int = MAX_ALPHABET) -> InputError:
    text = (
        f"There are more than {limit:,} distinct symbols, which is the limit: {listed(labels, 3)}"
    )
    if not in_file:
        return InputError(f"{text} {_in_python(labels)}")
    some = list(islice(labels, 300))
    counted = [_AS_COUNTS] * (0.3 < fmean(map(bool, map(_COUNT.fullmatch, some))) < 1)
    return curable(InputError(text), [*counted, *cures(some)])


def cures(labels: Collection[str], pooling: bool = True, **also: str) -> list[Cure]:
    """What may be done about symbols that hardly repeat, by what they look like."""
    found, letters = [], set("".join(labels))
    lengths = fmean(map(len, labels))
    in_numbers = _are_numbers(labels)
    if (mark := _inner_mark(labels)) and not in_numbers:
        words = f"If each is a series with {mark!r} between its states, name that as the separator"
        found.append(cure(words, separator="space" if mark == " " else mark, **also))
    elif lengths > (4 if in_numbers else 1) and not letters & set(" .,-" if in_numbers else " "):
        words = "If each is a series of letters, read it so"
        found.append(cure(words, kind="letters", lines="series", **also))
    if in_numbers:
        bins = binning(labels, **also)
        return found + bins if len(letters) < 10 or lengths > 12 else bins + found
    pools = [replace(one, change=also | one.change) for one in POOLING if pooling]
    return found + pools if mark or len(letters) <= 16 else pools + found


def binning(labels: Collection[str], **also: str) -> list[Cure]:
    """Values that wander, as prices do, say little by their level and more by their moves."""
    values = np.array([value for value in map(number, islice(labels, 300)) if value == value])
    found = [
        cure("If they are levels, put them in equally filled bins", **also, bins=3),
        cure("If they wander, as prices do, take their ups and downs", **also, bins=UPS_AND_DOWNS),
    ]
    with np.errstate(all="ignore"):
        wanders = values.size > 9 and np.median(np.abs(np.diff(values))) < values.std() / 4
    return found[::-1] if wanders else found


def _are_numbers(labels: Collection[str]) -> bool:
    return fmean(bool(NUMBER.fullmatch(label)) for label in labels) >= 0.9


def _in_python(labels: Collection[str]) -> str:
    as_letters = "pass a list of lists: [list(item) for item in items]"
    if _are_numbers(labels):
        in_digits = all(label.isdecimal() for label in labels) and fmean(map(len, labels)) > 4
        return _GROUP + f" If each is a series of digits, {as_letters}." * in_digits
    if mark := _inner_mark(labels):
        how = f"pass a list of lists: [item.split({mark!r}) for item in items]"
        return f"If each is a series with {mark!r} between its states, {how}."
    return f"If each is a series of letters, {as_letters}. Otherwise merge the rare ones."


def merged(spellings: Iterable[Collection[str]]) -> str | None:
    """Words for values that were written in two ways, and became one symbol."""
    if not (groups := [group for group in spellings if len(group) > 1]):
        return None
    more = f", and {len(groups) - 1} more such" if len(groups) > 1 else ""
    return f"{' and '.join(groups[0])} were merged into one symbol{more}."


def merged_codes(spellings: dict[str, dict[str, None]], labels: list[str]) -> Doubt | None:
    if not (text := merged([list(map(repr, group)) for group in spellings.values()])):
        return None
    alphabet = ",".join(one for label in labels for one in spellings.get(label) or [label])
    fix = cure("If they differ, list them all as the alphabet", alphabet=alphabet)
    return Doubt("merged", text, (fix,), warns=True)


def _look_alikes(labels: Collection[str]) -> Iterator[Doubt]:
    spellings = Counter(label.lower() for label in labels)
    if twins := sorted((s for s in labels if spellings[s.lower()] > 1), key=str.lower):
        text = f"{listed(twins)} differ only in case, and count as different symbols."
        yield Doubt("case", text, (cure("Fold the case if they are the same", fold_case=True),))
    bare = {s: unicodedata.normalize("NFKC", s[:200]).lower().rstrip(".") for s in labels}
    if near := sorted(s for s in bare if bare[s] != s[:200].lower() and bare[s] in spellings):
        text = "looks like another symbol, but is spelled differently and counts as its own."
        yield Doubt("spelling", f"{listed(near)} {text}")


def _ends_are_counts(sequence: Sequence) -> Doubt | None:
    """Every series ends in a number, or begins with one, and has no other."""
    counts = np.array([bool(_COUNT.fullmatch(label[-40:])) for label in sequence.alphabet])
    if sequence.segment_count < 2 or counts.all() or not counts.any():
        return None
    if np.count_nonzero(counts[sequence.symbols]) > sequence.segment_count:
        return None
    for places, where, fix in (
        (sequence.bounds[1:] - 1, "ends in", _AS_COUNTS),
        (sequence.bounds[:-1], "begins with", _FIRST_AS_COUNTS),
    ):
        if counts[sequence.symbols[places]].all():
            text = f"Every series {where} a number, which was read as a state."
            return Doubt("count", text, (fix,), firm=True, warns=True)
    return None


def _several_in_a_bar(labels: Collection[str], reading: Reading) -> Doubt | None:
    """States such as `G7 C` and `C Am`, whose words take any place."""
    parts = [label.split() for label in labels]
    firsts, lasts = ({words[place] for words in parts if len(words) > 1} for place in (0, -1))
    alone = {words[0] for words in parts if len(words) == 1}
    is_free = len(firsts & (lasts | alone)) >= max(2, len(firsts) / 2)
    if not is_free or not any("|" in row for row in reading._first_rows):
        return None
    words = "If each word is a state, as on a lead sheet, read it so"
    fixes = (cure(words, separator="space", lines=lines) for lines in ("joined", "series"))
    text = f"States such as {max(labels, key=len)[:40]!r} are made of words that recur."
    return Doubt("bars", text, tuple(fixes), firm=True)


def _missing_codes(labels: Collection[str], options: Options) -> Doubt | None:
    """Marks, nines and negative numbers that stand apart from the other states."""
    numbers = {int(label) for label in labels if re.fullmatch(r"-?\d{1,9}", label)}
    negative, positive = {-n for n in numbers if n < 0}, {n for n in numbers if n > 0}
    codes = [
        s for s in _MARKS if s in labels and not (s.isdecimal() and _has_neighbour(s, numbers))
    ]
    is_scale = negative and positive and max(negative) == max(positive)  # such as -2 to 2
    if len(labels) > len(negative) + 1 and len(negative) <= 3 and not is_scale:
        codes += [str(-n) for n in sorted(negative)]
    if not codes:
        return None
    count, marks, it = ("counts as a symbol", "it marks", "it")
    if len(codes) > 1:
        count, marks, it = ("count as symbols", "they mark", "them")
    words = f"If {marks} a missing value, name {it} as missing"
    fix = cure(words, missing=",".join([*options.missing, *codes]))
    return Doubt("missing", f"{listed(codes)} {count}.", (fix,))


def _has_neighbour(nines: str, numbers: set[int]) -> bool:
    return any(int(nines) / 2 < other != int(nines) for other in numbers)


def _inner_mark(labels: Collection[str]) -> str | None:
    """The mark that most labels have inside them, twice or more on average."""
    marks = Counter(mark for label in labels for mark in re.findall(r"[\W_]", label.strip()[:200]))
    for mark, count in sorted(marks.items(), key=lambda item: (item[0] == " ", -item[1])):
        if count >= 1.5 * len(labels):
            return mark
    return None
