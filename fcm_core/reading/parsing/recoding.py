"""What a user asks to have done to the series: bins, pooling, collapsed runs and end marks."""

from dataclasses import replace

import numpy as np

from fcm_core.errors import MAX_ALPHABET, ChoiceNeededError, EmptyError, listed
from fcm_core.reading import many_symbols
from fcm_core.reading.options import UPS_AND_DOWNS, Options
from fcm_core.reading.parsing.coded import Coded, Parsed, coded
from fcm_core.reading.parsing.letters import POOLED
from fcm_core.reading.spelling import number
from fcm_core.sequences.holes import NO_HOLES, Holes
from fcm_core.sequences.origin import END, START, Reading
from fcm_core.sequences.sequence import (
    GAP,
    Sequence,
    check_length,
    choose_alphabet,
    frequencies,
)

OTHER = "other"


def finished(parsed: Parsed, options: Options, reading: Reading) -> Sequence:
    if isinstance(parsed, Sequence) and not (
        options.bins or options.top or options.collapse or options.ends
    ):
        return parsed
    series = coded(parsed)
    if not len(series):
        raise EmptyError("The sequence is empty: it holds no symbols.")
    if options.bins:
        series = _binned(series, options.bins, reading)
    if options.top:
        series = _pooled(series, options.top, reading)
    if options.collapse:
        series = _collapsed(series, reading)
    alphabet = _alphabet(series, options, reading)
    if options.ends:
        series, alphabet = _with_ends(series, reading), (*alphabet, START, END)
    check_length(len(series), options.max_symbols)
    return series.sequence(alphabet)


def _counts(series: Coded, size: int) -> np.ndarray:
    return frequencies(series.codes[series.codes >= 0], size)


def _alphabet(series: Coded, options: Options, reading: Reading) -> tuple[str, ...]:
    counts = _counts(series, len(series.labels))
    seen = {label for label, count in zip(series.labels, counts, strict=True) if count}
    if len(seen) > MAX_ALPHABET:
        raise many_symbols.too_many(seen)
    if not options.alphabet or (options.top and len(series.labels) > options.top):
        return choose_alphabet(seen, None)
    in_capitals = reading.kind in ("dna", "protein")  # which may be declared in either case
    return choose_alphabet(
        seen, map(str.upper, options.alphabet) if in_capitals else options.alphabet
    )


def _mapped(series: Coded, table: np.ndarray, labels: list[str]) -> Coded:
    codes = np.append(table, GAP).astype(np.int16)[series.codes]
    return replace(series, codes=codes, labels=labels, values=None)


def _follows(series: Coded) -> np.ndarray:
    """Whether each code is a symbol with another before it in its segment."""
    follows = np.zeros(series.codes.size + 1, bool)
    follows[1:-1] = (series.codes[1:] >= 0) & (series.codes[:-1] >= 0)
    follows[series.series_starts] = False
    return follows[:-1]


def _binned(series: Coded, bins: int | tuple[float, ...] | str, reading: Reading) -> Coded:
    values = np.array(list(map(number, series.labels))) if series.values is None else series.values
    if np.isnan(values).any():
        raise ChoiceNeededError(
            f"Only numbers can be put in bins, not {listed(series.labels, 3)}.", "bins"
        )
    reading.kind = "tokens"
    if bins == UPS_AND_DOWNS:
        follows, along = _follows(series), values[series.codes.clip(0)]
        moves = (along > np.roll(along, 1)).astype(np.int16) + (along >= np.roll(along, 1))
        codes = np.where(follows, moves, np.int16(GAP))
        reading.changes.append("as ups and downs")
        reading._leave_out("first values", len(series) - np.count_nonzero(follows))
        return replace(series, codes=codes, labels=["down", "same", "up"], values=None)
    if isinstance(bins, int):
        edges = _even_edges(values, _counts(series, values.size), bins)
        if edges.size + 1 < bins:
            reading.notes.append(f"Equal values share a bin, so only {edges.size + 1} were filled.")
    else:
        edges = np.array(bins, float)
    shown = ", ".join(f"{edge:.10g}" for edge in edges[:9]) + (", …" if edges.size > 9 else "")
    reading.changes.append(f"in bins numbered from 1, cut at {shown}" if shown else "in one bin")
    labels = [str(place + 1) for place in range(edges.size + 1)]
    return _mapped(series, np.searchsorted(edges, values, "right"), labels)


def _even_edges(values: np.ndarray, counts: np.ndarray, bins: int) -> np.ndarray:
    """The values that start a bin, each as near to its share as equal values allow."""
    distinct, places = np.unique(values[counts > 0], return_inverse=True)
    below = np.cumsum(np.bincount(places, counts[counts > 0]))
    edges, done = [], 0.0
    for left in range(bins, 1, -1):  # a bin that ties have overfilled takes from all the rest
        first = int(np.searchsorted(below, done, "right"))
        if first >= distinct.size - 1:
            break
        target = done + (below[-1] - done) / left
        after = int(np.searchsorted(below, target))
        near = range(max(after - 1, first), min(after + 1, distinct.size - 1))
        last = min(near, key=lambda place: abs(below[place] - target))
        edges.append(distinct[last + 1])
        done = below[last]
    return np.array(edges)


def _pooled(series: Coded, top: int, reading: Reading) -> Coded:
    counts = _counts(series, len(series.labels)).tolist()
    seen = [code for code, count in enumerate(counts) if count and series.labels[code] != POOLED]
    kept = sorted(seen, key=lambda code: (-counts[code], series.labels[code]))[:top]
    if not (pooled := sum(counts) - sum(counts[code] for code in kept)):
        return series
    labels, other = [series.labels[code] for code in kept], OTHER
    while other in labels:
        other = f"({other})"
    table = np.full(len(counts), len(kept))
    table[kept] = range(len(kept))
    share = f"{pooled / sum(counts):.1%} of the symbols"
    reading.changes.append(
        f"all but the {len(kept)} commonest states pooled as {other!r} ({share})"
    )
    return _mapped(series, table, [*labels, other])


def _collapsed(series: Coded, reading: Reading) -> Coded:
    repeats = _follows(series) & (series.codes == np.roll(series.codes, 1))
    reading.changes.append("each run of repeats as one symbol")
    reading._leave_out("repeats", np.count_nonzero(repeats))
    return replace(series, skips=NO_HOLES).without(np.flatnonzero(repeats))  # a step is now a run


def _with_ends(series: Coded, reading: Reading) -> Coded:
    """The marks stand next to a series' first and last symbols, and not at its inner gaps."""
    if marks := sorted({START, END} & set(series.labels)):
        raise ChoiceNeededError(f"The series already have the marks {listed(marks)}.", "ends")
    places, starts = np.flatnonzero(series.codes >= 0), series.series_starts
    edges = np.searchsorted(places, np.append(starts, series.codes.size))
    filled = edges[1:] > edges[:-1]
    at = np.column_stack((places[edges[:-1][filled]], places[edges[1:][filled] - 1] + 1)).ravel()
    marked = np.tile([len(series.labels), len(series.labels) + 1], at.size // 2)
    moved = None if series.starts is None else starts + 2 * (np.cumsum(filled) - filled)
    reading.changes.append(f"each series between {START} and {END}")
    codes = np.insert(series.codes, at, marked)
    skips = Holes(series.skips.at + at.searchsorted(series.skips.at, "right"), series.skips.lengths)
    return replace(
        series, codes=codes, labels=[*series.labels, START, END], starts=moved, skips=skips
    )
