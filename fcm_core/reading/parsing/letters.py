"""One character a symbol: DNA and RNA, proteins, prose, and any other run of letters."""

import re
import string
from collections import Counter

import numpy as np

from fcm_core.errors import MAX_ALPHABET, ChoiceNeededError, InputError, listed
from fcm_core.reading.checking import doubts
from fcm_core.reading.cures import curable, cure
from fcm_core.reading.options import Options
from fcm_core.reading.spelling import clean
from fcm_core.sequences.origin import GUESSED_FORMATS, Reading, SeriesNames
from fcm_core.sequences.sequence import (
    GAP,
    Sequence,
    character_codes,
    check_length,
    choose_alphabet,
    from_codes,
)

BASES = "ACGTU"
AMBIGUOUS = "NRYSWKMBDHVX"
GAPS = "-.*~?"
_AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
_END, _NEW_RECORD = 255, 254
_BREAK = "\0"  # stands for a missing code; no text that is read holds one
POOLED = "\uffff"  # not a character, so it can stand for those that were pooled
_LAYOUT = "\n\t" + _BREAK
_SAMPLE = 1 << 14


def from_records(
    text: str, options: Options, reading: Reading, names: list[str] | None = None
) -> Sequence:
    """`text` has one record a line, with no spaces in it. A lone run of letters has no `names`."""
    text = _without_missing(text, options, reading)
    if not text.isascii():
        text = re.sub(r"[^\S\n]", "", clean(text))
    kind = options.kind
    if text.isascii() and kind != "letters":
        data = text.encode()
        seen = _characters(data)
        kind = kind or _guess_kind(data, seen, options, reading)
        if kind != "letters":
            reading.kind = kind
            return _residues(data, seen, options, reading, names)
    elif kind in ("dna", "protein"):
        raise _stray({character for character in set(text) if not character.isascii()}, kind)
    reading.kind = "letters"
    return _as_written(text.replace("\t", ""), options, names)


def from_prose(text: str, options: Options, reading: Reading) -> Sequence:
    """Any run of spaces and line ends is one space, unless each line is to be a series."""
    reading.kind = "prose"
    text = _without_missing(clean(text).strip(), options, reading)
    if options.lines != "series":
        return _as_written(re.sub(r"\s{2,}|[^\S ]", " ", text), options, None)
    lines = [" ".join(words) for line in text.split("\n") if (words := line.split())]
    reading.record_count = len(lines)
    return _as_written("\n".join(lines), options, [""] * len(lines))


def record_codes(text: str) -> tuple[np.ndarray, list[str], np.ndarray]:
    """As `character_codes` for a text of one record a line, and where each record starts."""
    codes, labels = character_codes(text)
    ends = np.flatnonzero(codes == labels.index("\n")) if "\n" in labels else np.empty(0, int)
    for mark in {"\n", _BREAK} & set(labels):
        codes = np.where(codes == labels.index(mark), np.int16(GAP), codes)
    return codes, labels, np.append(0, ends + 1)


def _without_missing(text: str, options: Options, reading: Reading) -> str:
    for code in options.missing:
        for spelling in {code, code.lower(), code.upper()} if options.fold_case else {code}:
            reading._leave_out("missing codes", text.count(spelling))
            text = text.replace(spelling, _BREAK)
    return text


def _as_written(text: str, options: Options, names: list[str] | None) -> Sequence:
    check_length(len(text) - text.count("\n") - text.count(_BREAK), options.max_symbols)
    text = text.lower() if options.fold_case else text
    if options.top and not text.isascii():
        text = _commonest(text, options.top)
    try:
        codes, labels, starts = record_codes(text)
    except InputError as error:
        raise curable(error, doubts.POOLING) from None
    return from_codes(codes, labels, options.alphabet, starts if names else None, names)


def _commonest(text: str, top: int) -> str:
    """The rarest characters as one, if they would not all fit in an alphabet."""
    counts = Counter(text)
    if len(counts) <= MAX_ALPHABET:
        return text
    rare = sorted(counts.keys() - {"\n", _BREAK}, key=lambda c: (-counts[c], c))
    return text.translate(dict.fromkeys(map(ord, rare[min(top, MAX_ALPHABET - 3) :]), POOLED))


def _characters(data: bytes) -> set[str]:
    """Deleting the characters already seen is many times quicker than counting them all."""
    seen: set[int] = set()
    while data:
        seen |= set(data[:256])
        data = data.translate(None, bytes(seen))
    return set(map(chr, seen))


