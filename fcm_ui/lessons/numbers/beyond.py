"""The numbers of “Beyond one k”: what the context tree and bzip2 pay."""

import bz2
from functools import partial

from fcm_plot.text.notation import fixed
from fcm_ui.data import fitted, limits, trees
from fcm_ui.data import settings as s
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.lessons.numbers.number import Number
from fcm_ui.live.cache import cached

INPUTS = (s.TREE_BETA,)
_bitrate = partial(Number, show=fixed, kernels=(*USUAL, "beyond"), is_slow=True)


def _for_trees(scene: Scene) -> Subject:
    bits = max((len(scene.view.sequence.alphabet) - 1).bit_length(), 1)
    return fitted.head(scene.view.subject, limits.BEYOND_BITS // bits)


def _tree(scene: Scene) -> float:
    return trees.tree(_for_trees(scene), scene.view.max_order, scene[s.TREE_BETA]).bps


@cached
def _bzip2(subject: Subject) -> float:
    return 8 * len(bz2.compress(subject.sequence.symbols.tobytes(), 9)) / len(subject.sequence)


NUMBERS = {"tree.bps": _bitrate(_tree), "bzip2.bps": _bitrate(lambda at: _bzip2(_for_trees(at)))}
