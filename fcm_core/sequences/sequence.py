"""A sequence of symbols in segments and series, and its alphabet."""

from __future__ import annotations

import math
import numbers
from bisect import bisect_left
from collections.abc import Iterable, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from fcm_core.errors import MAX_ALPHABET, MAX_SYMBOLS, EmptyError, InputError
from fcm_core.sequences.accents import composed
from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.origin import Reading, SeriesNames, Truth

GAP = -1  # the code of a missing value, which ends a segment


@dataclass(frozen=True, eq=False, repr=False)
class Sequence:
    """T symbols from an alphabet of r, in one or more segments.

    Get one from `simulate`, `read_sequence` or `as_sequence`. A *series* is one record or
    individual. A missing value ends a *segment*, which no context crosses, but not its series:
    time goes on through the hole. Two sequences are equal if their symbols, alphabets and
    segments are.

    Parameters
    ----------
    symbols : ndarray of uint8, shape (T,)
        Each symbol's index in `alphabet`.
    alphabet : tuple of str
        The names of the symbols.
    bounds : array of int
        Segment i is `symbols[bounds[i]:bounds[i + 1]]`.
    truth : Truth, optional
        The settings of the simulation that drew it.
    reading : Reading, optional
        How its file was read.
    holes : Holes, optional
        Where steps are missing. With it, the segments are the stretches of one series, unless a
        file or a table named several. Without it, each segment is a series.

    Examples
    --------
    >>> from fcm_core import as_sequence
    >>> sequence = as_sequence(["sun", "rain", None, None, "sun"])
    >>> len(sequence), sequence.segment_count, sequence.series_count
    (3, 2, 1)
    >>> sequence.steps().tolist()
    [0, 1, 4]
    """

    symbols: np.ndarray
    alphabet: tuple[str, ...]
    bounds: np.ndarray
    truth: Truth | None = field(default=None, kw_only=True)
    reading: Reading | None = field(default=None, kw_only=True)
    holes: Holes | None = field(default=None, kw_only=True)
    _names: SeriesNames | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        # The kernels trust these, and are compiled for exactly these types.
        symbols, bounds = np.asarray(self.symbols), np.array(self.bounds, dtype=np.int64)
        if symbols.size == 0:
            raise EmptyError("The sequence is empty: it holds no symbols.")
        check_alphabet_size(len(self.alphabet))
        if symbols.ndim != 1 or symbols.dtype != np.uint8 or symbols.max() >= len(self.alphabet):
            raise InputError("The symbols must be a flat uint8 array of indexes into the alphabet.")
        if bounds[0] != 0 or bounds[-1] != symbols.size or (bounds[1:] <= bounds[:-1]).any():
            raise InputError("The bounds must rise from 0 to the number of symbols.")
        if self.holes and self.holes.at[-1] >= symbols.size:
            raise InputError("Each hole must lie before a symbol.")
        for name, array in (("symbols", np.ascontiguousarray(symbols).view()), ("bounds", bounds)):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "holes" not in state:
            vars(self)["holes"] = self._holes_of_release_0_3()
        self.__post_init__()  # an array comes out of a pickle writable

    def __len__(self) -> int:
        return self.symbols.size

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Sequence)
            and self.alphabet == other.alphabet
            and np.array_equal(self.bounds, other.bounds)
            and np.array_equal(self.symbols, other.symbols)
        )

    def __repr__(self) -> str:
        return (
            f"<Sequence of {len(self):,} symbols from an alphabet of {len(self.alphabet)}, "
            f"in {self.segment_count:,} segment(s)>"
        )

    def __str__(self) -> str:
        """The symbols, one segment a line, with spaces between them if any is a whole word."""
        return "\n".join(spell(self.alphabet, part) for part in self._segments())

    @property
    def segment_count(self) -> int:
        return self.bounds.size - 1

    @cached_property
    def longest_segment(self) -> int:
        return int((self.bounds[1:] - self.bounds[:-1]).max())

    @property
    def series_count(self) -> int:
        """How many series hold a symbol."""
        return self.series_bounds.size - 1

    @cached_property
    def series_bounds(self) -> np.ndarray:
        """Series i, of those that hold a symbol, is `symbols[bounds[i]:bounds[i + 1]]`."""
        return np.append(self.bounds[self.first_segments()], len(self))

    @cached_property
    def longest_series(self) -> int:
        """In steps, missing ones included, up to the series' last symbol."""
        return int(self.steps(self.series_bounds[1:] - 1).max()) + 1

    @property
    def last_position(self) -> int:
        """That of the last symbol: see `positions`. Without holes, it is the length."""
        return int(self.positions(len(self) - 1))

    def series_numbers(self) -> np.ndarray:
        """For each segment, the number of its series from 0. An empty series keeps its number."""
        if self._names is not None:
            return self._names.owners[: self.segment_count]
        if self.holes is None:
            return np.arange(self.segment_count, dtype=np.int32)
        return np.zeros(self.segment_count, np.int32)

    def first_segments(self) -> np.ndarray:
        """The first segment of each series that holds a symbol."""
        return np.flatnonzero(np.diff(self.series_numbers(), prepend=-1))

    def series_name(self, segment: int) -> str | None:
        """The record or series that a segment is part of, if the sequence came in such."""
        return None if self._names is None else self._names[segment]

    def steps(self, indexes: Any = None) -> np.ndarray:
        """Each symbol's step in its series, from 0, with missing steps counted.

        Parameters
        ----------
        indexes : int or array of int, optional
            The symbols to ask about, from 0. By default, all of them.

        Returns
        -------
        ndarray of int64
            A step for each index.
        """
        starts, holes = self.series_bounds[:-1], self.holes or NO_HOLES
        origins = starts + holes.missing_before(starts - 1)
        if indexes is not None:
            series = starts.searchsorted(indexes, "right") - 1
            return indexes + holes.missing_before(indexes) - origins[series]
        steps = np.ones(len(self), np.int64)
        steps[0] = 0
        steps[holes.at] += holes.lengths
        steps[starts[1:]] -= np.diff(origins)
        return steps.cumsum(out=steps)

    def positions(self, indexes: Any) -> np.ndarray:
        """Where a chart puts these symbols: from 1, along all series, missing steps included."""
        return np.add(indexes, 1) + (self.holes or NO_HOLES).missing_before(indexes)

    def index_at(self, position: int) -> int:
        """The index of the first symbol at or after one of those positions, or else of the last."""
        return bisect_left(range(len(self) - 1), position, key=lambda at: int(self.positions(at)))

    def symbol_counts(self) -> dict[str, int]:
        """How often each symbol of the alphabet occurs."""
        counts = frequencies(self.symbols, len(self.alphabet))
        return dict(zip(self.alphabet, counts.tolist(), strict=True))

    def head(self, length: int) -> Sequence:
        """The first `length` symbols, with the same alphabet."""
        if length >= len(self):
            return self
        bounds = np.append(self.bounds[self.bounds < length], length)
        symbols, holes = self.symbols[: max(length, 0)], self.holes and self.holes.within(0, length)
        return replace(self, symbols=symbols, bounds=bounds, holes=holes, reading=None)

    def with_symbols(self, symbols: np.ndarray, alphabet: tuple[str, ...]) -> Sequence:
        """As many other symbols, in the same segments and series and at the same steps."""
        return replace(self, symbols=symbols, alphabet=alphabet, truth=None, reading=None)

    def _segments(self) -> list[np.ndarray]:
        return np.split(self.symbols, self.bounds[1:-1])

    def _holes_of_release_0_3(self) -> Holes | None:
        """Its pickles do not say how long a hole was, so each counts as one step."""
        if self._names is not None:
            at = self.bounds[1:-1][np.diff(self.series_numbers()) == 0]
        elif self.reading is not None:
            at = self.bounds[1:-1]
        else:
            return None
        return Holes(at, np.ones(at.size))


