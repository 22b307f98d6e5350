"""What Dependence draws: curves and first boxes at once, then chance, then more boxes."""

from collections.abc import Iterator

from fcm_plot.charts.base import Chart
from fcm_plot.charts.dependence import Boxes, by_lag
from fcm_plot.charts.panels import panels
from fcm_ui.frames.parts import LATER, Frame, Table, Text, charts
from fcm_ui.frames.scene import Scene
from fcm_ui.per_page.dependence import misses
from fcm_ui.per_page.dependence.plan import Plan, plan_for
from fcm_ui.results import computed
from fcm_ui.results.boxes import Samples
from fcm_ui.results.computed import View
from fcm_ui.text import sentences, tables


def frames(scene: Scene) -> Iterator[Frame]:
    plan, view = plan_for(scene), scene.view
    samples = plan.draws.first()
    boxes = plan.boxes(samples, len(samples[0]) == plan.draws.count)
    frame = _charts(scene, plan, boxes, with_chance=False)
    frame["limit"] = Text(plan.refusal(view), "warning")
    frame["measures"] = LATER
    frame |= _misses(view, plan, samples, len(samples[0]) == plan.draws.count)
    if plan.heads:
        named = [
            (name, one.analysis) for (name, _), one in zip(plan.heads, plan.views, strict=True)
        ]
        yield frame | {"sentence": Text(sentences.side_by_side(named))}
    else:
        truth = view.sequence.truth
        yield frame | {"sentence": Text(sentences.dependence(view.analysis, None, truth))}
        yield {"sentence": Text(sentences.dependence(view.analysis, view.chance, truth))}
    yield _charts(scene, plan, boxes) | {
        "measures": Table(tables.measure_rows(view.analysis, view.chance), "Each lag's measures")
    }
    for more, is_last in plan.draws.later(samples):
        frame = _charts(scene, plan, plan.boxes(more, is_last)) | _misses(view, plan, more, is_last)
        if is_last:
            frame["fewer"] = Text(sentences.fewer(len(more[0]), plan.draws.count), "caption")
        yield frame


def _misses(view: View, plan: Plan, samples: Samples, is_last: bool) -> Frame:
    if not (fit := plan.draws.fit):
        return {}
    return {"misses": Text(misses.sentence(view.analysis, fit, samples[0])) if is_last else LATER}


def _charts(
    scene: Scene, plan: Plan, boxes: list[tuple[Boxes, ...]], with_chance: bool = True
) -> Frame:
    pinned, in_panels = scene.pinned, bool(plan.heads)

    def one(measure: str, view: View, own: tuple[Boxes, ...]) -> Chart:
        limits = computed.quick_limits(view.subject, view.analysis.max_order)
        needs_chance = measure == "excess" or (measure != "pami" and limits is None)
        chart = by_lag(
            measure,
            view.analysis,
            truth=view.sequence.truth,
            shuffled=None if in_panels else computed.shuffled(view.subject, view.max_order),
            chance=view.chance if needs_chance and with_chance else None,
            limits=limits,
            boxes=own,
            pinned=pinned.analysis if pinned else None,
            pinned_chance=pinned.chance if pinned and measure == "excess" else None,
            mark_peak=not in_panels,
        )
        for trace in chart.traces:
            if in_panels and trace["name"] == "This sequence":  # the boxes are the point here
                trace |= {"name": "One draw", "marker": {"size": 4}}
                trace["line"]["width"] = 1
        return chart

    def whole(measure: str) -> Chart:
        each = [one(measure, *pair) for pair in zip(plan.views, boxes, strict=True)]
        return panels(each, plan.heads, scene.on_phone) if in_panels else each[0]

    frame = charts(whole("pami"))
    if plan.draws.excess:
        frame["excess"] = whole("excess") if with_chance else LATER
    return frame | charts(whole("cramer_v"), whole("cohen_kappa"))
