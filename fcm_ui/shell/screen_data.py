"""What web/static/screen.js is told: the terms that it may mark, and what Present shows."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from fcm_ui.text import glossary


@dataclass(frozen=True)
class Slide:
    """What Present shows of a page, below its title and its sentence.

    Parameters
    ----------
    charts : tuple of str
        The parts that stand side by side at first. Where the page has none of them, its first
        chart does.
    sliders : tuple of str
        The settings whose sliders are kept, where the page has them.
    controls : tuple of str
        The keys of other widgets that the page cannot do without.
    """

    charts: tuple[str, ...] = ()
    sliders: tuple[str, ...] = ("k", "alpha", "length", "amount")
    controls: tuple[str, ...] = ()


SLIDES = {
    "overview": Slide(("pami", "likelihood")),
    "simulate": Slide(("running-bitrate",)),
    "dependence": Slide(("pami", "inside-lag", "excess")),
    "likelihood": Slide(("likelihood", "log-likelihood", "bitrate")),
    "compare": Slide(("surface",)),
    "sweep": Slide(("sweep",)),
    "step": Slide(("stepper",), ("step_k", "step_alpha")),
    "guess": Slide(("excess", "contexts"), ("guess_k", "guess_alpha"), ("score",)),
    "coin": Slide(("flips",), (), ("flips",)),
    "memory": Slide(("savings", "picture"), ("k", "length", "amount")),
    "model": Slide((), ("model_k", "model_alpha", "steps", "held_out")),
    "beyond": Slide(("tree", "mixture"), ("k", "length", "tree_beta")),
    "study": Slide((), ("study_k", "study_alpha")),
}


def screen_data(
    page: str,
    pages: Mapping[str, str],
    lessons: Mapping[str, str],
    slider: str = "",
    charts: tuple[str, ...] = (),
) -> dict[str, Any]:
    """Gather what the browser needs for a page's terms and for Present.

    Parameters
    ----------
    page : str
        The page's name.
    pages, lessons : mapping
        The titles of those that a term may link to, by name.
    slider : str, optional
        The setting that a lesson asks to move, which Present keeps too.
    charts : tuple of str, optional
        The parts that a lesson speaks of, which Present shows in place of the main charts.

    Returns
    -------
    dict
        For JSON.

    Examples
    --------
    >>> terms = screen_data("overview", {"compare": "Compare"}, {})["terms"]
    >>> next(term["link"] for term in terms if term["name"] == "Grid")
    ['See it on Compare', '/compare']
    """
    slide = asdict(SLIDES.get(page, Slide()))
    slide["sliders"] += (slider,) * bool(slider)
    slide["charts"] = charts or slide["charts"]
    elsewhere = {name: title for name, title in pages.items() if name != page}
    terms = [
        {"name": term.name, "forms": term.forms, "unless": term.unless, "sentence": term.sentence}
        | {"link": link(term, elsewhere, lessons)}
        for section in glossary.sections().values()
        for term in section
    ]
    return {"page": page, "slide": slide, "terms": terms * (page != "glossary")}


def link(
    term: glossary.Term, pages: Mapping[str, str], lessons: Mapping[str, str]
) -> list[str] | None:
    """Choose where a term leads: to its lesson, or else its page, or else the glossary.

    Parameters
    ----------
    term : Term
    pages, lessons : mapping
        The titles of those that exist, by name.

    Returns
    -------
    list of str or None
        The link's words and its address.
    """
    if term.lesson in lessons:
        return [f"Lesson: {lessons[term.lesson]}", f"/?lesson={term.lesson}"]
    if term.page in pages:
        return [f"See it on {pages[term.page]}", f"/{term.page}"]
    return ["All the words", "/glossary"] if "glossary" in pages else None
