"""One word or cell a symbol: weather, sleep stages, chords."""

import math
from array import array
from collections import defaultdict
from dataclasses import replace

import numpy as np

from fcm_core.errors import MAX_ALPHABET, ChoiceNeededError, InputError, listed
from fcm_core.reading import many_symbols
from fcm_core.reading.options import Options
from fcm_core.reading.parsing.coded import Coded, Parsed
from fcm_core.reading.spelling import (
    MISSING,
    are_measurements,
    could_be_thousands,
    has_decimal_comma,
    number,
    tidy,
    trim,
)
from fcm_core.reading.suggestions import suggest, with_suggestions
from fcm_core.sequences.numerals import DECIMAL
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.residues import AMBIGUOUS, BASES, GAPS
from fcm_core.sequences.sequence import GAP, check_length

CUT = "\0"  # a cell that no file holds, which ends a segment where steps are missing
_NAMED_MISSING, SKIPPED, _CUT = GAP - 1, GAP - 2, GAP - 3
_MOST_TO_POOL = 1_000_000
_MOST_SPELLINGS = 100_000


class States(dict[str, int]):
    """Gives each cell's text its code, tidying a spelling only the first time it turns up.

    What is not a symbol has a negative code.
    """

    TYPE, _MOST = "h", MAX_ALPHABET  # of the array that holds the codes, and of labels

    def __init__(self, options: Options, subject: str) -> None:
        super().__init__({CUT: _CUT})
        self._options, self._subject = options, subject
        self._labels: dict[str, int] = {}
        self._fractions: dict[str, dict[str, None]] = defaultdict(dict)
        self._missing = {self._folded(tidy(code)) for code in options.missing}

    def __missing__(self, cell: str) -> int:
        declared, written = self._options.alphabet or (), trim(cell)
        label = written if written in declared else tidy(cell)
        if self._folded(label) in self._missing:
            code = _NAMED_MISSING
        elif label in MISSING and label not in declared:
            code = SKIPPED if not label and self._options.empty == "skip" else GAP
        else:
            code = self._code(label, written)
        if len(self) < _MOST_SPELLINGS:
            self[cell] = code
        return code

    def _code(self, label: str, written: str) -> int:
        code = self._labels.setdefault(self._folded(label), len(self._labels))
        if code == self._MOST:
            self._refuse_measurements(len(self._labels))
            raise many_symbols.too_many(self._labels, limit=self._MOST)
        if DECIMAL.fullmatch(label) and len(self._fractions[label]) < 2:
            self._fractions[label][written.replace(",", ".")] = None
        return code

    def sequence(self, found: Coded, reading: Reading) -> Parsed:
        """`found` has these codes, and as yet no labels."""
        check_length(length := len(found), self._options.max_symbols)
        if length < found.codes.size:
            skipped = np.flatnonzero(found.codes == SKIPPED)
            empty = np.count_nonzero(found.codes == GAP) + skipped.size
            reading._leave_out("empty or NA cells", empty)
            reading._leave_out("missing codes", np.count_nonzero(found.codes == _NAMED_MISSING))
            found = replace(found, codes=np.maximum(found.codes, GAP)).without(skipped)
        reading.kind = "tokens"
        return self._finished(replace(found, labels=list(self._labels)), reading)

    def _finished(self, found: Coded, reading: Reading) -> Parsed:
        codes, labels = found.codes, found.labels
        if not self._options.alphabet:
            self._refuse_measurements(len(found))
        if self._options.kind == "dna" or (not self._options.kind and self._are_bases()):
            codes, labels = self._as_bases(codes, reading), [label.upper() for label in labels]
        else:
            reading._report(many_symbols.merged_codes(self._fractions, labels))
        return replace(found, codes=codes, labels=labels).sequence(self._options.alphabet)

    def _folded(self, label: str) -> str:
        return label.lower() if self._options.fold_case else label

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

    def _refuse_measurements(self, rows: int) -> None:
        if are_measurements(self._labels, rows):
            error = InputError(
                f"{self._subject} holds continuous measurements ({listed(self._labels, 3)}), not "
                "states. They can be put in bins."
            )
            raise with_suggestions(error, many_symbols.binning(self._labels))


class _ManyStates(States):
    """More states than an alphabet holds, of which the rare ones will be pooled."""

    TYPE, _MOST = "i", _MOST_TO_POOL

    def _finished(self, found: Coded, reading: Reading) -> Parsed:
        return found


class _Measurements(States):
    """Numbers that will be put in bins. A code is a place in the list of them."""

    TYPE = "i"

    def __init__(self, options: Options, subject: str) -> None:
        super().__init__(options, subject)
        self._values, self._thousands, self._has_decimal_comma = array("d"), array("q"), False

    def _code(self, label: str, written: str) -> int:
        if math.isnan(value := number(written, decimal_comma=True)):
            error = ChoiceNeededError(
                f"{self._subject} holds {written[:40]!r}, and only numbers can be put in bins.",
                "bins",
            )
            codes = ",".join([*self._options.missing, written])
            raise with_suggestions(
                error, [suggest("If it marks a missing value, say so", missing=codes)]
            )
        if could_be_thousands(written):
            self._thousands.append(len(self._values))
        self._has_decimal_comma |= has_decimal_comma(written)
        self._values.append(value)
        return len(self._values) - 1

    def _finished(self, found: Coded, reading: Reading) -> Parsed:
        values = np.array(self._values)
        if not self._has_decimal_comma:
            values[self._thousands] = np.rint(1000 * values[self._thousands])
        return replace(found, values=values)


def states_of(options: Options, subject: str) -> States:
    kind = _Measurements if options.bins else _ManyStates if options.top else States
    return kind(options, subject)
