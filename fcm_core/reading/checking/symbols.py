"""Signs, in the symbols that were read, that they were read wrongly."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator

import numpy as np

from fcm_core.errors import ChoiceNeededError, listed
from fcm_core.reading.many_symbols import AS_COUNTS, COUNT, binning, ways_out
from fcm_core.reading.options import Options
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.sequences.odd_symbols import inner_mark, remark, singles, singles_text
from fcm_core.sequences.origin import GUESSED_FORMATS, VERBATIM_KINDS, Diagnostic, Reading
from fcm_core.sequences.sequence import Sequence

_MARKS = ("?", "-", ".", "*", "%", "--", "99", "999", "9999")
_FIRST_AS_COUNTS = suggest("If it says how often a series occurred, read it so", count="1")


def diagnosed(
    sequence: Sequence, options: Options, reading: Reading
) -> Iterator[Diagnostic | None]:
    """What the symbols of a file show, whatever its layout."""
    labels = sequence.alphabet
    if reading.format not in GUESSED_FORMATS or options.bins or options.kind in VERBATIM_KINDS:
        return
    if reading.left_out.get("digits") and not options.kind:
        fix = suggest("If they are symbols, say so", kind="letters")
        yield Diagnostic("digits", "Digits among the letters were left out.", (fix,), firm=True)
    if reading.kind == "tokens":
        yield from _look_alikes(labels)
    if options.alphabet or reading.kind in ("dna", "protein"):
        return
    if len(sequence) == 1 and len(label := labels[0]) > 20:
        option = "separator" if re.search(r"[\W_]", label) else "kind"
        error = ChoiceNeededError(f"All of {listed([label])} was read as one symbol.", option)
        raise with_suggestions(error, ways_out([label]))
    if reading.kind == "tokens" or (reading.kind == "letters" and reading.lines == "series"):
        yield _parting_symbol(sequence, options) or _missing_codes(labels, options)
    if reading.kind == "tokens" and not options.top and (reading.lines != "series" or reading.wide):
        yield _amounts(sequence)
    if reading.kind == "tokens" and not (options.count or options.ends):
        yield _ends_are_counts(sequence)
    if reading.kind == "tokens" and not options.separator:
        yield _several_in_a_bar(labels, reading)
    if once := singles(sequence):
        in_lines = reading.lines == "series" or options.wants_lines_of_tokens
        is_misread = (4 * len(once) > len(sequence) and not in_lines) or inner_mark(once)
        fixes = ways_out(once, pooling=False) if is_misread else ()
        text = singles_text(once, sequence) + (f" {remark(once, sequence)}" if not fixes else "")
        yield Diagnostic("singles", text, tuple(fixes), firm=bool(fixes), warns=True)


def _look_alikes(labels: Collection[str]) -> Iterator[Diagnostic]:
    spellings = Counter(label.lower() for label in labels)
    if twins := sorted((s for s in labels if spellings[s.lower()] > 1), key=str.lower):
        text = f"{listed(twins)} differ only in case, and count as different symbols."
        yield Diagnostic(
            "case", text, (suggest("Fold the case if they are the same", fold_case=True),)
        )
    bare = {s: unicodedata.normalize("NFKC", s[:200]).lower().rstrip(".") for s in labels}
    if near := sorted(s for s in bare if bare[s] != s[:200].lower() and bare[s] in spellings):
        text = "looks like another symbol, but is spelled differently and counts as its own."
        yield Diagnostic("spelling", f"{listed(near)} {text}")


def _ends_are_counts(sequence: Sequence) -> Diagnostic | None:
    """Every series ends in a number, or begins with one, and has no other."""
    counts = np.array([bool(COUNT.fullmatch(label[-40:])) for label in sequence.alphabet])
    if sequence.segment_count < 2 or counts.all() or not counts.any():
        return None
    if np.count_nonzero(counts[sequence.symbols]) > sequence.segment_count:
        return None
    for places, where, fix in (
        (sequence.bounds[1:] - 1, "ends in", AS_COUNTS),
        (sequence.bounds[:-1], "begins with", _FIRST_AS_COUNTS),
    ):
        if counts[sequence.symbols[places]].all():
            text = f"Every series {where} a number, which was read as a state."
            return Diagnostic("count", text, (fix,), firm=True, warns=True)
    return None


def _parting_symbol(sequence: Sequence, options: Options) -> Diagnostic | None:
    """A negative number after every state, as in 3 -1 5 -1 -2, where -2 ends the series."""
    symbols, labels = sequence.symbols[:10_000], sequence.alphabet
    if options.separator or symbols.size < 5 or not any(s[:1] == "-" for s in labels):
        return None
    code = int(np.bincount(symbols).argmax())
    marks, lasts = symbols == code, sequence.symbols[sequence.bounds[1:] - 1]
    if labels[code][:1] != "-" or marks[0] or np.any(marks[1:] & marks[:-1]) or marks.mean() < 0.2:
        return None
    is_ended = lasts[0] != code and labels[lasts[0]][:1] == "-" and np.all(lasts == lasts[0])
    if not (is_ended or (marks.mean() > 0.4 and len(labels) > 3 and symbols.size > 30)):
        return None
    ends = {"missing": ",".join([*options.missing, labels[lasts[0]]])} if is_ended else {}
    fix = suggest("If it only parts them, name it as the separator", separator=labels[code], **ends)
    text = f"{labels[code]!r} stands between the states, and was read as one."
    return Diagnostic("separator", text, (fix,), firm=True, warns=True)


def _amounts(sequence: Sequence) -> Diagnostic | None:
    """So many whole numbers are more often counts or amounts than the names of states."""
    labels = sequence.alphabet
    if len(labels) <= 20 or not all(re.fullmatch(r"-?\d{1,15}", label) for label in labels):
        return None
    if len(labels) <= 30 and int(labels[-1]) - int(labels[0]) < len(labels):
        return None
    text = f"Each of {len(labels)} whole numbers, from {labels[0]} to {labels[-1]}, is a state."
    return Diagnostic("amounts", text, tuple(binning([labels[s] for s in sequence.symbols[:300]])))


def _several_in_a_bar(labels: Collection[str], reading: Reading) -> Diagnostic | None:
    """States such as `G7 C` and `C Am`, whose words take any place."""
    parts = [label.split() for label in labels]
    firsts, lasts = ({words[place] for words in parts if len(words) > 1} for place in (0, -1))
    alone = {words[0] for words in parts if len(words) == 1}
    is_free = len(firsts & (lasts | alone)) >= max(2, len(firsts) / 2)
    if not is_free or not any("|" in row for row in reading.first_rows):
        return None
    words = "If each word is a state, as on a lead sheet, read it so"
    fixes = (suggest(words, separator="space", lines=lines) for lines in ("joined", "series"))
    text = f"States such as {max(labels, key=len)[:40]!r} are made of words that recur."
    return Diagnostic("bars", text, tuple(fixes), firm=True)


def _missing_codes(labels: Collection[str], options: Options) -> Diagnostic | None:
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
    fix = suggest(words, missing=",".join([*options.missing, *codes]))
    return Diagnostic("missing", f"{listed(codes)} {count}.", (fix,))


def _has_neighbour(nines: str, numbers: set[int]) -> bool:
    return any(int(nines) / 2 < other != int(nines) for other in numbers)
