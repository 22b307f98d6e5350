"""A sequence as text that reads back as the same symbols, alphabet, series and holes."""

import numpy as np

from fcm_core.errors import InputError
from fcm_core.reading.options import Options
from fcm_core.reading.parsing import tagged
from fcm_core.reading.reader import read
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import Sequence


def to_text(sequence: Sequence, name: str = "sequence") -> str:
    """The bare symbols, or FASTA where those alone would be read as something else."""
    if sequence.series_count == 1 and sequence.longest_series <= 2 * len(sequence):
        bare = _bare(sequence)
        try:
            again = read(bare.encode("utf-8", "replace"), Options(), Reading(), advise=False)
        except InputError:
            return to_fasta(sequence, name)
        if again == sequence and _same_steps(again, sequence):
            return bare
    return to_fasta(sequence, name)


def to_fasta(sequence: Sequence, name: str = "sequence") -> str:
    return "\n".join(tagged.lines(sequence, name)) + "\n"


def _bare(sequence: Sequence) -> str:
    """One series, with N or NA for each step that is missing before a segment."""
    missing, glue = ("NA", " ") if any(len(name) != 1 for name in sequence.alphabet) else ("N", "")
    ends = np.append(0, sequence.steps(sequence.bounds[1:-1] - 1) + 1)
    counts = (sequence.steps(sequence.bounds[:-1]) - ends).tolist()
    segments = zip(counts, str(sequence).split("\n"), strict=False)
    return glue.join((missing + glue) * count + text for count, text in segments) + "\n"


def _same_steps(one: Sequence, other: Sequence) -> bool:
    return np.array_equal(one.series_bounds, other.series_bounds) and all(
        np.array_equal(one.steps(holes.at), other.steps(holes.at))
        for holes in (one.holes, other.holes)
        if holes
    )
