"""What every run does before a page's script: the navigation, the URL and the sidebar."""

from typing import Any

import streamlit as st

from fcm_ui.controls import sequence_picker, table_editor
from fcm_ui.data import preloading, session
from fcm_ui.export import brand
from fcm_ui.lessons import active
from fcm_ui.live import drag, scheduler
from fcm_ui.live.setting import EVERY
from fcm_ui.shell import addresses, lesson_widgets, screen, surround
from fcm_ui.shell.rendering import Renderer
from fcm_ui.views.catalogue import HOME, PAGES
from fcm_ui.views.page import Page, at


def run() -> None:
    if "has_loaded" not in st.session_state:  # a reload begins a new session
        st.session_state["has_loaded"] = True
        if notice := active.take_edits():
            session.notify(notice)
    # First, so that a new page and its settings are one step of the history.
    session.synchronise(lesson_widgets.drawn_variant)
    chosen = st.navigation(addresses.menus(), position="top")
    session.arrive(chosen.url_path)
    page = PAGES[chosen.url_path or HOME.name]
    st.set_page_config(f"{page.title} · FCM Lab", brand.MARK, layout="wide")
    st.logo(brand.LOGO, size=28)
    if destination := st.session_state.pop("destination", None):
        addresses.switch_to(destination)
    job = drag.begin(page.name, _take_release)
    screen.begin(page)
    lesson_widgets.keep_ticks()
    try:
        with scheduler.doing(job):
            _load_kernels(page)
            if at(page.has_sequence, session.scene()):
                _pick_sequence(page)
            chosen.run()
    except scheduler.Superseded:
        # If a newer run has begun, Streamlit ends this one here. If not, the page is run again.
        if job.is_cancelled:
            st.rerun()


def _take_release(values: dict[str, Any], destination: Any) -> None:
    for name in values.keys() & EVERY.keys():
        session.take(EVERY[name], values[name])
    if isinstance(destination, str):
        addresses.follow(destination)


def _load_kernels(page: Page) -> None:
    if preloading.missing(page.kernels):
        waiting = (
            "Loading the number crunchers. The very first start compiles them, which takes up to "
            "half a minute; later starts skip that."
        )
        with st.spinner(waiting, show_time=True):
            preloading.load_stages(*page.kernels)


def _pick_sequence(page: Page) -> None:
    sequence_picker.drop_an_unfit_amount()
    scene = session.scene()
    handlers = sequence_picker.HANDLERS | table_editor.HANDLERS
    Renderer(scene, handlers).render(surround.sidebar(page, scene))
    sequence_picker.read()
