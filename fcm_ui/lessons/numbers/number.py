"""What a placeholder is, and the ways to show one."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from fcm_core import Analysis, InputError
from fcm_core.errors import MAX_ORDER
from fcm_plot.text import notation
from fcm_ui.data import computed
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.text import model_sentences

ORDERS = range(MAX_ORDER + 1)


@dataclass(frozen=True)
class Number:
    """One placeholder.

    Parameters
    ----------
    of : callable
        Of a scene, and of N or WORD if it takes one, to the unrounded value: an int, a float or
        text. It raises `InputError` if there is none. A probability is a share from 0 to 1, a cost
        can be infinite, and an α that the data leave open is nan.
    show : callable
        Of that value to the text that a reader sees.
    span : range, optional
        The values that N can take.
    kernels : tuple of str
        The stages of `warm_up.STAGES` that it needs.
    is_slow : bool
        Whether it takes too long to follow a drag.
    is_text : bool
        Whether its value is text, and no number.
    """

    of: Callable[..., float | str]
    show: Callable[[Any], str] = str
    span: range | None = None
    kernels: tuple[str, ...] = USUAL
    is_slow: bool = False
    is_text: bool = False


def needed(value: Any) -> Any:
    """Return a value, or raise `InputError` if it is None."""
    if value is None:
        raise InputError("This view has no such number.")
    return value


def nth(values: Any, place: int) -> Any:
    """Return the value at a place that counts from 1, or raise `InputError`."""
    return needed(values[place - 1] if place <= len(values) else None)


def analysis(scene: Scene, order: int = 0) -> Analysis:
    """Return the scene's analysis, taken as deep as `order` if it stops short of that."""
    return computed.analysis(scene.view.subject, max(scene.view.max_order, order))


def or_open(alpha: float | None) -> float:
    return math.nan if alpha is None else alpha


def lead(cost: float, other_cost: float) -> float:
    """Return how many bits fewer the first is. Neither of two infinite costs leads."""
    return needed(None if cost == other_cost == math.inf else other_cost - cost)


def doubled(bits: float) -> float:
    """Return 2 to the power of `bits`, which is infinite where a float cannot hold it."""
    return 2.0**bits if bits < sys.float_info.max_exp else math.inf


def as_alpha(value: float) -> str:
    return notation.alpha(None if math.isnan(value) else value)


def as_odds(ratio: float) -> str:
    return model_sentences.odds(math.log2(ratio))


def as_whole(value: int) -> str:
    return f"{value:,}"


def as_percent(share: float) -> str:
    return notation.percent(share, 0)


def places(decimals: int) -> Callable[[float], str]:
    return partial(notation.fixed, decimals=decimals)
