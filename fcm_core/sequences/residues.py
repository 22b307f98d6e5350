"""Records of DNA, RNA or protein as a sequence. Unknown bases and gaps end a segment."""

import string

import numpy as np

from fcm_core.errors import MAX_SYMBOLS, ChoiceNeededError, EmptyError, InputError, listed
from fcm_core.sequences.holes import Holes
from fcm_core.sequences.origin import GUESSED_FORMATS, Reading, SeriesNames, Suggestion
from fcm_core.sequences.sequence import (
    GAP,
    Sequence,
    character_codes,
    check_length,
    choose_alphabet,
)

Declared = tuple[str, ...] | None  # the alphabet, if the user gave one
BASES = "ACGTU"
AMBIGUOUS = "NRYSWKMBDHVX"
GAPS = "-.*~?"
_AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
_END, _NEW_RECORD = 255, 254
BREAK = "\0"  # stands for a missing code; no text that is read holds one
_LAYOUT = "\n\t" + BREAK
_SAMPLE = 1 << 14


def from_residues(
    text: str,
    kind: str | None,
    declared: Declared,
    reading: Reading,
    names: list[str] | None,
    limit: int = MAX_SYMBOLS,
) -> Sequence | None:
    """`text` has one record a line. None if its letters are neither bases nor amino acids."""
    if text.isascii() and kind != "letters":
        data = text.encode()
        seen = _characters(data)
        kind = kind or _guess_kind(data, seen, declared, reading)
        if kind != "letters":
            reading.kind = kind
            return _residues(data, seen, declared, reading, names, limit)
    elif kind in ("dna", "protein"):
        raise _stray({character for character in set(text) if not character.isascii()}, kind)
    return None


def record_codes(text: str) -> tuple[np.ndarray, list[str], np.ndarray]:
    """As `character_codes` for a text of one record a line, and where each record starts."""
    codes, labels = character_codes(text)
    ends = np.flatnonzero(codes == labels.index("\n")) if "\n" in labels else np.empty(0, int)
    for mark in {"\n", BREAK} & set(labels):
        codes = np.where(codes == labels.index(mark), np.int16(GAP), codes)
    return codes, labels, np.append(0, ends + 1)


def _characters(data: bytes) -> set[str]:
    """Deleting the characters already seen is many times quicker than counting them all."""
    seen: set[int] = set()
    while data:
        seen |= set(data[:256])
        data = data.translate(None, bytes(seen))
    return set(map(chr, seen))


def _guess_kind(data: bytes, seen: set[str], declared: Declared, reading: Reading) -> str:
    letters = {character.upper() for character in seen if character.isalpha()}
    capitals = {name.upper() for name in declared or ()}
    if not letters or seen - set(string.ascii_letters + string.digits + GAPS + _LAYOUT):
        return _unless_mostly_dna(data, seen, "letters", declared)
    bases, in_records = letters & set(BASES), reading.format not in GUESSED_FORMATS
    if not in_records and len(bases) < 4 and len(letters) < 12 and seen & set(string.digits):
        return "letters"  # nobody numbers the positions of such a text
    if letters <= set(BASES + AMBIGUOUS) and bases <= (capitals or bases):
        plain = bool(bases) and letters <= set(BASES + "N")
        if plain or (len(bases) >= 3 and _share(data, BASES + "N") >= 0.6):
            # Digits all through a text are symbols; position numbers are far fewer.
            return "dna" if _share(data, string.digits) < 0.3 else "letters"
    is_likely = reading.format != "text" or len(letters) >= 12
    if _share(data, _AMINO_ACIDS + "X" + GAPS) >= 0.95 and is_likely:
        is_protein = not declared or all(name.isupper() for name in declared or ())
        return _unless_mostly_dna(data, seen, "protein" if is_protein else "letters", declared)
    return _unless_mostly_dna(data, seen, "letters", declared)


def _unless_mostly_dna(data: bytes, seen: set[str], kind: str, declared: Declared) -> str:
    upper = {character.upper() for character in seen}
    stray = upper - set(BASES + AMBIGUOUS + GAPS + string.digits + _LAYOUT)
    suspect = stray and not declared and len(data) >= 30 and len(upper & set(BASES)) >= 4
    if suspect and _share(data, BASES + "N") >= 0.9:
        message = (
            f"This looks like DNA, but it holds {listed(sorted(stray))}, which no base is called."
        )
        error, words = ChoiceNeededError(message, "kind"), "Remove that, or set the kind"
        error._suggestions = tuple(
            Suggestion(words, {"kind": kind}) for kind in ("letters", "protein")
        )
        raise error
    return kind


def _share(data: bytes, letters: str) -> float:
    sample = data[:: max(1, len(data) // _SAMPLE)].upper().translate(None, _LAYOUT.encode())
    if letters != string.digits:
        sample = sample.translate(None, (string.digits + GAPS).encode())
    return 1 - len(sample.translate(None, letters.encode())) / max(len(sample), 1)


def _residues(
    data: bytes,
    seen: set[str],
    declared: Declared,
    reading: Reading,
    names: list[str] | None,
    limit: int,
) -> Sequence:
    dna = reading.kind == "dna"
    declared = declared and tuple(name.upper() for name in declared)
    kept = set(BASES if dna else string.ascii_uppercase) | set(declared or ())
    upper = {character.upper() for character in seen}
    if stray := upper - kept - set(AMBIGUOUS + GAPS + string.digits + _LAYOUT):
        raise _stray(stray, reading.kind)
    if not upper & kept:
        raise EmptyError("The sequence is empty: it holds nothing but gaps and unknown bases.")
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
        elif character != BREAK:
            what = "gaps and stops" if character in GAPS else "N and other ambiguity codes"
            reading._leave_out(what, data.count(character.encode()))
    coded = data.translate(table, ignored)
    codes = np.frombuffer(coded, np.uint8)
    if upper <= kept:
        check_length(len(coded), limit)
        named = SeriesNames(np.zeros(1), names) if names else None
        return Sequence(codes, alphabet, np.array([0, len(coded)]), _names=named)
    inside = codes < _NEW_RECORD
    check_length(int(np.count_nonzero(inside)), limit)
    edges = np.flatnonzero(np.diff(inside, prepend=False, append=False))
    symbols = np.frombuffer(coded.translate(None, bytes([_END, _NEW_RECORD])), np.uint8)
    records = np.append(0, np.flatnonzero(codes == _NEW_RECORD) + 1)
    owners = records.searchsorted(edges[::2], "right") - 1
    bounds = np.append(0, np.cumsum(edges[1::2] - edges[::2]))
    holes = Holes(
        bounds[:-1], edges[::2] - np.maximum(records[owners], np.append(0, edges[1:-1:2]))
    )
    named = SeriesNames(owners, names) if names else None
    return Sequence(symbols, alphabet, bounds, holes=holes, _names=named)


def _stray(characters: set[str], kind: str) -> InputError:
    what = "DNA or RNA" if kind == "dna" else "a protein"
    return ChoiceNeededError(f"This is not {what}: it holds {listed(sorted(characters))}.", "kind")
