"""A note or a refusal as words and options, so that it can be shown with flags or without."""

import shlex
from dataclasses import dataclass
from typing import Any, Self

from fcm_core.errors import InputError


class Hint:
    """The options that do what the words before it say. Each dict is one way to do that."""

    def __init__(self, *ways: dict[str, Any]) -> None:
        self.ways = ways

    def __str__(self) -> str:
        return f" ({', or '.join(map(flags, self.ways))})"


@dataclass(frozen=True)
class Command:
    """A command that does the same as the dashboard's control in the words before it."""

    line: str

    def __str__(self) -> str:
        return f", or run “{self.line}”"


class Message(str):
    """A string with flags, for Python and the command line, that keeps the parts it was made of.

    An f-string or `+` forgets the parts. To add words to a message, make a new one of both.

    >>> note = Message("Skip them", Hint({"empty": "skip"}), ".")
    >>> print(longer := Message("In 'a.csv': ", note))
    In 'a.csv': Skip them (--empty skip).
    >>> print(in_words(longer))
    In 'a.csv': Skip them.
    """

    parts: tuple[str | Hint | Command, ...]

    def __new__(cls, *parts: str | Hint | Command) -> Self:
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = parts
        return message


def message_of(error: InputError) -> str:
    """The error's text with its parts, which `str(error)` forgets."""
    return error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)


def in_words(message: str | InputError) -> str:
    """A note or a refusal with no hint and no command, for a reader who has no command line."""
    if isinstance(message, InputError):
        message = message_of(message)
    if not isinstance(message, Message):
        return message
    return "".join(in_words(part) for part in message.parts if isinstance(part, str))


def flags(options: dict[str, Any]) -> str:
    """Keywords of `read_sequence`, as the command line takes them. None leaves the value open.

    >>> flags({"series": "first name", "missing": "-1", "fold_case": True, "column": None})
    "--series 'first name' --missing=-1 --fold-case --column"
    """
    words = []
    for name, value in options.items():
        flag = name.replace("_", "-")
        if value is None or value is True:
            words.append(f"--{flag}")
        elif value is False:
            words.append(f"--no-{flag}")
        else:
            glue = "=" if name == "missing" or str(value).startswith("-") else " "
            words.append(f"--{flag}{glue}{shlex.quote(str(value))}")
    return " ".join(words)
