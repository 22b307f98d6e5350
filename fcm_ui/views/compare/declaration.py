"""Compare: the four ways to choose (k, α), and what each costs."""

from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Columns, Control, Fold, Heading, Layout, Row, Words
from fcm_ui.views import snippets
from fcm_ui.views.compare import proofs, words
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
_GRID = "A pass compresses the sequence once. The grid search makes one for each k and α."
_CRITERIA = (
    "AIC = 2p − 2L and BIC = p ln T − 2L, and the lowest wins. L is in nats, from the whole "
    "sequence's counts with α = 0, and the first k symbols are guessed blindly. An order has "
    "p = rᵏ (r − 1) parameters, whether or not all of its contexts occur."
)


def layout(scene: Scene) -> Layout:
    is_alone = len(scene.sequences) == 1  # several sentences and a wider table need more room
    race: Layout = [
        Heading("What does the grid cost?"),
        Words(_GRID, "caption"),
        Control("race", f"Run {words.passes(scene.view.analysis):,} real passes"),
        _outcome(scene, "race"),
    ]
    coder: Layout = [
        Heading("Are the bits real?"),
        Control("code", "Encode and decode"),
        _outcome(scene, "code"),
    ]
    sentence = sentence_and_rivals(scene, on_top=is_alone)
    choices: Layout = ["choices", "notes"]
    left: Layout = ["surface", sentence, choices if is_alone else None]
    return [
        Columns([left, ["best-by-order", "entropy", Row([PIN])]], widths=[5, 4]),
        None if is_alone else choices,
        Fold(
            "AIC and BIC: what the textbook would choose",
            ["criteria-words", "criteria", Words(_CRITERIA, "caption")],
            is_lazy=True,
            key="criteria",
            icon=":material/table:",
        ),
        Columns(["posterior", [race, coder]], widths=[5, 4]),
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
        "print(result.to_frame(), result.posterior, result.criteria())",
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
