"""The one call that a page's script makes."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import compare_list, paste_and_upload, reading_summary, table_editor
from fcm_ui.controls.widgets import Handlers
from fcm_ui.data import course, session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.export import take_away
from fcm_ui.live import delivery
from fcm_ui.shell import cases, lesson_widgets, surround
from fcm_ui.shell.rendering import Renderer
from fcm_ui.views.page import Page, at


def show(page: Page, /, **handlers: Callable[..., object]) -> None:
    """Show a declared page, and return when all its parts have come.

    Parameters
    ----------
    page : Page
    **handlers : callable
        One for each name in the page's layout. A `Control`'s gets its label and the scene, and
        draws its widget. A `Place`'s gets what was clicked, and a `Script`'s what it reports.
    """
    scene = session.scene()
    session.own().pop("table_error", None)  # it is said once
    page = surround.in_place_of(page, scene)
    layout = surround.layout(page, scene, _reading(page, scene))
    with delivery.delivering(partial(surround.parts, page), scene) as shown:
        renderer = Renderer(scene, _shared_handlers(page, scene) | handlers, shown.parts)
        renderer.render(layout)
        box = take_away.box() if page.python and at(page.has_result, scene) else None
    for place, control in renderer.late:
        with place:
            renderer.control(control)
    if box and box.open:
        everything = [surround.sidebar(page, scene), layout]
        with box:
            take_away.fill(page, scene, surround.subjects(page, scene), everything, shown.parts)


def _reading(page: Page, scene: Scene) -> surround.Reading | None:
    source = scene[settings.SOURCE]
    if source not in ("paste", "upload") or not at(page.has_sequence, scene):
        return None
    if not (given := paste_and_upload.given(source)) or given.error:
        return "unread"
    return "doubted" if given.found.question else "settled"


def _shared_handlers(page: Page, scene: Scene) -> Handlers:
    source, lesson = scene[settings.SOURCE], course.lesson_of(scene)
    return {
        "notices": _notices,
        "cases": lambda label, scene: cases.buttons(page, scene),
        "progress": lambda label, scene: delivery.progress_here(),
        "summary": lambda label, scene: reading_summary.show(source, scene.view, False),
        "narrow_summary": lambda label, scene: reading_summary.show(source, scene.view, True),
        "pin": lambda label, scene: compare_list.controls(scene, page.has_panels),
        **{f"unpin_{n}": partial(compare_list.remove_button, n) for n in range(settings.MOST_PINS)},
        **table_editor.HANDLERS,
        **(lesson_widgets.handlers(lesson) if lesson else {}),
    }


def _notices(label: str, scene: Scene) -> None:
    for notice in session.take_notices():
        st.warning(in_markdown(notice), icon=":material/info:")
