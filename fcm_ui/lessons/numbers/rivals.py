"""The numbers of “Is it really memory?”: the best rival, and the first change point."""

from functools import partial

import numpy as np

from fcm_core.rivalry.kinds import KINDS
from fcm_core.rivalry.results import Rival
from fcm_ui.data import contests
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.lessons.numbers.number import Number, as_percent, as_whole, needed, nth, places

_number = partial(Number, kernels=(*USUAL, "rivals"), is_slow=True)


def _rival(scene: Scene) -> Rival:
    return needed(contests.result(scene.view).best)


def _change(scene: Scene) -> int:
    view = scene.view
    return int(nth(contests.change_points(view.sequence, contests.result(view)), 1))


def _first_symbol(scene: Scene, is_after: bool) -> float:
    parts = np.split(scene.view.sequence.symbols == 0, [_change(scene)])
    return float(parts[is_after].mean())


NUMBERS = {
    "rival.name": _number(lambda at: KINDS[_rival(at).name].title, is_text=True),
    "rival.k": _number(lambda at: _rival(at).k),
    "rival.saving": _number(lambda at: _rival(at).saving, places(0)),
    "change.at": _number(_change, as_whole),
    "change.before": _number(lambda at: _first_symbol(at, False), as_percent),
    "change.after": _number(lambda at: _first_symbol(at, True), as_percent),
}
