"""The numbers that a lesson can quote, each computed as the page that shows it does."""

import bz2
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from fcm_core import Analysis, InputError
from fcm_core.errors import MAX_ALPHABET, MAX_ORDER
from fcm_core.measures.dependence import peak_lag
from fcm_core.models.fitted_model import counts_after
from fcm_core.models.prediction import probabilities
from fcm_core.models.transitions import credible_intervals
from fcm_core.rivalry.kinds import KINDS
from fcm_core.rivalry.results import Rival
from fcm_core.selection.methods import METHODS
from fcm_core.sequences.symbol_names import last_context
from fcm_core.study import curves
from fcm_plot.text import notation, sweep_words
from fcm_plot.text.notation import fixed, number, percent
from fcm_ui.data import (
    computed,
    contests,
    continuations,
    fitted,
    limits,
    linked_snippet,
    model_choice,
    model_pairs,
    sweep_draws,
    trees,
)
from fcm_ui.data import settings as s
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.data.sweep_plan import plan_of
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.cache import cached
from fcm_ui.live.setting import Setting
from fcm_ui.text.model_sentences import odds

# The settings that a lesson's numbers can depend on.
INPUTS: tuple[Setting[Any], ...] = (
    *s.SEQUENCE,
    *(s.DEEPEST, s.TWIST, s.AMOUNT, s.TABLE, s.STEP_ON, s.TEXT, s.STEP_K, s.STEP_ALPHA),
    *(s.STEP_START, s.CONTINUE_LENGTH, s.PROMPT),
    *(s.STEP_PIN, s.CONTINUE_ALPHA, s.CONTINUE_SEED, s.MODEL_K, s.MODEL_ALPHA, s.CONTEXT),
    *(s.AGAINST, s.HELD_OUT, s.SNIPPET, s.TREE_BETA),
)
_ORDERS, _LAGS = range(MAX_ORDER + 1), range(1, MAX_ORDER + 1)
_PLACES, _SYMBOLS = range(1, s.MOST_STEPS + 1), range(1, MAX_ALPHABET + 1)
_WITHIN = 0.02


@dataclass(frozen=True)
class Number:
    """One placeholder.

    Parameters
    ----------
    kernels : tuple of str
        The stages of `warm_up.STAGES` that it needs.
    of : callable
        Of a scene, and of N if it takes one, to the unrounded value: an int, a float or text.
        It raises `InputError` if there is none. A probability is a share from 0 to 1, a cost can
        be infinite, and an α that the data leave open is nan.
    show : callable
        Of that value to the text that a reader sees.
    span : range, optional
        The values that N can take.
    is_slow : bool
        Whether it takes too long to follow a drag.
    is_text : bool
        Whether its value is text, and no number.
    """

    kernels: tuple[str, ...]
    of: Callable[..., float | str]
    show: Callable[[Any], str] = str
    span: range | None = None
    is_slow: bool = False
    is_text: bool = False


def _needed(value: Any) -> Any:
    if value is None:
        raise InputError("This view has no such number.")
    return value


def _nth(values: Any, place: int) -> Any:
    return _needed(values[place - 1] if place <= len(values) else None)


def _analysis(scene: Scene, order: int = 0) -> Analysis:
    return computed.analysis(scene.view.subject, max(scene.view.max_order, order))


def _or_open(alpha: float | None) -> float:
    return math.nan if alpha is None else alpha


def _alpha(value: float) -> str:
    return notation.alpha(None if math.isnan(value) else value)


def _choice(method: str, field: str, scene: Scene) -> float:
    return _or_open(getattr(getattr(_analysis(scene), method), field))


def _peak(scene: Scene, measure: str) -> int:
    return peak_lag(np.abs(_needed(getattr(_analysis(scene), measure))))


def _at_peak(scene: Scene, curve: np.ndarray) -> float:
    return float(curve[_analysis(scene).two_step.k - 1])


def _costs(scene: Scene, is_pinned: bool = False) -> list[float]:
    model = scene[s.STEP_PIN] if is_pinned else (scene[s.STEP_K], scene[s.STEP_ALPHA])
    k, alpha = _needed(model or None)
    subject = computed.typed(scene[s.TEXT]) if scene[s.STEP_ON] == "text" else scene.view.subject
    steps = computed.steps(subject, k, alpha, s.MOST_STEPS, scene[s.STEP_START])
    return [step.cost for step in steps]


