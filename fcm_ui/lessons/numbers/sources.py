"""The numbers of “Which source?”: how the sources rank for the text or the target on show."""

from functools import partial

from fcm_core import InputError
from fcm_plot.text.escaping import visible
from fcm_ui.data import identifying
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.lessons.numbers.number import Number, as_odds, doubled, lead, needed, nth, places

INPUTS = (
    *(identifying.FILES, identifying.REFERENCES, identifying.TARGETS, identifying.EACH),
    *(identifying.TARGET, identifying.PASSAGE, identifying.K, identifying.ALPHA),
)
_number = partial(Number, kernels=(*USUAL, "model", "sources"))
_at_rank = partial(_number, span=range(1, identifying.MOST_NAMED + 1))


def _asked(scene: Scene) -> identifying.Question:
    asked = identifying.question(scene)
    if not asked.references or identifying.past_a_limit(asked):
        raise InputError("There are no sources to rank.")
    return asked


def _passage(scene: Scene) -> str:
    asked = identifying.question(scene)
    return needed(asked.text if asked.text and not asked.targets else None)


def _ranked(scene: Scene, rank: int) -> tuple[str, float]:
    """Return a source's name and its bits. The best one has the rank 1."""
    scores = identifying.scores(_asked(scene))
    row = min(scene[identifying.TARGET], len(scores.bits)) - 1
    bits, best = scores.bits[row].tolist(), scores.best[row]
    columns = sorted(range(len(bits)), key=lambda column: (column != best, bits[column]))
    column = nth(columns, rank)
    return visible(str(scores.references[column]), 60), bits[column]


def _lead(scene: Scene) -> float:
    return lead(_ranked(scene, 1)[1], _ranked(scene, 2)[1])


NUMBERS = {
    "identify.passage": _number(_passage, is_text=True),
    "identify.k": _number(lambda at: _asked(at).k),
    "identify.source.N": _at_rank(lambda at, rank: _ranked(at, rank)[0], is_text=True),
    "identify.bits.N": _at_rank(lambda at, rank: _ranked(at, rank)[1], places(1)),
    "identify.lead": _number(_lead, places(1)),
    "identify.odds": _number(lambda at: doubled(_lead(at)), as_odds),
}
