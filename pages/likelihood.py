"""The likelihood of α, at the chosen order and at others."""

import streamlit as st

import fcm_ui  # noqa: F401 (first, and as a whole: its __init__ says why)
from fcm_ui.charts import likelihood as charts
from fcm_ui.controls import widgets
from fcm_ui.export import snippets
from fcm_ui.results import computed
from fcm_ui.shell.page_frame import Page, formula, say, table
from fcm_ui.state import settings
from fcm_ui.text import sentences, tables

page = Page("likelihood", "Which α makes the sequence most probable?")
view = page.view()
truth = view.sequence.truth

with page.controls():
    kinds = {"levelled": "Peaks level", "mirror": "Beside the bitrate"}
    help = "Put every curve's peak at 0 to compare shapes, or show ℓ itself beside the bitrate."
    mirror = widgets.switch("Curves", settings.CURVES, kinds, help) == "mirror"
    help = "Overlay the curve at other orders. k* is the lag where pami peaks."
    orders = widgets.several("Also at k", settings.ALSO_K, settings.ALL_ORDERS, help, width=220)
    pinned = page.pinned()

curves = charts.named_curves(view, orders, pinned)
fit = curves[0].curve.fit
if mirror:
    left, right = st.columns(2, gap="medium")
    with left:
        page.draw(charts.absolute(curves, truth))
    with right:
        page.draw(charts.mirrored(curves, truth, computed.real_passes(view.subject, fit.k)))
else:
    page.draw(charts.levelled(curves, truth))
say(sentences.likelihood(view.analysis, fit, truth))

growing = computed.growing_curves(view.subject, fit.k)
left, right = st.columns([3, 2], gap="medium")
with left:
    page.draw(charts.sharpening(growing, truth))
with right:
    fits = [(f"First {one.counts.length:,}", one.fit) for one in growing[:-1]]
    fits += [(one.name, one.curve.fit) for one in curves]
    table(page.at_rest("fits", lambda: tables.fit_rows(fits)), "α* for each curve", page.dragging)

formula(
    "The likelihood",
    r"""
$$\ell(\alpha) = \sum_c \left[ \ln\frac{\Gamma(r\alpha)}{\Gamma(N(c) + r\alpha)}
+ \sum_s \ln\frac{\Gamma(n(c,s) + \alpha)}{\Gamma(\alpha)} \right]$$

This is the logarithm of the probability that the model gives the whole sequence, in nats. Its 95%
interval holds every $\alpha$ within 1.92 nats of the peak. Bits are the same thing upside down:

$$T \cdot \text{bps} = -\ell(\alpha) / \ln 2 + (\text{symbols with no context}) \cdot \log_2 r$$
""",
)
page.finish(snippets.likelihood(view, charts.main_method(view)))
