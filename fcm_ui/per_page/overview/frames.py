"""What Overview draws: the paper's two steps, and what their choice costs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fcm_plot.charts import likelihood
from fcm_plot.charts.base import METHOD_COLOURS, TRUTH, Chart
from fcm_plot.charts.comparison import bars
from fcm_plot.charts.dependence import by_lag, named_boxes
from fcm_plot.text import notation
from fcm_ui.frames.announcing import with_rivals
from fcm_ui.frames.parts import Frame, Table, Text, charts
from fcm_ui.frames.scene import Scene
from fcm_ui.per_page.overview import words
from fcm_ui.results import computed
from fcm_ui.results.boxes import Draws
from fcm_ui.results.computed import View
from fcm_ui.state import settings
from fcm_ui.text import sentences

_HEIGHT = 470  # of each panel
_PAMI_HEIGHT = 280
_GAP = 15  # between two parts


def frames(scene: Scene) -> Iterator[Frame]:
    return with_rivals(scene.view, _own(scene))


def _own(scene: Scene) -> Iterator[Frame]:
    view = scene.view
    asked = settings.REPLICATES.default
    draws = Draws.within_limit((view.subject,), asked, view.analysis.max_order, False)
    first = draws.first()
    yield _step_one(view, first[0], len(first[0]) == draws.count) | {
        "likelihood": _step_two(view),
        "bitrates": _bitrates(view),
        "choices": Table(words.choice_rows(view), "The two-step's choice beside the grid's"),
        "sentence": Text(words.sentence(view.analysis, view.sequence.truth)),
    }
    for (sample,), is_last in draws.later(first):
        fewer = sentences.fewer(len(sample), draws.count) if is_last else ""
        yield _step_one(view, sample, is_last) | {"fewer": Text(fewer, "caption")}


def _step_one(view: View, sample: np.ndarray, is_last: bool) -> Frame:
    truth = view.sequence.truth
    boxes = named_boxes(sample, bool(truth), is_last)
    pami = by_lag("pami", view.analysis, truth=truth, boxes=boxes)
    small = []
    for measure in ("cramer_v", "cohen_kappa"):
        chart = by_lag(measure, view.analysis, truth=truth, boxes=boxes, mark_order=False)
        chart.layout["showlegend"] = False  # pami's serves all three
        chart.x |= {
            "title": {"text": "Lag", "standoff": 4},
            "dtick": view.analysis.max_order // 4 or 1,
        }
        chart.y["title"] = None  # the chart's own names it
        height = _HEIGHT - _PAMI_HEIGHT - _GAP
        small.append(replace(chart, title=notation.MEASURE_NAMES[measure], height=height))
    pami.x["title"]["standoff"] = 4
    return charts(replace(pami, height=_PAMI_HEIGHT), *small)


def _step_two(view: View) -> Chart:
    k = view.analysis.two_step.k
    curve = computed.curve(view.subject, k, len(view.sequence))
    named = likelihood.Named(f"k* = {k}", METHOD_COLOURS["two_step"], "solid", curve)
    chart = likelihood.levelled([named], view.sequence.truth, compact=True)
    chart.layout["showlegend"] = False
    return replace(chart, title=f"The likelihood at k* = {k}", height=_HEIGHT)


def _bitrates(view: View) -> Chart:
    values = {name: bps for name, _, _, bps in words.choices(view)}
    colours = [METHOD_COLOURS["two_step"], METHOD_COLOURS["grid"], TRUTH][: len(values)]
    values["Blind guess"] = np.log2(len(view.sequence.alphabet)).item()
    texts = [notation.fixed(bps) for bps in values.values()]
    chart = bars("bitrates", "Fewer bits are better", "Bits per symbol", values, texts, colours)
    chart.x["range"] = [0, 1.6 * max(max(values.values()), 1e-9)]
    return replace(chart, height=_PAMI_HEIGHT)
