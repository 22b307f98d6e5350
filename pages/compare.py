"""The four ways to choose (k, α), and what each costs."""

import streamlit as st

from fcm_ui.data import session, settings
from fcm_ui.shell.page import Page, formula
from fcm_ui.text import sentences
from fcm_ui.views import snippets
from fcm_ui.views.compare import proofs
from fcm_ui.views.compare.parts import parts

page = Page("compare", "Which k and α compress the sequence best?")
view = page.view()
scene = page.draw(parts)


def show_a_dispute() -> None:
    """The paper's false peak: the two-step rule reads order 9 as 8."""
    for setting in (*settings.SEQUENCE, settings.TWIST, settings.AMOUNT, settings.DEEPEST):
        session.put(setting, {settings.K: 9, settings.ALPHA: 0.5}.get(setting, setting.default))


left, right = st.columns([3, 2], gap="medium")
with right:
    with st.container(horizontal=True):
        page.pin()
        if sentences.all_agree(view.analysis):
            help = "Simulate order 9 with α = 0.5, where sparse counts mislead the two-step rule."
            st.button(
                "See them differ", "differ", help, show_a_dispute, icon=":material/alt_route:"
            )
    page.show("choices", "gap")
    st.caption("bps is bits per symbol, and the excess is over the optimum.")
    page.show("notes")
with left:
    page.show("surface")
    page.say()
page.side_by_side("best-by-order", "posterior")

left, right = st.columns(2, gap="medium")
with left:
    proofs.grid_race(page, view)
with right:
    proofs.real_bits(page, view)

formula(
    "The four methods",
    r"""
- **Two-step**, the paper's method: $k$ is the lag of the largest pami, and $\alpha$ is the most
  likely at that $k$.
- **Grid**, the paper's baseline: the lowest bitrate over $k \geq 1$ and
  $\alpha = 0, 0.01, \ldots, 1$, which is the dotted box and its left edge at 0.
- **Evidence**, the one to use: the most probable $k$, where each order's probability is
  $2^{-T \cdot \text{bps}}$ averaged over $\alpha$ with the prior $1/(1 + \alpha)^2$. Half the
  prior is on no pattern at all, which counts as $k = 0$. With many series, neighbouring orders are
  compared on the symbols that both predict.
- **Optimum**, the yardstick: the lowest bitrate over all $k$ and all $\alpha$.
""",
)
page.finish(snippets.compare(scene))
