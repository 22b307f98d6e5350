"""What Compare draws: each method's choice on the bitrate's surface, and the orders in a row."""

from collections.abc import Iterator

from fcm_plot.charts import comparison
from fcm_plot.charts.surface import Scale, scale_for, surface
from fcm_ui.frames.announcing import with_rivals
from fcm_ui.frames.parts import Frame, Table, Text, charts
from fcm_ui.frames.scene import Scene
from fcm_ui.results.cache import cached
from fcm_ui.results.computed import View
from fcm_ui.text import sentences, tables


def frames(scene: Scene) -> Iterator[Frame]:
    return with_rivals(scene.view, _own(scene))


def _own(scene: Scene) -> Iterator[Frame]:
    analysis, truth = scene.view.analysis, scene.view.sequence.truth
    old = scene.pinned.analysis if scene.pinned else None
    scale = _scale((scene.rested or scene).view, scene.pinned)  # the colours hold still in a drag
    yield charts(
        surface(analysis, truth, old, scale),
        comparison.by_order(analysis, truth, old),
        comparison.posterior(analysis, truth, old),
    ) | {
        "sentence": Text(sentences.verdict(analysis, truth)),
        "choices": Table(tables.choice_rows(analysis, truth), "Each method's choice"),
        "gap": Text(sentences.gap(analysis)),
        "notes": Text("\n\n".join(analysis.notes), "note"),
    }


@cached
def _scale(view: View, pinned: View | None) -> Scale:
    return scale_for(view.analysis, view.sequence.truth, pinned.analysis if pinned else None)
