"""Step through: the model at work, one symbol at a time."""

from fcm_ui.controls import sliders
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Control, Layout, Script, Words
from fcm_ui.views import conventions
from fcm_ui.views.labelled_row import labelled_row
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import Sentence, formula
from fcm_ui.views.step.parts import parts, refusal
from fcm_ui.views.step.python import python

_SOURCE = Choice(
    "Step through",
    settings.STEP_ON,
    {"text": "My text", "sequence": "The sequence"},
    f"A text that you type, or the first {settings.MOST_STEPS} symbols of the shared sequence.",
)
_START = Choice(
    "The first k symbols",
    settings.STEP_START,
    {"blind": "Guess blindly", "marked": "Pad with start marks", "padded": "Pad with a symbol"},
    "The first k symbols have no full context. The model can guess them blindly. Or, as in "
    "textbooks, it can act as if k start marks came before them, or k copies of the alphabet's "
    "first symbol.",
    is_menu=True,
    width=190,
)
_SLIDERS = [
    sliders.order("Model's k", settings.STEP_K, width=180, called="the model's k"),
    sliders.alpha("Model's α", settings.STEP_ALPHA, width=200, called="the model's α"),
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
    pin = Control("pin_model", "Pin", ("Unpin",))
    controls = labelled_row([_SOURCE, text, _SLIDERS, _START], pin, gap="small")
    if why := refusal(scene):
        return [controls, Words(f"{why} Type a few symbols, such as ABABAA.", "info")]
    return [
        controls,
        Script("stepper", {"position": scene[settings.STEP]}, reports="position"),
        Sentence(),
        conventions.FOLD,
        "costs",
        formula("The formula", _FORMULA),
    ]


PAGE = Page(
    name="step",
    title="Step through",
    menu="Learn",
    question="How does the model predict a symbol?",
    cases={
        "By hand": "step_on=text&text=ABABAA&step_k=1&step_alpha=1&step=6",
        "No smoothing": "step_alpha=0",
    },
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
