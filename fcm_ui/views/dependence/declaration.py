"""Dependence: pami, ν and κ by lag, against replicates and against chance."""

from dataclasses import replace

from fcm_core.measures.dependence import MEASURES
from fcm_plot.charts.dependence import DRAWN, SMALL_CHARTS
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.live.layout import (
    Choice,
    Columns,
    Control,
    Fold,
    Layout,
    Place,
    Slider,
)
from fcm_ui.views import snippets
from fcm_ui.views.dependence.parts import parts
from fcm_ui.views.dependence.plan import Plan, plan_for
from fcm_ui.views.labelled_row import labelled_row
from fcm_ui.views.page import Page, ReportSection
from fcm_ui.views.pieces import PIN, Sentence, control_row, formula, optional

_BOXES = Choice(
    "Compare it with",
    settings.BOXES,
    {"shuffles": "Shuffles of itself", "model": "The fitted model"},
    "What the boxes hold. Shuffles show what chance gives, and the fitted model's draws show what "
    "that model has missed.",
    is_menu=True,
    width=165,
)
_REPLICATES = Slider(
    "Replicates",
    settings.REPLICATES,
    "The boxes sum up this many fresh draws of the model, or shuffles of a real sequence. A "
    "box holds the middle half; its whiskers reach at most 1.5 box lengths further.",
    stops=(0, 10, 20, 50, 100, 200, 500, 1_000),
    width=130,
)
_EXCESS = Choice(
    "Subtract chance",
    settings.EXCESS,
    {"off": "No, as in the paper", "on": "Yes, in a second chart"},
    "Take from pami what chance alone gives at each lag. That removes the false peak.",
    is_menu=True,
    width=185,
)
_BAND = "At each lag, shuffled symbols pass the limits of the smaller charts 5% of the time."


def layout(scene: Scene) -> Layout:
    plan = plan_for(scene)
    pami = Place("pami", on_click="look_inside")
    inside, excess = "inside-lag" if plan.inside else None, "excess" if plan.draws.excess else None
    beside = None if plan.columns else inside or excess  # panels need the whole width
    return [
        control_row(scene, [labelled_row(_controls(plan), PIN, gap="small")]),
        Columns([[pami], [beside]] if beside else [[pami]]),
        inside if inside != beside else None,
        "inside-lag-words" if inside else None,
        Sentence(on_top=len(plan.sequences) > plan.columns > 0),
        "misses" if plan.draws.fits else None,
        "limit",
        optional("fewer"),
        Control("progress"),
        excess if excess != beside else None,
        list(SMALL_CHARTS) if plan.columns else Columns(SMALL_CHARTS),
        Fold(
            "Each lag's numbers and p-value",
            ["measures", "p-values"],
            is_lazy=True,
            key="lag_numbers",
            icon=":material/table:",
        ),
        formula("The measures", "\n\n".join([*(one.definition for one in DRAWN.values()), _BAND])),
    ]


def _controls(plan: Plan) -> Layout:
    simulated = [bool(one.truth) for one in plan.sequences]
    deepest = max(one.analysis.max_order for one in plan.sequences)
    lag = Choice(
        "Work out one lag",
        settings.LAG,
        {lag: f"Lag {lag}" if lag else "Choose a lag" for lag in range(deepest + 1)},
        "See pami worked out at one lag of this sequence. A click on the chart does the same.",
        is_menu=True,
        width=145,
        value=plan.inside[0] if plan.inside else 0,
    )
    return [
        None if all(simulated) else _BOXES,
        _REPLICATES
        if any(simulated) or plan.draws.fits
        else replace(_REPLICATES, label="Shuffles"),
        _EXCESS if all(simulated) or plan.columns else None,
        lag,
    ]


def python(scene: Scene) -> str:
    plan = plan_for(scene)
    least, own = snippets.deepest(plan.sequences)
    lines = [
        f"result = fcm_core.analyze(seq, max_order={own})",
        "chance = fcm_core.chance(seq, max_lag=result.max_order)",
        f"print({', '.join(f'result.{name}' for name in MEASURES)}, result.two_step.k)",
        "print(chance.excess, chance.p_value, chance.cutoff)",
    ]
    options = [f"max_lag={least}", f"replicates={plan.draws.count}"]
    if plan.draws.fits:
        options.append("from_model=True")
    if plan.columns:
        options.append(f"columns={plan.columns}")
    elif plan.inside and plan.inside[1] == 1:
        options.append(f"lag={plan.inside[0]}")
    return snippets.for_each(plan.sequences, lines, "dependence", *options)


PAGE = Page(
    name="dependence",
    title="Dependence",
    question="How far back does the sequence depend?",
    cases={
        "A false peak": "k=9&alpha=0.5",
        "Short and long": "k=6&vary=length",
        "A real genome": "source=lambda",
    },
    layout=layout,
    parts=parts,
    has_sequence=True,
    sliders=[_REPLICATES],
    kernels=(*USUAL, "chance"),
    python=python,
    main_charts=("pami", "inside-lag", "excess"),
    lesson_charts=("pami", "excess", "inside-lag", *SMALL_CHARTS),
    compares=True,
    has_panels=True,
    report=(ReportSection(4, "Dependence", {"replicates": 0, "excess": "on"}),),
)
