"""The likelihood of α, at the chosen order and at others."""

from fcm_ui.controls import widgets
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.shell.page import show
from fcm_ui.views.likelihood.declaration import PAGE


def also_at(label: str, scene: Scene) -> None:
    help = "Draw the likelihood at other orders too."
    widgets.several(label, settings.ALSO_K, settings.ALL_ORDERS, help, width=220)


show(PAGE, also_at=also_at)
