"""Overview: the paper from left to right. k* from pami, α* from the likelihood, and their cost."""

from fcm_plot.charts.dependence import SMALL_CHARTS
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Columns, Layout, Link, Stack, Words
from fcm_ui.views import snippets
from fcm_ui.views.overview.parts import parts
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import PIN, control_row, optional, sentence_and_rivals


def layout(scene: Scene) -> Layout:
    first: Layout = [
        _step(
            "Step 1: find k\\*", "How far back to look: take the lag that helps most.", "Dependence"
        ),
        "pami",
        Columns(SMALL_CHARTS),
    ]
    second: Layout = [
        _step("Step 2: find α\\*", "How cautious to be: take the α that fits best.", "Likelihood"),
        "likelihood",
    ]
    third: Layout = [
        _step("What it costs", "Is it as good as trying them all?", "Compare"),
        "bitrates",
        optional("fewer"),
    ]
    steps = Columns([Stack(one, gap="xsmall") for one in (first, second, third)], [8, 6, 5])
    return [
        sentence_and_rivals(scene, on_top=True),
        control_row(scene, [PIN]) if _has_others(scene) else None,
        Stack(["strip", steps], gap="xsmall", key="overview"),
    ]


def _has_others(scene: Scene) -> bool:
    """Tell whether other sequences were added on another page. They can be taken off here."""
    return len(scene.sequences) > 1


def _step(label: str, plain: str, leads_to: str) -> Stack:
    help, icon = f"See more on the {leads_to} page.", ":material/arrow_forward:"
    link = Link(f"**{label}**", leads_to.lower(), icon, help=help, icon_position="right")
    return Stack([link, Words(f":small[{plain}]")], gap=None)


def python(scene: Scene) -> str:
    least, own = snippets.deepest(sequences := scene.sequences)
    lines = (f"result = fcm_core.analyze(seq, max_order={own})", "print(result.to_frame())")
    return snippets.for_each(sequences, lines, "overview", f"max_order={least}")


PAGE = Page(
    name="overview",
    title="Overview",
    question="How does the two-step rule choose k and α?",
    layout=layout,
    parts=parts,
    cases={
        "Where it fails": "k=9&alpha=0.5",
        "A real genome": "source=lambda",
        "English prose": "source=alice",
    },
    has_sequence=True,
    python=python,
    main_charts=("pami", "likelihood"),
    compares=_has_others,
    fills_screen=True,
    on_every_site={
        settings.K.name: tuple(settings.USUAL_ORDERS),
        settings.ALPHA.name: (0.0, 0.01, 0.05, 0.1, 0.3, 0.5, 0.8, 1.0),
        settings.LENGTH.name: (100, 300, 1_000, 3_000, 10_000, 30_000, 100_000),
    },
)
