"""The likelihood of α, at the chosen order and at others."""

from fcm_ui.controls import widgets
from fcm_ui.data import settings
from fcm_ui.shell.page import Page, formula
from fcm_ui.views import snippets
from fcm_ui.views.likelihood.parts import parts

page = Page("likelihood", "Which α makes the sequence most probable?")
page.view()

with page.controls():
    kinds = {"levelled": "Peaks level", "mirror": "Beside the bitrate"}
    help = "Put every curve's peak at 0 to compare shapes, or show ℓ itself beside the bitrate."
    mirror = widgets.switch("Curves", settings.CURVES, kinds, help) == "mirror"
    help = "Overlay the curve at other orders. k* is the lag where pami peaks."
    widgets.several("Also at k", settings.ALSO_K, settings.ALL_ORDERS, help, width=220)
    page.pin()

scene = page.draw(parts)
main = ("log-likelihood", "bitrate") if mirror else ("likelihood",)
page.side_by_side(*main)
page.say()
page.side_by_side("sharpening", "fits", widths=[3, 2])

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
page.finish(snippets.likelihood(scene))
