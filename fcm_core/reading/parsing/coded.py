"""Series on their way to a `Sequence`, whose symbols may still be too many, or be numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.sequence import Sequence, from_codes, to_codes


@dataclass(frozen=True)
class Coded:
    """`codes` are indexes into `labels`, or into `values` for measurements, or GAP.

    `starts` says where each series begins among them, if there are series. A GAP is one missing
    step, and `skips` are further ones.
    """

    codes: np.ndarray
    labels: list[str]
    starts: np.ndarray | None = None
    names: list[str] | None = None
    values: np.ndarray | None = None
    skips: Holes = NO_HOLES

    def __len__(self) -> int:
        return int(np.count_nonzero(self.codes >= 0))

    @property
    def series_starts(self) -> np.ndarray:
        return np.zeros(1, int) if self.starts is None else self.starts

    def without(self, places: np.ndarray) -> "Coded":
        """Less the codes at these sorted places. A skip that no code follows goes too."""
        edges, at = np.append(self.series_starts, self.codes.size), self.skips.at
        ends = np.append(edges, 0)[edges.searchsorted(at, "right")]
        edges, at, ends = (old - places.searchsorted(old) for old in (edges, at, ends))
        return replace(
            self,
            codes=np.delete(self.codes, places),
            starts=None if self.starts is None else edges[:-1],
            skips=Holes(at[at < ends], self.skips.lengths[at < ends]),
        )

    def sequence(self, alphabet: Iterable[str] | None) -> Sequence:
        return from_codes(self.codes, self.labels, alphabet, self.starts, self.names, self.skips)


Parsed = Sequence | Coded


def coded(parsed: Parsed, series_count: int = 1) -> Coded:
    """A series with no symbols keeps its number, up to `series_count`."""
    if isinstance(parsed, Coded):
        return parsed
    codes, starts, skips = to_codes(parsed)
    if parsed._names is None:
        return Coded(codes, list(parsed.alphabet), skips=skips)
    starts = np.append(starts, np.full(max(series_count - starts.size, 0), codes.size))
    return Coded(codes, list(parsed.alphabet), starts, parsed._names.as_given(), skips=skips)


def repeated(skips: Holes, starts: np.ndarray, sizes: np.ndarray) -> Holes:
    """The skips of one series, in each of several that is long enough to have them."""
    if not skips:
        return NO_HOLES
    counts = skips.at.searchsorted(sizes)
    which = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    return Holes(np.repeat(starts, counts) + skips.at[which], skips.lengths[which])


def added(*skips: Holes) -> Holes:
    return Holes(
        *(np.concatenate(part) for part in zip(*((s.at, s.lengths) for s in skips), strict=True))
    )
