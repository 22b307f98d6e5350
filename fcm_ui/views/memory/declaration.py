"""Is it really memory? What else would explain the sequence, and in how many bits."""

from dataclasses import replace

from fcm_ui.data import contests, settings
from fcm_ui.data.computed import Files
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.layout import Choice, Columns, Control, Layout, Place
from fcm_ui.views import snippets
from fcm_ui.views.memory import files, words
from fcm_ui.views.memory.parts import chosen, parts
from fcm_ui.views.page import Page, ReportSection
from fcm_ui.views.pieces import Sentence, formula

_PICTURE = Choice(
    "Show a picture of",
    settings.RIVAL,
    words.CHOICES,
    "See what a rival found, even if it lost. A click on its bar does the same.",
    is_menu=True,
    width=230,
)


def layout(scene: Scene) -> Layout:
    savings = Place("savings", on_click="choose_rival")
    return [
        Sentence(on_top=True),
        Control("progress"),
        Columns([[savings, _PICTURE], ["picture", "about"]], widths=[2, 3]),
        "costs",
        formula("Costs, prices and savings", words.FORMULA),
    ]


def python(scene: Scene) -> str:
    result, deepest = contests.result(scene.view), scene.view.max_order
    lines = [
        f"result = fcm_core.rivals(seq, max_order={deepest})",
        "print(result.best, result.to_frame())",
    ]
    if result.tried:
        rival = chosen(scene, result)
        named = f", rival={rival.name!r}" if rival else ""
        lines.append(f"fcm_plot.rivals(seq, max_order={deepest}{named}).show()")
    return snippets.about(replace(scene.view, subject=contests.subject(scene.view)), *lines)


def downloads(scene: Scene) -> Files:
    return files.offered(contests.subject(scene.view).sequence, contests.result(scene.view))


PAGE = Page(
    name="memory",
    title="Is it really memory?",
    menu="Use a model",
    question="Is it really memory?",
    cases={
        "Seasons": "k=1&twist=period",
        "Misread symbols": "k=1&twist=hidden",
        "A real genome": "source=lambda",
    },
    layout=layout,
    parts=parts,
    has_sequence=True,
    kernels=(*USUAL, "rivals"),
    python=python,
    files=downloads,
    main_charts=("savings", "picture"),
    main_controls=("k", "length", "amount"),
    lesson_charts=("savings", "picture", "costs"),
    report=(ReportSection(2, "Is it really memory?", waits_for_rivals=True),),
)
