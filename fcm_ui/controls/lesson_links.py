"""Links to the course's lessons, as pieces of layout."""

from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import counted
from fcm_ui.data import course, settings
from fcm_ui.data.course import Chapter, Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Columns, Fold, Link, Stack


def link(lesson: Lesson, label: str, icon: str) -> Link:
    """Return a link to a lesson's question. The label is Markdown."""
    return Link(label, "", f":material/{icon}:", sets={settings.LESSON.name: lesson.name})


def upcoming(scene: Scene) -> Lesson | None:
    """Find the first lesson that this user has not done, after their latest if one is left."""
    lessons, done = course.served.lessons, course.answers(scene)
    names = list(lessons)
    start = names.index(latest) if (latest := next(reversed(done), "")) in lessons else 0
    return next((lessons[n] for n in names[start:] + names[:start] if n not in done), None)


def menu(scene: Scene, at: Lesson | None) -> list[Fold]:
    """List the chapters. Only the one that holds this lesson is open."""
    chapters = course.served.chapters
    own = at and course.served.chapter_of(at)
    return [_chapter(scene, one, one is own or len(chapters) == 1) for one in chapters]


def _chapter(scene: Scene, chapter: Chapter, is_open: bool) -> Fold:
    done, lessons = course.answers(scene), chapter.lessons
    count = counted(len(lessons), "lesson")
    if finished := sum(lesson.name in done for lesson in lessons):
        count = f"{finished} of {count} done"
    title = f"**{in_markdown(chapter.title)}** · {count}" if chapter.title else f"**{count}**"
    links = [
        link(one, one.label, "check_circle" if one.name in done else "circle") for one in lessons
    ]
    half = (len(links) + 1) // 2
    return Fold(title, [Columns([Stack(links[:half]), Stack(links[half:])], gap="small")], is_open)