def series_titles(sequence: Sequence) -> list[str]:
    """A title for each series that holds a symbol. Two series may have the same one.

    It is a record's whole title line, or else the series' name, or else its number from 1.
    """
    if sequence._names is None:
        return [str(number + 1) for number in range(sequence.series_count)]
    return sequence._names.titles(sequence.first_segments())


def character_codes(text: str) -> tuple[np.ndarray, list[str]]:
    """Number the characters of a text: each one's code, and the character that a code means."""
    if text.isascii():
        points = np.frombuffer(text.encode(), np.uint8)
    else:
        points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
    seen = np.flatnonzero(frequencies(points, int(points.max(initial=0)) + 1))
    if seen.size > MAX_ALPHABET:
        raise InputError(
            f"The text has {seen.size:,} distinct characters, and the limit is {MAX_ALPHABET}. "
            "Spell it in a smaller alphabet, such as pinyin for Chinese, or take a short passage."
        )
    table = np.zeros(int(seen.max(initial=0)) + 1, np.uint8)
    table[seen] = np.arange(seen.size)
    return table[points], [chr(point) for point in seen]


def from_codes(
    codes: np.ndarray,
    labels: list[str],
    alphabet: Iterable[Any] | None = None,
    starts: np.ndarray | None = None,
    series: list[str] | None = None,
    skips: Holes | None = None,
) -> Sequence:
    """Build a sequence from indexes into `labels`. GAP is one missing step, and ends a segment.

    Where the codes are of several series, `starts` says where each begins, and `series` may name
    them. `skips` are further missing steps, which end no segment: its `at` are indexes into
    `codes`. So a long hole that does end one is a GAP and a skip of the other steps.
    """
    kept, bounds = split_at(codes, gaps := np.flatnonzero(codes == GAP))
    holes = _holes(codes.size, gaps, skips or NO_HOLES, starts)
    named = None
    if starts is not None:
        starts = starts - np.searchsorted(gaps, starts)
        bounds = np.sort(np.concatenate((bounds, starts)), kind="stable")
        bounds = bounds[np.diff(bounds, prepend=-1) > 0]
        named = SeriesNames(np.searchsorted(starts, bounds[:-1], "right") - 1, series or [])
    names, table = _renumbering(kept, labels, alphabet)
    return Sequence(table[kept], names, bounds, holes=holes, _names=named)


