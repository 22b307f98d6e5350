"""pami, ν and κ by lag, against replicates and against chance."""

from typing import Any

from fcm_ui.data import session, settings
from fcm_ui.shell.page import show
from fcm_ui.views.dependence.declaration import PAGE
from fcm_ui.views.dependence.plan import plan_for

inside = plan_for(session.scene()).inside


def look_inside(clicked: Any) -> None:
    """Open the lag that was clicked, or close it if it is open."""
    if isinstance(clicked, list) and len(clicked) == 2:
        lag, whose = (0, 1) if tuple(clicked) == inside else clicked
        session.take(settings.LAG, lag)
        session.take(settings.LAG_OF, whose)


show(PAGE, look_inside=look_inside)
