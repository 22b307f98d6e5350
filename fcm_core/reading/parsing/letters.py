"""One character a symbol: DNA and RNA, proteins, prose, and any other run of letters."""

import re
from collections import Counter

from fcm_core.errors import MAX_ALPHABET, InputError
from fcm_core.reading import many_symbols
from fcm_core.reading.options import Options
from fcm_core.reading.spelling import clean
from fcm_core.reading.suggestions import with_suggestions
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.residues import BREAK, from_residues, record_codes
from fcm_core.sequences.sequence import (
    Sequence,
    check_length,
    from_codes,
)

POOLED = "\uffff"  # not a character, so it can stand for those that were pooled
_WIDE_SPACE = re.compile(r"\s[^\S\n]+|\t")
# Any white space but one plain space. With no "|" at its top, the search is twice as fast.
_OTHER_SPACING = re.compile(r"\s(?:\s+|(?<! ))")


def from_records(
    text: str, options: Options, reading: Reading, names: list[str] | None = None
) -> Sequence:
    """`text` has one record a line, with no spaces in it. A lone run of letters has no `names`."""
    text = _without_missing(text, options, reading)
    if not text.isascii():
        text = re.sub(r"[^\S\n]", "", clean(text))
    found = from_residues(text, options.kind, options.alphabet, reading, names, options.max_symbols)
    if found is not None:
        return found
    reading.kind = "letters"
    return _as_written(text.replace("\t", ""), options, names)


def from_prose(text: str, options: Options, reading: Reading) -> Sequence:
    """Any run of spaces and line ends is one space, unless each line is to be a series."""
    reading.kind = "prose"
    text = _without_missing(clean(text).strip(), options, reading)
    reading._leave_out("indents and runs of spaces", sum(1 for _ in _WIDE_SPACE.finditer(text)))
    if options.lines != "series":
        reading._leave_out("line ends made spaces", text.count("\n"))
        return _as_written(_OTHER_SPACING.sub(" ", text), options, None)
    lines = [" ".join(words) for line in text.split("\n") if (words := line.split())]
    reading.record_count = len(lines)
    return _as_written("\n".join(lines), options, [""] * len(lines))


def _without_missing(text: str, options: Options, reading: Reading) -> str:
    for code in options.missing:
        for spelling in {code, code.lower(), code.upper()} if options.fold_case else {code}:
            reading._leave_out("missing codes", text.count(spelling))
            text = text.replace(spelling, BREAK)
    return text


def _as_written(text: str, options: Options, names: list[str] | None) -> Sequence:
    check_length(len(text) - text.count("\n") - text.count(BREAK), options.max_symbols)
    text = text.lower() if options.fold_case else text
    if options.top and not text.isascii():
        text = commonest(text, options.top)
    try:
        codes, labels, starts = record_codes(text)
    except InputError as error:
        raise with_suggestions(error, many_symbols.POOLING) from None
    return from_codes(codes, labels, options.alphabet, starts if names else None, names)


def commonest(text: str, top: int) -> str:
    """The rarest characters as one, if they would not all fit in an alphabet."""
    counts = Counter(text)
    if len(counts) <= MAX_ALPHABET:
        return text
    rare = sorted(counts.keys() - {"\n", BREAK}, key=lambda c: (-counts[c], c))
    return text.translate(dict.fromkeys(map(ord, rare[min(top, MAX_ALPHABET - 3) :]), POOLED))
