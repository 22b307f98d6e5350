"""The keys of a lesson's header."""

import difflib
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fcm_core import InputError
from fcm_ui.data import settings as s
from fcm_ui.data.course import Lesson, Preview
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import exercises, links, placeholders, sliders, slips
from fcm_ui.lessons.faults import Findings, instead
from fcm_ui.lessons.surroundings import Surroundings
from fcm_ui.lessons.text_files import Fields
from fcm_ui.live import formulas
from fcm_ui.text import lines
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.page import at

# Each key, and the key without which it means nothing.
KEYS = {
    "title": "",
    "link": "",
    "slider": "link",
    "show": "link",
    "answers": "",
    "right": "answers",
    "replies": "answers",
    "answer": "",
    "tolerance": "answer",
    "variants": "link",
    "question_link": "",
    "question_show": "question_link",
}
_OF_FORMAT_1 = ("title", "link", "slider", "show", "answers", "right")
UPGRADE = "For that, write format = 2 in course.toml."
_MOST_CHARTS = 3
_NO_CHARTS = ("stepper", "passage")  # which a script draws, and a reader can change


def lesson_of(fields: Fields, version: int, around: Surroundings, findings: Findings) -> Lesson:
    """Make a lesson with no text yet, and note all that is wrong with its header."""
    findings.faults += [(error.line, str(error)) for error in fields.unread.values()]
    _check_keys(fields, findings)
    if version == 1:
        for key in (key for key in KEYS if key in fields.values and key not in _OF_FORMAT_1):
            findings.faults.append((fields.lines[key], f"Format 1 has no “{key}”. {UPGRADE}"))
        if not fields.has("link"):
            findings.faults.append((1, f"Format 1 has no lesson without a link. {UPGRADE}"))

    def read(key: str, reader: Callable[[], Any], default: Any) -> Any:
        if key in fields.values:
            with findings.on(fields.lines.get(key, 1)):
                return reader()
        return default

    def line(key: str, text: str) -> str:
        return _line(text, key, fields, version, findings)

    lesson = Lesson(around.lessons[around.path], "", "", {})
    if view := read("link", lambda: links.parsed(fields.text("link"), around.files), None):
        lesson = replace(lesson, page=view[0], settings=view[1])
        lesson = replace(
            lesson,
            slider=read("slider", lambda: _slider(fields.text("slider"), lesson), ""),
            show=read("show", lambda: _show(fields.values["show"], lesson), ()),
            variants=read("variants", lambda: _variants(fields, lesson), 1),
        )
    key = "question_link"
    if second := read(key, lambda: links.parsed(fields.text(key), around.files), None):
        page, settings = second
        with findings.on(fields.lines.get("question_show") or fields.lines[key]):
            preview = _preview(page, settings, fields.values.get("question_show"))
            lesson = replace(lesson, preview=preview)
        if not lesson.page:  # so that a reading's placeholders describe its chart
            lesson = replace(lesson, settings=settings)
    answers = read("answers", lambda: _answers(fields), ())
    replies = read("replies", lambda: _replies(fields, answers), ())
    return replace(
        lesson,
        heading=line("title", read("title", lambda: _title(fields), "")),
        answers=tuple(line("answers", one) for one in answers),
        replies=tuple(line("replies", one) for one in replies),
        right=read("right", lambda: _right(fields, answers), None),
        answer=read("answer", lambda: exercises.answer_of(fields), ""),
        tolerance=read("tolerance", lambda: exercises.tolerance_of(fields), ""),
    )


def _check_keys(fields: Fields, findings: Findings) -> None:
    def fault(key: str, cause: str) -> None:
        findings.faults.append((fields.lines.get(key, 1), cause))

    meant = set()
    for key in fields.values:
        if key in KEYS:
            continue
        if slip := _meant(key, [one for one in KEYS if not fields.has(one)]):
            meant.add(slip)
            fault(key, f"“{key}” means nothing here. Did you mean “{slip}”?")
        else:
            cause = f"“{key}” means nothing here, and was passed over."
            findings.notes.append((fields.lines.get(key, 1), cause))
    given = meant | set(filter(fields.has, KEYS))
    for key, needed in KEYS.items():
        if key in fields.values and needed and needed not in given:
            fault(key, f"“{key}” goes with “{needed}”, which the header lacks.")
    if "title" not in given:
        fault("title", 'The header needs a title, such as title = "Does rain remember?".')
    if {"answer", "answers"} <= given:
        fault("answer", "Give either “answers” to choose from, or one number as the “answer”.")
    elif "answers" in fields.values and "right" not in given:
        fault("answers", "Say which answer is right by its place, as in right = 1.")
    for key, command in fields.lost_commands():
        cause = f"In double quotes, “{command}” becomes an unseen character. Use 'single quotes'."
        findings.slips.append((fields.lines[key], cause))


