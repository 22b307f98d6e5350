"""One character a symbol: DNA and RNA, proteins, prose, and any other run of letters."""

import re
import string
import unicodedata

import numpy as np

from fcm_core.errors import InputError
from fcm_core.origin import Reading
from fcm_core.reading.options import ChoiceNeededError, Options, listed
from fcm_core.sequence import (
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
_INVISIBLE = "[\ufeff\u200b\u00ad\x1a]"
_END = 255
_SAMPLE = 1 << 14


def from_records(text: str, options: Options, reading: Reading) -> Sequence:
    """`text` has one record a line, with no spaces in it."""
    if not text.isascii():
        text = re.sub(r"[^\S\n]", "", clean(text))
    kind = options.kind
    if text.isascii() and kind != "letters":
        data = text.encode()
        seen = _characters(data)
        kind = kind or _guess_kind(data, seen, options, reading)
        if kind != "letters":
            reading.kind = kind
            return _residues(data, seen, options, reading)
    elif kind in ("dna", "protein"):
        raise _stray({character for character in set(text) if not character.isascii()}, kind)
    reading.kind = "letters"
    return _as_written(text.replace("\t", ""), options)


def from_prose(text: str, options: Options, reading: Reading) -> Sequence:
    """Any run of spaces and line ends is one space."""
    reading.kind = "prose"
    return _as_written(re.sub(r"\s{2,}|[^\S ]", " ", clean(text).strip()), options)


def clean(text: str) -> str:
    if text.isascii():
        return text.replace("\x1a", "")
    return unicodedata.normalize("NFC", re.sub(_INVISIBLE, "", text))


def _as_written(text: str, options: Options) -> Sequence:
    check_length(len(text) - text.count("\n"), options.max_symbols)
    codes, labels = character_codes(text.lower() if options.fold_case else text)
    if "\n" in labels:
        codes = np.where(codes == labels.index("\n"), np.int16(GAP), codes)
    return from_codes(codes, labels, options.alphabet)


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
    if not letters or seen - set(string.ascii_letters + string.digits + GAPS + "\n\t"):
        return _unless_mostly_dna(data, seen, "letters", options)
    bases = letters & set(BASES)
    if letters <= set(BASES + AMBIGUOUS) and bases <= (declared or bases):
        plain = bool(bases) and letters <= set(BASES + "N")
        if plain or (len(bases) >= 3 and _share(data, BASES + "N") >= 0.6):
            # Digits all through a text are symbols; position numbers are far fewer.
            return "dna" if _share(data, string.digits) < 0.3 else "letters"
    in_records = reading.format != "text"
    if _share(data, _AMINO_ACIDS + "X" + GAPS) >= 0.95 and (in_records or len(letters) >= 12):
        is_protein = not declared or all(name.isupper() for name in options.alphabet or ())
        return _unless_mostly_dna(data, seen, "protein" if is_protein else "letters", options)
    return _unless_mostly_dna(data, seen, "letters", options)


def _unless_mostly_dna(data: bytes, seen: set[str], kind: str, options: Options) -> str:
    upper = {character.upper() for character in seen}
    stray = upper - set(BASES + AMBIGUOUS + GAPS + string.digits + "\n\t")
    suspect = stray and not options.alphabet and len(data) >= 30 and len(upper & set(BASES)) >= 4
    if suspect and _share(data, BASES + "N") >= 0.9:
        raise ChoiceNeededError(
            f"This looks like DNA, but it holds {listed(sorted(stray))}, which no base is "
            "called. Remove that, or set the kind to letters or protein.",
            "kind",
        )
    return kind


def _share(data: bytes, letters: str) -> float:
    sample = data[:: max(1, len(data) // _SAMPLE)].upper().translate(None, b"\n\t")
    if letters != string.digits:
        sample = sample.translate(None, (string.digits + GAPS).encode())
    return 1 - len(sample.translate(None, letters.encode())) / max(len(sample), 1)


def _residues(data: bytes, seen: set[str], options: Options, reading: Reading) -> Sequence:
    dna = reading.kind == "dna"
    declared = options.alphabet and tuple(name.upper() for name in options.alphabet)
    kept = set(BASES if dna else string.ascii_uppercase) | set(declared or ())
    upper = {character.upper() for character in seen}
    if stray := upper - kept - set(AMBIGUOUS + GAPS + string.digits + "\n\t"):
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
        elif character != "\n":
            what = "gaps and stops" if character in GAPS else "N and other ambiguity codes"
            reading._leave_out(what, data.count(character.encode()))
    coded = data.translate(table, ignored)
    if upper <= kept:
        check_length(len(coded), options.max_symbols)
        return Sequence(np.frombuffer(coded, np.uint8), alphabet, np.array([0, len(coded)]))
    inside = np.frombuffer(coded, np.uint8) != _END
    check_length(int(np.count_nonzero(inside)), options.max_symbols)
    edges = np.flatnonzero(np.diff(inside, prepend=False, append=False))
    symbols = np.frombuffer(coded.replace(bytes([_END]), b""), np.uint8)
    return Sequence(symbols, alphabet, np.append(0, np.cumsum(edges[1::2] - edges[::2])))


def _stray(characters: set[str], kind: str) -> InputError:
    what = "DNA or RNA" if kind == "dna" else "a protein"
    return ChoiceNeededError(f"This is not {what}: it holds {listed(sorted(characters))}.", "kind")
