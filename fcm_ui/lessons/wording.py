"""A lesson's words with their numbers filled in."""

import html
import re

from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import placeholders, sliders
from fcm_ui.lessons.numbers import INPUTS
from fcm_ui.live.markup import plain
from fcm_ui.live.parts import Html
from fcm_ui.live.setting import IN_LINKS
from fcm_ui.text import lines

LESSON = "lesson"
PREDICT = "Predict: "
_MOVED_ON = "You have moved on: this is about the lesson's own settings."
_MOST_WORDS_ABOVE = 110
# The words that are as high as a block's end, a line of code, a formula and a picture.
_AS_WORDS = {r"</(p|li|tr|h\d)>(?!$)": 12, r"\n(?=[^<]*</code></pre>)": 15, "<math display": 40}
_AS_WORDS["<img"] = _MOST_WORDS_ABOVE + 1


def setup(lesson: Lesson) -> Html:
    """Return what a lesson says before its question. For a reading, that is all."""
    return Html(placeholders.filled(lesson.setup, lesson.scene))


def question(lesson: Lesson) -> Html:
    """Return a lesson's question. One that its view will answer asks for a prediction."""
    text = placeholders.filled(lesson.question, lesson.scene)
    return Html(text if lesson.is_exercise else text.replace("<p>", f"<p>{PREDICT}", 1))


def label(line: str, lesson: Lesson) -> str:
    """Return one of a lesson's answers or replies as Markdown."""
    return lines.as_markdown(placeholders.filled_line(line, lesson.scene))


def is_long(lesson: Lesson) -> bool:
    """Tell whether a lesson's explanation would push its page out of sight, if it stood above."""
    text = lesson.explanation
    others = sum(words * len(re.findall(mark, text)) for mark, words in _AS_WORDS.items())
    return len(plain(text).split()) + others > _MOST_WORDS_ABOVE


def has_left(lesson: Lesson, scene: Scene) -> bool:
    """Tell whether anything that a lesson's numbers depend on has moved, besides its own slider."""
    own = lesson.scene
    return any(scene[one] != own[one] for one in INPUTS if one.name != lesson.slider)


def explanation(lesson: Lesson, scene: Scene, wait: bool = True) -> Html:
    """Return what a lesson says of a scene.

    Its numbers follow the lesson's slider, for which its author wrote the words around them. Once
    anything else has moved those words may not hold, so it speaks of its own settings and says so.

    Parameters
    ----------
    lesson : Lesson
    scene : Scene
    wait : bool, default True
        If false, “…” stands for each slow number that has not been worked out yet.

    Examples
    --------
    >>> text = "<p>k is <slot>k</slot>.</p>"
    >>> lesson = Lesson("one", "One", "overview", {}, explanation=text, slider="k")
    >>> explanation(lesson, Scene({"k": 5})).html
    '<p>k is 5. <em>Try it: drag the order k.</em></p>'
    """
    about, hint = lesson.scene, ""
    if has_left(lesson, scene):
        hint = _MOVED_ON if lesson.explanation else ""
    elif lesson.slider:
        about = about.dragged({lesson.slider: scene[IN_LINKS[lesson.slider]]})
        hint = f"Try it: drag {sliders.offered(lesson)[lesson.slider]}."
    text = placeholders.filled(lesson.explanation, about, wait)
    hint = hint and f"<em>{html.escape(hint, quote=False)}</em>"
    if is_long(lesson):  # whose end is out of sight
        return Html(f"<p>{hint}</p>{text}" if hint else text, scrolls=True)
    if hint:
        text = f"{text[:-4]} {hint}</p>" if text.endswith("</p>") else f"{text}\n<p>{hint}</p>"
    return Html(text)
