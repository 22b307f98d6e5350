"""A lesson's layout: its question on the first page, and its banner above the page it opens."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import lesson_links
from fcm_ui.data import course, settings
from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import wording
from fcm_ui.live.layout import Control, Divider, Layout, Link, Row, Stack, Words
from fcm_ui.live.parts import Parts
from fcm_ui.live.setting import IN_LINKS
from fcm_ui.views.catalogue import HOME, PAGES
from fcm_ui.views.page import Page

BANNER = "lesson_banner"  # the key of its stack


def question_page(lesson: Lesson) -> Page:
    """Declare the page that asks a lesson's question. It stands in for the first page."""

    def parts(scene: Scene) -> Iterator[Parts]:
        yield {"setup": wording.setup(lesson)}

    def layout(scene: Scene) -> Layout:
        label = f"**Predict: {in_markdown(wording.question(lesson))}**"
        ways_on = [Control("show_me", "Show me"), Control("all_lessons", "All lessons")]
        asking: Layout = [
            Control("lesson_progress"),
            "setup",
            Control("answers", label) if lesson.answers else None,
            Row(ways_on, align="center"),
        ]
        return [Stack(asking, width=760), Divider(), lesson_links.menu(scene, lesson)]

    question = in_markdown(lesson.title)
    return replace(HOME, question=question, layout=layout, parts=parts, sliders=())


def banner(lesson: Lesson, page: Page, scene: Scene) -> Stack:
    """Lay out what stands above each of a lesson's pages: a verdict, ways on, the explanation."""
    said = verdict(lesson, course.answers(scene).get(lesson.name))
    own, following = PAGES[lesson.page], course.served.after(lesson)
    back = Link(f"Back to {own.title}", own.name, ":material/arrow_back:")
    ways_on = [
        Control("reset_lesson", "Reset") if _has_moved(lesson, scene) else None,
        None if page is own else back,
        Control("close_lesson", "Close"),
        lesson_links.link(following, "**Next lesson**", "arrow_forward")
        if following
        else Control("end_course", "**All lessons**"),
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
    words = " · ".join(filter(None, (_place(lesson), in_markdown(chapter.title))))
    return chapter.lessons.index(lesson) / len(chapter.lessons), words


def verdict(lesson: Lesson, answer: str | None) -> str:
    """Judge an answer, in Markdown. With none to judge, return the lesson's title."""
    if answer is None or lesson.right is None:
        return in_markdown(lesson.title)
    if answer == (right := lesson.answers[lesson.right]):
        return ":green[You were right.]"
    return f":orange[You said “{in_markdown(answer)}”. It is “{in_markdown(right)}”.]"


def _has_moved(lesson: Lesson, scene: Scene) -> bool:
    own = lesson.scene
    set_by_it = (IN_LINKS[name] for name in (*lesson.settings, lesson.slider) if name)
    moved = any(scene[one] != own[one] for one in set_by_it if one is not settings.STEP)
    return moved or wording.has_left(lesson, scene)


def _place(lesson: Lesson) -> str:
    lessons = course.served.chapter_of(lesson).lessons
    return f"Lesson {lessons.index(lesson) + 1} of {len(lessons)}"
