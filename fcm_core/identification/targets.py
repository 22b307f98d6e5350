"""The targets of an identification, laid end to end so that one pass scores them all."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

import numpy as np

from fcm_core.errors import MAX_SYMBOLS, EmptyError
from fcm_core.identification.references import by_name, naming
from fcm_core.sequences.accents import composed
from fcm_core.sequences.origin import END, START
from fcm_core.sequences.sequence import Sequence, check_length, frequencies, label_of, series_titles
from fcm_core.sequences.symbol_names import split
from fcm_core.sequences.values import as_sequence, warn_of_a_file_name

START_CODE = 0  # of the mark `START`, which is given and not predicted


@dataclass(frozen=True, eq=False)
class Targets:
    """Target i is `codes[edges[i]:edges[i + 1]]`.

    Attributes
    ----------
    names, origins : list
        Each target's name, and that of the sequence that it is part of.
    alphabet : tuple of str
        What the codes stand for. `START` and the references' symbols come first.
        There may be over 256.
    bounds : ndarray
        The edges of the segments, which no context crosses.
    lengths, sizes : ndarray
        Each target's T and r.
    """

    names: list[Hashable]
    origins: list[Hashable]
    alphabet: tuple[str, ...]
    codes: np.ndarray
    bounds: np.ndarray
    edges: np.ndarray
    lengths: np.ndarray
    sizes: np.ndarray


def gathered(targets: Any, known: tuple[str, ...], each: bool) -> Targets:
    """Lay the targets out. `known` has the symbols of all the references."""
    given = by_name(targets, "target")
    names = origins = list(given)
    first = {name: code for code, name in enumerate(dict.fromkeys((START, *known)))}
    shared = len(first)
    # A symbol that no reference has gets the next code when it is first met.
    index = defaultdict(count(shared).__next__, first)
    if all(isinstance(target, str) for target in given.values()):
        codes, edges = _coded_texts(list(given.values()), known, index)
        bounds, new = edges, _new_symbols(codes, edges, shared)
    else:
        sequences = [_sequence(name, target, known) for name, target in given.items()]
        codes, edges, new = _coded_sequences(sequences, index, shared)
        bounds = _joined([one.bounds for one in sequences], edges)
        if each:
            edges = _joined([one.series_bounds for one in sequences], edges)
            names, origins = _series_names(dict(zip(given, sequences, strict=True)), targets)
            new = _new_symbols(codes, edges, shared)
    lengths = np.diff(edges) - np.diff(np.flatnonzero(codes == START_CODE).searchsorted(edges))
    if not lengths.all():
        with naming("target", names[int(lengths.argmin())]):
            raise EmptyError("It holds no symbol to predict.")
    return Targets(names, origins, tuple(index), codes, bounds, edges, lengths, shared - 1 + new)


def symbols_of(text: str, known: tuple[str, ...]) -> list[str]:
    """Split a text into words if the references have words, and otherwise into characters."""
    is_marked = START in text or END in text
    return split(text, tuple(name for name in known if is_marked or name not in (START, END)))


def _sequence(name: Hashable, target: Any, known: tuple[str, ...]) -> Sequence:
    if isinstance(target, Sequence):
        return target
    with naming("target", name):
        if isinstance(target, str):
            warn_of_a_file_name(target)
            target = symbols_of(target, known)
        # With its alphabet declared, a short target draws no warning that its symbols are rare.
        is_words = isinstance(target, list) and all(isinstance(one, str) for one in target)
        return as_sequence(target, sorted(set(map(label_of, target))) if is_words else None)


def _coded_texts(
    texts: list[str], known: tuple[str, ...], index: dict[str, int]
) -> tuple[np.ndarray, np.ndarray]:
    """Return the codes and the edges. A text is split into words if the references have words."""
    for text in texts:
        warn_of_a_file_name(text)
    if any(len(name) != 1 for name in known):
        words = [symbols_of(text, known) for text in texts]
        return np.fromiter(map(index.__getitem__, chain(*words)), np.int32), _edges(words)
    texts = [text if text.isascii() else _spelled(text, known) for text in texts]
    edges = _edges(texts)
    points = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), "<u4")
    seen = np.flatnonzero(frequencies(points, int(points.max(initial=0)) + 1))
    table = np.zeros(seen.max(initial=0) + 1, np.int32)
    table[seen] = [index[chr(point)] for point in seen]
    return table.take(points), edges


def _spelled(text: str, known: tuple[str, ...]) -> str:
    """Compose a text's accents, unless the references have them only apart."""
    return text if composed(text) == text else "".join(split(text, known))


def _coded_sequences(
    sequences: list[Sequence], index: dict[str, int], shared: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the codes, the edges, and how many symbols of each alphabet no reference has."""
    symbols = [one.symbols for one in sequences]
    edges = _edges(symbols)
    distinct: dict[tuple[str, ...], int] = defaultdict(count().__next__)
    whose = np.array([distinct[one.alphabet] for one in sequences])
    table = np.fromiter(map(index.__getitem__, chain(*distinct)), np.int32)
    starts = _edges(distinct)[:-1]
    places = np.concatenate(symbols)
    if len(distinct) > 1:
        places = places + starts[whose].repeat(np.diff(edges))
    return table.take(places), edges, np.add.reduceat(table >= shared, starts, dtype=int)[whose]


def _new_symbols(codes: np.ndarray, edges: np.ndarray, shared: int) -> np.ndarray:
    """Count, for each target, its distinct symbols that no reference has."""
    places = np.flatnonzero(codes >= shared)
    pairs = np.unique((edges.searchsorted(places, "right") - 1) << 32 | codes[places])
    return np.bincount(pairs >> 32, minlength=edges.size - 1)


def _edges(parts: Iterable[Any]) -> np.ndarray:
    edges = np.fromiter(chain([0], map(len, parts)), np.int64).cumsum()
    check_length(edges[-1], MAX_SYMBOLS)
    return edges


def _joined(bounds: list[np.ndarray], edges: np.ndarray) -> np.ndarray:
    """Join the bounds within each sequence, where `edges` are those of the sequences."""
    within = np.concatenate(bounds)
    shifted = within + edges[:-1].repeat(list(map(len, bounds)))
    return np.append(0, shifted[within > 0])


def _series_names(
    sequences: dict[Hashable, Sequence], targets: Any
) -> tuple[list[Hashable], list[Hashable]]:
    """Name each series, and the sequence that it is from. No two get the same name."""
    names: list[Any] = []
    origins: list[Hashable] = []
    for origin, sequence in sequences.items():
        titles: list[Any] = series_titles(sequence)
        if isinstance(targets, Mapping) and all(map(str.isdecimal, titles)):
            titles = [f"{origin}: {title}" for title in titles] if titles[1:] else [origin]
        names += titles
        origins += [origin] * len(titles)
    taken, repeats = set(names), Counter[str]()
    if len(taken) < len(names):
        for place, name in enumerate(names):
            repeats[name] += 1
            if repeats[name] > 1:
                while (numbered := f"{name} ({repeats[name]})") in taken:
                    repeats[name] += 1
                names[place] = numbered
    return names, origins
