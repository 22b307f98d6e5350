"""Compare: the four ways to choose (k, α), and what each costs."""

from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Columns, Control, Heading, Layout, Row, Words
from fcm_ui.text import sentences
from fcm_ui.views import snippets
from fcm_ui.views.compare import proofs
from fcm_ui.views.compare.parts import parts
from fcm_ui.views.page import Page, ReportSection
from fcm_ui.views.pieces import PIN, formula, sentence_and_rivals

_METHODS = r"""
- **Two-step**, the paper's method: $k$ is the lag of the largest pami, and $\alpha$ is the most
  likely at that $k$.
- **Grid**, the paper's baseline: the lowest bitrate over $k \geq 1$ and
  $\alpha = 0, 0.01, \ldots, 1$, which is the dotted box and its left edge at 0.
- **Evidence**, the one to use: the most probable $k$, where each order's probability is
  $2^{-T \cdot \text{bps}}$ averaged over $\alpha$ with the prior $1/(1 + \alpha)^2$. Half the
  prior is on no pattern at all, which counts as $k = 0$. With many series, neighbouring orders are
  compared on the symbols that both predict.
- **Optimum**, the yardstick: the lowest bitrate over all $k$ and all $\alpha$.
"""
_GRID = "The paper's baseline compresses the sequence once for every point of its grid."


def layout(scene: Scene) -> Layout:
    do_agree = sentences.all_agree(scene.view.analysis)
    choices: Layout = [
        Row([PIN, Control("differ", "See them differ") if do_agree else None], align="top"),
        "choices",
        "gap",
        Words("bps is bits per symbol, and the excess is over the optimum.", "caption"),
        "notes",
    ]
    race: Layout = [
        Heading("What does the grid cost?"),
        Words(_GRID, "caption"),
        Control("race", f"Run {proofs.passes(scene.view):,} real passes"),
        _outcome(scene, "race"),
    ]
    coder: Layout = [
        Heading("Are the bits real?"),
        Control("code", "Encode and decode"),
        _outcome(scene, "code"),
    ]
    return [
        Columns([["surface", sentence_and_rivals(scene)], choices], widths=[3, 2]),
        Columns(["best-by-order", "posterior"]),
        "entropy",
        Columns([race, coder]),
        formula("The four methods", _METHODS),
    ]


def _outcome(scene: Scene, proof: str) -> Layout:
    found = proofs.outcomes(scene).get(proof)
    return [found.chart.name, Words(found.words)] if found else []


def python(scene: Scene) -> str:
    least, own = snippets.deepest(sequences := scene.sequences)
    lines = [
        f"result = fcm_core.analyze(seq, max_order={own})",
        "surface = result.surface([0, 0.01, 0.1, 1, 10])  # a row for each k from 0",
        "print(result.to_frame(), result.posterior)",
        "for k in range(result.max_order + 1):  # the real cost, and the empirical entropy",
        '    print(result.by_order[k], fcm_core.conventions(seq, k, 0).loc["whole", "skipped"])',
    ]
    return snippets.for_each(sequences, lines, "bitrates", f"max_order={least}")


PAGE = Page(
    name="compare",
    title="Compare",
    question="Which k and α compress the sequence best?",
    cases={"Where they differ": "k=9&alpha=0.5", "A real genome": "source=lambda"},
    layout=layout,
    parts=parts,
    has_sequence=True,
    python=python,
    main_charts=("surface",),
    lesson_charts=("surface", "best-by-order", "posterior"),
    compares=True,
    report=(ReportSection(1, "The choice of k and α", waits_for_rivals=True),),
)
