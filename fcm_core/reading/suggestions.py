"""Changes of options that might put a reading right, and their spelling as flags."""

import shlex
from collections.abc import Iterable
from typing import Any, TypeVar

from fcm_core.errors import InputError
from fcm_core.sequences.origin import Suggestion

Error = TypeVar("Error", bound=InputError)


def suggest(words: str, **change: Any) -> Suggestion:
    return Suggestion(words, change)


def with_suggestions(error: Error, suggestions: Iterable[Suggestion]) -> Error:
    error._suggestions = (*error._suggestions, *suggestions)
    return error


def flags(options: dict[str, Any]) -> str:
    """Keywords of `read_sequence`, as the command line takes them.

    >>> flags({"series": "first name", "missing": "-1", "fold_case": True})
    "--series 'first name' --missing=-1 --fold-case"
    """
    words = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{'' if value else 'no-'}{flag}")
        else:
            glue = "=" if name == "missing" or str(value).startswith("-") else " "
            words.append(f"--{flag}{glue}{shlex.quote(str(value))}")
    return " ".join(words)
