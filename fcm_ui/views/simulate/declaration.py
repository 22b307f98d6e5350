"""Simulate: a model reads the sequence and learns, or models of several orders continue it."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_ui.controls import sidebar
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Columns, Control, Fold, Layout, Row, Script, Sidebar, Slider
from fcm_ui.live.parts import Parts
from fcm_ui.views import conventions
from fcm_ui.views.page import Page, ReportSection
from fcm_ui.views.pieces import PIN, Sentence, control_row, formula
from fcm_ui.views.simulate import writing
from fcm_ui.views.simulate.parts import is_drawn, reading
from fcm_ui.views.simulate.python import for_reading

_TASK = Choice(
    "Show",
    settings.TASK,
    {"read": "How it learns", "continue": "What it writes next"},
    "Watch the model read the sequence, or let it write what might come next.",
)
_FORMULA = r"""
The first $k$ symbols are drawn uniformly. Each later one is drawn from the model's own prediction,
$P(s \mid c) = \frac{n(c,s) + \alpha}{N(c) + r\alpha}$, and then added to the counts. A small
$\alpha$ lets early luck harden into habit, and at $\alpha = 0$ the sequence falls into a cycle. A
table of your own never learns: each symbol is drawn from the row of its context.

The **bitrate** is the mean of $-\log_2 P$ over all $T$ symbols, with counts that cover only the
past. The first $k$ symbols of a segment cost $\log_2 r$ bits each.
"""


def _reads(scene: Scene) -> bool:
    return scene[settings.TASK] == "read"


def parts(scene: Scene) -> Iterator[Parts]:
    return reading(scene) if _reads(scene) else writing.parts(scene)


def sliders(scene: Scene) -> list[Slider]:
    """Return those of the models that write or read. A simulation is read by its own model."""
    if not _reads(scene):
        return writing.sliders(scene)
    if scene[settings.SOURCE] in ("simulated", "table"):
        return []
    return [replace(sidebar.K, label="Model's k"), replace(sidebar.ALPHA, label="Model's α")]


def layout(scene: Scene) -> Layout:
    return _reading(scene) if _reads(scene) else writing.layout(scene, _TASK)


def _reading(scene: Scene) -> Layout:
    sequence = scene.view.sequence
    is_real = not sequence.truth
    start, plays = Control("strip_start", "Start at symbol"), is_drawn(scene)
    strip = Fold(
        "More of the sequence",
        [Row([start]), "sequence"],
        is_open=scene[settings.START] != settings.START.default,
        is_lazy=True,
        key="strip",
        icon=":material/grid_on:",
    )
    controls: Layout = [
        _TASK,
        Control("also_read", "Add curves for other k"),
        None if plays or len(sequence) <= 30 else start,
        Control("use_fitted", "Use the fitted") if is_real else None,
        PIN,
    ]
    return [
        control_row(scene, controls),
        Sidebar(sliders(scene), in_sight=True) if is_real else None,
        Script("stepper") if plays else "sequence",
        Columns(["contexts", "running-bitrate"]),
        Sentence(),
        strip if plays else None,
        conventions.FOLD,
        formula("How a sequence is simulated and scored", _FORMULA),
    ]


PAGE = Page(
    name="simulate",
    title="Simulate",
    question="What does a model learn from this sequence?",
    layout=layout,
    parts=parts,
    cases={
        "Stuck in a cycle": "k=2&alpha=0",
        "Nearly random": "k=1&alpha=100",
        "English prose": "source=alice&k=2&alpha=0.02",
    },
    has_sequence=True,
    sliders=sliders,
    python=lambda scene: for_reading(scene) if _reads(scene) else writing.python(scene),
    main_charts=("running-bitrate",),
    main_controls=("k", "alpha", "length", "amount", "continue_alpha"),
    lesson_charts=("sequence", "contexts", "running-bitrate"),
    compares=_reads,
    report=(ReportSection(3, "The sequence"),),
)
