"""What surrounds every page: the navigation, the URL and the sidebar."""

import streamlit as st

from fcm_ui.controls import sequence_picker
from fcm_ui.data import preloading, routes, session, settings
from fcm_ui.lessons import active, lesson_views
from fcm_ui.live import drag, scheduler
from fcm_ui.shell import screen


def run() -> None:
    active.course()  # so that a link can name its lessons and its files
    session.synchronise()  # first, so that a new page and its settings are one step of the history
    chosen = st.navigation(routes.menus(), position="top")
    session.arrive(chosen.url_path)
    st.set_page_config(f"{chosen.title} · FCM Lab", "🎲", layout="wide")
    job = drag.begin(name := chosen.url_path or "start")
    screen.begin(name)
    lesson_views.keep_ticks()
    try:
        with scheduler.doing(job):
            _load_kernels(name)
            stepping = name == "step" and session.get(settings.STEP_ON) == "sequence"
            if name in routes.WITH_SEQUENCE or stepping:
                lesson = lesson_views.current()
                sequence_picker.sidebar(name, to_try=lesson.slider if lesson else "")
            chosen.run()
    except scheduler.Superseded:
        # If a newer run has begun, Streamlit ends this one here. If not, the page is run again.
        if job.is_cancelled:
            st.rerun()


def _load_kernels(page: str) -> None:
    if preloading.missing(page):
        waiting = (
            "Loading the number crunchers. The very first start compiles them, which takes up to "
            "half a minute; later starts skip that."
        )
        with st.spinner(waiting, show_time=True):
            preloading.load_for(page)
