"""What each order costs and how likely it is, and the order that each method chooses."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import fcm_core
from fcm_core.selection.analysis import criteria_rows, empirical_entropies
from fcm_core.selection.methods import METHODS
from fcm_core.study import curves
from fcm_plot.text import sweep_words
from fcm_plot.text.notation import fixed
from fcm_ui.data import settings as s
from fcm_ui.data import sweep_draws, sweep_plan
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.lessons.numbers.number import (
    ORDERS,
    Number,
    analysis,
    as_alpha,
    as_percent,
    doubled,
    nth,
    or_open,
    places,
)
from fcm_ui.live.cache import cached

_FIELDS: dict[str, Callable[[Any], str]] = {"k": str, "alpha": as_alpha, "bps": fixed}


def _choice(method: str, field: str, scene: Scene) -> float:
    return or_open(getattr(getattr(analysis(scene), method), field))


def _posterior(scene: Scene, k: int) -> float:
    return nth(analysis(scene).posterior, k + 1)


def _bitrate(scene: Scene, k: int) -> float:
    return analysis(scene, k).bitrate(k, scene.view.alpha)


def _entropy(scene: Scene, k: int) -> float:
    return nth(empirical_entropies(analysis(scene, k)), k + 1)


def _middle_entropy(scene: Scene, lag: int) -> float:
    """Return H(last | middle), of which pami is the part that the first symbol takes away."""
    return _entropy(scene, lag) + analysis(scene, lag).pami[lag - 1]


def _hindsight(scene: Scene, k: int) -> float:
    """Return the bits of the finished counts at α = 0, with the first k symbols guessed blindly."""
    return -nth(criteria_rows(analysis(scene, k)), k + 1)["log_likelihood"] / math.log(2)


def _price(scene: Scene, k: int) -> float:
    return len(scene.view.sequence) * _bitrate(scene, k) - _hindsight(scene, k)


@cached
def _log_likelihood(subject: Subject, k: int, alpha: float) -> float:
    return fcm_core.log_likelihood(subject.sequence, k, alpha)


def _needs(method: str, scene: Scene) -> str:
    lengths_alone = scene.dragged({s.SWEEP.name: "length", sweep_plan.BY.name: "none"})
    rows = sweep_draws.whole(sweep_plan.plan_of(lengths_alone).design).rows
    return sweep_words.need(curves.curve(rows, "length", method, "found"))


NUMBERS = {
    "bitrate.N": Number(_bitrate, places(3), ORDERS),
    "perplexity.N": Number(lambda at, k: doubled(_bitrate(at, k)), places(2), ORDERS),
    "entropy.N": Number(_entropy, places(3), ORDERS),
    "middle_entropy.N": Number(_middle_entropy, places(3), ORDERS[1:]),
    "hindsight.N": Number(_hindsight, places(2), ORDERS),
    "price.N": Number(_price, places(2), ORDERS),
    "log_likelihood.N": Number(
        lambda at, k: _log_likelihood(at.view.subject, k, at.view.alpha), places(2), ORDERS
    ),
    "posterior.N": Number(_posterior, as_percent, ORDERS),
    **{
        f"{method}.{field}": Number(partial(_choice, method, field), show)
        for method in METHODS
        for field, show in _FIELDS.items()
    },
    "evidence.probability": Number(lambda at: _posterior(at, analysis(at).evidence.k), as_percent),
    **{
        f"needs.{method}": Number(
            partial(_needs, method), kernels=(*USUAL, "model"), is_slow=True, is_text=True
        )
        for method in curves.MAIN_METHODS
    },
}
