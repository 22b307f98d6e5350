"""The widgets of a lesson's question and of its banner, and the ticks of lessons that are done."""

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls.widgets import Handlers
from fcm_ui.data import course, session, settings
from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import layouts
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded
from fcm_ui.live.setting import IN_LINKS
from fcm_ui.shell import addresses
from fcm_ui.views.catalogue import HOME, PAGES


def keep_ticks() -> None:
    """Hand the lessons that are done to the browser, and take those that it kept from before."""
    served, key = course.served, "unseen-ticks"

    def take() -> None:
        kept, done = st.session_state[key].get("done"), _answers()
        if isinstance(kept, list):
            known = (name for name in map(str, kept) if name in served.lessons)
            session.own()["answers"] = {name: None for name in known if name not in done} | done

    if served.lessons:
        data = {"course": served.title, "lessons": list(served.lessons), "done": list(_answers())}
        mount("ticks", key, encoded(data), on_done_change=take)


def handlers(lesson: Lesson) -> Handlers:
    """Return the handler of each control in this lesson's layouts."""
    answer_key = f"answer_{lesson.name}"

    def progress(label: str, scene: Scene) -> None:
        st.progress(*layouts.progress(lesson))

    def answers(label: str, scene: Scene) -> None:
        help = "A wrong guess teaches as much as a right one. Your answer is not recorded."
        st.radio(label, lesson.answers, None, in_markdown, key=answer_key, help=help)

    def show_me(label: str, scene: Scene) -> None:
        help = f"Set the controls of the {PAGES[lesson.page].title} page, and go there."
        if st.button(label, type="primary", help=help):
            others = {name: said for name, said in _answers().items() if name != lesson.name}
            # The latest comes last.
            session.own()["answers"] = others | {lesson.name: st.session_state.get(answer_key)}
            set_controls()
            addresses.switch_to(lesson.page)

    def all_lessons(label: str, scene: Scene) -> None:
        st.button(label, type="tertiary", help="Back to the start page.", on_click=_leave)

    def set_controls() -> None:
        session.put_all({IN_LINKS[name]: value for name, value in lesson.scene.values.items()})

    def reset(label: str, scene: Scene) -> None:
        help = "Put the controls back where the lesson set them."
        st.button(label, help=help, on_click=set_controls, type="tertiary")

    def close(label: str, scene: Scene) -> None:
        help = "Leave the lesson and keep its settings."
        st.button(label, help=help, on_click=_leave, type="tertiary")

    def end(label: str, scene: Scene) -> None:
        if st.button(label, help="This was the last lesson.", type="tertiary"):
            _leave()
            addresses.switch_to(HOME.name)

    return {
        "lesson_progress": progress,
        "answers": answers,
        "show_me": show_me,
        "all_lessons": all_lessons,
        "reset_lesson": reset,
        "close_lesson": close,
        "end_course": end,
    }


def _answers() -> dict[str, str | None]:
    return course.answers(session.scene())


def _leave() -> None:
    session.put(settings.LESSON, "")
