"""The pages and their addresses."""

from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).parent.parent
_PAGES = next(p for p in (_PACKAGE / "dashboard/pages", _PACKAGE.parent / "pages") if p.is_dir())

# A page's URL is its file's name. Those under "" stay in sight, and the others fold into menus.
MENUS = {
    "": {
        "start": "Start",
        "overview": "Overview",
        "simulate": "Simulate",
        "dependence": "Dependence",
        "likelihood": "Likelihood",
        "compare": "Compare",
        "sweep": "Sweep",
    },
    "Learn": {
        "step": "Step through",
        "guess": "Guess",
        "coin": "Is it random?",
        "glossary": "Glossary",
    },
    "Go further": {
        "memory": "Is it really memory?",
        "model": "Model",
        "beyond": "Beyond one k",
        "study": "Study",
    },
}
TITLES = {name: title for pages in MENUS.values() for name, title in pages.items()}
# The pages with the sidebar's sequence.
WITH_SEQUENCE = (
    "overview",
    "simulate",
    "dependence",
    "likelihood",
    "compare",
    "sweep",
    "memory",
    "model",
    "beyond",
)


def menus() -> dict[str, list[Any]]:
    return {menu: list(map(page, names)) for menu, names in MENUS.items()}


def script(name: str) -> Path:
    return _PAGES / f"{name}.py"


def page(name: str) -> Any:
    import streamlit as st  # only here: frames and courses use the addresses too

    return st.Page(script(name), title=TITLES[name], default=name == "start")
