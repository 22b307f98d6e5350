"""A lesson's layout: its question on the first page, and its banner above the page it opens."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import lesson_links
from fcm_ui.data import course, settings
from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import exercises, placeholders, previews, wording
from fcm_ui.live.layout import (
    Columns,
    Control,
    Divider,
    Layout,
    Link,
    Place,
    Row,
    Script,
    Stack,
    Words,
)
from fcm_ui.live.markup import plain
from fcm_ui.live.parts import Parts
from fcm_ui.live.setting import IN_LINKS, as_query
from fcm_ui.views.catalogue import HOME, PAGES
from fcm_ui.views.page import Page

BANNER, QUESTION = "lesson_banner", "lesson_question"  # the keys of their stacks


def question_page(lesson: Lesson) -> Page:
    """Declare a lesson's reading or its question. It stands in for the first page."""
    charts = lesson.preview.show if lesson.preview else ()

    def parts(scene: Scene) -> Iterator[Parts]:
        words: Parts = {"setup": wording.setup(lesson), "question": wording.question(lesson)}
        drawn = previews.charts(lesson.preview, scene.on_phone) if lesson.preview else iter(())
        yield words | next(drawn, {})
        yield from drawn

    def layout(scene: Scene) -> Layout:
        drawn = [Place(name, is_optional=True) for name in charts]
        is_beside = drawn and not lesson.is_reading and not scene.on_phone
        ways_on = Row(_ways_on(lesson), align="center")
        words: Layout = [
            Control("lesson_progress"),
            "setup",
            Columns(drawn) if drawn and not is_beside else None,
            "question",
            _answering(lesson),
            Stack([ways_on], key="after_reading") if lesson.is_reading else ways_on,
        ]
        asking = Stack(words, width=760, key=QUESTION)
        return [
            Columns([asking, drawn], gap="large") if is_beside else asking,
            Divider(),
            lesson_links.menu(scene, lesson),
        ]

    return replace(HOME, question=lesson.label, layout=layout, parts=parts, sliders=())


def _answering(lesson: Lesson) -> Script | Control | None:
    if lesson.is_exercise:
        return Script("exercise", exercises.data(lesson), reports="done")
    if not lesson.answers:
        return None
    asked = plain(placeholders.filled(lesson.question, lesson.scene))
    return Control("answers", wording.PREDICT + in_markdown(asked))


def _ways_on(lesson: Lesson) -> Layout:
    following = course.served.after(lesson)
    goes_on_from_here = following and (lesson.is_exercise or lesson.is_reading)
    return [
        _another(lesson),
        Control("show_me", "Show me") if lesson.page else None,
        _next(following) if following and goes_on_from_here else None,
        Control("all_lessons", "All lessons"),
    ]


def _another(lesson: Lesson) -> Link | None:
    if lesson.variants == 1:
        return None
    query = as_query(lesson.in_variant(lesson.variant + 1).query)
    return Link("Another one", "", ":material/refresh:", query, "The same with other numbers.")


def _next(following: Lesson) -> Link:
    return lesson_links.link(following, "**Next lesson**", "arrow_forward")


def banner(lesson: Lesson, page: Page, scene: Scene) -> Stack:
    """Lay out what stands above each of a lesson's pages: a verdict, ways on, the explanation."""
    said = verdict(lesson, course.answers(scene).get(lesson.name))
    own, following = PAGES[lesson.page], course.served.after(lesson)
    back = Link(f"Back to {own.title}", own.name, ":material/arrow_back:")
    ways_on = [
        Control("reset_lesson", "Reset") if _has_moved(lesson, scene) else None,
        None if page is own else back,
        Control("close_lesson", "Close"),
        _another(lesson),
        _next(following) if following else Control("end_course", "**All lessons**"),
    ]
    heading: Layout = [
        Words(f"**{_place(lesson)}.** {said}", width="stretch"),
        # In a row of their own, so that on a phone they go to the next line together.
        Row(ways_on, align="center", is_narrow=True),
    ]
    items: Layout = [Row(heading, align="center"), wording.LESSON]
    return Stack(items, gap="xxsmall", key=BANNER, has_border=True)


def progress(lesson: Lesson) -> tuple[float, str]:
    """Return the share of its chapter that lies before a lesson, and its place as Markdown."""
    chapter = course.served.chapter_of(lesson)
    variant = f"Variant {lesson.variant} of {lesson.variants}" if lesson.variants > 1 else ""
    words = " · ".join(filter(None, (_place(lesson), in_markdown(chapter.title), variant)))
    return _before(lesson) / len(chapter.lessons), words


def verdict(lesson: Lesson, answer: str | None) -> str:
    """Judge an answer, in Markdown. With none to judge, return the lesson's title."""
    if answer is None or answer not in lesson.answers or lesson.right is None:
        return lesson.label
    right = lesson.answers[lesson.right]
    said = ":green[You were right.]"
    if answer != right:
        given, meant = wording.label(answer, lesson), wording.label(right, lesson)
        said = f":orange[You said “{given}”. It is “{meant}”.]"
    reply = lesson.replies[lesson.answers.index(answer)] if lesson.replies else ""
    return f"{said} {wording.label(reply, lesson)}".rstrip()


def _has_moved(lesson: Lesson, scene: Scene) -> bool:
    own = lesson.scene
    set_by_it = (IN_LINKS[name] for name in (*lesson.settings, lesson.slider) if name)
    moved = any(scene[one] != own[one] for one in set_by_it if one is not settings.STEP)
    return moved or wording.has_left(lesson, scene)


def _before(lesson: Lesson) -> int:
    return [one.name for one in course.served.chapter_of(lesson).lessons].index(lesson.name)


def _place(lesson: Lesson) -> str:
    return f"Lesson {_before(lesson) + 1} of {len(course.served.chapter_of(lesson).lessons)}"
