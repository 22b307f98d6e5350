"""The Model page's k and α, which start at the fitted values, and its boxes for typed symbols."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from fcm_ui.controls import sequence_picker, widgets
from fcm_ui.model import other_data
from fcm_ui.results import fitted
from fcm_ui.results.computed import View
from fcm_ui.results.fitted import Fit
from fcm_ui.shell.page_frame import Page
from fcm_ui.state import session
from fcm_ui.state import settings as s
from fcm_ui.text import notation

LIVE_SYMBOLS = 300_000  # a longer sequence is counted again only when a slider is let go
_ALPHAS = [
    0.0,
    *(float(f"{step}e{power}") for power in range(-3, 3) for step in (1, 1.5, 2, 3, 5, 7)),
    1000.0,
]
_OF_ONE_SEQUENCE: tuple[s.Setting[Any], ...] = (
    *(s.MODEL_K, s.MODEL_ALPHA, s.CONTEXT, s.FIND, s.TABLE_PAGE),
    *(s.ZOOM, s.AROUND, s.RANK, s.SNIPPET),
)


def forget_the_last_source() -> None:
    """A k or a context that was chosen for one sequence means nothing for the next."""
    jumps, source = now = session.jumps(), session.get(s.SOURCE)
    last_jumps, last_source = st.session_state.get("model_source", now)
    st.session_state["model_source"] = now
    moved = [setting for setting in _OF_ONE_SEQUENCE if session.get(setting) != setting.default]
    if moved and last_jumps == jumps and last_source != source:
        reset(*moved)
        st.rerun()  # so that the link follows


def reset(*settings: s.Setting[Any]) -> None:
    for setting in settings:
        session.put(setting, setting.default)


def asked() -> tuple[Any, Any]:
    """k and α, or None for each that is left to be fitted."""
    k, alpha = (session.get(setting) for setting in (s.MODEL_K, s.MODEL_ALPHA))
    return None if k == s.FITTED else k, None if alpha == s.FITTED else alpha


def sliders(page: Page, view: View) -> Fit:
    training = other_data.training(view)
    fit = fitted.fit(training, *asked())
    if page.on_phone and not view.sequence.truth:
        with sequence_picker.beside_the_charts() as look:
            _sliders(fit, view, **look)
    else:
        _sliders(fit, view, width=165)
    best = fitted.fit(training)
    chosen = notation.model(best.k, best.likeliest)
    help = "The order that the evidence chooses, and the most likely α there."
    help += " Both come from the training part alone." * (training != view)
    if asked() == (None, None):
        st.markdown(f":material/check: Fitted: {chosen}", help=help, width="content")
    else:
        both = (s.MODEL_K, s.MODEL_ALPHA)
        st.button(f"Back to {chosen}", "refit", help, reset, both, icon=":material/undo:")
    return fit


def _sliders(fit: Fit, view: View, **look: Any) -> None:
    def slider(label: str, setting: s.Setting[Any], value: float, help: str, **more: Any) -> None:
        take = partial(session.take, setting)
        widgets.slider(label, setting.name, value, take, help, **more, **look)

    deepest = max(s.LARGEST_K, view.max_order, fit.k)
    slider("Model's k", s.MODEL_K, fit.k, widgets.ORDER_HELP, min=0, max=deepest, step=1)
    alpha = fit.alpha if asked()[1] is not None else float(f"{min(fit.alpha, s.LARGEST_ALPHA):.3g}")
    help = f"{widgets.ALPHA_HELP} Until you move it, it is the most likely α at the model's k."
    typed = f"Type any α up to {s.LARGEST_ALPHA:,.0f}, which also stands for ∞."
    slider("Model's α", s.MODEL_ALPHA, alpha, help, stops=sorted({*_ALPHAS, alpha}), typed=typed)


def keeping_up(page: Page, view: View, wanted: Fit) -> tuple[View, Fit]:
    """What to show. During a drag, a long sequence keeps its last counts."""
    last_view, last = page.at_rest("fit", lambda: (view, wanted))
    # Only the surprises need a pass over the sequence for another α.
    same_counts = (last.subject, last.k) == (wanted.subject, wanted.k)
    is_quick = same_counts and session.get(s.MODEL) != "surprise"
    if len(view.sequence) > LIVE_SYMBOLS and not is_quick:
        view, wanted = last_view, last
    if wanted.subject != view.subject and session.get(s.MODEL) != "other":
        st.info(
            f"At k = {wanted.k}, this server's limit is the first {len(wanted.sequence):,} "
            f"symbols. Offline, “fcm-lab model FILE -k {wanted.k}” takes them all."
        )
    return view, wanted


@dataclass(frozen=True)
class Typed:
    """Typed symbols. They stay out of the link if they could be part of a user's own data.

    They are then kept in the session, for as long as the alphabet stays the same.
    """

    setting: s.Setting[str]
    alphabet: tuple[str, ...]
    from_second: bool = False

    @property
    def private(self) -> bool:
        is_second_own = self.from_second and session.get(s.AGAINST) == "upload"
        return is_second_own or session.get(s.SOURCE) in ("paste", "upload")

    @property
    def text(self) -> str:
        if not self.private:
            return session.get(self.setting)
        owner, text = st.session_state.get(f"private_{self.setting.name}", (None, ""))
        return text if owner == self.alphabet else ""

    def put(self, text: str) -> None:
        if self.private:
            st.session_state[f"private_{self.setting.name}"] = self.alphabet, text
        else:
            session.take(self.setting, text)

    def box(self, *also_reset: s.Setting[Any]) -> dict[str, Any]:
        """What binds a text box to it."""
        key = f"typed_{self.setting.name}"
        st.session_state[key] = self.text

        def change() -> None:
            self.put(st.session_state[key])
            reset(*also_reset)

        return {"key": key, "on_change": change, "max_chars": s.MOST_TYPED}
