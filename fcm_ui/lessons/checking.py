"""What can be found wrong with a lesson only once its numbers are computed."""

from collections.abc import Iterator

from fcm_core import InputError
from fcm_plot.text.notation import NO_VALUE
from fcm_ui.data.course import Lesson
from fcm_ui.lessons import exercises, placeholders, previews
from fcm_ui.live.parts import merged


def faults(lesson: Lesson) -> Iterator[str]:
    """Yield what would mislead a student in a lesson of the active course, as it was loaded."""
    every = lesson.every_variant
    if len({placeholders.filled_line(lesson.heading, one.scene) for one in every}) > 1:
        yield "all variants share the title, so it cannot hold a number that differs among them."
    if lesson.answer and (lacking := [one for one in every if exercises.answer(one) is None]):
        yield f"the view has no number for the answer {lesson.answer}{_where(lacking)}."
    if alike := [one for one in every if len(set(_answers(one))) < len(one.answers)]:
        yield f"two of the answers come out the same{_where(alike)}."
    if preview := lesson.preview:
        try:
            drawn = merged(previews.charts(preview))
        except InputError as error:
            yield f"the question's chart cannot be drawn. {error}"
        else:
            for name in (name for name in preview.show if name not in drawn):
                yield f"the view of the question_link does not draw “{name}”."


def notes(lesson: Lesson) -> Iterator[str]:
    """Yield what the author of a lesson of the active course may not have meant."""
    every = lesson.every_variant
    names = placeholders.SLOT.findall(lesson.setup + lesson.question + lesson.explanation)
    names += placeholders.in_line(" ".join((lesson.heading, *lesson.answers, *lesson.replies)))
    for name in dict.fromkeys(names):
        if lacking := [one for one in every if placeholders.shown(name, one.scene) == NO_VALUE]:
            yield f"a dash stands for {{{name}}}: its view has none{_where(lacking)}."
    if lesson.answer and len(every) > 1 and len(set(map(exercises.answer, every))) == 1:
        yield "every variant has the same answer."


def _answers(lesson: Lesson) -> list[str]:
    return [placeholders.filled_line(one, lesson.scene) for one in lesson.answers]


def _where(some: list[Lesson]) -> str:
    if len(some) == some[0].variants:
        return ""
    return f" in variant {', '.join(str(one.variant) for one in some)}"
