"""One lesson's file: a header between two lines of +++, then its text, parted by a line of ---."""

import re
from collections.abc import Collection
from dataclasses import replace

from fcm_core import InputError
from fcm_ui.data.course import Lesson
from fcm_ui.lessons import links, placeholders, sliders
from fcm_ui.lessons.faults import LineError, instead
from fcm_ui.lessons.text_files import Fields, fields_of
from fcm_ui.live.markup import blocks
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.page import at

FENCE = "+++"
_KEYS = ("title", "link", "answers", "right", "slider", "show")
_MOST_CHARTS = 3
_RULE = re.compile(r"\s*(-{3,}|-*[–—][-–—]*)\s*")  # a word processor makes dashes of ---
_LINK = re.compile(r"(?<!\\)(!?)\[[^\]]*\]\(\s*([^)\s]*)")
_HEADING = re.compile(r"^#{1,6} +(.*\S)")


def parsed(lines: list[str], name: str, files: Collection[str] = ()) -> Lesson:
    """Make a lesson of a file's lines, or raise `LineError` at the first fault.

    Parameters
    ----------
    lines : list of str
    name : str
        What links will call the lesson.
    files : collection of str
        The names of the course's own sequences.

    Examples
    --------
    >>> lesson = parsed(["+++", 'title = "Rain"', 'link = "/model?source=rain"', "+++"], "rain")
    >>> lesson.page, lesson.settings
    ('model', {'source': 'rain'})
    """
    start, stop = _header(lines)
    fields = fields_of(lines[start + 1 : stop], start + 2)
    fields.only(_KEYS)
    for key, example in (("title", "Does rain remember?"), ("link", "/overview?source=rain")):
        if not fields.text(key):
            raise fields.fault(key, f'The header needs a {key}, such as {key} = "{example}".')
    try:
        page, settings = links.parsed(fields.values["link"], files)
    except InputError as error:
        raise fields.fault("link", str(error)) from None
    answers, right = _quiz(fields)
    lesson = Lesson(name, fields.text("title"), page, settings, answers=answers, right=right)

    rule = next((i for i in range(stop + 1, len(lines)) if _RULE.fullmatch(lines[i])), len(lines))
    setup, _ = _text(lines, stop + 1, rule)
    explanation, points_to = _text(lines, rule + 1, len(lines))
    question = ""
    if answers:
        setup, question = _parted(setup)
        if not question:
            raise LineError(stop + 2, "There are answers, so a question must follow the header.")
    return replace(
        lesson,
        setup=setup,
        question=question,
        explanation=explanation,
        slider=_slider(fields, lesson),
        show=_show(fields, lesson),
        points_to=points_to,
    )


def _header(lines: list[str]) -> tuple[int, int]:
    start = next((i for i, line in enumerate(lines) if line.strip()), 0)
    if lines[start].strip() != FENCE:
        raise LineError(start + 1, f"A lesson starts with a line of {FENCE}, then its header.")
    stop = next((i for i in range(start + 1, len(lines)) if lines[i].strip() == FENCE), None)
    if stop is None:
        raise LineError(start + 1, f"The header that starts here needs a closing line of {FENCE}.")
    return start, stop


def _parted(text: str) -> tuple[str, str]:
    """Split a text into setup and question. A table after the question moves above it."""
    pieces = text.split("\n\n")
    worded = [i for i, piece in enumerate(pieces) if "table" not in blocks(piece)]
    question = pieces.pop(worded[-1]) if worded else ""
    return "\n\n".join(pieces), question


def _quiz(fields: Fields) -> tuple[tuple[str, ...], int | None]:
    given, right = fields.values.get("answers"), fields.values.get("right")
    if given is None:
        if right is not None:
            raise fields.fault("right", "There is a right answer, but no list of answers.")
        return (), None
    is_list = isinstance(given, list) and all(type(one) in (str, int, float) for one in given)
    answers = tuple(" ".join(str(one).split()) for one in given) if is_list else ()
    if len(answers) < 2 or not all(answers):
        raise fields.fault("answers", 'Give two answers or more, as in answers = ["Yes", "No"].')
    if len(set(answers)) < len(answers):
        raise fields.fault("answers", "Two of the answers are the same.")
    if type(right) is not int or not 1 <= right <= len(answers):
        cause = f"Say which answer is right by its place, from right = 1 to right = {len(answers)}."
        raise fields.fault("answers" if right is None else "right", cause)
    return answers, right - 1


def _slider(fields: Fields, lesson: Lesson) -> str:
    name = fields.text("slider")
    there = sliders.offered(lesson)
    if name and name not in there:
        others = f"It has: {', '.join(there)}." if there else "It has none that a lesson can name."
        raise fields.fault("slider", f"The link's view has no slider “{name}”. {others}")
    return name


def _show(fields: Fields, lesson: Lesson) -> tuple[str, ...]:
    given, there = fields.values.get("show", []), at(PAGES[lesson.page].lesson_charts, lesson.scene)
    names = tuple(dict.fromkeys(map(str, given if isinstance(given, list) else [given])))
    for name in names:
        if name not in there:
            others = instead(name, there) if there else "Its charts stay in their places."
            raise fields.fault("show", f"The link's page has no “{name}” to bring up. {others}")
    if len(names) > _MOST_CHARTS:
        raise fields.fault("show", f"At most {_MOST_CHARTS} charts fit side by side.")
    return names


def _text(lines: list[str], start: int, stop: int) -> tuple[str, tuple[str, ...]]:
    """Return the Markdown of these lines, and the pages that it links to."""
    kept, pages = [], list[str]()
    for number, line in enumerate(lines[start:stop], start + 1):
        try:
            placeholders.check(line)
            pages += filter(None, (_page(*link) for link in _LINK.findall(line)))
        except InputError as error:
            raise LineError(number, str(error)) from None
        kept.append("" if _RULE.fullmatch(line) else _HEADING.sub(r"\n**\1**\n", line.rstrip()))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(kept)).strip(), tuple(dict.fromkeys(pages))


def _page(is_picture: str, address: str) -> str | None:
    if is_picture:
        raise InputError("A lesson cannot show a picture. Link to it on the web instead.")
    if address.startswith(("https://", "http://", "mailto:")):
        return None
    if address.startswith("/") and address[1:] in PAGES:
        return address[1:]
    if address.partition("?")[0][1:] in PAGES:
        raise InputError(
            f"A link in the text keeps the reader's settings. Write {address.partition('?')[0]} "
            "alone, or give that view a lesson of its own."
        )
    advice = instead(address, (f"/{page}" for page in PAGES))
    raise InputError(f"“{address}” is neither a page nor a web address. {advice}")
