"""Series on their way to a `Sequence`, whose symbols may still be too many, or be numbers."""

from dataclasses import dataclass

import numpy as np

from fcm_core.sequences.sequence import GAP, Sequence


@dataclass(frozen=True)
class Coded:
    """`codes` are indexes into `labels`, or into `values` for measurements, or GAP.

    `starts` says where each series begins among them, if there are series.
    """

    codes: np.ndarray
    labels: list[str]
    starts: np.ndarray | None = None
    names: list[str] | None = None
    values: np.ndarray | None = None

    def __len__(self) -> int:
        return int(np.count_nonzero(self.codes >= 0))

    @property
    def series_starts(self) -> np.ndarray:
        return np.zeros(1, int) if self.starts is None else self.starts


Parsed = Sequence | Coded


def coded(parsed: Parsed, series_count: int = 1) -> Coded:
    """A series with no symbols keeps its number, up to `series_count`."""
    if isinstance(parsed, Coded):
        return parsed
    codes = np.insert(parsed.symbols.astype(np.int16), parsed.bounds[1:-1], GAP)
    if parsed._names is None or (owners := parsed._series_numbers()) is None:
        return Coded(codes, list(parsed.alphabet))
    firsts = np.append(parsed.bounds[:-1] + np.arange(owners.size), codes.size)
    numbers = np.arange(max(owners[-1] + 1, series_count))
    starts = firsts[np.searchsorted(owners, numbers)]
    return Coded(codes, list(parsed.alphabet), starts, parsed._names.as_given())
