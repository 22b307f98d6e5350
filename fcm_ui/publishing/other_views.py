"""The views that a lesson brings into a site besides its own, and the data that they all show."""

import html
import re
from collections.abc import Collection

from fcm_ui.data import identifying
from fcm_ui.data.course import Lesson, Preview
from fcm_ui.lessons import links
from fcm_ui.views.catalogue import HOME

_LINK = re.compile(r'<a href="(/\w[^"]*)"')


def addresses(lesson: Lesson) -> list[str]:
    """List the links of a lesson's text that open a view with no lesson beside it.

    Examples
    --------
    >>> text = '<a href="/step"></a><a href="/step?step_k=2"></a><a href="/?lesson=two"></a>'
    >>> addresses(Lesson("one", "One", "step", {}, setup=text))
    ['/step?step_k=2']
    """
    found = map(html.unescape, _LINK.findall(lesson.setup + lesson.question + lesson.explanation))
    return [one for one in dict.fromkeys(found) if one[1:] not in (HOME.name, *lesson.pages)]


def sources(lesson: Lesson, files: Collection[str]) -> list[str]:
    """Name each sequence that a site shows for a lesson. `files` are the course's own."""
    linked = [Preview(*links.parsed(address, files), ()) for address in addresses(lesson)]
    views = (view for view in (lesson.preview, *linked) if view)
    names: list[str] = []
    for one in (lesson, *(Lesson("", "", view.page, view.settings) for view in views)):
        names += one.sources
        if "identify" in one.pages:  # which has sources even if its link names none
            names += one.scene[identifying.REFERENCES]
    return list(dict.fromkeys(names))
