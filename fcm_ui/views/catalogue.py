"""Every page, in the order of the navigation. The first is the one that the lab opens on."""

from importlib import import_module

from fcm_ui.views.page import Page

_NAMES = [
    "start",
    "overview",
    "simulate",
    "dependence",
    "likelihood",
    "compare",
    "step",
    "guess",
    "coin",
    "glossary",
    "model",
    "identify",
    "memory",
    "beyond",
    "sweep",
    "study",
]

PAGES: dict[str, Page] = {
    name: import_module(f"fcm_ui.views.{name}.declaration").PAGE for name in _NAMES
}
HOME = PAGES[_NAMES[0]]
