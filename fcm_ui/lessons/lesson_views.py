"""A course on screen: its chapters and questions on Start, and a lesson's banner on its page."""

import re
from functools import partial
from typing import Any

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import counted
from fcm_ui.controls import sequence_picker
from fcm_ui.data import routes, session, settings
from fcm_ui.data.course import Lesson
from fcm_ui.lessons import active, wording
from fcm_ui.live import components
from fcm_ui.live.markup import as_html
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded

_WITHOUT_FRAMES = ("glossary",)


def current() -> Lesson | None:
    """The lesson that this user's link names."""
    return active.course().lessons.get(session.get(settings.LESSON))


def keep_ticks() -> None:
    """Hand the lessons that are done to the browser, and take those that it kept from before."""
    course, key = active.course(), "unseen-ticks"

    def take() -> None:
        kept = st.session_state[key].get("done")
        if isinstance(kept, list):
            known = (name for name in map(str, kept) if name in course.lessons)
            earlier = {name: None for name in known if name not in _answers()}
            st.session_state["answers"] = earlier | _answers()

    if course.lessons:
        data = {"course": course.title, "lessons": list(course.lessons), "done": list(_answers())}
        mount("ticks", key, encoded(data), on_done_change=take)


def upcoming() -> Lesson | None:
    """The first lesson that this user has not done: after their latest, if any is left there."""
    lessons, done = active.course().lessons, _answers()
    names = list(lessons)
    start = names.index(latest) if (latest := next(reversed(done), "")) in lessons else 0
    return next((lessons[n] for n in names[start:] + names[:start] if n not in done), None)


def link(lesson: Lesson, label: str, icon: str | None = None) -> None:
    """A link to a lesson's question. The label is Markdown."""
    query = session.offered(settings.LESSON, lesson.name)
    st.page_link(routes.page("start"), label=label, icon=icon, query_params=query)


def next_link() -> None:
    """A link to the lesson that comes next for this user, if one does."""
    if lesson := upcoming():
        label = f"Next: {in_markdown(lesson.title)}" if _answers() else "Start the first lesson"
        link(lesson, f"**{label}**", ":material/play_circle:")


def menu(at: Lesson | None) -> None:
    """The chapters, of which only the one that holds this lesson is open."""
    chapters, done = active.course().chapters, _answers()
    for chapter in chapters:
        lessons = chapter.lessons
        count = counted(len(lessons), "lesson")
        if finished := sum(lesson.name in done for lesson in lessons):
            count = f"{finished} of {count} done"
        label = f"**{in_markdown(chapter.title)}** · {count}" if chapter.title else f"**{count}**"
        half = (len(lessons) + 1) // 2
        with st.expander(label, at in lessons or len(chapters) == 1, type="compact"):
            for column, some in zip(st.columns(2), (lessons[:half], lessons[half:]), strict=True):
                with column, st.container(gap="small"):
                    for lesson in some:
                        icon = "check_circle" if lesson.name in done else "circle"
                        link(lesson, in_markdown(lesson.title), f":material/{icon}:")


def progress(lesson: Lesson) -> None:
    """Where a lesson stands in its chapter."""
    chapter = active.course().chapter_of(lesson)
    words = " · ".join(filter(None, (_place(lesson), in_markdown(chapter.title))))
    st.progress(chapter.lessons.index(lesson) / len(chapter.lessons), words)


