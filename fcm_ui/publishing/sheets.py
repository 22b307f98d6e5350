"""What a published page is made of, read from its declaration: HTML, sliders and settings."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any

from fcm_ui.controls import lesson_links
from fcm_ui.data import settings
from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.export import documents
from fcm_ui.lessons import layouts, placeholders, wording
from fcm_ui.live.layout import (
    Choice,
    Control,
    Fold,
    Layout,
    Link,
    Sidebar,
    Slider,
    Stack,
    Words,
    find,
    without,
)
from fcm_ui.live.markup import plain
from fcm_ui.live.parts import Parts, Table, as_sent
from fcm_ui.live.setting import IN_LINKS
from fcm_ui.publishing import plan, prose
from fcm_ui.publishing.layout import Writer
from fcm_ui.publishing.plan import SitePage
from fcm_ui.shell import surround
from fcm_ui.shell.screen_data import screen_data
from fcm_ui.text import lines

_CHAPTERS = '<div class="stack" id="chapters"></div>'  # which all lessons share
# The boxes to type in, by their controls: the setting, and a label if their own is an order.
_BOXES = {
    "text": (settings.TEXT, ""),
    "flips": (settings.FLIPS, "The coin flips"),
    "search": (settings.FIND, ""),
    "context": (settings.CONTEXT, ""),
    "earlier_context": (settings.CONTEXT, ""),
    "reach": (settings.REACH, ""),
}


@dataclass(frozen=True)
class Sheet:
    """A page, in the pieces that a site puts together.

    Parameters
    ----------
    main, banner, about : str
        HTML: the page, its lesson's banner, and the sidebar's words on the sequence.
    sliders : dict
        The data of each slider that is to move, with its stops, by its setting.
    sliders_beside : str
        Their HTML, unless they stand in `main`.
    fixed : dict
        The readings of those that are not, and of the sidebar's choices, by their labels as HTML.
    left_out : list of str
        The words on the buttons and switches that need a server.
    """

    main: str
    banner: str
    about: str
    sliders: dict[str, dict[str, Any]]
    sliders_beside: str
    fixed: dict[str, str]
    left_out: list[str]


def sheet_of(page: SitePage, parts: Parts) -> Sheet:
    """Lay out a page of the active course, whose parts are these at first.

    Examples
    --------
    >>> "<h1>What do the words mean?</h1>" in sheet_of(SitePage("words", "glossary"), {}).main
    True
    """
    scene = page.scene
    declared = surround.in_place_of(page.declared, scene)
    layout: Layout = [surround.sidebar(declared, scene), surround.layout(declared, scene)]
    layout = without(
        layout, [one for one in find(layout, Stack) if _is_card_for(one, page.left_out)]
    )
    chapters = lesson_links.menu(scene, page.lesson) if page.is_question else []
    banner = [one for one in find(layout, Stack) if one.key == layouts.BANNER]
    sliders = {
        name: _held_to(page.sliders[name], slider.data(scene.values))
        for slider in find(layout, Slider)
        if (name := slider.setting.name) in page.sliders
    }
    written = {name: documents.part("slider", data) for name, data in sliders.items()}
    # With no lesson and no sidebar there is no panel, and sliders stand where they are declared.
    has_panel = bool(page.lesson or find(layout, Sidebar))
    writer = Writer(scene, parts, _stand_ins(page), {} if has_panel else written)
    told = screen_data(declared, scene)  # the terms are among the shared files
    screen = documents.part("screen", told | {"terms": bool(told["terms"])})
    in_sight = without(layout, [one for one in find(layout, Fold) if not one.is_open])
    beside = [one.items for one in find(in_sight, Sidebar)]
    return Sheet(
        main=screen
        + writer.html(without(layout, [*banner, *chapters]))
        + _CHAPTERS * bool(chapters),
        banner=writer.html([one.items for one in banner]),
        about="".join(prose.paragraphs(words.text) for words in find(beside, Words)),
        sliders=sliders,
        sliders_beside="".join(written.values()) if has_panel else "",
        fixed=dict(_fixed(page, layout, find(in_sight, Slider), parts)),
        left_out=[
            *(word for one in find(layout, Control) for word in (one.label, *one.options)),
            *(word for one in find(layout, Choice) for word in one.names.values()),
        ],
    )


def _is_card_for(stack: Stack, pages: tuple[str, ...]) -> bool:
    return stack.has_border and any(link.page in pages for link in find(stack.items, Link))


def _held_to(stops: tuple[Any, ...], data: dict[str, Any]) -> dict[str, Any]:
    """Hold the dashboard's slider to these stops, or with none to those that the plan chooses."""
    stops = stops or plan.stops(data)
    kept = {key: data[key] for key in data.keys() - {"min", "max", "step", "typed"}}
    kept |= {"stops": stops, "heard": 0}
    if "labels" in data:
        kept["labels"] = [data["labels"][data["stops"].index(stop)] for stop in stops]
    if "play" in data:
        kept["play"] = f"Sweep through the stops of {data['label']}"
    return dict(sorted(kept.items()))


