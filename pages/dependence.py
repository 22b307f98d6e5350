"""pami, ν and κ by lag, against replicates and against chance."""

import streamlit as st

from fcm_ui.controls import widgets
from fcm_ui.export import snippets
from fcm_ui.per_page.dependence.frames import frames
from fcm_ui.per_page.dependence.plan import plan_for
from fcm_ui.shell.page_frame import Page, formula
from fcm_ui.state import settings
from fcm_ui.text import sentences

page = Page("dependence", "How far back does the sequence depend?")
view = page.view()
truth = view.sequence.truth

with page.controls():
    from_model = False
    if not truth:
        help = "Shuffles show what chance gives. The fitted model's draws show what it has missed."
        kinds = {"shuffles": "Shuffles", "model": "The fitted model"}
        from_model = widgets.switch("Boxes from", settings.BOXES, kinds, help) == "model"
    widgets.steps(
        "Replicates" if truth or from_model else "Shuffles",
        settings.REPLICATES,
        (0, 10, 20, 50, 100, 200, 500, 1_000),
        "The boxes sum up this many fresh draws of the model, or shuffles of a real sequence. A "
        "box holds the middle half; its whiskers reach at most 1.5 box lengths further.",
        width=130,
    )
    if truth:
        help = "Take from pami what chance alone gives at each lag. That removes the false peak."
        kinds = {"off": "As in the paper", "on": "Also less chance"}
        widgets.switch("pami", settings.EXCESS, kinds, help)
    if truth and not truth.table:
        kinds = {"none": "Off", "alpha": "Several α", "k": "Several k"}
        help = "Boxes for several models at once, as in the paper's figures."
        vary = widgets.switch("Side by side", settings.VARY, kinds, help)
        if vary == "alpha":
            usual = (0.0, 0.005, 0.01, 0.05, 0.1, 0.2, 0.5, 0.8, 1.0, 2.0, 5.0)
            widgets.several(
                "Values of α", settings.VARY_ALPHA, usual, help, "{:g}".format, width=205
            )
        elif vary == "k":
            widgets.several(
                "Values of k", settings.VARY_K, range(settings.LARGEST_K + 1), help, width=205
            )
    page.pin()

plan = plan_for(page.draw(frames))
later = ["excess"] * plan.draws.excess
if plan.heads:  # each chart is a row of panels
    page.show("pami")
else:
    page.side_by_side("pami", *later)
page.say()
page.show(*["misses"] * from_model, "limit", "fewer")
page.progress_here()
if plan.heads:
    page.show(*later, "cramer-v", "cohen-kappa")
else:
    page.side_by_side("cramer-v", "cohen-kappa")

title = "Each lag's numbers and p-value"
numbers = st.expander(title, key="lag_numbers", icon=":material/table:", on_change="rerun")
if numbers.open:
    with numbers:
        page.show("measures")
        st.caption(sentences.P_VALUES)
formula(
    "The measures",
    r"""
**pami** at lag $h$ is the information that a symbol gives about the one $h$ places later, once the
symbols between them are known: $I(Y_t ; Y_{t+h} \mid Y_{t+1}, \ldots, Y_{t+h-1})$. Beyond the true
order it should be 0, but counts from a finite sequence give it a false peak near the lag where
$r^h$ reaches $T$.

**Excess pami** is pami less its mean when the last symbols are shuffled among the windows that
share a middle, which keeps all shorter dependence. The **cutoff** is the last lag that passes its
limit. Independent symbols pass at any of the lags at most 5% of the time.

$$\nu(h) = \sqrt{\frac{1}{r-1} \sum_{i,j} \frac{(p_{ij}(h) - p_i p_j)^2}{p_i p_j}} \qquad
\kappa(h) = \frac{\sum_i (p_{ii}(h) - p_i^2)}{1 - \sum_i p_i^2}$$

Here $p_i$ is the share of symbol $i$, and $p_{ij}(h)$ the share of pairs $(i, j)$ that lie $h$
apart. At each lag, shuffled symbols leave the grey band 5% of the time.
""",
)
page.finish(snippets.dependence(view, plan.draws))
