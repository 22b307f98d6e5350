"""The caption of a picture that is taken away."""

from fcm_plot.text import truths
from fcm_plot.text.escaping import visible
from fcm_plot.text.notation import counted
from fcm_ui.data.computed import Subject
from fcm_ui.live.parts import Data, Parts

PART = "picture-caption"  # a page's parts may bring their own
_SIMULATION = ("k", "alpha", "length", "alphabet_size", "amount", "max_order")
LONGEST = 100  # characters of a name or a text


def caption(*subjects: Subject) -> Data:
    """Say what a page's charts are of: a simulation's settings, or a file's name.

    Parameters
    ----------
    *subjects : Subject
        The sequences that it shows.

    Returns
    -------
    Data
        For live/static/picture.js, which adds each slider on the page that `covers` does not name.

    Examples
    --------
    >>> from fcm_ui.data.scene import Scene
    >>> scene = Scene({"k": 2, "length": 1000})
    >>> caption(scene.simulated(), scene.simulated(later_seed=1)).value["text"]
    'Simulated with k = 2 · α = 0.3 · T = 1,000 · alphabet of 4 · seed 1, 2'
    """
    simulated = [one for one in subjects if one.sequence.truth]
    files = [
        f"{visible(one.name, LONGEST)}, {counted(len(one.sequence), 'symbol')}"
        for one in subjects
        if one not in simulated
    ]
    text = " · ".join([*files, *_settings(simulated)])
    return Data({"text": text, "covers": _SIMULATION if simulated else ("max_order",)})


def own(text: str, covers: tuple[str, ...] = ()) -> Parts:
    """Make the caption of a page with data of its own. It `covers` these settings' sliders."""
    return {PART: Data({"text": text, "covers": covers})}


def _settings(simulated: list[Subject]) -> list[str]:
    """List each setting once, with all its values. The chart's names tell the sequences apart."""
    values: dict[str, dict[str, None]] = {}
    for sequence in (one.sequence for one in simulated):
        truth = sequence.truth
        assert truth
        for label, value in {
            "Simulated with k = ": truth.k,
            "α = ": None if truth.alpha is None else f"{truth.alpha:g}",
            "from a table": "" if truth.table else None,
            "twist: ": truths.twist(truth) if truth.twist else None,
            "T = ": f"{len(sequence):,}",
            "alphabet of ": len(sequence.alphabet),
            "seed ": truth.seed,
        }.items():
            if value is not None:
                values.setdefault(label, {})[str(value)] = None
    return [label + ", ".join(found) for label, found in values.items()]
