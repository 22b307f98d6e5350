"""A doubt about a reading, and the changes of options that might remove it."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from fcm_core.errors import InputError

Error = TypeVar("Error", bound=InputError)


@dataclass(frozen=True)
class Cure:
    """`words` is a sentence that lacks its flags and its full stop."""

    words: str
    change: dict[str, Any]


@dataclass(frozen=True)
class Doubt:
    """`text` says what was seen. Only cures that were tried, and worked, are added to it.

    The cures stand best first. A `firm` doubt means that the input was probably misread, and one
    that `warns` is a warning in Python too.
    """

    kind: str
    text: str
    cures: tuple[Cure, ...] = ()
    firm: bool = False
    warns: bool = False


def cure(words: str, **change: Any) -> Cure:
    return Cure(words, change)


def curable(error: Error, cures: Iterable[Cure]) -> Error:
    error._cures = (*error._cures, *cures)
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
