"""The paper from left to right: k* from pami, α* from the likelihood, and what they cost."""

import streamlit as st

from fcm_plot.charts.dependence import SMALL_CHARTS
from fcm_ui.data import routes, session
from fcm_ui.shell.page import Page
from fcm_ui.views import snippets
from fcm_ui.views.overview.parts import parts

page = Page("overview", "How does the two-step rule choose k and α?")
page.view(summary_in_sidebar=True)
scene = page.draw(parts)
page.say(on_top=True)
if len(scene.sequences) > 1:  # the others were added elsewhere, and can be taken off here
    with page.controls():
        page.pin()


def step(label: str, plain: str, leads_to: str) -> None:
    help = f"See more on the {routes.TITLES[leads_to]} page."
    with st.container(gap=None):
        st.page_link(
            routes.page(leads_to),
            label=f"**{label}**",
            icon=":material/arrow_forward:",
            icon_position="right",
            help=help,
            query_params=session.link(),
        )
        st.markdown(f":small[{plain}]")


with st.container(key="overview", gap="xsmall"):
    page.show("strip")
    first, second, third = st.columns([8, 6, 5], gap="medium")
with first, st.container(gap="xsmall"):
    step("Step 1: find k\\*", "How far back to look: take the lag that helps most.", "dependence")
    page.show("pami")
    page.side_by_side(*SMALL_CHARTS)
with second, st.container(gap="xsmall"):
    step("Step 2: find α\\*", "How cautious to be: take the α that fits best.", "likelihood")
    page.show("likelihood")
with third, st.container(gap="xsmall"):
    step("What it costs", "Is it as good as trying them all?", "compare")
    page.show("bitrates", "fewer")
page.finish(snippets.overview(scene))
