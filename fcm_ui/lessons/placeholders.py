"""Placeholders such as {evidence.k} in a lesson's text. They are looked up, and never evaluated."""

import re

from fcm_core import InputError
from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import NO_VALUE
from fcm_ui.data import preloading
from fcm_ui.data.scene import Scene
from fcm_ui.lessons.faults import instead
from fcm_ui.lessons.numbers import INPUTS, NUMBERS, Number
from fcm_ui.live import cache

# Braces around anything but a word stay as they are, as in the set {A, C, G, T}.
_BRACED = re.compile(r"(?<!\\)\{\s*([A-Za-z_][^{}\s,]*)\s*\}")
_OPENING = re.compile(r"^( *\{[^{}]*\})(?=[.)])", re.MULTILINE)
_NUMBERED = re.compile(r"(.*)\.([0-9]{1,9})")


def check(text: str) -> None:
    """Raise `InputError` for a placeholder that is not in the list."""
    for name in _BRACED.findall(text):
        _looked_up(name)


def filled(text: str, scene: Scene, wait: bool = True) -> str:
    """Replace each placeholder by its number, or by a dash if the scene has none.

    Parameters
    ----------
    text : str
        Markdown that `check` has passed.
    scene : Scene
    wait : bool, default True
        If false, “…” stands for each slow number that has not been worked out yet.

    Examples
    --------
    >>> filled("k = {evidence.k} for {A, C, G, T}", Scene({"source": "lambda"}))
    'k = 3 for {A, C, G, T}'
    """

    def value(match: re.Match[str]) -> str:
        number, arguments = _looked_up(match[1])
        if not number.is_slow:
            return _value(number, arguments, scene)
        key = "placeholder", match[1], scene.view.key, *(scene[one] for one in INPUTS)
        if (known := cache.get(key)) is None and wait:
            cache.put(key, known := _value(number, arguments, scene))
        return known or "…"

    # A number and a full stop at the start of a line would open a list.
    return _BRACED.sub(value, _OPENING.sub(r"\1\\", text))


def lacking(text: str, scene: Scene) -> list[str]:
    """List the placeholders of a text for which a scene has no number.

    Examples
    --------
    >>> lacking("{k} {next.true.1}", Scene({"source": "rain"}))
    ['{next.true.1}']
    """
    found = dict.fromkeys(match[0] for match in _BRACED.finditer(text))
    return [one for one in found if filled(one, scene) == NO_VALUE]


def _value(number: Number, arguments: tuple[int, ...], scene: Scene) -> str:
    preloading.load_stages(*number.kernels)
    try:
        found = number.show(number.of(scene, *arguments))
    except InputError:
        return NO_VALUE
    return in_markdown(found) if number.is_text else found


def _looked_up(name: str) -> tuple[Number, tuple[int, ...]]:
    numbered = _NUMBERED.fullmatch(name)
    key, arguments = (f"{numbered[1]}.N", (int(numbered[2]),)) if numbered else (name, ())
    if key not in NUMBERS:
        otherwise = f"docs/courses.md lists them. For the braces themselves, write \\{{{name}}}."
        raise InputError(f"There is no placeholder {{{name}}}. {instead(key, NUMBERS, otherwise)}")
    number = NUMBERS[key]
    if (span := number.span) and not (arguments and arguments[0] in span):
        raise InputError(f"In {{{key}}}, put a number from {span[0]} to {span[-1]} for N.")
    return number, arguments
