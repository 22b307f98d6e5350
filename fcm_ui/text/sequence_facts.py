"""Describe a sequence in plain text: what it holds, how it was read, and how it starts."""

from itertools import pairwise

from fcm_core import Sequence
from fcm_core.reading.messages import in_words
from fcm_plot.text import truths
from fcm_plot.text.escaping import visible
from fcm_plot.text.labels import symbol_labels
from fcm_plot.text.notation import counted

_SHOWN_SERIES, _SHOWN_SYMBOLS = 3, 60


def facts(sequence: Sequence, with_flags: bool = False) -> list[tuple[str, str]]:
    """List what a sequence is and how it was read, as pairs of a label and a text.

    The texts hold the user's names, so escape them for Markdown or HTML. The notes name the
    command line's flags only if `with_flags` is set.
    """
    named = zip(symbol_labels(sequence.alphabet), sequence.symbol_counts().values(), strict=True)
    counts = ", ".join(f"{label} ({count:,})" for label, count in named)
    size = f"{counted(len(sequence), 'symbol')} in {counted(sequence.segment_count, 'segment')}"
    if sequence.holes:
        size += f" ({sequence.series_count:,} series with {counted(len(sequence.holes), 'hole')})"
    lines = [
        ("Length", size),
        ("Alphabet", f"{counted(len(sequence.alphabet), 'symbol')}: {counts}"),
    ]
    if reading := sequence.reading:
        left_out = ", ".join(f"{what} ({count:,})" for what, count in reading.left_out.items())
        lines = [("Format", str(reading)), *lines, ("Left out", left_out or "nothing")]
        lines += [("Note", note if with_flags else in_words(note)) for note in reading.notes]
    if truth := sequence.truth:
        lines.insert(0, ("Simulated", f"{truths.source(truth)}, seed {truth.seed}"))
    return lines


def first_series(sequence: Sequence) -> list[str]:
    """Return a line for the start of each of the first segments, with a mark between symbols."""
    in_letters = all(len(name) == 1 for name in sequence.alphabet)
    mark = " " if in_letters else " · "
    lines = []
    for number, (start, stop) in enumerate(pairwise(sequence.bounds[: _SHOWN_SERIES + 1])):
        codes = sequence.symbols[start : min(stop, start + _SHOWN_SYMBOLS)]
        text = mark.join(symbol_labels(sequence.alphabet)[code] for code in codes)
        name = sequence.series_name(number)
        label = f"{visible(name, 16)} ({stop - start:,}): " if name else ""
        lines.append(label + text + (" …" if stop - start > len(codes) else ""))
    return lines