def to_codes(sequence: Sequence) -> tuple[np.ndarray, np.ndarray, Holes]:
    """The `codes`, `starts` and `skips` from which `from_codes` builds the sequence again.

    A series with no symbols keeps its number, unless it comes last.
    """
    numbers, holes = sequence.series_numbers(), sequence.holes or NO_HOLES
    breaks = sequence.bounds[1:-1][numbers[1:] == numbers[:-1]]
    codes = np.insert(sequence.symbols.astype(np.int16), breaks, GAP)
    starts = sequence.bounds[numbers.searchsorted(np.arange(numbers[-1] + 1))]
    lengths = holes.lengths - np.isin(holes.at, breaks)
    skips = Holes(holes.at + breaks.searchsorted(holes.at, "right"), lengths)
    return codes, starts + breaks.searchsorted(starts), skips


def with_alphabet(sequence: Sequence, alphabet: Iterable[Any]) -> Sequence:
    """The same symbols at the same steps, numbered as in a declared alphabet."""
    names, table = _renumbering(sequence.symbols, list(sequence.alphabet), alphabet)
    return sequence.with_symbols(table[sequence.symbols], names)


def _renumbering(
    codes: np.ndarray, labels: list[str], alphabet: Iterable[Any] | None
) -> tuple[tuple[str, ...], np.ndarray]:
    seen = {labels[code] for code in np.flatnonzero(frequencies(codes, len(labels)))}
    names = choose_alphabet(seen, alphabet)
    index = {name: position for position, name in enumerate(names)}
    return names, np.array([index.get(label, 0) for label in labels], np.uint8)


