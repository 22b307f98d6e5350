"""The numbers of Dependence: pami, ν and κ at each lag, and what chance alone gives."""

from functools import partial

import numpy as np

from fcm_core.errors import MAX_ORDER
from fcm_core.measures.dependence import MEASURES, PAIR_MEASURES, peak_lag
from fcm_ui.data import computed
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.lessons.numbers.number import Number, analysis, needed, nth, places

_LAGS = range(1, MAX_ORDER + 1)
_by_chance = partial(Number, kernels=(*USUAL, "chance"), is_slow=True)


def _at_lag(measure: str, scene: Scene, lag: int) -> float:
    return nth(needed(getattr(analysis(scene, lag), measure)), lag)


def _peak(measure: str, scene: Scene) -> int:
    return peak_lag(np.abs(needed(getattr(analysis(scene), measure))))


def _at_peak(scene: Scene, curve: np.ndarray) -> float:
    return curve[analysis(scene).two_step.k - 1]


NUMBERS = {
    **{f"{name}.N": Number(partial(_at_lag, name), places(3), _LAGS) for name in MEASURES},
    **{f"{name}.peak": Number(partial(_peak, name)) for name in PAIR_MEASURES},
    "pami.peak": Number(lambda at: analysis(at).two_step.k),
    "pami.at_peak": Number(lambda at: _at_peak(at, analysis(at).pami), places(3)),
    "shuffled.peak": Number(
        lambda at: computed.shuffled(at.view.subject, at.view.max_order).two_step.k
    ),
    "chance.at_peak": _by_chance(lambda at: _at_peak(at, at.view.chance.pami_mean), places(3)),
    "cutoff": _by_chance(lambda at: at.view.chance.cutoff),
}
