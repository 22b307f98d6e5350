"""A lesson's words with their numbers filled in."""

from markdown_it import MarkdownIt

from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import placeholders, sliders
from fcm_ui.lessons.numbers import INPUTS
from fcm_ui.live.markup import blocks
from fcm_ui.live.parts import Text
from fcm_ui.live.setting import IN_LINKS

LESSON = "lesson"
_MOVED_ON = "*You have moved on: this is about the lesson's own settings.*"


def setup(lesson: Lesson) -> Text:
    """Return what a lesson says before its question."""
    return Text(placeholders.filled(lesson.setup, lesson.scene))


def question(lesson: Lesson) -> str:
    """Return a lesson's question as plain text, or "" if it has no answers."""
    markdown = MarkdownIt("zero").enable(["emphasis", "escape", "backticks", "link"])
    [line] = markdown.parseInline(placeholders.filled(lesson.question, lesson.scene))
    return " ".join("".join(token.content for token in line.children or ()).split())


def has_left(lesson: Lesson, scene: Scene) -> bool:
    """Tell whether anything that a lesson's numbers depend on has moved, besides its own slider."""
    own = lesson.scene
    return any(scene[one] != own[one] for one in INPUTS if one.name != lesson.slider)


def explanation(lesson: Lesson, scene: Scene, wait: bool = True) -> Text:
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
    >>> lesson = Lesson("one", "One", "overview", {}, explanation="k is {k}.", slider="k")
    >>> explanation(lesson, Scene({"k": 5})).text
    'k is 5. *Try it: drag the order k.*'
    """
    about, last = lesson.scene, ""
    if has_left(lesson, scene):
        last = _MOVED_ON if lesson.explanation else ""
    elif lesson.slider:
        about = about.dragged({lesson.slider: scene[IN_LINKS[lesson.slider]]})
        last = f"*Try it: drag {sliders.offered(lesson)[lesson.slider]}.*"
    text = placeholders.filled(lesson.explanation, about, wait)
    gap = " " if blocks(text)[-1:] == ["p"] else "\n\n"
    return Text(f"{text}{gap}{last}".strip())
