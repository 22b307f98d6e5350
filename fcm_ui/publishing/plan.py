"""Which pages a published course has, and the stops of their sliders."""

import hashlib
import math
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from fcm_ui.data.course import Course, Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import links
from fcm_ui.live.setting import as_text
from fcm_ui.publishing import other_views
from fcm_ui.views.catalogue import HOME, PAGES
from fcm_ui.views.page import Page

# For a slider in fine steps from 0 to 1, which is an α: most happens near 0.
_SHARES = (0.0, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0)
_MOST_STOPS, _THINNED_STEPS = 21, 12


@dataclass(frozen=True)
class SitePage:
    """One HTML file of a site.

    Parameters
    ----------
    stem : str
        Its name without ".html".
    page : str
        The dashboard's page that it shows.
    lesson : Lesson, optional
        On Start it is that lesson's question, and elsewhere its view.
    sliders : mapping
        The settings that can be moved, each with its stops, or with none to let `stops` choose.
    left_out : tuple of str
        The pages that it has no card for, since the site does without them.
    address : str
        If it is the view that a link in some lesson's text opens, that link.
    settings : mapping
        The values that this link sets.
    """

    stem: str
    page: str
    lesson: Lesson | None = None
    sliders: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    left_out: tuple[str, ...] = ()
    address: str = ""
    settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def file(self) -> str:
        """The file's name in the site's folder."""
        return f"{self.stem}.html"

    @property
    def declared(self) -> Page:
        return PAGES[self.page]

    @property
    def is_in_menu(self) -> bool:
        return not self.lesson and not self.address

    @property
    def is_question(self) -> bool:
        """Whether it opens a lesson."""
        return bool(self.lesson) and self.declared is HOME

    @property
    def scene(self) -> Scene:
        """The settings that it opens with."""
        if not self.lesson:
            return Scene(self.settings)
        if self.is_question:
            return Scene(self.lesson.query)
        return self.lesson.scene

    @property
    def query(self) -> dict[str, str]:
        """The same settings, as a link to the dashboard has them."""
        return {name: as_text(value) for name, value in self.scene.values.items()}


def pages_of(course: Course, left_out: Collection[str] = ()) -> list[SitePage]:
    """List a site's pages: those that every site has, those of each lesson, and those it links to.

    Parameters
    ----------
    course : Course
    left_out : collection of str
        Those of the first kind that this site does without. A lesson still has its view of them.

    Returns
    -------
    list of SitePage

    Examples
    --------
    >>> [page.file for page in pages_of(Course())]
    ['index.html', 'overview.html', 'glossary.html']
    """
    pages = [
        SitePage("index" if page is HOME else name, name, None, page.on_every_site, (*left_out,))
        for name, page in PAGES.items()
        if page.on_every_site is not None and name not in left_out
    ]
    in_menu, lessons = {page.page: page for page in pages}, course.lessons.values()
    pages += [page for lesson in lessons for one in lesson.every_variant for page in _own(one)]
    for address in dict.fromkeys(
        one for lesson in lessons for one in other_views.addresses(lesson)
    ):
        name, values = links.parsed(address, course.files)
        if name not in in_menu or not _can_show(in_menu[name], values):
            stem = f"view-{name}-{_digest(address)}"
            pages.append(SitePage(stem, name, address=address, settings=values))
    return pages


def _own(lesson: Lesson) -> Iterator[SitePage]:
    """Yield the question and the views of one variant. offline/links.js spells their names too."""
    stem = f"lesson-{_portable(lesson.name)}" + (f".{lesson.variant}" if lesson.variant > 1 else "")
    yield SitePage(stem, HOME.name, lesson)
    sliders: dict[str, tuple[Any, ...]] = {lesson.slider: ()} if lesson.slider else {}
    for page in lesson.pages:
        if page != HOME.name:
            yield SitePage(f"{stem}.{page}", page, lesson, sliders)


def _can_show(page: SitePage, values: Mapping[str, Any]) -> bool:
    return all(value in page.sliders.get(name, ()) for name, value in values.items())


def stops(slider: Mapping[str, Any]) -> tuple[Any, ...]:
    """Choose the stops of a lesson's slider: its whole range, and the value that it starts at.

    Parameters
    ----------
    slider : mapping
        As `Slider.data` gives it.

    Returns
    -------
    tuple

    Examples
    --------
    >>> stops({"min": 2, "max": 26, "step": 1, "value": 5})
    (2, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26)
    """
    if "stops" in slider:
        every = list(slider["stops"])
    elif isinstance(slider["step"], int):
        every = list(range(slider["min"], slider["max"] + 1, slider["step"]))
    else:
        every = [slider["min"] + share * (slider["max"] - slider["min"]) for share in _SHARES]
    stride = math.ceil((len(every) - 1) / _THINNED_STEPS) if len(every) > _MOST_STOPS else 1
    kept = {*every[::stride], every[-1], slider["value"]}
    return tuple(sorted(kept, reverse=every[0] > every[-1]))


def _portable(name: str) -> str:
    """Make a name that no host and no disk spells otherwise, and that no other lesson gets."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    plain = re.sub("[^a-z0-9_-]+", "-", letters.lower())[:60]
    return name if plain == name else f"{plain}-{_digest(name)[:6]}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]
