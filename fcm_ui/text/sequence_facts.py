"""What a sequence is, and how it was read."""

from fcm_core import Sequence
from fcm_ui.text.escaping import visible
from fcm_ui.text.notation import counted


def facts(sequence: Sequence) -> list[tuple[str, str]]:
    """How a sequence was read, as plain text that does hold the user's names."""
    counts = ", ".join(f"{visible(s)} ({n:,})" for s, n in sequence.symbol_counts().items())
    size = f"{counted(len(sequence), 'symbol')} in {counted(sequence.segment_count, 'segment')}"
    lines = [
        ("Length", size),
        ("Alphabet", f"{counted(len(sequence.alphabet), 'symbol')}: {counts}"),
    ]
    if reading := sequence.reading:
        left_out = ", ".join(f"{what} ({count:,})" for what, count in reading.left_out.items())
        lines = [("Format", str(reading)), *lines, ("Left out", left_out or "nothing")]
        lines += [("Note", note) for note in reading.notes]
    if truth := sequence.truth:
        lines.insert(0, ("Simulated", f"k = {truth.k}, α = {truth.alpha:g}, seed {truth.seed}"))
    return lines