@cached
def _words(subject: Subject) -> frozenset[str]:
    return frozenset(str(subject.sequence).split())


def _real_words(scene: Scene, k: int) -> float:
    written = continuations.written(scene, k)[0].split()[1:-1]
    known = _words(scene.view.subject)
    return sum(word in known for word in _needed(written or None)) / len(written)


def _rival(scene: Scene) -> Rival:
    return _needed(contests.result(scene.view).best)


def _change(scene: Scene) -> int:
    view = scene.view
    return int(_nth(contests.change_points(view.sequence, contests.result(view)), 1))


def _first_symbol(scene: Scene, is_after: bool) -> float:
    parts = np.split(scene.view.sequence.symbols == 0, [_change(scene)])
    return float(parts[is_after].mean())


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
    context = _needed(scene[s.CONTEXT] or None) if fit.k else ""
    counts = counts_after(fit.model, last_context(context, fit.sequence.alphabet, fit.k))
    shares = probabilities(counts, fit.alpha)
    return _Row(int(counts.sum()), shares, *credible_intervals(counts, fit.alpha))


def _true_share(scene: Scene, place: int) -> float:
    chain = _needed(scene[s.TABLE].chain if scene[s.SOURCE] == "table" else None)
    return _nth(list(chain.predict(scene[s.CONTEXT]).values()), place)


def _length_needed(scene: Scene, place: int) -> float:
    """Find the length at which 95% of a first-order table's estimates are within 2 points."""
    true, chain = _true_share(scene, place), scene[s.TABLE].chain
    how_often = _needed(chain.long_run.get(scene[s.CONTEXT]) or None if chain.k == 1 else None)
    return 1.96**2 * true * (1 - true) / _WITHIN**2 / how_often


def _lead(scene: Scene, k: int | None = None) -> float:
    """Return how many bits fewer the other data's model pays for the snippet than this one's."""
    scene = scene.dragged({s.MODEL.name: "other"} | ({} if k is None else {s.MODEL_K.name: k}))
    if model_pairs.pair_for(scene).refusal:
        raise InputError("The model cannot read the other data.")
    first, second = linked_snippet.scores(scene, model_choice.fit(scene)).bits[0].tolist()
    return first - second


def _odds(scene: Scene) -> float:
    bits = abs(_lead(scene))
    return 2**bits if bits < sys.float_info.max_exp else math.inf


def _needs(method: str, scene: Scene) -> str:
    design = plan_of(scene.dragged({s.SWEEP.name: "length"})).design
    return sweep_words.need(curves.curve(sweep_draws.whole(design).rows, "length", method, "found"))


