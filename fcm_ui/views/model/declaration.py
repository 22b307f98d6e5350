"""Model: the fitted model at work. Each of its four questions has a file of its own here."""

from dataclasses import replace
from typing import Any

from fcm_plot.text import notation
from fcm_ui.controls import sliders
from fcm_ui.data import fitted, model_choice, settings
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.layout import (
    Choice,
    Control,
    Layout,
    Row,
    Sidebar,
)
from fcm_ui.views.model import ahead_view, other_view, surprise_view, table_view
from fcm_ui.views.model.parts import parts
from fcm_ui.views.page import Page, ReportSection
from fcm_ui.views.pieces import optional

# Each has a QUESTION, its `sliders`, and a `layout`, `python` and `files` for a scene and its fit.
_VIEWS: dict[str, Any] = {
    "table": table_view,
    "ahead": ahead_view,
    "surprise": surprise_view,
    "other": other_view,
}
_ASK = Choice(
    "Ask about",
    settings.MODEL,
    {
        "table": "The table",
        "ahead": "Forecast",
        "surprise": "Surprises",
        "other": "Other data",
    },
    "Four questions about the same fitted model.",
    hides_label=True,
)
_K = sliders.order(
    "Model's k",
    settings.MODEL_K,
    f"{sliders.ORDER_HELP} Until you move it, it is the one that the evidence chooses.",
    called="the model's k",
)
_ALPHA = sliders.fitted_alpha(
    "Model's α",
    settings.MODEL_ALPHA,
    "Until you move it, it is the most likely α at the model's k.",
    called="the model's α",
)


def _view(scene: Scene) -> Any:
    return _VIEWS[scene[settings.MODEL]]


def layout(scene: Scene) -> Layout:
    fit = model_choice.fit(scene)
    controls: Layout = [_ASK, _model_sliders(scene, fit), _fitted(scene)]
    return [Row(controls, gap="medium"), optional("limit"), _view(scene).layout(scene, fit)]


def _model_sliders(scene: Scene, fit: Fit) -> Layout:
    """Place k and α at the fitted values, until they are moved."""
    orders = sorted({*sliders.ORDERS, *range(scene.view.max_order + 1)})
    both = [
        replace(_K, stops=orders, value=fit.k),
        replace(_ALPHA, value=model_choice.thumb_alpha(scene, fit)),
    ]
    if scene.on_phone and not scene.view.sequence.truth:  # no simulation's sliders stand there
        return [Sidebar(both, in_sight=True)]
    return [replace(slider, width=165) for slider in both]


def _fitted(scene: Scene) -> str | Control:
    """Say that k and α are the fitted ones, or else offer the way back to those."""
    if model_choice.given(scene) == (None, None):
        return "fitted"
    best = fitted.fit(model_choice.training(scene))
    return Control("refit", f"Back to {notation.model(best.k, best.likeliest)}")


PAGE = Page(
    name="model",
    title="Model",
    menu="Use a model",
    question=lambda scene: _view(scene).QUESTION,
    cases={"Seattle's rain": "source=rain", "English prose": "source=alice"},
    layout=layout,
    parts=parts,
    has_sequence=True,
    sliders=lambda scene: [_K, _ALPHA, *_view(scene).sliders(scene)],
    kernels=(*USUAL, "model", "sources"),
    python=lambda scene: _view(scene).python(scene, model_choice.fit(scene)),
    files=lambda scene: _view(scene).files(scene, model_choice.fit(scene)),
    main_controls=("model_k", "model_alpha", "steps", "held_out"),
    report=(
        ReportSection(6, "The fitted model", waits_for_rivals=True),
        ReportSection(
            7, "Its surprises", {"model": "surprise", "surprise": "position"}, waits_for_rivals=True
        ),
    ),
)
