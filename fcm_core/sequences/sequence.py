"""A sequence of symbols in segments, and its alphabet."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from fcm_core.errors import MAX_ALPHABET, MAX_SYMBOLS, InputError
from fcm_core.sequences.accents import composed
from fcm_core.sequences.origin import Reading, SeriesNames, Truth

GAP = -1  # the code of a missing value, which ends a segment


@dataclass(frozen=True, eq=False, repr=False)
class Sequence:
    """T symbols from an alphabet of r, in one or more segments.

    Get one from `simulate`, `read_sequence` or `as_sequence`. `symbols` holds each symbol's index
    in `alphabet`, and segment i is `symbols[bounds[i]:bounds[i + 1]]`.
    """

    symbols: np.ndarray
    alphabet: tuple[str, ...]
    bounds: np.ndarray
    truth: Truth | None = field(default=None, kw_only=True)
    reading: Reading | None = field(default=None, kw_only=True)
    _names: SeriesNames | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        # The kernels trust these, and are compiled for exactly these types.
        symbols, bounds = np.asarray(self.symbols), np.array(self.bounds, dtype=np.int64)
        if symbols.size == 0:
            raise InputError("The sequence is empty: it holds no symbols.")
        check_alphabet_size(len(self.alphabet))
        if symbols.ndim != 1 or symbols.dtype != np.uint8 or symbols.max() >= len(self.alphabet):
            raise InputError("The symbols must be a flat uint8 array of indexes into the alphabet.")
        if bounds[0] != 0 or bounds[-1] != symbols.size or (bounds[1:] <= bounds[:-1]).any():
            raise InputError("The bounds must rise from 0 to the number of symbols.")
        for name, array in (("symbols", np.ascontiguousarray(symbols).view()), ("bounds", bounds)):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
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

    def symbol_counts(self) -> dict[str, int]:
        """How often each symbol of the alphabet occurs."""
        counts = frequencies(self.symbols, len(self.alphabet))
        return dict(zip(self.alphabet, counts.tolist(), strict=True))

    def head(self, length: int) -> Sequence:
        """The first `length` symbols, with the same alphabet."""
        if length >= len(self):
            return self
        bounds = np.append(self.bounds[self.bounds < length], length)
        return replace(self, symbols=self.symbols[: max(length, 0)], bounds=bounds, reading=None)

    def _segments(self) -> list[np.ndarray]:
        return np.split(self.symbols, self.bounds[1:-1])

    def _series_name(self, segment: int) -> str | None:
        """The record or series that a segment is part of, if the sequence came in such."""
        return None if self._names is None else self._names[segment]

    def _series_numbers(self) -> np.ndarray | None:
        """For each segment, the number of its series from 0. The numbers never fall."""
        return None if self._names is None else self._names.owners[: self.segment_count]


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
) -> Sequence:
    """Build a sequence from indexes into `labels`, with GAP wherever a segment ends.

    Where the codes are of several series, `starts` says where each begins, and `series` may name
    them.
    """
    codes, bounds = split_at(codes, gaps := np.flatnonzero(codes == GAP))
    named = None
    if starts is not None:
        starts = starts - np.searchsorted(gaps, starts)
        bounds = np.sort(np.concatenate((bounds, starts)), kind="stable")
        bounds = bounds[np.diff(bounds, prepend=-1) > 0]
        named = SeriesNames(np.searchsorted(starts, bounds[:-1], "right") - 1, series or [])
    seen = {labels[code] for code in np.flatnonzero(frequencies(codes, len(labels)))}
    names = choose_alphabet(seen, alphabet)
    index = {name: position for position, name in enumerate(names)}
    table = np.array([index.get(label, 0) for label in labels], np.uint8)
    return Sequence(table[codes], names, bounds, _names=named)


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
    names = tuple(label_of(value) for value in declared)
    check_alphabet_size(len(names))
    if len(set(names)) != len(names):
        raise InputError("The declared alphabet lists a symbol twice.")
    if stray := sorted(seen - set(names)):
        listed = ", ".join(repr(name) for name in stray[:8])
        raise InputError(f"The sequence holds symbols outside the declared alphabet: {listed}.")
    return names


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


def label_of(value: object) -> str:
    if isinstance(value, bytes):
        return value.decode("latin-1")
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        number = float(value)
        return str(int(number)) if math.isfinite(number) and number.is_integer() else str(value)
    return composed(str(value))