def _fixed(
    page: SitePage, layout: Layout, in_sight: list[Slider], parts: Parts
) -> Iterator[tuple[str, str]]:
    """Yield the readings of the sliders that cannot move, and of the choices that were made."""
    scene, chosen = page.scene, {*page.query, settings.SOURCE.name}
    # No one reading holds for a slider that follows a part, or that is varied side by side.
    varied = {n for model in scene.varied for n, v in model.items() if v != scene[IN_LINKS[n]]}
    changing, beside = (
        {*page.sliders, *parts, *varied},
        [one.items for one in find(layout, Sidebar)],
    )
    choices: list[Choice | Control] = find(beside, Choice | Control)
    choices += [
        one for one in find(layout, Choice) if one.is_menu and scene[one.setting] in one.names
    ]
    controls: list[Slider | Choice | Control] = find(layout, Slider | Choice | Control)
    for one in controls:
        if isinstance(one, Slider):
            if one in in_sight and one.setting.name not in changing:
                yield escape(one.label), one.reading(scene.values)
        elif one in choices and one.setting and one.setting.name in chosen:
            yield prose.line(one.label), _spelled(one, scene[one.setting])


def _spelled(control: Choice | Control, value: Any) -> str:
    if isinstance(control, Choice):
        return control.names[value]
    if isinstance(value, tuple):
        return ", ".join(one if isinstance(one, str) else f"{one:,}" for one in value)
    return str(value)


def _stand_ins(page: SitePage) -> dict[str, Callable[[str], str]]:
    """Return what a site has for some controls. A lesson's question is a form that leads on."""
    own: dict[str, Callable[[str], str]] = {"table_cells": lambda label: _own_table(page.scene)}
    for name, (setting, called) in _BOXES.items():
        if text := page.scene[setting]:
            own[name] = partial(_typed, text, called)
    if not (lesson := page.lesson):
        return own
    look = "secondary" if lesson.is_exercise else "primary"
    return own | {
        "lesson_progress": lambda label: _progress(lesson),
        "answers": lambda label: _answers(lesson, label),
        "show_me": lambda label: f'<button class="{look}" id="show-me">{label}</button>',
        "all_lessons": lambda label: f'<a class="link" href="/">{label}</a>',
    }


def _typed(text: str, called: str, label: str) -> str:
    return f'<dl class="typed"><dt>{called or prose.line(label)}</dt><dd>{escape(text)}</dd></dl>'


def _progress(lesson: Lesson) -> str:
    share, words = layouts.progress(lesson)
    bar = f'<progress max="100" value="{int(100 * share)}"></progress>'
    return f'<label class="progress">{prose.line(words)}{bar}</label>'


def _answers(lesson: Lesson, question: str) -> str:
    answers = ""
    for number, answer in enumerate(lesson.answers, 1):
        # A formula alone gives a button no name.
        name = escape(lines.as_plain(placeholders.filled_line(answer, lesson.scene)))
        button = f'<input type="radio" name="answer" value="{number}" aria-label="{name}">'
        answers += (
            f"<label>{button} <span>{prose.line(wording.label(answer, lesson))}</span></label>"
        )
    # The question stands above, with its formulas. This one is for a screen reader.
    name = escape(plain(prose.line(question)))
    return f'<fieldset aria-label="{name}">{answers}</fieldset>'


def _own_table(scene: Scene) -> str:
    table = scene[settings.TABLE]
    rows = [
        {"After": context or "anything"}
        | {f"→ {name}": f"{cell:.10g}" for name, cell in zip(table.names, row, strict=True)}
        for context, row in zip(table.contexts, table.rows, strict=True)
    ]
    return f'<div class="fcm-text table">{as_sent(Table(rows, "The table"))["html"]}</div>'
