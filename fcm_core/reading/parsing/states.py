"""One word or cell a symbol: weather, sleep stages, chords."""

from collections import defaultdict

import numpy as np

from fcm_core.errors import MAX_ALPHABET, InputError
from fcm_core.origin import Reading
from fcm_core.reading.checking import doubts
from fcm_core.reading.options import Options, listed
from fcm_core.reading.parsing.letters import AMBIGUOUS, BASES, GAPS
from fcm_core.reading.spelling import DECIMAL, MISSING, are_measurements, tidy, trim
from fcm_core.sequence import GAP, Sequence, check_length, from_codes

_NAMED_MISSING, _SKIPPED = GAP - 1, GAP - 2
_MOST_SPELLINGS = 100_000


class States(dict[str, int]):
    """Gives each cell's text its code, tidying a spelling only the first time it turns up.

    What is not a symbol has a negative code.
    """

    def __init__(self, options: Options, subject: str) -> None:
        super().__init__()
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
            code = _SKIPPED if not label and self._options.empty == "skip" else GAP
        else:
            code = self._labels.setdefault(self._folded(label), len(self._labels))
            if code == MAX_ALPHABET:
                self._refuse_measurements(len(self._labels))
                raise doubts.too_many(self._labels, in_file=True)
            if DECIMAL.fullmatch(label) and len(self._fractions[label]) < 2:
                self._fractions[label][repr(written.replace(",", "."))] = None
        if len(self) < _MOST_SPELLINGS:
            self[cell] = code
        return code

    def sequence(
        self,
        codes: np.ndarray,
        reading: Reading,
        starts: np.ndarray | None = None,
        names: list[str] | None = None,
    ) -> Sequence:
        """`starts` says where each series begins among the codes, if there are series."""
        length, labels = int(np.count_nonzero(codes >= 0)), list(self._labels)
        check_length(length, self._options.max_symbols)
        if length < codes.size:
            codes, starts = self._with_gaps(codes, starts, reading)
        if not self._options.alphabet:
            self._refuse_measurements(length)
        reading.kind = "tokens"
        if self._options.kind == "dna" or (not self._options.kind and self._are_bases()):
            codes, labels = self._as_bases(codes, reading), [label.upper() for label in labels]
        else:
            reading.notes += doubts.look_alikes(labels)
            reading.notes += [] if self._options.alphabet else doubts.missing_codes(labels)
            reading._doubt(doubts.merged(self._fractions.values(), in_file=True))
        return from_codes(codes, labels, self._options.alphabet, starts, names)

    def _with_gaps(
        self, codes: np.ndarray, starts: np.ndarray | None, reading: Reading
    ) -> tuple[np.ndarray, np.ndarray | None]:
        skipped = np.flatnonzero(codes == _SKIPPED)
        reading._leave_out("empty or NA cells", np.count_nonzero(codes == GAP) + skipped.size)
        reading._leave_out("missing codes", np.count_nonzero(codes == _NAMED_MISSING))
        if starts is not None:
            starts = starts - np.searchsorted(skipped, starts)
        return np.maximum(np.delete(codes, skipped), GAP), starts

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
            raise InputError(
                f"{self._subject} holds continuous measurements ({listed(self._labels, 3)}), not "
                "states. Group them into a few categories first, such as low, medium and high."
            )
