"""A course, its chapters and its lessons, as plain values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from fcm_ui.data import settings as s
from fcm_ui.data.offered import DataFile
from fcm_ui.data.scene import Scene
from fcm_ui.text import lines


@dataclass(frozen=True)
class Preview:
    """The view whose charts a question shows: its page, its settings and the charts' names."""

    page: str
    settings: Mapping[str, Any]
    show: tuple[str, ...]


@dataclass(frozen=True)
class Lesson:
    """A question, the view that answers it, and an explanation of that view; or a reading.

    Parameters
    ----------
    name : str
        What a link calls it, as in ``lesson=pami``.
    heading : str
        Its title, as a line of `fcm_ui.text.lines`. So are its answers and its replies.
    page : str
        The page that it opens, such as "overview", or "" if it has no view.
    settings : mapping
        The values that its link sets, by name.
    setup, question, explanation : str
        HTML with a slot for each placeholder. There is a question only where there is an answer.
    answers, replies : tuple of str
        Those to choose from, and what is said to each. There may be none.
    right : int or None
        The place of the right answer, from 0.
    slider : str
        The name of the setting to try next, or "".
    show : tuple of str
        The parts of its page that stand right under its explanation.
    points_to : tuple of str
        The pages that its explanation links to.
    answer, tolerance : str
        As its header has them, if it asks for a number.
    preview : Preview, optional
    variants, variant : int
        How many seeds its link has, and which of them it is at, from 1.
    """

    name: str
    heading: str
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
    replies: tuple[str, ...] = ()
    answer: str = ""
    tolerance: str = ""
    preview: Preview | None = None
    variants: int = 1
    variant: int = 1

    @property
    def title(self) -> str:
        """Its title as plain text."""
        return lines.as_plain(self.heading)

    @property
    def label(self) -> str:
        """Its title as Markdown."""
        return lines.as_markdown(self.heading)

    @property
    def is_exercise(self) -> bool:
        """Whether an answer is checked where it is given, and not by showing the view."""
        return bool(self.answer or (self.answers and not self.page))

    @property
    def is_reading(self) -> bool:
        return not self.page and not self.is_exercise

    @property
    def query(self) -> dict[str, Any]:
        """The settings that name it in a link."""
        return {s.LESSON.name: self.name} | (
            {s.VARIANT.name: self.variant} if self.variants > 1 else {}
        )

    @property
    def scene(self) -> Scene:
        """The lesson's own settings, with every other at its default, and its view's page."""
        page = self.page or (self.preview.page if self.preview else "")
        return Scene({**self.settings, **self.query}, {"page": page})

    @property
    def pages(self) -> tuple[str, ...]:
        """The pages that show its explanation: its own first."""
        return tuple(dict.fromkeys((self.page, *self.points_to))) if self.page else ()

    @property
    def sources(self) -> tuple[str, ...]:
        """The names of the sequences that its link sets."""
        scene = self.scene
        pinned = (pin[0] for pin in scene[s.PIN].values)
        named = (scene[s.SOURCE], *pinned, self.settings.get(s.AGAINST.name))
        compared = (*self.settings.get("references", ()), *self.settings.get("targets", ()))
        return tuple(dict.fromkeys(filter(None, (*named, *compared))))

    @property
    def every_variant(self) -> list["Lesson"]:
        return [self.in_variant(number) for number in range(1, self.variants + 1)]

    def in_variant(self, number: int) -> "Lesson":
        """Return it with the seeds of this variant. After the last comes the first.

        Examples
        --------
        >>> Lesson("", "", "step", {"seed": 10}, variants=5).in_variant(7).settings
        {'seed': 11}
        """
        number = (number - 1) % self.variants + 1
        if number == self.variant:
            return self

        def moved(settings: Mapping[str, Any]) -> dict[str, Any]:
            return {**settings, s.SEED.name: Scene(settings)[s.SEED] + number - self.variant}

        preview = self.preview and replace(self.preview, settings=moved(self.preview.settings))
        return replace(self, settings=moved(self.settings), preview=preview, variant=number)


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
    slips : tuple of str
        What a check refuses, but does not keep a course from before format 2 from being served.
    pictures : mapping
        The content of each picture, by the name that the lessons' HTML gives it.
    folder : Path, optional
        Where it was read from.
    stamp : tuple
        What `folders.stamp` gave for that folder, just before.
    """

    title: str = ""
    chapters: tuple[Chapter, ...] = ()
    files: Mapping[str, DataFile] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    slips: tuple[str, ...] = ()
    pictures: Mapping[str, bytes] = field(default_factory=dict)
    folder: Path | None = None
    stamp: tuple[object, ...] = ()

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
        own = self.lessons.get(lesson.name)
        # A run that began before the course was edited may hold a lesson that has gone.
        return next((one for one in self.chapters if own in one.lessons), Chapter("", (lesson,)))

    def after(self, lesson: Lesson) -> Lesson | None:
        """Return the lesson that follows one of its lessons, or None after the last."""
        following = dict(zip(self.lessons, list(self.lessons.values())[1:], strict=False))
        return following.get(lesson.name)


served = Course()  # `fcm_ui.lessons.active` replaces it whole


def lesson_of(scene: Scene) -> Lesson | None:
    """Return the lesson that a scene's link names, in the variant that it names."""
    lesson = served.lessons.get(scene[s.LESSON])
    return lesson and lesson.in_variant(scene[s.VARIANT] or 1)


def answers(scene: Scene) -> dict[str, str | None]:
    """Return what a user answered to each lesson that they have seen, the latest last."""
    return scene.own.get("answers", {})
