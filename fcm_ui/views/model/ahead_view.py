"""The layout, the Python and the download of Model's steps ahead."""

from fcm_core.models.markov_process import MOST_CONTEXTS
from fcm_ui.data import settings
from fcm_ui.data.computed import Files
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Control, Layout, Slider, Words
from fcm_ui.views import saved_models
from fcm_ui.views.labelled_row import labelled_row
from fcm_ui.views.model import ahead_parts, model_snippets, table_view
from fcm_ui.views.pieces import formula, optional, sentence_and_rivals

QUESTION = "What comes later, and in the long run?"
_STEPS = Slider(
    "Steps ahead",
    settings.STEPS,
    "How far past the context to look. 1 is the next symbol.",
    stops=(*range(1, 11), 12, 15, 20, 30, 50, 70, 100, 200),
    width=260,
    called="the steps ahead",
)
_FORMULA = r"""
Each step multiplies the odds of every context by the table once more. The **long run** is the set
of odds $\pi$ that a step leaves as they are: each symbol's share of an endless sequence from this
model. It can differ from the data's own shares, where series are short or come to an end.

The **entropy rate** is $-\sum_c \pi(c) \sum_s P(s \mid c) \log_2 P(s \mid c)$: what this model
would pay a symbol for its own endless output.

The **time to reach** a symbol counts the steps until it first comes, one or more. It is a mean over
the futures in which it does come, and is solved from the table, not simulated.
"""


def sliders(scene: Scene) -> list[Slider]:
    return [_STEPS]


def layout(scene: Scene, fit: Fit) -> Layout:
    error = ahead_parts.contexts(scene, fit).error
    controls: Layout = [
        Control("earlier_context", "After the context"),
        _STEPS,
        Control("reach", "Wait for the symbol"),
    ]
    return [
        labelled_row(controls, table_view.edit_button(scene)),
        Words(error, "error") if error else None,
        optional("too-deep", "reach", "ahead"),
        sentence_and_rivals(scene),
        optional("long-run"),
        formula("Steps ahead and the long run", _FORMULA),
    ]


def python(scene: Scene, fit: Fit) -> str:
    asked = ahead_parts.question_of(scene, fit)
    if not asked.table and len(fit.sequence.alphabet) ** fit.k > MOST_CONTEXTS:
        return model_snippets.table(fit, asked.names)
    return model_snippets.ahead(fit, asked.table, asked.names, scene[settings.STEPS], asked.symbol)


def files(scene: Scene, fit: Fit) -> Files:
    asked = ahead_parts.question_of(scene, fit)
    return saved_models.saved(lambda: asked.model)
