"""A course, its chapters and its lessons, as plain values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from fcm_ui.data import settings as s
from fcm_ui.data.offered import DataFile
from fcm_ui.data.scene import Scene


@dataclass(frozen=True)
class Lesson:
    """A question, the view that answers it, and an explanation of that view.

    Parameters
    ----------
    name : str
        What a link calls it, as in ``lesson=pami``.
    title : str
        Plain text.
    page : str
        The page that it opens, such as "overview".
    settings : mapping
        The values that its link sets, by name.
    setup, question, explanation : str
        Markdown with placeholders. There is a question only where there are answers.
    answers : tuple of str
        Plain text. There may be none.
    right : int or None
        The place of the right answer, from 0.
    slider : str
        The name of the setting to try next, or "".
    show : tuple of str
        The parts of its page that stand right under its explanation.
    points_to : tuple of str
        The pages that its explanation links to.
    """

    name: str
    title: str
    page: str
    settings: Mapping[str, Any]
    setup: str = ""
    question: str = ""
    explanation: str = ""
    answers: tuple[str, ...] = ()
    right: int | None = None
    slider: str = ""
    show: tuple[str, ...] = ()
    points_to: tuple[str, ...] = ()

    @property
    def scene(self) -> Scene:
        """The lesson's own settings, with every other at its default."""
        return Scene({**self.settings, s.LESSON.name: self.name})

    @property
    def pages(self) -> tuple[str, ...]:
        """The pages that show its explanation: its own first."""
        return tuple(dict.fromkeys((self.page, *self.points_to)))

    @property
    def sources(self) -> tuple[str, ...]:
        """The names of the sequences that its link sets."""
        scene = self.scene
        pinned = (pin[0] for pin in scene[s.PIN].values)
        named = (scene[s.SOURCE], *pinned, self.settings.get(s.AGAINST.name))
        compared = (*self.settings.get("references", ()), *self.settings.get("targets", ()))
        return tuple(dict.fromkeys(filter(None, (*named, *compared))))


@dataclass(frozen=True)
class Chapter:
    """A folder's lessons. The title is plain text, and empty for lessons outside any chapter."""

    title: str
    lessons: tuple[Lesson, ...]


@dataclass(frozen=True, eq=False)
class Course:
    """What a server offers besides its pages.

    Parameters
    ----------
    title : str
        Plain text. It may be empty.
    chapters : tuple of Chapter
    files : mapping
        Each `DataFile` by its name.
    notes : tuple of str
        What its author should know: files that were passed over, and doubts about the data.
    """

    title: str = ""
    chapters: tuple[Chapter, ...] = ()
    files: Mapping[str, DataFile] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @cached_property
    def lessons(self) -> dict[str, Lesson]:
        """Every lesson by its name, in the order of learning."""
        return {lesson.name: lesson for chapter in self.chapters for lesson in chapter.lessons}

    @property
    def first_link(self) -> str:
        """Where to open the dashboard: on the first file if there are no lessons, else on Start."""
        if self.lessons or not self.files:
            return ""
        return f"overview?{urlencode({s.SOURCE.name: next(iter(self.files))})}"

    def chapter_of(self, lesson: Lesson) -> Chapter:
        """Return the chapter that holds one of its lessons."""
        return next(chapter for chapter in self.chapters if lesson in chapter.lessons)

    def after(self, lesson: Lesson) -> Lesson | None:
        """Return the lesson that follows one of its lessons, or None after the last."""
        lessons = [*self.lessons.values(), None]
        return lessons[lessons.index(lesson) + 1]


served = Course()  # `fcm_ui.lessons.active` replaces it whole


def lesson_of(scene: Scene) -> Lesson | None:
    """Return the lesson that a scene's link names."""
    return served.lessons.get(scene[s.LESSON])


def answers(scene: Scene) -> dict[str, str | None]:
    """Return what a user answered to each lesson that they have seen, the latest last."""
    return scene.own.get("answers", {})
