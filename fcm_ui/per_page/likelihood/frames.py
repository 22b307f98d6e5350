"""What Likelihood draws: the curves, how the main one sharpens, and each one's α*."""

from collections.abc import Iterator

from fcm_plot.charts import likelihood as drawn
from fcm_ui.frames.parts import Frame, Table, Text, charts
from fcm_ui.frames.scene import Scene
from fcm_ui.results import computed
from fcm_ui.state import settings
from fcm_ui.text import sentences, tables


def frames(scene: Scene) -> Iterator[Frame]:
    view, truth = scene.view, scene.view.sequence.truth
    curves = drawn.named_curves(view, scene[settings.ALSO_K], scene.pinned)
    fit = curves[0].curve.fit
    if scene[settings.CURVES] == "mirror":
        passes = computed.real_passes(view.subject, fit.k)
        main = [drawn.absolute(curves, truth), drawn.mirrored(curves, truth, passes)]
    else:
        main = [drawn.levelled(curves, truth)]
    growing = computed.growing_curves(view.subject, fit.k)
    fits = [(f"First {one.counts.length:,}", one.fit) for one in growing[:-1]]
    fits += [(one.name, one.curve.fit) for one in curves]
    yield charts(*main, drawn.sharpening(growing, truth)) | {
        "sentence": Text(sentences.likelihood(view.analysis, fit, truth)),
        "fits": Table(tables.fit_rows(fits), "α* for each curve"),
    }
