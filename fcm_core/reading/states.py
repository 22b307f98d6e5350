"""One word or cell a symbol: weather, sleep stages, chords."""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Iterable

import numpy as np

from fcm_core.errors import MAX_ALPHABET, InputError
from fcm_core.origin import Reading
from fcm_core.reading.letters import AMBIGUOUS, BASES, GAPS, clean
from fcm_core.reading.options import Options, listed
from fcm_core.sequence import GAP, Sequence, check_alphabet_size, check_length, from_codes

# "None" and "Na" are not here: they are states more often than they are missing values.
MISSING = {"", "NA", "na", "N/A", "n/a", "NaN", "nan", "NAN", "null", "NULL", "<NA>", "#N/A"}
MISSING |= {"#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"}
_DECIMAL = re.compile(r"[+-]?(\d*[.,]\d+|\d+\.)([eE][+-]?\d+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_MOST_LEVELS = 20  # half-star ratings and the like are states; finer numbers are measurements
_MOST_SPELLINGS = 100_000


def tidy(cell: str) -> str:
    """One spelling for a value: no stray spaces, composed accents, and 1 for 1.0."""
    text = " ".join(clean(cell).split())
    if _DECIMAL.fullmatch(text) and not _THOUSANDS.fullmatch(text):
        number = float(text.replace(",", "."))
        return str(int(number)) if number.is_integer() and abs(number) < 1e15 else repr(number)
    return text


def are_measurements(labels: Iterable[str], rows: int) -> bool:
    distinct = set(labels) - MISSING
    fractions = sum(bool(_DECIMAL.fullmatch(label)) for label in distinct)
    numbers = fractions + sum(label.removeprefix("-").isdecimal() for label in distinct)
    many = len(distinct) > _MOST_LEVELS or len(distinct) > max(3, 0.7 * rows)
    return many and fractions > 0 and numbers >= 0.9 * len(distinct)


class States(dict[str, int]):
    """Gives each cell's text its code, tidying a spelling only the first time it turns up."""

    def __init__(self, options: Options, subject: str) -> None:
        super().__init__()
        self._options, self._subject = options, subject
        self._labels: dict[str, int] = {}

    def __missing__(self, cell: str) -> int:
        label = tidy(cell)
        if label in MISSING and label not in (self._options.alphabet or ()):
            code = GAP
        else:
            label = label.lower() if self._options.fold_case else label
            code = self._labels.setdefault(label, len(self._labels))
            if code == MAX_ALPHABET:
                self._refuse_measurements(len(self._labels))
                check_alphabet_size(len(self._labels))
        if len(self) < _MOST_SPELLINGS:
            self[cell] = code
        return code

    def sequence(self, parts: Iterable["array[int]"], reading: Reading) -> Sequence:
        """Join runs of codes, each a segment of its own, into a sequence."""
        joined = array("h")
        for part in parts:
            joined += part
            joined.append(GAP)
            reading._leave_out("empty or NA cells", part.count(GAP))
        codes, labels = np.frombuffer(joined, np.int16), list(self._labels)
        length = int(np.count_nonzero(codes != GAP))
        check_length(length, self._options.max_symbols)
        if not self._options.alphabet:
            self._refuse_measurements(length)
        reading.kind = "tokens"
        if self._options.kind == "dna" or (not self._options.kind and self._are_bases()):
            codes, labels = self._as_bases(codes, reading), [label.upper() for label in labels]
        else:
            self._note_look_alikes(reading)
        return from_codes(codes, labels, self._options.alphabet)

    def _are_bases(self) -> bool:
        upper = {label.upper() for label in self._labels}
        fits = upper <= set(BASES + "N-") and len(upper & set(BASES)) >= 4
        return fits and not self._options.alphabet

    def _as_bases(self, codes: np.ndarray, reading: Reading) -> np.ndarray:
        reading.kind = "dna"
        if stray := [s for s in self._labels if s.upper() not in set(BASES + AMBIGUOUS + GAPS)]:
            raise InputError(f"This is not DNA or RNA: it holds {listed(stray)}.")
        unknown = np.isin(codes, [c for s, c in self._labels.items() if s.upper() not in BASES])
        reading._leave_out("N and other ambiguity codes", int(unknown.sum()))
        return np.where(unknown, np.int16(GAP), codes)

    def _note_look_alikes(self, reading: Reading) -> None:
        spellings = Counter(label.lower() for label in self._labels)
        if twins := sorted((s for s in self._labels if spellings[s.lower()] > 1), key=str.lower):
            reading.notes.append(
                f"{listed(twins)} differ only in case, and count as different symbols. "
                "Fold the case if they are the same."
            )
        bare = {s: unicodedata.normalize("NFKC", s).lower().rstrip(".") for s in self._labels}
        if near := sorted(s for s in bare if bare[s] != s.lower() and bare[s] in spellings):
            reading.notes.append(
                f"{listed(near)} looks like another symbol, but is spelled differently and counts "
                "as its own."
            )
        if marks := [s for s in self._labels if s in ("?", "-", ".", "--", "-999", "-9999")]:
            reading.notes.append(
                f"{listed(marks)} counts as a symbol. If it marks a missing value, write NA."
            )

    def _refuse_measurements(self, rows: int) -> None:
        if are_measurements(self._labels, rows):
            raise InputError(
                f"{self._subject} holds continuous measurements ({listed(self._labels, 3)}), not "
                "states. Group them into a few categories first, such as low, medium and high."
            )
