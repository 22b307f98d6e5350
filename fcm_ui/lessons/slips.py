"""Slips in a lesson's words, which students would otherwise see as they were typed."""

import re
from collections.abc import Iterator

from fcm_ui.lessons import placeholders
from fcm_ui.live import formulas

_SET = re.compile(r"(?<!\\)\{([^{}]*)\}")
_BRACE = re.compile(r"\\?[{}]")
_DOUBLED = re.compile(r"(?<!\\)\{\ufdd0\d+\ufdd1\}")  # around the mark of a placeholder
_COMMAND = re.compile(r"(?<!\\)\\[A-Za-z]{2,}")


def of_braces(words: str) -> Iterator[tuple[str, str]]:
    """Yield what was typed, and the cause, for each placeholder that has gone wrong.

    Examples
    --------
    >>> [typed for typed, _ in of_braces("{evidence k} of {A, C} is {grid.k or so")]
    ['{evidence k}', '{grid.k']
    """
    for found in _SET.finditer(words):
        spellings = (re.sub(r"[\s,.]+", joint, found[1].strip()) for joint in "._")
        first_joined = re.sub(r"\s+", ".", re.sub(r"\s+", "_", found[1].strip(), count=1))
        if meant := next(filter(placeholders.is_known, (*spellings, first_joined)), None):
            yield found[0], f"{found[0]} is no placeholder. Did you mean {{{meant}}}?"
    if _DOUBLED.search(words):
        yield "{{", "A placeholder stands in one pair of braces, not in two."
    opened = []
    for brace in _BRACE.finditer(words):
        if brace[0].endswith("{"):
            opened.append(brace)
        elif opened:
            opened.pop()
        elif placeholders.is_known(name := (words[: brace.start()].split() or [""])[-1]):
            yield f"{name}}}", f"“{name}}}” lacks its opening brace."
    for brace in opened:
        if brace[0] == "{":
            typed = re.split(r"[\s\ufdd0]", words[brace.start() :])[0][:40]
            yield typed, f"The brace of “{typed}” is never closed. For a lone brace, write \\{{."


def of_tex(words: str) -> Iterator[tuple[str, str]]:
    """Yield the same for the first command of TeX that stands outside any formula."""
    for command in _COMMAND.findall(words):
        try:
            formulas.typeset(command + "{a}{b}")
        except ValueError:
            continue  # it may be a folder's name, as in C:\Users
        how = "with no space after the first, none before the second, and no digit next to either"
        yield command, f"“{command}” is outside any formula. Put that between dollars, {how}."
        return
