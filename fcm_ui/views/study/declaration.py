"""Study: the paper's experiments, rerun and extended."""

from fcm_core.errors import MAX_ORDER
from fcm_core.study.designs import Recovery
from fcm_core.study.sweeps import Sweep
from fcm_plot.text import notation
from fcm_plot.text.escaping import in_markdown
from fcm_ui.data import settings
from fcm_ui.data.computed import Files
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Columns, Control, Layout, Row, Sidebar, Slider, Words
from fcm_ui.views.page import Page
from fcm_ui.views.pieces import ALL_METHODS
from fcm_ui.views.study import study_run
from fcm_ui.views.study.parts import TABS, methods_shown, parts, rows_of_parts, snippet
from fcm_ui.views.study.presets import PRESETS
from fcm_ui.views.study.study_run import Rows

_VIEW = Choice(
    "View",
    settings.STUDY_TAB,
    TABS,
    "Each view answers one question about the same sequences.",
    hides_label=True,
)
_CHARTS_BY_LENGTH = {
    "confusion": ("confusion",),
    "alpha": ("alpha-given-k-star", "alpha-given-k"),
    "bitrate": ("bitrate-two-step", "bitrate-grid"),
}


def sliders(scene: Scene) -> list[Slider]:
    is_first, step = scene[settings.STUDY] == "features", scene[settings.STUDY_STEP]
    return [
        Slider(
            "Replicates of each (k, α)" if is_first else "Sequences at each length",
            settings.STUDY_SEQUENCES,
            "More sequences give narrower intervals, and take longer.",
            stops=(10, 30, 100, 300, 1_000, 3_000, 10_000),
        ),
        Slider(
            "True k",
            settings.STUDY_K,
            "True orders are drawn evenly from this range. The methods try 1 up to its end.",
            between=(1, MAX_ORDER, 1),
        ),
        Slider(
            "True α",
            settings.STUDY_ALPHA,
            f"True α are drawn evenly from this range, in steps of {step:g}.",
            between=(0, 2, 0.05),
        ),
    ]


def layout(scene: Scene) -> Layout:
    if not (rows := study_run.on_show(scene)):
        return [_sidebar(scene), _status([]), _why_none(scene)]
    return [
        _sidebar(scene),
        _progress(scene, rows),
        _switches(scene, rows) if isinstance(rows.design, Recovery) else None,
        ALL_METHODS if isinstance(rows.design, Sweep) else None,
        [Columns(list(row)) for row in rows_of_parts(scene, rows)],
    ]


def _sidebar(scene: Scene) -> Sidebar:
    numbers = [
        Control("symbols", "Symbols", setting=settings.STUDY_ALPHABET),
        Control("seed", "Seed", setting=settings.STUDY_SEED),
    ]
    design: Layout = [
        Control("lengths", "Lengths T", setting=settings.STUDY_LENGTHS),
        sliders(scene),
        Row(numbers, align="top"),
    ]
    return Sidebar(
        [
            Control("preset", "Design", tuple(PRESETS)),
            None if scene[settings.STUDY] == "file" else design,
            Control("opened"),
            Control("upload", "Or open a saved study"),
        ]
    )


def _status(items: Layout) -> Row:
    return Row(items, align="center", height=48)


def _why_none(scene: Scene) -> Words:
    if scene[settings.STUDY] == "file":
        why = "This link was of a saved study, which no link carries. Open it in the sidebar."
        return Words(why, "info")
    return Words(study_run.refusal(study_run.design_of(scene)), "warning")


def _progress(scene: Scene, rows: Rows) -> Layout:
    """Say whose rows are on show and how far they have come, with Stop or Go on."""
    done = len(rows.table)
    share, count = study_run.progress(rows.design, done)
    if share == 1 and not rows.name:
        said = f"All {done:,} sequences are in. Another design starts at once."
        return [_status([Words(said, "caption")])]
    name = f"**{in_markdown(rows.name)}**"
    close = Control("close_file", "Close the file") if rows.name else None
    if share == 1:
        return [_status([Words(f"{name}: {count}"), close])]
    if rows.name and (refusal := study_run.refusal(rows.design, done)):
        return [_status([Words(f"{name}: {count}"), close]), Words(refusal, "info")]
    button = Control("stop_or_go_on", "Stop" if study_run.is_running(scene, rows) else "Go on")
    return [_status([Words(name) if rows.name else None, Control("bar"), button, close])]


def _switches(scene: Scene, rows: Rows) -> Layout:
    assert isinstance(rows.design, Recovery)
    tab = scene[settings.STUDY_TAB]
    row = [
        _VIEW,
        ALL_METHODS if tab in ("accuracy", "map", "confusion") else None,
        Control("pin_study", "Pin", ("Unpin",)) if tab == "accuracy" else None,
    ]
    offered = {*methods_shown(rows, scene[settings.STUDY_ALL]), scene[settings.STUDY_METHOD]}
    method = Choice(
        "Method",
        settings.STUDY_METHOD,
        {name: notation.METHOD_NAMES[name] for name in rows.design.methods if name in offered},
        "Whose choice to set against the true k. The paper shows the two-step's.",
        value=study_run.method(scene, rows),
    )
    return [Row(row), method if tab == "confusion" else None]


def lesson_charts(scene: Scene) -> tuple[str, ...]:
    """Name the table, and the view's charts for each of the study's lengths."""
    stems, lengths = (
        _CHARTS_BY_LENGTH.get(scene[settings.STUDY_TAB], ()),
        scene[settings.STUDY_LENGTHS],
    )
    return "table", *(f"{stem}-{length}" for stem in stems for length in lengths)


def files(scene: Scene) -> Files:
    return {"All rows (CSV)": ("study.csv", _rows(scene).to_csv)}


def _rows(scene: Scene) -> Rows:
    rows = study_run.on_show(scene)
    assert rows
    return rows


PAGE = Page(
    name="study",
    title="Study",
    menu="Test a method",
    question="How often does each method find the true k?",
    layout=layout,
    parts=parts,
    cases={
        "Where it fails": "study=recovery&tab=confusion",
        "Two symbols": "tab=map&study_alphabet_size=2&study_k=1,20",
    },
    sliders=sliders,
    python=lambda scene: snippet(scene, _rows(scene)),
    files=files,
    has_result=lambda scene: bool(study_run.on_show(scene)),
    main_controls=("study_k", "study_alpha"),
    lesson_charts=lesson_charts,
)
