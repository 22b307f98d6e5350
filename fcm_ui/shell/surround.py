"""A page with all that stands around it, as a layout and its parts. A site is made of these too.

Around a page stand its title, its cases, a lesson's banner, the summary of a file, the table's
editor and the list of pinned sequences.
"""

from collections.abc import Iterator
from typing import Literal

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import sidebar as sequence_sidebar
from fcm_ui.controls import table_panel
from fcm_ui.data import course, settings
from fcm_ui.data.computed import Subject
from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import layouts, wording
from fcm_ui.live import checking
from fcm_ui.live.layout import (
    Columns,
    Control,
    Heading,
    Layout,
    Place,
    Row,
    Sidebar,
    Stack,
    Words,
    find,
    without,
)
from fcm_ui.live.parts import Parts
from fcm_ui.views import captions
from fcm_ui.views.catalogue import HOME
from fcm_ui.views.page import Page, at
from fcm_ui.views.pieces import Sentence

# How far a paste or an upload has come: not read, read but for a question, or read.
Reading = Literal["unread", "doubted", "settled"]


def in_place_of(page: Page, scene: Scene) -> Page:
    """Return the page to show at this page's address. On the first, a lesson asks its question."""
    lesson = course.lesson_of(scene)
    return layouts.question_page(lesson) if lesson and page is HOME else page


def lesson_on(page: Page, scene: Scene) -> Lesson | None:
    """Return the lesson whose banner stands above this page, if any does."""
    lesson = course.lesson_of(scene)
    return lesson if lesson and page.name in lesson.pages and page.name != HOME.name else None


def subjects(page: Page, scene: Scene) -> list[Subject]:
    """Return the sidebar's sequences that a page shows: none, one, or also those beside it."""
    if not at(page.has_sequence, scene):
        return []
    return scene.subjects(page.has_panels) if at(page.compares, scene) else [scene.view.subject]


def sidebar(page: Page, scene: Scene) -> Layout:
    """Lay out the choice of a sequence, if the page has one."""
    if not at(page.has_sequence, scene):
        return []
    lesson = course.lesson_of(scene)
    return sequence_sidebar.layout(scene, page.has_panels, lesson.slider if lesson else "")


def layout(page: Page, scene: Scene, reading: Reading | None = None) -> Layout:
    """Lay out a page under its title. `reading` is None unless it is on a paste or an upload."""
    body, lesson = page.checked_layout(scene), lesson_on(page, scene)
    explains = lesson if lesson and lesson.page == page.name else None
    first_row = None
    if explains and explains.show:
        places = {place.name: place for place in find(body, Place) if place.name in explains.show}
        first_row = Columns([[places.get(name)] for name in explains.show])
        body = without(body, list(places.values()))

    sentences = find(body, Sentence)
    lifted = [one for one in sentences if one.on_top or reading in ("doubted", "settled")]
    body = without(body, lifted)
    if explains and explains.explanation and not wording.has_left(explains, scene):
        lifted = [one for one in lifted if not one.on_top]  # the explanation heads the page alone
    headline = [one.items for one in lifted]
    is_open_question = reading in ("unread", "doubted")  # above which no verdict may stand

    has_sequence = at(page.has_sequence, scene)
    title = Heading(at(page.question, scene), level=1)
    top: Layout = [
        Row([title, Control("cases")], align="center") if page.cases and not lesson else title,
        Stack([] if is_open_question else headline, gap="xxsmall", key="headline"),
        Words("Tap » above for the other pages and the sequence.", "caption")
        if scene.on_phone
        else None,
        Control("notices"),
    ]
    banner = layouts.banner(lesson, page, scene) if lesson else None
    rest: Layout = [
        first_row,
        _summary(page, scene, reading),
        Stack(headline) if is_open_question else None,
        table_panel.layout(scene) if has_sequence and table_panel.is_open(scene) else None,
        _pinned(page, scene) if at(page.compares, scene) else None,
    ]
    # One stack holds all that comes and goes, so that the charts below keep their places.
    if lesson and wording.is_long(lesson) and not scene.on_phone:
        both = Columns([banner, [Stack(rest), body]], [1, 2])
        return [Stack(top), Stack([both], key="beside")]
    return [Stack([top, banner, rest]), body]


def _summary(page: Page, scene: Scene, reading: Reading | None) -> Sidebar | Control | None:
    if reading == "settled" and page.fills_screen and not scene.on_phone:
        return Sidebar([Control("narrow_summary")])
    return Control("summary") if reading else None


def _pinned(page: Page, scene: Scene) -> Layout:
    """List what is pinned, each with a button that takes it off."""
    pins = []
    for place, (_, view) in enumerate(scene.pinned):
        name = Words(f"Pinned: {in_markdown(view.subject.name)}", "caption", width="content")
        remove = Control(f"unpin_{place}", "Remove")
        pins.append(Row([name, remove], gap="xsmall", align="center", is_narrow=True))
    no_room = f"Only Dependence has room for the {len(scene.varied)} models side by side."
    return [
        Row(pins, align="center") if pins else None,
        Words(no_room, "caption") if scene.has_too_many and not page.has_panels else None,
    ]


def parts(page: Page, scene: Scene) -> Iterator[Parts]:
    """Yield a page's parts, with those of its surround. A lesson's slow numbers come last."""
    own, is_dragged = page.parts(scene), scene.rested is not None
    if not is_dragged:  # a drag may make parts that get their places only on release
        own = checking.checked(own, page.layout(scene))
    if (first := next(own, None)) is None and is_dragged:
        return
    around: Parts = {}
    if not is_dragged and (shown := subjects(page, scene)):
        around[captions.PART] = captions.caption(*shown)
    around |= first or {}
    if at(page.has_sequence, scene) and table_panel.is_open(scene):
        around[table_panel.DIAGRAM] = table_panel.diagram(scene[settings.TABLE])
    if lesson := lesson_on(page, scene):
        around[wording.LESSON] = wording.explanation(lesson, scene, wait=False)
    yield around
    yield from own
    if lesson and (whole := wording.explanation(lesson, scene)) != around[wording.LESSON]:
        yield {wording.LESSON: whole}
