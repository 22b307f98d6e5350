"""The pages and their addresses."""

from pathlib import Path
from typing import Any

import streamlit as st

_PACKAGE = Path(__file__).parent.parent
_PAGES = next(p for p in (_PACKAGE / "dashboard/pages", _PACKAGE.parent / "pages") if p.is_dir())

# In the order of learning. A page's URL is its file's name, as it is before app.py has run.
TITLES = {
    "start": "Start",
    "step": "Step through",
    "simulate": "Simulate",
    "dependence": "Dependence",
    "likelihood": "Likelihood",
    "compare": "Compare",
    "model": "Model",
    "beyond": "Beyond one k",
    "study": "Study",
    "guess": "Guess",
    "glossary": "Glossary",
    "coin": "Is it random?",
}
_LESSONS_ONLY = ("coin",)


def page(name: str) -> Any:
    return st.Page(
        _PAGES / f"{name}.py",
        title=TITLES[name],
        default=name == "start",
        visibility="hidden" if name in _LESSONS_ONLY else "visible",
    )