def _meant(key: str, absent: list[str]) -> str:
    """Return the key that this is a slip for. “weight” and “subtitle” are other tools' keys."""
    shuffled = [one for one in absent if sorted(one) == sorted(key)]
    return (shuffled or difflib.get_close_matches(key, absent, 1, 0.8) or [""])[0]


def _title(fields: Fields) -> str:
    if not (title := fields.text("title")):
        raise InputError('The header needs a title, such as title = "Does rain remember?".')
    return title


def _line(text: str, key: str, fields: Fields, version: int, findings: Findings) -> str:
    """Check a title, an answer or a reply. In format 1 it is all plain text."""
    number = fields.lines.get(key, 1)
    if version == 1:
        if any(map(placeholders.is_known, placeholders.in_line(text))):
            cause = f"Format 1 does not fill in a placeholder here. {UPGRADE}"
            findings.notes.append((number, cause))
        return lines.escaped(text)
    for name in placeholders.in_line(text):
        with findings.on(number):
            placeholders.looked_up(name)
            if not (fields.has("link") or fields.has("question_link")):
                raise InputError(f"{{{name}}} is a number of a view, so the header needs a link.")
    words = " ".join(piece for piece, is_formula in lines.pieces(text) if not is_formula)
    words = placeholders.BRACED.sub(" ", words)
    findings.slips += [(number, one) for _, one in (*slips.of_braces(words), *slips.of_tex(words))]
    for tex in (piece for piece, is_formula in lines.pieces(text) if is_formula):
        try:
            formulas.typeset(tex)
        except ValueError as error:
            if key not in dict(fields.lost_commands()):
                findings.faults.append((number, f"“{tex[:60]}” cannot be typeset. {error}"))
            return lines.escaped(text)
    return text


def _texts(given: Any) -> tuple[str, ...]:
    is_list = isinstance(given, list) and all(type(one) in (str, int, float) for one in given)
    return tuple(" ".join(str(one).split()) for one in given) if is_list else ()


def _answers(fields: Fields) -> tuple[str, ...]:
    answers = _texts(fields.values["answers"])
    if len(answers) < 2 or not all(answers):
        raise InputError('Give two answers or more, as in answers = ["Yes", "No"].')
    if len(set(answers)) < len(answers):
        raise InputError("Two of the answers are the same.")
    return answers


def _replies(fields: Fields, answers: tuple[str, ...]) -> tuple[str, ...]:
    if len(replies := _texts(fields.values["replies"])) != len(answers) and answers:
        raise InputError(f'Give {len(answers)} replies, one for each answer. Write "" for none.')
    return replies


def _whole(given: Any, highest: int) -> int | None:
    with suppress(ValueError):
        return int(given) if re.fullmatch("[0-9]+", str(given)) and int(given) <= highest else None
    return None


def _right(fields: Fields, answers: tuple[str, ...]) -> int | None:
    if not (right := _whole(fields.values["right"], len(answers))) and answers:
        places = f"from right = 1 to right = {len(answers)}"
        raise InputError(f"Say which answer is right by its place, {places}.")
    return right and right - 1


def _variants(fields: Fields, lesson: Lesson) -> int:
    if not (count := _whole(fields.values["variants"], s.MOST_VARIANTS)):
        raise InputError(f"The variants must be a whole number from 1 to {s.MOST_VARIANTS}.")
    if count > 1 and lesson.scene[s.SOURCE] not in ("simulated", "table"):
        raise InputError("Variants differ by seed, so the link needs a simulation or a table.")
    try:
        s.SEED.checked(lesson.scene[s.SEED] + count - 1)
    except ValueError:
        raise InputError("The link's seed is too large for so many variants.") from None
    return count


def _slider(name: str, lesson: Lesson) -> str:
    there = sliders.offered(lesson)
    if name and name not in there:
        others = f"It has: {', '.join(there)}." if there else "It has none that a lesson can name."
        raise InputError(f"The link's view has no slider “{name}”. {others}")
    return name


def _charts(given: Any, there: tuple[str, ...]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(map(str, given if isinstance(given, list) else [given])))
    for name in names:
        if name not in there:
            others = instead(name, there) if there else "Its charts stay in their places."
            raise InputError(f"The link's page has no “{name}” to bring up. {others}")
    if len(names) > _MOST_CHARTS:
        raise InputError(f"At most {_MOST_CHARTS} charts fit side by side.")
    return names


def _show(given: Any, lesson: Lesson) -> tuple[str, ...]:
    return _charts(given, at(PAGES[lesson.page].lesson_charts, lesson.scene))


def _preview(page: str, settings: dict[str, Any], given: Any) -> Preview:
    named = (*PAGES[page].main_charts, *at(PAGES[page].lesson_charts, Scene(settings)))
    there = tuple(name for name in dict.fromkeys(named) if name not in _NO_CHARTS)
    if not there:
        raise InputError(f"{PAGES[page].title} has no chart that a question can show.")
    return Preview(page, settings, _charts(given or there[0], there))
