"""The paper from left to right: k* from pami, α* from the likelihood, and what they cost."""

import streamlit as st

from fcm_ui.per_page.overview.frames import frames
from fcm_ui.shell.page_frame import Page
from fcm_ui.state import routes, session

page = Page("overview", "How does the two-step rule choose k and α?")
page.view(summary_in_sidebar=True)
page.draw(frames)
page.say(on_top=True)


def heading(label: str, leads_to: str) -> None:
    help = f"See more on the {routes.TITLES[leads_to]} page."
    link = {"icon": ":material/arrow_forward:", "icon_position": "right", "help": help}
    st.page_link(routes.page(leads_to), label=f"**{label}**", query_params=session.link(), **link)  # type: ignore[arg-type]


first, second, third = st.container(key="overview").columns([8, 6, 5], gap="medium")
with first:
    heading("Step 1: find k\\*", "dependence")
    page.show("pami")
    page.side_by_side("cramer-v", "cohen-kappa")
with second:
    heading("Step 2: find α\\*", "likelihood")
    page.show("likelihood")
with third:
    heading("What it costs", "compare")
    page.show("bitrates", "choices", "fewer")
page.complete()
