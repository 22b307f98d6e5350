"""Likelihood: the likelihood of α, at the chosen order and at others."""

from fcm_plot.charts.likelihood import main_method
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Columns, Control, Layout
from fcm_ui.views import snippets
from fcm_ui.views.likelihood.parts import parts
from fcm_ui.views.page import Page, ReportSection
from fcm_ui.views.pieces import PIN, Sentence, control_row, formula

_CURVES = Choice(
    "Show the likelihood",
    settings.CURVES,
    {"levelled": "By itself", "mirror": "Beside the bitrate"},
    "By itself, each curve is measured from its peak. The bitrate is the same curve upside down.",
)
_FORMULA = r"""
$$\ell(\alpha) = \sum_c \left[ \ln\frac{\Gamma(r\alpha)}{\Gamma(N(c) + r\alpha)}
+ \sum_s \ln\frac{\Gamma(n(c,s) + \alpha)}{\Gamma(\alpha)} \right]$$

This is the logarithm of the probability that the model gives the whole sequence, in nats. Its 95%
interval holds every $\alpha$ within 1.92 nats of the peak. Bits are the same thing upside down:

$$T \cdot \text{bps} = -\ell(\alpha) / \ln 2 + (\text{symbols with no context}) \cdot \log_2 r$$
"""


def layout(scene: Scene) -> Layout:
    is_mirror = scene[settings.CURVES] == "mirror"
    return [
        control_row(scene, [_CURVES, Control("also_at", "Add curves for other k"), PIN]),
        Columns(["log-likelihood", "bitrate"]) if is_mirror else "likelihood",
        Sentence(),
        Columns(["sharpening", "fits"], widths=[3, 2]),
        formula("The likelihood", _FORMULA),
    ]


def python(scene: Scene) -> str:
    least, own = snippets.deepest(sequences := scene.sequences)
    choice, *others = {f"result.{main_method(one)}" for one in sequences}
    if others:
        choice = "(result.two_step if seq.truth and not result.is_random else result.evidence)"
    lines = [
        f"result = fcm_core.analyze(seq, max_order={own})",
        f"k = {choice}.k",
        "curve = fcm_core.log_likelihood(seq, k, [0.001, 0.01, 0.1, 0.5, 1, 10])",
        "fit = fcm_core.fit_alpha(seq, k)",
        "print(fit, curve)",
    ]
    options = [f"max_order={least}"]
    if orders := list(scene[settings.ALSO_K]):
        options.append(f"{orders=}")
    if scene[settings.CURVES] == "mirror":
        options.append("mirror=True")
    return snippets.for_each(sequences, lines, "likelihood", *options)


PAGE = Page(
    name="likelihood",
    title="Likelihood",
    question="Which α makes the sequence most probable?",
    cases={
        "Little data": "length=300",
        "A peak at 0": "k=1&alpha=0",
        "English prose": "source=alice",
    },
    layout=layout,
    parts=parts,
    has_sequence=True,
    python=python,
    main_charts=("likelihood", "log-likelihood", "bitrate"),
    lesson_charts=("likelihood", "sharpening", "fits"),
    compares=True,
    report=(ReportSection(5, "The likelihood of α"),),
)
