"""The Model page's k and α, which start at the fitted values, and its boxes for typed symbols."""

from dataclasses import dataclass
from typing import Any

import streamlit as st

from fcm_plot.text import notation
from fcm_ui.controls import per_sequence, sequence_picker, widgets
from fcm_ui.data import fitted, model_choice, session
from fcm_ui.data import settings as s
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.export.take_away import Files
from fcm_ui.shell.page import Page
from fcm_ui.views import saved_models

_ALPHAS = [
    0.0,
    *(float(f"{step}e{power}") for power in range(-3, 3) for step in (1, 1.5, 2, 3, 5, 7)),
    1000.0,
]
_OF_ONE_SEQUENCE: tuple[s.Setting[Any], ...] = (
    *(s.MODEL_K, s.MODEL_ALPHA, s.CONTEXT, s.REACH, s.FIND, s.TABLE_PAGE),
    *(s.ZOOM, s.AROUND, s.RANK, s.SNIPPET),
)


def forget_the_last_sequence() -> None:
    per_sequence.forget_with_the_sequence("model", *_OF_ONE_SEQUENCE)


def reset(*settings: s.Setting[Any]) -> None:
    for setting in settings:
        session.put(setting, setting.default)


def sliders(page: Page, scene: Scene, fit: Fit) -> None:
    if page.on_phone and not scene.view.sequence.truth:
        with sequence_picker.beside_the_charts() as look:
            _sliders(scene, fit, **look)
    else:
        _sliders(scene, fit, width=165)
    if model_choice.given(scene) == (None, None):
        page.show("fitted")
        return
    best = fitted.fit(training := model_choice.training(scene))
    help = "The order that the evidence chooses, and the most likely α there."
    help += " Both come from the training part alone." * (training != scene.view)
    label, both = f"Back to {notation.model(best.k, best.likeliest)}", (s.MODEL_K, s.MODEL_ALPHA)
    st.button(label, "refit", help, reset, both, icon=":material/undo:")


def download(fit: Fit) -> Files:
    return saved_models.saved("Model (.fcm)", "model.fcm", lambda: fit.model)


def _sliders(scene: Scene, fit: Fit, **look: Any) -> None:
    deepest = max(s.LARGEST_K, scene.view.max_order, fit.k)
    help = f"{widgets.ORDER_HELP} Until you move it, it is the one that the evidence chooses."
    widgets.between("Model's k", s.MODEL_K, 0, deepest, help, value=fit.k, **look)
    alpha = model_choice.thumb_alpha(scene, fit)
    help = f"{widgets.ALPHA_HELP} Until you move it, it is the most likely α at the model's k."
    typed = f"Type any α up to {s.LARGEST_ALPHA:,.0f}, which also stands for ∞."
    scale = {"value": alpha, "stops": sorted({*_ALPHAS, alpha}), "typed": typed}
    widgets.slider("Model's α", s.MODEL_ALPHA, help, **scale, **look)


@dataclass(frozen=True)
class Typed:
    """A box for symbols, which `model_choice.typed_text` reads."""

    setting: s.Setting[str]
    alphabet: tuple[str, ...]

    def put(self, text: str) -> None:
        if model_choice.is_private(sequence_picker.scene(), self.setting):
            session.own()[self.setting.name] = self.alphabet, text
        else:
            session.take(self.setting, text)

    def box(self, *also_reset: s.Setting[Any]) -> dict[str, Any]:
        """What binds a text box to it."""
        key = f"typed_{self.setting.name}"
        st.session_state[key] = model_choice.typed_text(
            sequence_picker.scene(), self.setting, self.alphabet
        )

        def change() -> None:
            self.put(st.session_state[key])
            reset(*also_reset)

        return {"key": key, "on_change": change, "max_chars": s.MOST_TYPED}
