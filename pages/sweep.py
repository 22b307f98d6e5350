"""What if one setting were different? Many draws at each of its values."""

from typing import Any

from fcm_ui.controls import all_methods
from fcm_ui.data import session
from fcm_ui.data.sweep_plan import plan_of
from fcm_ui.live import drag
from fcm_ui.shell.page import show
from fcm_ui.views.sweep.declaration import PAGE


def open_point(value: Any) -> None:
    """Show one draw of the point that was clicked on Overview."""
    if found := plan_of(session.scene()).settings_at(value):
        drag.open_link("overview", session.link(found))


switch = all_methods.switch("Also show the cutoff, BIC, AIC and the optimum. This takes longer.")
show(PAGE, open_point=open_point, all_methods=switch)
