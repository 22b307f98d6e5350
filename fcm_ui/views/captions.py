"""The caption of a picture that is taken away."""

from fcm_plot.text import truths
from fcm_plot.text.escaping import visible
from fcm_plot.text.notation import counted
from fcm_ui.data import settings
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Data, Parts

PART, OWN_PART = "picture-caption", "own-caption"  # a page's frames may bring either themselves
_SIMULATION = ("k", "alpha", "length", "alphabet_size", "amount", "max_order")
_LONGEST = 100  # characters of a name or a text


def caption(*subjects: Subject) -> Data:
    """Say what a page's charts are of: a simulation's settings, or a file's name.

    Parameters
    ----------
    *subjects : Subject
        The sequences that it draws.

    Returns
    -------
    Data
        For web/static/picture.js, which adds each slider on the page that `covers` does not name.

    Examples
    --------
    >>> scene = Scene({"k": 2, "length": 1000})
    >>> caption(scene.simulated(), scene.simulated(later_seed=1)).value["text"]
    'Simulated with k = 2 · α = 0.3 · T = 1,000 · alphabet of 4 · seed 1, 2'
    """
    drawn = [one for one in subjects if one.sequence.truth]
    files = [
        f"{visible(one.name, _LONGEST)}, {counted(len(one.sequence), 'symbol')}"
        for one in subjects
        if one not in drawn
    ]
    text = " · ".join([*files, *_settings(drawn)])
    return Data({"text": text, "covers": _SIMULATION if drawn else ("max_order",)})


def of_page(page: str, scene: Scene, subjects: list[Subject]) -> Parts:
    """Make the caption of any page, as a part of its frame.

    Parameters
    ----------
    page : str
        The page's name.
    scene : Scene
    subjects : list of Subject
        The shared sequences that it draws, if any.

    Returns
    -------
    Parts
        `PART` for those sequences, or else a part of another name for the page's own data.

    Examples
    --------
    >>> of_page("guess", Scene({"puzzle": 5}), [])["own-caption"].value["text"]
    'Puzzle 5'
    """
    if subjects:
        return {PART: caption(*subjects)}
    text = {
        "guess": f"Puzzle {scene[settings.PUZZLE]}",
        "step": f"“{visible(scene[settings.TEXT], _LONGEST)}”",
        "coin": "Coin flips, beside the digits of π",
    }.get(page, "")
    return {OWN_PART: Data({"text": text, "covers": []})}


def _settings(drawn: list[Subject]) -> list[str]:
    """Each setting once, with all its values. The chart's own names tell the sequences apart."""
    values: dict[str, dict[str, None]] = {}
    for sequence in (one.sequence for one in drawn):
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
