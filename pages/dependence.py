"""pami, ν and κ by lag, against replicates and against chance."""

from typing import Any

import streamlit as st

from fcm_plot.charts.dependence import DRAWN, SMALL_CHARTS
from fcm_ui.controls import sequence_picker, widgets
from fcm_ui.data import session, settings
from fcm_ui.shell.page import Page, formula
from fcm_ui.views.dependence.parts import parts
from fcm_ui.views.dependence.plan import plan_for

page = Page("dependence", "How far back does the sequence depend?")
page.view()
plan = plan_for(sequence_picker.scene())
simulated = [bool(one.truth) for one in plan.sequences]


def look_inside(clicked: Any) -> None:
    """A second click on a lag closes it."""
    if isinstance(clicked, list) and len(clicked) == 2:
        lag, whose = (0, 1) if tuple(clicked) == plan.inside else clicked
        session.take(settings.LAG, lag)
        session.take(settings.LAG_OF, whose)


with page.controls():
    if not all(simulated):
        help = "Shuffles show what chance gives. The fitted model's draws show what it has missed."
        kinds = {"shuffles": "Shuffles", "model": "The fitted model"}
        widgets.switch("Boxes from", settings.BOXES, kinds, help)
    widgets.steps(
        "Replicates" if any(simulated) or plan.draws.fits else "Shuffles",
        settings.REPLICATES,
        (0, 10, 20, 50, 100, 200, 500, 1_000),
        "The boxes sum up this many fresh draws of the model, or shuffles of a real sequence. A "
        "box holds the middle half; its whiskers reach at most 1.5 box lengths further.",
        width=130,
    )
    if all(simulated) or plan.columns:
        help = "Take from pami what chance alone gives at each lag. That removes the false peak."
        kinds = {"off": "As in the paper", "on": "Also less chance"}
        widgets.switch("pami", settings.EXCESS, kinds, help)
    st.selectbox(
        "Look inside",
        range(max(one.analysis.max_order for one in plan.sequences) + 1),
        format_func=lambda lag: f"Lag {lag}" if lag else "Click a lag",
        help="See pami worked out at one lag of this sequence. A click on the chart does the same.",
        width=135,
        **session.bound(settings.LAG, shown=lambda _: plan.inside[0] if plan.inside else 0),
    )
    page.pin()

page.draw(parts)
excess = ["excess"] * plan.draws.excess
beside = [] if plan.columns else ["inside-lag"] if plan.inside else excess
left, *right = st.columns(1 + len(beside), gap="medium")
with left:
    page.show("pami", on_click=look_inside)
if right:
    with right[0]:
        page.show(*beside)
if plan.inside:
    page.show(*["inside-lag"] * bool(plan.columns), "inside-lag-words")
page.say(on_top=len(plan.sequences) > plan.columns > 0)
page.show(*["misses"] * bool(plan.draws.fits), "limit", "fewer")
page.progress_here()
page.show(*(name for name in excess if name not in beside))
if plan.columns:
    page.show(*SMALL_CHARTS)
else:
    page.side_by_side(*SMALL_CHARTS)

title = "Each lag's numbers and p-value"
numbers = st.expander(title, key="lag_numbers", icon=":material/table:", on_change="rerun")
if numbers.open:
    with numbers:
        page.show("measures", "p-values")
band = "At each lag, shuffled symbols pass the limits of the smaller charts 5% of the time."
formula("The measures", "\n\n".join([*(one.definition for one in DRAWN.values()), band]))
page.finish(plan.python())