def _guess_kind(data: bytes, seen: set[str], options: Options, reading: Reading) -> str:
    letters = {character.upper() for character in seen if character.isalpha()}
    declared = {name.upper() for name in options.alphabet or ()}
    if not letters or seen - set(string.ascii_letters + string.digits + GAPS + _LAYOUT):
        return _unless_mostly_dna(data, seen, "letters", options)
    bases, in_records = letters & set(BASES), reading.format not in GUESSED_FORMATS
    if not in_records and len(bases) < 4 and len(letters) < 12 and seen & set(string.digits):
        return "letters"  # nobody numbers the positions of such a text
    if letters <= set(BASES + AMBIGUOUS) and bases <= (declared or bases):
        plain = bool(bases) and letters <= set(BASES + "N")
        if plain or (len(bases) >= 3 and _share(data, BASES + "N") >= 0.6):
            # Digits all through a text are symbols; position numbers are far fewer.
            return "dna" if _share(data, string.digits) < 0.3 else "letters"
    is_likely = reading.format != "text" or len(letters) >= 12
    if _share(data, _AMINO_ACIDS + "X" + GAPS) >= 0.95 and is_likely:
        is_protein = not declared or all(name.isupper() for name in options.alphabet or ())
        return _unless_mostly_dna(data, seen, "protein" if is_protein else "letters", options)
    return _unless_mostly_dna(data, seen, "letters", options)


def _unless_mostly_dna(data: bytes, seen: set[str], kind: str, options: Options) -> str:
    upper = {character.upper() for character in seen}
    stray = upper - set(BASES + AMBIGUOUS + GAPS + string.digits + _LAYOUT)
    suspect = stray and not options.alphabet and len(data) >= 30 and len(upper & set(BASES)) >= 4
    if suspect and _share(data, BASES + "N") >= 0.9:
        message = (
            f"This looks like DNA, but it holds {listed(sorted(stray))}, which no base is called."
        )
        cures = (cure("Remove that, or set the kind", kind=k) for k in ("letters", "protein"))
        raise curable(ChoiceNeededError(message, "kind"), cures)
    return kind


def _share(data: bytes, letters: str) -> float:
    sample = data[:: max(1, len(data) // _SAMPLE)].upper().translate(None, _LAYOUT.encode())
    if letters != string.digits:
        sample = sample.translate(None, (string.digits + GAPS).encode())
    return 1 - len(sample.translate(None, letters.encode())) / max(len(sample), 1)


def _residues(
    data: bytes, seen: set[str], options: Options, reading: Reading, names: list[str] | None
) -> Sequence:
    dna = reading.kind == "dna"
    declared = options.alphabet and tuple(name.upper() for name in options.alphabet)
    kept = set(BASES if dna else string.ascii_uppercase) | set(declared or ())
    upper = {character.upper() for character in seen}
    if stray := upper - kept - set(AMBIGUOUS + GAPS + string.digits + _LAYOUT):
        raise _stray(stray, reading.kind)
    if not upper & kept:
        raise InputError("The sequence is empty: it holds nothing but gaps and unknown bases.")
    alphabet = choose_alphabet(upper & kept, declared)
    if dna and {"T", "U"} <= upper:
        reading.notes.append("Both T and U occur. They count as two symbols.")
    table, ignored = bytearray([_END]) * 256, b""
    for character in sorted(seen):
        if character.upper() in kept:
            table[ord(character)] = alphabet.index(character.upper())
        elif character.isdecimal() or character == "\t":
            ignored += character.encode()
            reading._leave_out("digits", data.count(ignored[-1:]) if character != "\t" else 0)
        elif character == "\n":
            table[ord(character)] = _NEW_RECORD
        elif character != _BREAK:
            what = "gaps and stops" if character in GAPS else "N and other ambiguity codes"
            reading._leave_out(what, data.count(character.encode()))
    coded = data.translate(table, ignored)
    codes = np.frombuffer(coded, np.uint8)
    if upper <= kept:
        check_length(len(coded), options.max_symbols)
        named = SeriesNames(np.zeros(1), names) if names else None
        return Sequence(codes, alphabet, np.array([0, len(coded)]), _names=named)
    inside = codes < _NEW_RECORD
    check_length(int(np.count_nonzero(inside)), options.max_symbols)
    edges = np.flatnonzero(np.diff(inside, prepend=False, append=False))
    symbols = np.frombuffer(coded.translate(None, bytes([_END, _NEW_RECORD])), np.uint8)
    owners = np.searchsorted(np.flatnonzero(codes == _NEW_RECORD), edges[::2])
    bounds = np.append(0, np.cumsum(edges[1::2] - edges[::2]))
    return Sequence(symbols, alphabet, bounds, _names=SeriesNames(owners, names) if names else None)


def _stray(characters: set[str], kind: str) -> InputError:
    what = "DNA or RNA" if kind == "dna" else "a protein"
    return ChoiceNeededError(f"This is not {what}: it holds {listed(sorted(characters))}.", "kind")
