"""A lesson on screen: its question on the start page, and its explanation above the real page."""

from functools import partial

import streamlit as st

from fcm_plot.text.notation import unbroken
from fcm_ui.lessons.course import LESSONS
from fcm_ui.state import routes, session, settings

_NAMES = list(LESSONS)


def link(name: str, label: str, icon: str | None = None) -> None:
    st.page_link(routes.page("start"), label=label, icon=icon, query_params={"lesson": name})


def menu() -> None:
    answered = st.session_state.get("answers", {})
    half = (len(_NAMES) + 1) // 2
    for column, names in zip(st.columns(2), (_NAMES[:half], _NAMES[half:]), strict=True):
        with column, st.container(gap="small"):
            for name in names:
                number = _NAMES.index(name) + 1
                icon = "check_circle" if name in answered else "circle"
                link(name, f"{number}\\. {LESSONS[name].title}", f":material/{icon}:")


def question(name: str) -> None:
    lesson = LESSONS[name]
    with st.container(width=760):
        st.progress(
            _NAMES.index(name) / len(_NAMES), f"Lesson {_NAMES.index(name) + 1} of {len(_NAMES)}"
        )
        st.markdown(lesson.setup)
        answer = st.radio(
            f"**Predict: {lesson.question}**",
            lesson.answers,
            index=None,
            key=f"answer_{name}",
            help="A wrong guess teaches as much as a right one. Nothing is recorded.",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            help = f"Set the controls of the {routes.TITLES[lesson.page]} page, and go there."
            if st.button("Show me", type="primary", help=help):
                st.session_state.setdefault("answers", {})[name] = answer
                _set_controls(name)
                st.switch_page(routes.page(lesson.page), query_params=session.link())
            st.button(
                "All lessons", type="tertiary", help="Back to the start page.", on_click=_leave
            )


def banner(page: str) -> None:
    name = session.get(settings.LESSON)
    if not name or page != (lesson := LESSONS[name]).page:
        return
    answer = st.session_state.get("answers", {}).get(name)
    mark = "" if answer is None else f":orange[You said “{answer}”; not so.] "
    mark = ":green[You were right.] " if answer == lesson.answers[lesson.right] else mark
    watched = set(settings.ALL.values()) - {settings.LESSON, settings.STEP, settings.PIN}
    watched -= {settings.EDITOR, *settings.PINNED_TOO.values()}
    moved = any(session.get(setting) != lesson.value(setting) for setting in watched)
    with st.container(border=True, key="lesson_banner"):
        text, buttons = st.columns([17, 3])
        explanation = unbroken(lesson.explanation(lesson))
        text.markdown(f"**Lesson {_NAMES.index(name) + 1}.** {mark}{explanation}")
        with buttons, st.container(gap=None):
            if (following := _NAMES.index(name) + 1) < len(_NAMES):
                link(_NAMES[following], "**Next lesson**", ":material/arrow_forward:")
            else:
                st.page_link(
                    routes.page("guess"), label="**Your turn**", icon=":material/arrow_forward:"
                )
            with st.container(horizontal=True):
                help = "Leave the lesson and keep its settings."
                st.button("Close", help=help, on_click=_leave, type="tertiary")
                if moved:
                    help = "You moved the controls. The text is about the lesson's own settings."
                    reset = partial(_set_controls, name)
                    st.button("Reset", help=help, on_click=reset, type="tertiary")


def _set_controls(name: str) -> None:
    session.put_all({**LESSONS[name].settings, settings.LESSON: name})


def _leave() -> None:
    session.put(settings.LESSON, "")
