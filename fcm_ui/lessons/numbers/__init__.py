"""The numbers that a lesson can quote, each computed as the page that shows it does.

Each module has those of one page or subject, and the `INPUTS`: the settings that they read.
"""

from typing import Any

from fcm_ui.lessons.numbers import beyond, lags, model, orders, rivals, sequence, sources, steps
from fcm_ui.lessons.numbers.number import Number
from fcm_ui.live.setting import Setting

__all__ = ["INPUTS", "NUMBERS", "Number"]

NUMBERS: dict[str, Number] = {
    name: number
    for module in (sequence, orders, lags, steps, model, sources, rivals, beyond)
    for name, number in module.NUMBERS.items()
}
INPUTS: tuple[Setting[Any], ...] = tuple(
    setting for module in (sequence, steps, model, sources, beyond) for setting in module.INPUTS
)
