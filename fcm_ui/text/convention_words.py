"""The eight conventional bitrates in a reader's words, for a page and a terminal alike."""

import math
from collections.abc import Iterator

import numpy as np

from fcm_core import Sequence
from fcm_core.models.conventions import COUNTS, STARTS
from fcm_plot.text.escaping import visible
from fcm_plot.text.notation import counted, fixed, number

QUESTION = "Why is my number different?"
_MEANINGS = {
    "adaptive": "learns as it reads",
    "whole": "counts everything first",
    "blind": "guesses the first k symbols blindly",
    "skipped": "leaves the first k symbols out of the mean",
    "padded": "starts after k copies of “{first}”",
    "marked": "starts after k start marks, which are not symbols",
}
_OTHER_CAUSES = (
    "A perplexity is 2 to the power of the bits. If none of these is your number, check that your "
    "program counts the same T and r, since case, spaces and line ends change them, and that its "
    "logarithms are to base 2."
)


def cells(table: np.ndarray) -> Iterator[tuple[str, str, float]]:
    """Yield the counts, the start and the bitrate of each convention."""
    for counts, row in zip(COUNTS, table.tolist(), strict=True):
        for start, bps in zip(STARTS, row, strict=True):
            yield counts, start, bps


def perplexity(bps: float) -> float:
    """Return 2 to that power. At a tiny α, a finite bitrate can pass what a float holds."""
    return math.inf if bps >= 1024 else 2**bps


def meanings(sequence: Sequence) -> dict[str, str]:
    """Return what the model does, for each kind of counts and each start."""
    first = visible(sequence.alphabet[0])
    return {name: words.format(first=first) for name, words in _MEANINGS.items()}


def rows(table: np.ndarray, sequence: Sequence, own: str, mark: str) -> list[dict[str, str]]:
    """Return a row for each convention. The adaptive one with the start `own` gets the `mark`."""
    does = meanings(sequence)
    return [
        {
            "Counts, start": f"{counts}, {start}"
            + (f" ({mark})" if (counts, start) == ("adaptive", own) else ""),
            "Bits per symbol": fixed(bps, 6),
            "Perplexity": fixed(odds) if (odds := perplexity(bps)) < 1e6 else number(odds),
            "The model": f"{does[counts].capitalize()}, and {does[start]}.",
        }
        for counts, start, bps in cells(table)
    ]


def heading(sequence: Sequence, k: int, alpha: float) -> str:
    """Say what the numbers are of, with all the digits of α that another program needs."""
    many = sequence.segment_count
    segments = f", in {many:,} segments that each have a start" if many > 1 else ""
    return (
        "Textbooks and programs differ in which counts predict a symbol, and in how they start. "
        f"All eight numbers are at k = {k} and α = {f'{alpha:.12g}'.replace('inf', '∞')}, for "
        f"T = {counted(len(sequence), 'symbol')} from an alphabet of r = {len(sequence.alphabet)}"
        f"{segments}."
    )


def remarks(table: np.ndarray, k: int) -> str:
    """Explain what is odd among the numbers, and what else can make a program differ."""
    adaptive, whole = table[:, 0].tolist()
    said = []
    if not k:
        said.append("At k = 0 no symbol lacks a context, so the starts agree.")
    if np.isnan(table).any():
        said.append("No segment is longer than k, so skipping the starts leaves no mean to take.")
    if np.isinf(table).any():
        said.append(
            "At α = 0, a new symbol in a known context costs infinitely many bits, unless it was "
            "counted first."
        )
    elif round(whole, 6) < round(adaptive, 6):
        said.append(
            "Counting first is cheaper because each symbol helps to predict itself. A decoder "
            "would need those counts too, and their price is left out."
        )
    return " ".join([*said, _OTHER_CAUSES])
