"""The caption of a picture that is taken away."""

from fcm_plot.text import truths
from fcm_plot.text.escaping import visible
from fcm_plot.text.notation import counted
from fcm_ui.frames.parts import Data
from fcm_ui.results.computed import Subject

PART = "picture-caption"
_COVERED = ("k", "alpha", "length", "alphabet_size", "amount", "max_order")


def caption(subject: Subject) -> Data:
    """Say what a page's charts are of: a simulation's settings, or a file's name.

    Parameters
    ----------
    subject : Subject
        The sequence on show.

    Returns
    -------
    Data
        For web/static/picture.js, which adds each slider on the page that `covers` does not name.

    Examples
    --------
    >>> from fcm_ui.results.computed import simulated
    >>> caption(simulated(2, 0.5, 1000, 4, 7, None, None)).value["text"]
    'Simulated from k = 2, α = 0.5 · T = 1,000 · alphabet of 4 · seed 7'
    """
    sequence = subject.sequence
    if truth := sequence.truth:
        text = (
            f"Simulated from {truths.source(truth)} · T = {len(sequence):,} · "
            f"alphabet of {len(sequence.alphabet)} · seed {truth.seed}"
        )
        return Data({"text": text, "covers": _COVERED})
    text = f"{visible(subject.name, 120)} · {counted(len(sequence), 'symbol')}"
    return Data({"text": text, "covers": ("max_order",)})
