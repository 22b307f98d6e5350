"""The sliders for k and α, which several pages have for a model of their own."""

from typing import Any

from fcm_core.errors import MAX_ORDER
from fcm_ui.data.settings import LARGEST_ALPHA, USUAL_ORDERS
from fcm_ui.live.layout import Slider
from fcm_ui.live.setting import Setting

ORDER_HELP = "The order: how many symbols back the model looks. Those symbols are the context."
ALPHA_HELP = (
    "The smoothing: a made-up count that every symbol starts with. Near 0 the model trusts its "
    "first observations; at 1 or more it is cautious."
)
# Deep orders go in twos, which leaves most of the track to the usual ones.
ORDERS = (*USUAL_ORDERS, *range(USUAL_ORDERS[-1] + 2, MAX_ORDER + 1, 2))


def order(label: str, setting: Setting[int], help: str = ORDER_HELP, **more: Any) -> Slider:
    return Slider(label, setting, help, stops=ORDERS, **more)


def fitted_alpha(label: str, setting: Setting[Any], until_moved: str, **more: Any) -> Slider:
    """Return a slider on a log scale, for an α that is fitted until it is moved."""
    steps = (float(f"{step}e{power}") for power in range(-3, 3) for step in (1, 1.5, 2, 3, 5, 7))
    typed = f"Type any α up to {LARGEST_ALPHA:,.0f}, which also stands for ∞."
    help = f"{ALPHA_HELP} {until_moved}"
    return Slider(label, setting, help, stops=[0.0, *steps, 1000.0], typed=typed, **more)


def alpha(label: str, setting: Setting[float], help: str = ALPHA_HELP, **more: Any) -> Slider:
    typed = f"Type any α up to {LARGEST_ALPHA:,.0f}, also between the slider's steps."
    return Slider(label, setting, help, between=(0, 1, 0.005), typed=typed, **more)
