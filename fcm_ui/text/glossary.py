"""The terms of glossary.toml."""

import functools
import tomllib
from dataclasses import dataclass, field
from importlib.resources import files


@dataclass(frozen=True)
class Term:
    """One entry of the glossary, whose file opens with the meaning of each field."""

    name: str
    sentence: str
    page: str
    lesson: str = ""
    forms: list[str] = field(default_factory=list)
    unless: list[str] = field(default_factory=list)


@functools.cache
def sections() -> dict[str, list[Term]]:
    """Read the glossary.

    Returns
    -------
    dict
        Each section's terms, by its title.

    Examples
    --------
    >>> sections()["Measuring"][0].name
    'Lag'
    """
    source = tomllib.loads((files("fcm_ui.text") / "glossary.toml").read_text("utf-8"))
    return {
        title: [Term(name, **entry) for name, entry in entries.items()]
        for title, entries in source.items()
    }
