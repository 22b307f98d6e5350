"""An exercise's answer and its tolerance, and what static/exercise.js is told."""

import math
import re
from fractions import Fraction
from numbers import Integral
from typing import Any

from fcm_core import InputError
from fcm_plot.text.notation import NO_VALUE
from fcm_ui.data.course import Lesson
from fcm_ui.lessons import placeholders
from fcm_ui.lessons.text_files import Fields
from fcm_ui.text import lines

_USUAL_SHARE = 0.01  # of an answer that is not a whole number
_NUMBER = re.compile(r"[+-]?(\d*\.?\d+(e[+-]?\d\d?)?|\d+/0*[1-9]\d*)%?")


def answer_of(fields: Fields) -> str:
    """Return a header's answer, which is a number or one placeholder, or raise `InputError`."""
    text = str(fields.values["answer"]).strip()
    if not (found := placeholders.BRACED.fullmatch(text)):
        _number(text, 'The answer must be a number such as 0.5, or a placeholder, as "{cost.5}".')
    elif placeholders.looked_up(found[1])[0].is_text:
        raise InputError(f"{text} is no number, so it cannot be an exercise's answer.")
    elif not (fields.has("link") or fields.has("question_link")):
        raise InputError(f"{text} is a number of a view, so the header needs a link.")
    return text


def tolerance_of(fields: Fields) -> str:
    """Return a header's tolerance, or raise `InputError`."""
    text = str(fields.values["tolerance"]).strip()
    cause = 'The tolerance must be a distance such as 0.01, or a share of the answer, as "2%".'
    if _number(text, cause) < 0:
        raise InputError(cause)
    return text


def _number(text: str, cause: str = "") -> float:
    bare = text.replace(" %", "%").replace("−", "-").lower()
    if len(bare) > 40 or not _NUMBER.fullmatch(bare):
        raise InputError(cause)
    if re.fullmatch(r"[+-]?\d+", bare):
        return int(bare)
    return float(Fraction(bare.removesuffix("%")) / (100 if bare.endswith("%") else 1))


def answer(lesson: Lesson) -> float | None:
    """Return an exercise's unrounded answer, or None if its view has no such number."""
    if found := placeholders.BRACED.fullmatch(lesson.answer):
        value = placeholders.value(found[1], lesson.scene)
        return None if value is None or math.isnan(value) else value
    return _number(lesson.answer)


def tolerance(lesson: Lesson, right: float) -> float:
    """Return how far from the `right` number a student's may lie.

    Examples
    --------
    >>> [tolerance(Lesson("", "", "", {}, tolerance=t), 4.0) for t in ("0.5", "25%", "")]
    [0.5, 1.0, 0.04]
    """
    if math.isinf(right):
        return 0
    if not lesson.tolerance:
        return 0 if isinstance(right, Integral) else _USUAL_SHARE * abs(right)
    return _number(lesson.tolerance) * (abs(right) if lesson.tolerance.endswith("%") else 1)


def _shown(right: float, within: float) -> str:
    """Round to three digits, or to as many more as it takes for that to pass as right."""
    if math.isinf(right):
        return "∞"
    least = max(0, 2 - math.floor(math.log10(abs(right)))) if right else 0
    places = next((n for n in range(least, 12) if abs(round(right, n) - right) <= within / 2), 12)
    text = f"{right:,.{places}f}".replace("-", "−")
    return text.rstrip("0").rstrip(".") if places else text


def data(lesson: Lesson) -> dict[str, Any]:
    """Gather all that the browser needs to check an answer, be it a number or a choice."""
    scene = lesson.scene
    told = {"lesson": lesson.name, "working": placeholders.filled(lesson.explanation, scene)}
    if lesson.right is not None:
        answers, replies = (
            [lines.as_html(placeholders.filled_line(one, scene)) for one in some]
            for some in (lesson.answers, lesson.replies)
        )
        shown = f"“{answers[lesson.right]}”"
        return told | {
            "answers": answers,
            "replies": replies,
            "right": lesson.right,
            "shown": shown,
        }
    if (right := answer(lesson)) is None:
        return told | {"answer": "NaN", "tolerance": 0, "shown": NO_VALUE}  # which nothing equals
    within = float(tolerance(lesson, right))
    number = repr(float(right)).replace("inf", "Infinity")  # as text, since JSON has no infinity
    return told | {"answer": number, "tolerance": within, "shown": _shown(right, within)}
