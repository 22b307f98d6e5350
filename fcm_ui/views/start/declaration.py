"""Start: what a finite-context model is, in one picture that plays by itself, and the lessons."""

import math
from collections.abc import Iterator

from fcm_plot.text.escaping import in_markdown
from fcm_plot.text.notation import fixed
from fcm_ui.controls import lesson_links, sliders
from fcm_ui.data import computed, course, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import (
    Columns,
    Heading,
    Layout,
    Link,
    Script,
    Slider,
    Stack,
    Words,
)
from fcm_ui.live.parts import Data, Parts, Text
from fcm_ui.views.page import Page
from fcm_ui.views.stepper import stepper_data

_QUESTION = "Predict the next symbol from the last few"
_STORY = (
    "A **finite-context model** looks at the last k symbols, counts what has followed them before, "
    "and bets on what comes next. Every count gets a head start, α, so that no symbol is ruled out."
    "\n\nA bad bet costs many **bits**, and a good one few. To predict well is to compress well."
)
_TEXT = "ABACABACABACABABACABAC"  # two symbols back tell more than one does
_ORDERS = tuple(range(5))
_SLIDERS = [
    Slider("Symbols to look back, k", settings.STEP_K, sliders.ORDER_HELP, stops=_ORDERS),
    Slider("Head start, α", settings.STEP_ALPHA, sliders.ALPHA_HELP, between=(0, 1, 0.005)),
]


def parts(scene: Scene) -> Iterator[Parts]:
    subject, k, alpha = computed.typed(_TEXT), scene[settings.STEP_K], scene[settings.STEP_ALPHA]
    steps = computed.steps(subject, k, alpha, len(_TEXT))
    bits = sum(step.cost for step in steps)
    blind = len(_TEXT) * math.log2(len(subject.sequence.alphabet))
    said = f"All {len(_TEXT)} symbols cost **{fixed(bits, 1)} bits**"
    if math.isinf(bits):
        said = "With no head start, a symbol that has no chance costs **infinitely many bits**"
    yield {
        "story": Text(_STORY),
        "stepper": Data(stepper_data(subject.sequence, k, alpha, steps, mode="short")),
        "sentence": Text(f"{said}. Guessing blindly costs {fixed(blind, 1)}."),
    }


def layout(scene: Scene) -> Layout:
    stepper = Script("stepper", {"position": 7})
    return [
        Columns([["story", _SLIDERS, "sentence"], stepper], [2, 3], gap="large"),
        Columns(list(_ways_on(scene)), gap="small"),
        _offered(scene),
    ]


def _ways_on(scene: Scene) -> Iterator[Stack]:
    """Yield a card for each. start.css has their pictures."""

    def card(name: str, link: Link, words: str) -> Stack:
        return Stack([link, Words(words)], gap=None, key=f"way-{name}", has_border=True)

    def link(label: str, page: str, sets: dict[str, str]) -> Link:
        return Link(f"**{label}**", page, ":material/arrow_forward:", sets, icon_position="right")

    yield card(
        "overview",
        link("See how k and α are chosen", "overview", {}),
        "The whole method on one screen, with sliders to drag.",
    )
    if lesson := lesson_links.upcoming(scene):
        label = "Go on with the course" if course.answers(scene) else "Start the first lesson"
        to_lesson = link(label, "", {settings.LESSON.name: lesson.name})
        yield card("course", to_lesson, lesson.label)
    yield card(
        "data",
        link("Bring your own sequence", "compare", {"source": "upload"}),
        "Find k and α for your DNA, text or table of states.",
    )


def _offered(scene: Scene) -> Layout:
    """List the course's lessons, or its files if it has none."""
    if course.served.lessons:
        chapters = lesson_links.menu(scene, lesson_links.upcoming(scene))
        return [Heading("Short lessons", level=2), Stack(chapters)]
    files = [
        Link(in_markdown(file.title), "overview", ":material/dataset:", {"source": name})
        for name, file in course.served.files.items()
    ]
    return [Heading("Sequences on this server", level=2), files]


PAGE = Page(
    name="start",
    title="Start",
    question=lambda scene: in_markdown(course.served.title) or _QUESTION,
    layout=layout,
    parts=parts,
    sliders=_SLIDERS,
    kernels=(),
    main_charts=("stepper",),
    main_controls=("step_k", "step_alpha"),
    on_every_site={
        settings.STEP_K.name: _ORDERS,
        settings.STEP_ALPHA.name: (0.0, 0.01, 0.1, 0.5, 1.0),
    },
)