def _for_trees(scene: Scene) -> Subject:
    bits = max((len(scene.view.sequence.alphabet) - 1).bit_length(), 1)
    return fitted.head(scene.view.subject, limits.BEYOND_BITS // bits)


def _tree(scene: Scene) -> float:
    return trees.tree(_for_trees(scene), scene.view.max_order, scene[s.TREE_BETA]).bps


@cached
def _bzip2(subject: Subject) -> float:
    return 8 * len(bz2.compress(subject.sequence.symbols.tobytes(), 9)) / len(subject.sequence)


_usual, _model = partial(Number, USUAL), partial(Number, (*USUAL, "model"))
_chance, _rivals, _beyond = (
    partial(Number, (*USUAL, stage), is_slow=True) for stage in ("chance", "rivals", "beyond")
)
_whole, _percent = "{:,}".format, partial(percent, decimals=0)
_0, _1, _2, _3 = (partial(fixed, decimals=decimals) for decimals in range(4))
_FIELDS: dict[str, Callable[[Any], str]] = {"k": str, "alpha": _alpha, "bps": fixed}

NUMBERS: dict[str, Number] = {
    "source": _usual(lambda at: at.view.subject.name, is_text=True),
    "length": _usual(lambda at: len(at.view.sequence), _whole),
    "alphabet_size": _usual(lambda at: len(at.view.sequence.alphabet)),
    "k": _usual(lambda at: at.view.k),
    "alpha": _usual(lambda at: float(at.view.alpha), number),
    "max_order": _usual(lambda at: at.view.max_order),
    "blind": _usual(lambda at: math.log2(len(at.view.sequence.alphabet)), number),
    "contexts.N": _usual(lambda at, k: len(at.view.sequence.alphabet) ** k, _whole, _ORDERS),
    **{
        f"{method}.{field}": _usual(partial(_choice, method, field), show)
        for method in METHODS
        for field, show in _FIELDS.items()
    },
    "evidence.probability": _usual(
        lambda at: _analysis(at).posterior[_analysis(at).evidence.k], _percent
    ),
    "bitrate.N": _usual(lambda at, k: _analysis(at, k).bitrate(k, at.view.alpha), _3, _ORDERS),
    "pami.N": _usual(lambda at, lag: _nth(_analysis(at, lag).pami, lag), _3, _LAGS),
    "pami.peak": _usual(lambda at: _analysis(at).two_step.k),
    "pami.at_peak": _usual(lambda at: _at_peak(at, _analysis(at).pami), _3),
    "cramer_v.peak": _usual(lambda at: _peak(at, "cramer_v")),
    "cohen_kappa.peak": _usual(lambda at: _peak(at, "cohen_kappa")),
    "shuffled.peak": _usual(
        lambda at: computed.shuffled(at.view.subject, at.view.max_order).two_step.k
    ),
    "chance.at_peak": _chance(lambda at: _at_peak(at, at.view.chance.pami_mean), _3),
    "cutoff": _chance(lambda at: at.view.chance.cutoff),
    **{
        f"needs.{method}": _model(partial(_needs, method), is_slow=True, is_text=True)
        for method in curves.MAIN_METHODS
    },
    "real_words.N": _usual(_real_words, _percent, _ORDERS),
    "step_k": _usual(lambda at: at[s.STEP_K]),
    "step_alpha": _usual(lambda at: float(at[s.STEP_ALPHA]), number),
    "probability.N": _usual(lambda at, n: 2 ** -_nth(_costs(at), n), _percent, _PLACES),
    "cost.N": _usual(lambda at, n: _nth(_costs(at), n), _2, _PLACES),
    "cost.total": _usual(lambda at: sum(_costs(at)), _0),
    "pinned_cost.N": _usual(lambda at, n: _nth(_costs(at, True), n), _2, _PLACES),
    "pinned_cost.total": _usual(lambda at: sum(_costs(at, True)), _0),
    "model.k": _model(lambda at: _fit(at).k),
    "model.alpha": _model(lambda at: _or_open(_fit(at).shown_alpha), _alpha),
    "context.count": _model(lambda at: _row(at).count, _whole),
    "next.N": _model(lambda at, n: _nth(_row(at).shares, n), _percent, _SYMBOLS),
    "next.low.N": _model(lambda at, n: _nth(_row(at).low, n), _percent, _SYMBOLS),
    "next.high.N": _model(lambda at, n: _nth(_row(at).high, n), _percent, _SYMBOLS),
    "next.true.N": _model(_true_share, _percent, _SYMBOLS),
    "next.length_needed.N": _model(
        _length_needed, lambda length: _0(float(f"{length:.2g}")), _SYMBOLS
    ),
    "snippet.lead": _model(_lead, _1),
    "snippet.lead.N": _model(_lead, _1, _ORDERS),
    "snippet.odds": _model(_odds, lambda ratio: odds(math.log2(ratio))),
    "rival.name": _rivals(lambda at: KINDS[_rival(at).name].title, is_text=True),
    "rival.k": _rivals(lambda at: _rival(at).k),
    "rival.saving": _rivals(lambda at: _rival(at).saving, _0),
    "change.at": _rivals(_change, _whole),
    "change.before": _rivals(lambda at: _first_symbol(at, False), _percent),
    "change.after": _rivals(lambda at: _first_symbol(at, True), _percent),
    "tree.bps": _beyond(_tree, fixed),
    "bzip2.bps": _beyond(lambda at: _bzip2(_for_trees(at)), fixed),
}
