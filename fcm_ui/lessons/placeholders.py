"""Placeholders such as {evidence.k} in a lesson. They are looked up, and never evaluated.

In a lesson's HTML each one is a slot, as in `<slot>evidence.k</slot>`.
"""

import html
import re
from typing import Any

from fcm_core import InputError
from fcm_plot.text.notation import NO_VALUE, fixed
from fcm_ui.data import preloading
from fcm_ui.data.scene import Scene
from fcm_ui.lessons.faults import instead
from fcm_ui.lessons.numbers import INPUTS, NUMBERS, Number
from fcm_ui.live import cache
from fcm_ui.text import lines

# Braces around anything but a word stay as they are, as in the set {A, C, G, T}.
BRACED = re.compile(r"(?<!\\)\{\s*([A-Za-z_][^{}\s,]*)\s*\}")
SLOT = re.compile("<slot>(.*?)</slot>")
_NAME = re.compile(r"(?P<key>.*?)(\.(?P<n>[0-9]{1,9}))?(:(?P<places>[0-9]))?", re.DOTALL)


def looked_up(name: str) -> tuple[Number, tuple[int | str, ...], int | None]:
    """Return a placeholder's number, its N or WORD and its places, or raise `InputError`."""
    found: Any = _NAME.fullmatch(name)
    places = int(found["places"]) if found["places"] else None
    key, arguments = (f"{found['key']}.N", (int(found["n"]),)) if found["n"] else (found["key"], ())
    head, _, word = name.partition(":")[0].partition(".")
    if word and f"{head}.WORD" in NUMBERS:
        return NUMBERS[f"{head}.WORD"], (word,), places
    if key not in NUMBERS:
        otherwise = (
            "docs/placeholders.md lists them. A formula stands between dollars, as in $x_{n+1}$. "
            f"For the braces themselves, write \\{{{name}}}."
        )
        raise InputError(f"There is no placeholder {{{name}}}. {instead(key, NUMBERS, otherwise)}")
    number = NUMBERS[key]
    if (span := number.span) and not (arguments and arguments[0] in span):
        raise InputError(f"In {{{key}}}, put a number from {span[0]} to {span[-1]} for N.")
    if found["places"] and number.is_text:
        raise InputError(f"{{{key}}} is no number, so it has no decimal places.")
    return number, arguments, places


def is_known(name: str) -> bool:
    try:
        return bool(looked_up(name))
    except InputError:
        return False


def value(name: str, scene: Scene) -> Any:
    """Return a placeholder's unrounded value, or None if the scene has none."""
    number, arguments, _ = looked_up(name)
    preloading.load_stages(*number.kernels)
    try:
        return number.of(scene, *arguments)
    except InputError:
        return None


def shown(name: str, scene: Scene, wait: bool = True) -> str:
    """Return a placeholder's text, or a dash if the scene has no such number.

    Unless told to `wait`, return “…” for a slow number that has not been worked out yet.

    Examples
    --------
    >>> [shown(name, Scene({"source": "lambda"})) for name in ("evidence.k", "blind:2")]
    ['3', '2.00']
    """
    number, _, places = looked_up(name)

    def text() -> str:
        if (found := value(name, scene)) is None:
            return NO_VALUE
        return number.show(found) if places is None else fixed(found, places)

    if not number.is_slow:
        return text()
    key = "placeholder", name, scene.view.key, *(scene[one] for one in INPUTS)
    if (known := cache.get(key)) is None and wait:
        cache.put(key, known := text())
    return known or "…"


def filled(template: str, scene: Scene, wait: bool = True) -> str:
    """Fill each slot of some HTML, as `shown` does."""
    return SLOT.sub(lambda slot: html.escape(shown(slot[1], scene, wait)), template)


def in_line(line: str) -> list[str]:
    """List the placeholders of a title, an answer or a reply."""
    words = (text for text, is_formula in lines.pieces(line) if not is_formula)
    return [name for text in words for name in BRACED.findall(text)]


def filled_line(line: str, scene: Scene) -> str:
    """Fill the placeholders of a title, an answer or a reply.

    Examples
    --------
    >>> filled_line("Is $x_{k}$ of order {k}?", Scene({"k": 2}))
    'Is $x_{k}$ of order 2?'
    """

    def words(text: str) -> str:
        return BRACED.sub(lambda found: lines.escaped(shown(found[1], scene)), text)

    return "".join(f"${text}$" if is_tex else words(text) for text, is_tex in lines.pieces(line))
