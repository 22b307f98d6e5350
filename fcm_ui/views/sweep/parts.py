"""The parts of Sweep: a rough curve at once, then better ones as more draws come in."""

from collections.abc import Iterator

from fcm_core import InputError
from fcm_core.study import maps
from fcm_core.study.curves import MAIN_METHODS, OF_THE_ORDER, Rows
from fcm_core.study.sweeps import SETTINGS, Sweep
from fcm_plot.charts.maps import map_chart
from fcm_plot.charts.sweeps import mark, sweep_chart
from fcm_plot.text import map_words, notation, sweep_words
from fcm_plot.text.escaping import in_markdown, visible
from fcm_ui.data import sweep_draws
from fcm_ui.data.scene import Scene
from fcm_ui.data.sweep_draws import SweepRows
from fcm_ui.data.sweep_plan import REPLICATES, Plan, plan_of
from fcm_ui.live.parts import Data, Parts, Text, charts
from fcm_ui.views import captions

_ENOUGH = 10  # draws, before a sentence can speak of nine in ten


def parts(scene: Scene) -> Iterator[Parts]:
    try:
        plan = plan_of(scene)
    except InputError as error:  # a model too large to draw from
        yield {"sentence": Text(str(error), "plain")}
        return
    sampled, noise, awaited = sweep_draws.first(plan.design), {}, None
    if plan.watched(scene) in OF_THE_ORDER:
        known = sweep_draws.first(sweep_draws.noise_for(plan.design))
        noise = known.rows
        awaited = known.design if known.fewest < known.design.replicates else None
    is_complete = sampled.fewest == plan.design.replicates
    yield _parts(scene, plan, sampled, noise, is_complete and not awaited)
    for more, is_last in sweep_draws.later(sampled):
        sampled = more
        yield _parts(scene, plan, sampled, noise, is_last and not awaited)
    if awaited:
        yield _parts(scene, plan, sampled, sweep_draws.whole(awaited).rows, True)


def _parts(scene: Scene, plan: Plan, sampled: SweepRows, noise: Rows, is_last: bool) -> Parts:
    rows, vary, watch = sampled.rows, plan.design.vary, plan.watched(scene)
    methods = plan.design.methods if plan.design.cutoff else MAIN_METHODS
    if plan.design.by:
        found = maps.map_of_sweep(rows, plan.design)
        chart = map_chart(found, watch, methods, noise, not sampled.fewest, scene.on_phone)
        sentence = map_words.sentence(found, watch, noise)
    else:
        chart = sweep_chart(rows, vary, watch, methods, noise)
        whose = "this sequence" if plan.fit else "now"
        mark(chart, plan.present, f"{whose}: {sweep_words.varied(rows, vary).show(plan.present)}")
        sentence = sweep_words.sentence(rows, vary, watch, noise)
    if sampled.fewest < _ENOUGH:
        sentence = f"A rough look: {sentence[0].lower()}{sentence[1:]}"
    return charts(chart) | {
        "sentence": Text(sentence),
        "draws": Text(f"{_count(sampled, is_last)} {_source(plan)}{_oddities(plan)}", "caption"),
        captions.PART: Data({"text": _caption(plan, sampled), "covers": SETTINGS}),
    }


def _caption(plan: Plan, sampled: SweepRows) -> str:
    source = f" of the model fitted to {visible(plan.fit.subject.name, 120)}" if plan.fit else ""
    each = notation.counted(sampled.fewest, "draw")
    return f"{each}{source} at each {_point(plan.design)} · {sweep_words.held(plan.design)}"


def _count(sampled: SweepRows, is_last: bool) -> str:
    each = notation.counted(sampled.fewest, "sequence")
    point = _point(sampled.design)
    if not sampled.fewest:
        return f"So far, only some {point}s have a sequence."
    if not is_last:
        return f"So far, each {point} rests on {each} or more."
    if sampled.fewest < sampled.design.replicates:
        return f"Each {point} rests on {each} or more, as the server is busy."
    if sampled.fewest < REPLICATES:
        return f"Each {point} rests on {each}, this server's limit at these lengths."
    return f"Each {point} rests on {each}."


def _point(design: Sweep) -> str:
    return "cell" if design.by else "point"


def _oddities(plan: Plan) -> str:
    """Say why the true k may not be what the model's table suggests, or return ""."""
    if (source := plan.design.source) is None:
        return ""
    notes = [] if plan.fit else list(source.notes)
    if plan.design.k < source.k:
        notes.append(
            f"In its long run this model has order {plan.design.k}, so that is the true k."
        )
    return "".join(f" {in_markdown(note)}" for note in notes)


def _source(plan: Plan) -> str:
    if not (fit := plan.fit):
        return f"Click a {_point(plan.design)} to see one like them on Overview."
    joined = ", each as one series" if fit.sequence.segment_count > 1 else ""
    return (
        f"They are drawn from the model fitted to this sequence "
        f"({notation.model(fit.k, fit.shown_alpha)}){joined}. **This assumes that the model is "
        "right**: it says how much data would find that model again, and not that k is the real "
        "order."
    )
