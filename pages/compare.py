"""The four ways to choose (k, α), and what each costs."""

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.charts import comparison as charts
from fcm_ui.charts.surface import scale_for, surface
from fcm_ui.export import snippets
from fcm_ui.page_parts import compare_proofs
from fcm_ui.shell.page_frame import Page, formula, say, table
from fcm_ui.state import session, settings
from fcm_ui.text import sentences, tables

page = Page("compare", "Which k and α compress the sequence best?")
view = page.view()
analysis, truth = view.analysis, view.sequence.truth
agreed = sentences.all_agree(analysis)


def show_a_dispute() -> None:
    """The paper's false peak: the two-step rule reads order 9 as 8."""
    for setting in (*settings.SEQUENCE, settings.DEEPEST):
        session.put(setting, {settings.K: 9, settings.ALPHA: 0.5}.get(setting, setting.default))


left, right = st.columns([3, 2], gap="medium")
with right:
    with st.container(horizontal=True):
        pinned = page.pinned()
        if agreed:
            help = "Simulate order 9 with α = 0.5, where sparse counts mislead the two-step rule."
            st.button(
                "See them differ", "differ", help, show_a_dispute, icon=":material/alt_route:"
            )
    table(tables.choice_rows(analysis, truth, agreed), "Each method's choice")
    st.caption("bps is bits per symbol, and the excess is over the optimum.")
    if analysis.notes:
        st.info("\n\n".join(analysis.notes))
old = pinned.analysis if pinned else None
with left:
    scale = page.at_rest("scale", lambda: scale_for(analysis, truth, old))
    page.draw(surface(analysis, truth, old, scale, agreed))
    say((sentences.agreement if agreed else sentences.verdict)(analysis, truth))

left, right = st.columns(2, gap="medium")
with left:
    page.draw(charts.by_order(analysis, truth, old))
with right:
    page.draw(charts.posterior(analysis, truth, old))

left, right = st.columns(2, gap="medium")
with left:
    compare_proofs.grid_race(page, view)
with right:
    compare_proofs.real_bits(page, view)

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
page.finish(snippets.compare(view))