def _holes(size: int, gaps: np.ndarray, skips: Holes, starts: np.ndarray | None) -> Holes:
    """The runs of GAP and the skips among `size` codes, placed among the symbols alone."""
    ends = np.array([size]) if starts is None else np.append(starts, size)
    opens = np.diff(gaps, prepend=-2) > 1
    inside = gaps.searchsorted(ends)
    opens[inside[inside < gaps.size]] = True  # a run of GAP can span several series
    runs = np.flatnonzero(opens)
    places = np.append(gaps[runs], skips.at[skips.at < size])
    lengths = np.append(np.diff(runs, append=gaps.size), skips.lengths[skips.at < size])
    at = places - gaps.searchsorted(places)
    followed = at < (ends - inside)[ends.searchsorted(places, "right")]
    return Holes(at[followed], lengths[followed])


def split_at(codes: np.ndarray, gaps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Remove the codes at the sorted positions `gaps`. Returns the rest and its segment bounds."""
    kept = np.delete(codes, gaps) if gaps.size else codes
    check_length(kept.size, MAX_SYMBOLS)
    cuts = np.concatenate(([0], gaps - np.arange(gaps.size), [kept.size]))
    return kept, cuts[np.concatenate(([True], cuts[1:] != cuts[:-1]))]


def choose_alphabet(seen: Set[str], declared: Iterable[Any] | None) -> tuple[str, ...]:
    if declared is None:
        check_alphabet_size(len(seen))
        if all(name.removeprefix("-").replace(".", "", 1).isdecimal() for name in seen):
            return tuple(sorted(seen, key=lambda name: (float(name), name)))
        return tuple(sorted(seen))
    if not np.iterable(declared):
        raise InputError(f"An alphabet is a list of symbols, not {declared!r}.")
    names = tuple(_declared_name(value, seen) for value in declared)
    check_alphabet_size(len(names))
    if len(set(names)) != len(names):
        raise InputError("The declared alphabet lists a symbol twice.")
    if stray := sorted(seen - set(names)):
        listed = ", ".join(repr(name) for name in stray[:8])
        raise InputError(f"The sequence holds symbols outside the declared alphabet: {listed}.")
    return names


def _declared_name(value: object, seen: Set[str]) -> str:
    """A saved model's alphabet has forgotten which of its names are verbatim."""
    is_seen = isinstance(value, str) and value in seen
    return verbatim_name(str(value)) if is_seen else label_of(value)


def spell(alphabet: tuple[str, ...], symbols: np.ndarray) -> str:
    """Write symbols out, with spaces between them if the alphabet has whole words."""
    if all(len(name) == 1 for name in alphabet):
        if all(name.isascii() for name in alphabet):
            table = "".join(alphabet).encode().ljust(256)
            return symbols.tobytes().translate(table).decode()
        points = np.array([ord(name) for name in alphabet], "<u4")
        return points[symbols].tobytes().decode("utf-32-le", "surrogatepass")
    return " ".join(np.array(alphabet, dtype=object)[symbols])


def frequencies(codes: np.ndarray, size: int) -> np.ndarray:
    counts = np.zeros(size, np.int64)
    step = 1 << 18  # bincount widens its input to eight bytes a symbol
    for start in range(0, codes.size, step):
        counts += np.bincount(codes[start : start + step], minlength=size)
    return counts


def check_alphabet_size(size: int) -> None:
    if size > MAX_ALPHABET:
        raise InputError(
            f"There are more than {MAX_ALPHABET} distinct symbols, which is the limit."
        )


class TooLongError(InputError):
    """Input past a limit on size."""


def check_length(length: int, limit: int) -> None:
    if length > limit:
        raise TooLongError(f"The sequence is longer than the limit of {limit:,} symbols.")


class _Verbatim(str):
    """A name that `label_of` must not compose, as it would the ohm sign into an omega."""


def verbatim_name(name: str) -> str:
    """The same name, which `label_of` will leave as it is."""
    return name if composed(name) == name else _Verbatim(name)


def label_of(value: object) -> str:
    if isinstance(value, _Verbatim):
        return value
    if isinstance(value, bytes):
        return value.decode("latin-1")
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        number = float(value)
        return str(int(number)) if math.isfinite(number) and number.is_integer() else str(value)
    return composed(str(value))
