"""The numbers of Model: a row of its table, and a snippet under the models of two sequences."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fcm_core import InputError
from fcm_core.errors import MAX_ALPHABET
from fcm_core.models.fitted_model import counts_after
from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import credible_intervals
from fcm_core.sequences.symbol_names import last_context
from fcm_plot.text.notation import fixed
from fcm_ui.data import fitted, linked_snippet, model_choice, model_pairs
from fcm_ui.data import settings as s
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.lessons.numbers.number import (
    ORDERS,
    Number,
    as_alpha,
    as_odds,
    as_percent,
    as_whole,
    doubled,
    lead,
    needed,
    nth,
    or_open,
    places,
)
from fcm_ui.lessons.numbers.sequence import LENGTHS, occurrences
from fcm_ui.lessons.numbers.spelling import opening

INPUTS = (s.MODEL_K, s.MODEL_ALPHA, s.CONTEXT, s.AGAINST, s.HELD_OUT, s.SNIPPET)
_WITHIN = 0.02
_number = partial(Number, kernels=(*USUAL, "model"))
_of_symbol = partial(_number, show=as_percent, span=range(1, MAX_ALPHABET + 1))


def _fit(scene: Scene) -> fitted.Fit:
    return fitted.fit(scene.view, *model_choice.given(scene))


@dataclass(frozen=True)
class _Row:
    """What the fitted model expects after the scene's context, which it saw `count` times."""

    count: int
    shares: np.ndarray
    low: np.ndarray
    high: np.ndarray


def _row(scene: Scene) -> _Row:
    fit = _fit(scene)
    context = needed(scene[s.CONTEXT] or None) if fit.k else ""
    counts = counts_after(fit.model, last_context(context, fit.sequence.alphabet, fit.k))
    shares = probabilities(counts, fit.alpha)
    return _Row(int(counts.sum()), shares, *credible_intervals(counts, fit.alpha))


def _true_share(scene: Scene, place: int) -> float:
    chain = needed(scene[s.TABLE].chain if scene[s.SOURCE] == "table" else None)
    return nth(list(chain.predict(scene[s.CONTEXT]).values()), place)


def _length_needed(scene: Scene, place: int) -> float:
    """Find the length at which 95% of a first-order table's estimates are within 2 points."""
    true, chain = _true_share(scene, place), scene[s.TABLE].chain
    how_often = needed(chain.long_run.get(scene[s.CONTEXT]) or None if chain.k == 1 else None)
    return 1.96**2 * true * (1 - true) / _WITHIN**2 / how_often


def _other(scene: Scene) -> Subject:
    if (pair := model_pairs.pair_for(scene)).refusal:
        raise InputError("The model cannot read the other data.")
    return pair.other


def _costs(scene: Scene, k: int | None = None) -> list[float]:
    """Return what this model pays for the snippet, and what the other data's model does."""
    scene = scene.dragged({s.MODEL.name: "other"} | ({} if k is None else {s.MODEL_K.name: k}))
    _other(scene)
    return linked_snippet.scores(scene, model_choice.fit(scene)).bits[0].tolist()


def _lead(scene: Scene, k: int | None = None) -> float:
    own, other = _costs(scene, k)
    return lead(other, own)


NUMBERS = {
    "model.k": _number(lambda at: _fit(at).k),
    "model.alpha": _number(lambda at: or_open(_fit(at).shown_alpha), as_alpha),
    "context.count": _number(lambda at: _row(at).count, as_whole),
    "next.N": _of_symbol(lambda at, n: nth(_row(at).shares, n)),
    "next.low.N": _of_symbol(lambda at, n: nth(_row(at).low, n)),
    "next.high.N": _of_symbol(lambda at, n: nth(_row(at).high, n)),
    "next.true.N": _of_symbol(_true_share),
    "next.length_needed.N": _of_symbol(_length_needed, show=lambda n: fixed(float(f"{n:.2g}"), 0)),
    "other_symbols.N": _number(
        lambda at, n: opening(_other(at).sequence, n), str, LENGTHS, is_text=True
    ),
    "other_count.WORD": _number(lambda at, word: occurrences(_other(at), word), as_whole),
    "snippet.cost": _number(lambda at: _costs(at)[0], places(2)),
    "snippet.other_cost": _number(lambda at: _costs(at)[1], places(2)),
    "snippet.lead": _number(_lead, places(1)),
    "snippet.lead.N": _number(_lead, places(1), ORDERS),
    "snippet.odds": _number(lambda at: doubled(abs(_lead(at))), as_odds),
}