def question(lesson: Lesson) -> None:
    """Ask for a prediction, and offer the button that sets the lesson's view."""
    answer = None
    if lesson.answers:
        answer = st.radio(
            f"**Predict: {in_markdown(wording.question(lesson))}**",
            lesson.answers,
            index=None,
            format_func=in_markdown,
            key=f"answer_{lesson.name}",
            help="A wrong guess teaches as much as a right one. Your answer is not recorded.",
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        help = f"Set the controls of the {routes.TITLES[lesson.page]} page, and go there."
        if st.button("Show me", type="primary", help=help):
            _answers().pop(lesson.name, None)  # so that the latest comes last
            _answers()[lesson.name] = answer
            _set_controls(lesson)
            st.switch_page(routes.page(lesson.page), query_params=session.link())
        st.button("All lessons", type="tertiary", help="Back to the start page.", on_click=_leave)


def banner(page: str) -> Lesson | None:
    """Above a lesson's pages, a place for its explanation. Returns the lesson if it drew one."""
    if not (lesson := current()) or page not in lesson.pages:
        return None
    with st.container(border=True, key="lesson_banner", gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            said = verdict(lesson, _answers().get(lesson.name))
            st.markdown(f"**{_place(lesson)}.** {said}", width="stretch")
            # In a container of their own, so that on a phone they go to the next line together.
            with st.container(horizontal=True, vertical_alignment="center", width="content"):
                _ways_on(lesson, page)
        if page in _WITHOUT_FRAMES:
            # Outside a frame, a link to a page would load it anew and lose the lesson.
            text = as_html(wording.explanation(lesson, sequence_picker.scene()).text)
            st.html(re.sub(r'<a href="/[^>]*>(.*?)</a>', r"\1", text, flags=re.DOTALL))
        else:
            components.place(wording.LESSON, None, None)
    return lesson


def first_row(page: str) -> dict[str, Any]:
    """A column for each part that the lesson brings up from further down its page, by name."""
    if not (lesson := current()) or page != lesson.page or not lesson.show:
        return {}
    return dict(zip(lesson.show, st.columns(len(lesson.show), gap="medium"), strict=True))


def reads_out(page: str) -> bool:
    """Whether a lesson's explanation is about what this page now shows, and can head it alone."""
    lesson = current()
    is_own = lesson and lesson.explanation and page == lesson.page
    return bool(lesson and is_own and not wording.has_left(lesson, sequence_picker.scene()))


def _ways_on(lesson: Lesson, page: str) -> None:
    scene, own = sequence_picker.scene(), lesson.scene
    set_by_it = (settings.ALL[name] for name in (*lesson.settings, lesson.slider) if name)
    moved = any(scene[one] != own[one] for one in set_by_it if one is not settings.STEP)
    if moved or wording.has_left(lesson, scene):
        help = "Put the controls back where the lesson set them."
        st.button("Reset", help=help, on_click=partial(_set_controls, lesson), type="tertiary")
    if page != lesson.page:
        label, back = f"Back to {routes.TITLES[lesson.page]}", routes.page(lesson.page)
        st.page_link(back, label=label, icon=":material/arrow_back:", query_params=session.link())
    help = "Leave the lesson and keep its settings."
    st.button("Close", help=help, on_click=_leave, type="tertiary")
    if following := active.course().after(lesson):
        link(following, "**Next lesson**", ":material/arrow_forward:")
    elif st.button("**All lessons**", help="This was the last lesson.", type="tertiary"):
        _leave()
        st.switch_page(routes.page("start"), query_params=session.link())


def _place(lesson: Lesson) -> str:
    lessons = active.course().chapter_of(lesson).lessons
    return f"Lesson {lessons.index(lesson) + 1} of {len(lessons)}"


def verdict(lesson: Lesson, answer: str | None) -> str:
    """What the banner says of an answer, as Markdown; with none to judge, the lesson's title."""
    if answer is None or lesson.right is None:
        return in_markdown(lesson.title)
    if answer == (right := lesson.answers[lesson.right]):
        return ":green[You were right.]"
    return f":orange[You said “{in_markdown(answer)}”. It is “{in_markdown(right)}”.]"


def _answers() -> dict[str, str | None]:
    """What this user answered to each lesson that they have seen."""
    return st.session_state.setdefault("answers", {})


def _set_controls(lesson: Lesson) -> None:
    session.put_all({settings.ALL[name]: value for name, value in lesson.scene.values.items()})


def _leave() -> None:
    session.put(settings.LESSON, "")
