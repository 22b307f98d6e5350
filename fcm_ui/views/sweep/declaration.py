"""Sweep: what if one setting were different? Many draws at each of its values."""

from fcm_core import InputError
from fcm_core.sequences.twists import TWISTS
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.data.sweep_plan import BY, NOISE, Plan, plan_of
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.layout import Choice, Layout, Place
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import ALL_METHODS, Sentence, control_row, formula
from fcm_ui.views.sweep.parts import parts
from fcm_ui.views.sweep.snippet import snippet

_VARIED = {"length": "Length T", "k": "Order k", "alpha": "α", "alphabet_size": "Symbols"}
_WATCHED = {
    "found": "k found",
    "k": "k chosen",
    "alpha_error": "Error of α*",
    "bits_lost": "Bits lost",
}
_FORMULA = r"""
At each point, many sequences are drawn with the sidebar's other settings. Each method then
chooses $k$ and $\alpha$ from the sequence alone, as on Compare.

- The evidence answers $k = 0$ where a sequence is too short to tell from random. The two-step and
  the grid must name a $k$ above 0, so they can be right by luck.
- A **ring** marks such a point, and a **?** such a cell of a map. There, the method chooses the
  true $k$ at least four fifths as often from independent, equally likely symbols. For the two-step,
  that is pami's false peak.
- A map's **line** is where $r^k$, the number of possible contexts, reaches $T$.
- **Error of α\*** is the distance from the method's $\alpha$ to the true one.
- **Bits lost** is the method's bitrate less that of the best $k$ and $\alpha$ for the sequence.
"""


def layout(scene: Scene) -> Layout:
    if not has_result(scene):
        return [Sentence()]  # which says why
    plan = plan_of(scene)
    return [
        control_row(scene, [_choices(scene, plan), ALL_METHODS]),
        Place("map" if plan.design.by else "sweep", on_click="" if plan.fit else "open_point"),
        Sentence(),
        "draws",
        formula("How the curves are made", _FORMULA),
    ]


def _choices(scene: Scene, plan: Plan) -> Layout:
    """Offer what this source allows. Any other choice is kept for the next source that does."""
    twist = scene.twist[0] or NOISE
    varied = _VARIED | {"amount": "Noise" if twist == NOISE else TWISTS[twist].label}
    help = "The setting along the axis. The sidebar holds the others."
    if plan.design.source is not None:
        varied, help = {"length": varied["length"]}, "The model fixes all but the length."
    watch = Choice(
        "Watch",
        settings.WATCH,
        {name: _WATCHED[name] for name in plan.watchable},
        "How often a method finds the true k; which k it picks; how far its α is from the true "
        "one; or the bits per symbol that its choice costs beyond the best k and α.",
        is_menu=True,
        width=140,
        value=plan.watched(scene),
    )
    others = {name: label for name, label in varied.items() if name != plan.design.vary}
    by = Choice(
        "Also vary",
        BY,
        {"none": "Nothing else", **others},
        "With a second setting, each method gets a map of where it works.",
        is_menu=True,
        width=150,
        value=plan.design.by or "none",
    )
    vary = Choice("Vary", settings.SWEEP, varied, help, value=plan.design.vary)
    return [vary, by if others else None, watch]


def has_result(scene: Scene) -> bool:
    """Tell whether sequences can be drawn, which they cannot from too large a fitted model."""
    try:
        plan_of(scene)
    except InputError:
        return False
    return True


def python(scene: Scene) -> str:
    plan = plan_of(scene)
    return snippet(plan.design, plan.watched(scene), plan.source_code)


PAGE = Page(
    name="sweep",
    title="Sweep",
    menu="Test a method",
    question="What does it take to find k and α?",
    layout=layout,
    parts=parts,
    cases={
        "A deep order": "k=6",
        "A map of k and T": "sweep_by=k",
        "Misread symbols": "sweep=amount&length=5000",
    },
    has_sequence=True,
    kernels=(*USUAL, "model"),
    python=python,
    has_result=has_result,
    main_charts=("sweep", "map"),
    fills_screen=True,
)
