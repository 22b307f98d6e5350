"""The Dependence page's charts: curves at once, heavy work on release, boxes as they come."""

from typing import Any

import streamlit as st

from fcm_core.significance import Chance
from fcm_ui.charts.base import Chart
from fcm_ui.charts.dependence import Boxes, by_lag
from fcm_ui.charts.panels import panels
from fcm_ui.page_parts.dependence_boxes import Plan
from fcm_ui.results import computed
from fcm_ui.results.computed import View
from fcm_ui.shell.page_frame import Page, say
from fcm_ui.text import sentences


def show(page: Page, view: View, plan: Plan, pinned: View | None) -> tuple[Boxes, ...]:
    """Returns the boxes that stand on the charts in the end."""
    views = [group.view for group in plan.groups]
    in_panels = views != [view]
    shown: list[Boxes] = page.at_rest("boxes", list)  # filled below, and kept for a drag

    def chances() -> list[Chance]:
        return page.at_rest(f"{len(views)} chances", lambda: [one.chance for one in views])

    def places(*measures: str) -> dict[str, Any]:
        if in_panels:
            return {measure: st.container() for measure in measures}
        return dict(zip(measures, st.columns(len(measures), gap="medium"), strict=True))

    def chart(measure: str, index: int) -> Chart:
        own = views[index]
        limits = computed.quick_limits(own.subject, own.analysis.max_order)
        waits = measure == "excess" or (measure != "pami" and limits is None)
        drawn = by_lag(
            measure,
            own.analysis,
            truth=own.sequence.truth,
            shuffled=None if in_panels else computed.shuffled(own.subject, own.max_order),
            chance=chances()[index] if waits else None,
            limits=limits,
            boxes=tuple(shown[index : index + 1]),
            pinned=pinned.analysis if pinned else None,
            pinned_chance=pinned.chance if pinned and plan.excess else None,
            mark_peak=not in_panels,
            stale=page.dragging,
        )
        for trace in drawn.traces:
            if in_panels and trace["name"] == "This sequence":  # the boxes are the point here
                trace |= {"name": "One draw", "marker": {"size": 4}}
                trace["line"]["width"] = 1
        return drawn

    def whole(measure: str) -> Chart:
        charts = [chart(measure, index) for index in range(len(views))]
        heads = [(group.name, group.colour) for group in plan.groups]
        return panels(charts, heads, page.on_phone) if in_panels else charts[0]

    def draw() -> None:
        for measure, place in where.items():
            with place:
                if measure == "excess":  # all of it rests on chance
                    kept = page.at_rest(measure, lambda: whole("excess"))
                    page.draw(kept, stale=page.dragging)
                else:
                    page.draw(whole(measure))

    later = ["excess"] * plan.excess
    where = places("pami") if in_panels else places("pami", *later)
    sentence = st.container()
    notes = st.container()
    where |= places(*later * in_panels, "cramer_v", "cohen_kappa")
    if refusal := plan.refusal(view):
        notes.warning(refusal)
    rounds = iter([tuple(shown)]) if page.dragging else plan.growing(notes.empty())
    shown[:] = next(rounds)
    draw()
    with sentence:  # only now, so that no chart waits for what chance gives
        if in_panels:
            say(sentences.side_by_side([(g.name, g.view.analysis) for g in plan.groups]))
        else:
            chance = None if page.dragging else chances()[0]
            say(sentences.dependence(view.analysis, chance, view.sequence.truth))
    for boxes in rounds:
        shown[:] = boxes
        draw()
    return tuple(shown)
