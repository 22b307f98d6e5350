"""The declaration of a page. The dashboard, Present, lessons, reports and sites all read it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from fcm_ui.data import warm_up
from fcm_ui.data.computed import Files
from fcm_ui.data.scene import Scene
from fcm_ui.live.checking import LayoutError, nearest
from fcm_ui.live.layout import Layout, Slider, find
from fcm_ui.live.parts import Parts

Value = TypeVar("Value")


@dataclass(frozen=True)
class ReportSection:
    """A page's share of the report on a file, at these `settings`. Sections go in order of `rank`.

    In one that `waits_for_rivals`, only the first parts are used unless the rivals have been tried.
    """

    rank: int
    title: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    waits_for_rivals: bool = False


@dataclass(frozen=True, kw_only=True)
class Page:
    """All that the lab knows of a page.

    Where a field is a value or a function of the scene, read it with `at`. Such a function must be
    cheap, since it is called while a course is checked, before any kernel is loaded.

    Parameters
    ----------
    name : str
        Its address, and the name of its folder here and of its script in pages/.
    title, menu : str
        What the navigation calls it, and the menu that holds it. With no menu it stays in sight.
    question : str or function
        Its heading, as Markdown.
    layout : function
        Of a scene, to the list of elements below the heading.
    parts : function
        Of a scene. It yields the parts that are quick to make, and may then yield more.
    cases : mapping
        Two or three cases worth trying: each one's label, and its settings as a link's query.
    has_sequence : bool or function
        Whether it shows the sequence that the sidebar chooses.
    sliders : list or function
        Its own sliders, besides the sidebar's. The layout places them.
    kernels : tuple of str
        The stages of `warm_up.STAGES` that it waits for.
    python : function, optional
        Of a scene, to the code that gives the same numbers. With it, the page has “Take it away”.
    files : function
        Of a scene, to the page's own downloads.
    has_result : bool or function
        False while there is nothing to take away.
    main_charts : tuple of str
        The parts that Present shows first. With none of them on the page, it shows the first chart.
    main_controls : tuple of str
        The settings whose sliders Present keeps, and the keys of other widgets that it keeps.
    lesson_charts : tuple of str or function
        The parts that a lesson can bring up to stand under its explanation.
    compares : bool or function
        Whether it also shows the pinned sequences. This function may compute.
    has_panels : bool
        Whether models that stand side by side get a panel each, in place of the sidebar's sequence.
    fills_screen : bool
        Whether it has no room for the summary of an upload, which then goes to the sidebar.
    lists_terms : bool
        Whether it is the glossary, where no term is marked and to which the others lead.
    report : tuple of ReportSection
        Its sections in `fcm-lab analyze --report`.
    on_every_site : mapping, optional
        If every published site has this page, the stops of each slider that moves there.
    """

    name: str
    title: str
    menu: str = ""
    question: str | Callable[[Scene], str]
    layout: Callable[[Scene], Layout]
    parts: Callable[[Scene], Iterator[Parts]] = lambda scene: iter(())
    cases: Mapping[str, str] = field(default_factory=dict)
    has_sequence: bool | Callable[[Scene], bool] = False
    sliders: Sequence[Slider] | Callable[[Scene], Sequence[Slider]] = ()
    kernels: tuple[str, ...] = warm_up.USUAL
    python: Callable[[Scene], str] | None = None
    files: Callable[[Scene], Files] = lambda scene: {}
    has_result: bool | Callable[[Scene], bool] = True
    main_charts: tuple[str, ...] = ()
    main_controls: tuple[str, ...] = ("k", "alpha", "length", "amount")
    lesson_charts: tuple[str, ...] | Callable[[Scene], tuple[str, ...]] = ()
    compares: bool | Callable[[Scene], bool] = False
    has_panels: bool = False
    fills_screen: bool = False
    lists_terms: bool = False
    report: tuple[ReportSection, ...] = ()
    on_every_site: Mapping[str, tuple[Any, ...]] | None = None

    def __post_init__(self) -> None:
        for stage in set(self.kernels) - warm_up.STAGES.keys():
            raise ValueError(f"No kernels are named “{stage}”. {nearest(stage, warm_up.STAGES)}")

    def checked_layout(self, scene: Scene) -> Layout:
        """Return the layout, or raise `LayoutError` if it has a slider that is not declared."""
        layout, declared = self.layout(scene), [one.setting for one in at(self.sliders, scene)]
        for slider in find(layout, Slider):
            if slider.setting not in declared:
                raise LayoutError(f"Add “{slider.label}” to the `sliders` of {self.title}.")
        return layout


def at(declared: Value | Callable[[Scene], Value], scene: Scene) -> Value:
    """Read a field of a `Page` that may depend on the scene."""
    return declared(scene) if callable(declared) else declared
