"""Step through: the model at work, one symbol at a time."""

from fcm_ui.controls import sliders
from fcm_ui.data import settings
from fcm_ui.data.computed import View
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Control, Layout, Row, Script, Words
from fcm_ui.views import snippets
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import Sentence, formula
from fcm_ui.views.step.parts import parts, refusal, subject_of

_SOURCE = Choice(
    "Step through",
    settings.STEP_ON,
    {"text": "My text", "sequence": "The sequence"},
    f"A text that you type, or the first {settings.MOST_STEPS} symbols of the shared sequence.",
)
_SLIDERS = [
    sliders.order("Model's k", settings.STEP_K, width=150, called="the model's k"),
    sliders.alpha("Model's α", settings.STEP_ALPHA, width=220, called="the model's α"),
]
_FORMULA = r"""
$$P(s \mid c) = \frac{n(c,s) + \alpha}{N(c) + r\alpha}$$

This is Lidstone's estimate. $n(c,s)$ counts how often the symbol $s$ has followed the context $c$
so far, $N(c)$ counts the context, and $r$ is the size of the alphabet. An **arithmetic coder**
starts with the interval from 0 to 1, and keeps each symbol's share of what is left. Naming a point
in an interval of width $w$ takes about $-\log_2 w$ bits, which is the sum of the costs.
"""


def has_sequence(scene: Scene) -> bool:
    return scene[settings.STEP_ON] == "sequence"


def layout(scene: Scene) -> Layout:
    text = None if has_sequence(scene) else Control("text", "Text")
    controls = Row([_SOURCE, text, _SLIDERS, Control("pin_model", "Pin", ("Unpin",))], gap="medium")
    if why := refusal(scene):
        return [controls, Words(f"{why} Type a few symbols, such as ABABAA.", "info")]
    return [
        controls,
        Script("stepper", {"position": scene[settings.STEP]}, reports="position"),
        Sentence(),
        "costs",
        formula("The formula", _FORMULA),
    ]


def python(scene: Scene) -> str:
    view = View(subject_of(scene), scene[settings.STEP_K], scene[settings.STEP_ALPHA], 1)
    length = min(len(view.sequence), settings.MOST_STEPS)
    return snippets.about(
        view,
        f"costs = fcm_core.symbol_costs(seq.head({length}), k={view.k}, alpha={view.alpha})",
        "print(costs, costs.sum())",
        'labels = {"x": "Position", "y": "Bits"}',
        "px.line(x=range(1, len(costs) + 1), y=costs, labels=labels, markers=True).show()",
        imports="import plotly.express as px",
    )


PAGE = Page(
    name="step",
    title="Step through",
    menu="Learn",
    question="How does the model predict a symbol?",
    layout=layout,
    parts=parts,
    has_sequence=has_sequence,
    sliders=_SLIDERS,
    python=python,
    has_result=lambda scene: not refusal(scene),
    main_charts=("stepper",),
    main_controls=("step_k", "step_alpha"),
    lesson_charts=("costs",),
)
