"""A lesson's words with their numbers filled in, as parts of a frame."""

from collections.abc import Iterator
from dataclasses import dataclass

from markdown_it import MarkdownIt

from fcm_ui.data import settings
from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import placeholders
from fcm_ui.lessons.numbers import INPUTS
from fcm_ui.lessons.sliders import SLIDERS
from fcm_ui.live.markup import blocks
from fcm_ui.live.parts import Parts, PartsFunction, Text

LESSON = "lesson"
_MOVED_ON = "*You have moved on: this is about the lesson's own settings.*"


def setup(lesson: Lesson) -> Text:
    """What a lesson says before its question."""
    return Text(placeholders.filled(lesson.setup, lesson.scene))


def question(lesson: Lesson) -> str:
    """Its question as plain text, or "" if it has no answers."""
    markdown = MarkdownIt("zero").enable(["emphasis", "escape", "backticks", "link"])
    [line] = markdown.parseInline(placeholders.filled(lesson.question, lesson.scene))
    return " ".join("".join(token.content for token in line.children or ()).split())


def has_left(lesson: Lesson, scene: Scene) -> bool:
    """Whether anything that its numbers depend on has moved, besides its own slider."""
    own = lesson.scene
    return any(scene[one] != own[one] for one in INPUTS if one.name != lesson.slider)


def explanation(lesson: Lesson, scene: Scene, wait: bool = True) -> Text:
    """What a lesson says of a scene.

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
        about = about.dragged({lesson.slider: scene[settings.ALL[lesson.slider]]})
        last = f"*Try it: drag {SLIDERS[lesson.slider].words}.*"
    text = placeholders.filled(lesson.explanation, about, wait)
    gap = " " if blocks(text)[-1:] == ["p"] else "\n\n"
    return Text(f"{text}{gap}{last}".strip())


@dataclass(frozen=True)
class WithLesson:
    """A page's frames with the part `LESSON`. Its slow numbers come after the page's own work."""

    frames: PartsFunction
    lesson: Lesson

    def __call__(self, scene: Scene) -> Iterator[Parts]:
        frames = self.frames(scene)
        if (first := next(frames, None)) is not None:
            yield first | {LESSON: (quick := explanation(self.lesson, scene, wait=False))}
            yield from frames
            if (whole := explanation(self.lesson, scene)) != quick:
                yield {LESSON: whole}
