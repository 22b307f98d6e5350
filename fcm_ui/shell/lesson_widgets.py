"""The widgets of a lesson's question and of its banner, and the ticks of lessons that are done."""

import random
from functools import partial
from typing import Any

import streamlit as st

from fcm_ui.controls.widgets import Handlers
from fcm_ui.data import course, session, settings
from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import layouts, wording
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import encoded
from fcm_ui.live.setting import IN_LINKS
from fcm_ui.shell import addresses
from fcm_ui.views.catalogue import HOME, PAGES


def drawn_variant() -> dict[str, int]:
    """Return the variant that the link should name. A user gets the same one all session."""
    if not (lesson := course.lesson_of(scene := session.scene())) or lesson.variants == 1:
        return {settings.VARIANT.name: settings.VARIANT.default}
    if scene[settings.VARIANT]:
        return {settings.VARIANT.name: lesson.variant}
    drawn = st.session_state.setdefault("variants", {})
    return {
        settings.VARIANT.name: drawn.setdefault(lesson.name, random.randint(1, lesson.variants))
    }


def keep_ticks() -> None:
    """Hand the lessons that are done to the browser, and take those that it kept from before."""
    served, key = course.served, "unseen-ticks"

    def take() -> None:
        kept, done = st.session_state[key].get("done"), _answers()
        if isinstance(kept, list):
            known = (name for name in map(str, kept) if name in served.lessons)
            session.own()["answers"] = {name: None for name in known if name not in done} | done

    if (lesson := course.lesson_of(session.scene())) and lesson.is_reading:
        _note_done(lesson)
    if served.lessons:
        data = {"course": served.title, "lessons": list(served.lessons), "done": list(_answers())}
        mount("ticks", key, encoded(data), on_done_change=take)


def handlers(lesson: Lesson) -> Handlers:
    """Return the handler of each control in this lesson's layouts."""
    answer_key = f"answer_{lesson.name}_{lesson.variant}"

    def progress(label: str, scene: Scene) -> None:
        st.progress(*layouts.progress(lesson))

    def answers(label: str, scene: Scene) -> None:
        help = "A wrong guess teaches as much as a right one. Your answer is not recorded."
        shown = partial(wording.label, lesson=lesson)
        # The question stands above, with its formulas. This label is for a screen reader.
        st.radio(label, lesson.answers, None, shown, answer_key, help, label_visibility="collapsed")

    def done(_: Any) -> None:
        _note_done(lesson)

    def show_me(label: str, scene: Scene) -> None:
        help = f"Set the controls of the {PAGES[lesson.page].title} page, and go there."
        if st.button(label, type="secondary" if lesson.is_exercise else "primary", help=help):
            _note_done(lesson, st.session_state.get(answer_key))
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
        "done": done,
        "show_me": show_me,
        "all_lessons": all_lessons,
        "reset_lesson": reset,
        "close_lesson": close,
        "end_course": end,
    }


def _answers() -> dict[str, str | None]:
    return course.answers(session.scene())


def _note_done(lesson: Lesson, answer: str | None = None) -> None:
    others = {name: said for name, said in _answers().items() if name != lesson.name}
    session.own()["answers"] = others | {lesson.name: answer}  # the latest comes last


def _leave() -> None:
    session.put(settings.LESSON, "")
