"""What static/screen.js is told: the terms that it may mark, and what Present shows."""

from collections.abc import Mapping
from typing import Any

from fcm_ui.data import course
from fcm_ui.data.scene import Scene
from fcm_ui.text import glossary
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.page import Page


def screen_data(page: Page, scene: Scene) -> dict[str, Any]:
    """Gather what the browser needs for a page's terms and for Present.

    On a lesson's own page, Present keeps its slider too, and shows the charts that it speaks of.

    Examples
    --------
    >>> screen_data(PAGES["overview"], Scene())["slide"]["charts"]
    ('pami', 'likelihood')
    """
    charts, controls = page.main_charts, page.main_controls
    if (lesson := course.lesson_of(scene)) and lesson.page == page.name:
        charts = lesson.show or charts
        controls += (lesson.slider,) if lesson.slider else ()
    lessons = {name: one.title for name, one in course.served.lessons.items()}
    terms = [
        {"name": term.name, "forms": term.forms, "unless": term.unless, "sentence": term.sentence}
        | {"link": link(term, page, lessons)}
        for section in glossary.sections().values()
        for term in section
        if term.forms and not page.lists_terms
    ]
    return {"page": page.name, "slide": {"charts": charts, "controls": controls}, "terms": terms}


def link(term: glossary.Term, on: Page, lessons: Mapping[str, str]) -> list[str]:
    """Return the words and the address of a term's link, as it stands `on` some page.

    It leads to the term's lesson if that is among these, else to its page or the glossary.
    """
    if term.lesson in lessons:
        return [f"Lesson: {lessons[term.lesson]}", f"/?lesson={term.lesson}"]
    if term.page != on.name:
        return [f"See it on {PAGES[term.page].title}", f"/{term.page}"]
    return ["All the words", next(f"/{name}" for name, one in PAGES.items() if one.lists_terms)]
