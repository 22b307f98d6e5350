"""The parts of Likelihood: the curves, how the main one sharpens, and each one's α*."""

from collections.abc import Iterator

from fcm_plot.charts import likelihood as likelihood_charts
from fcm_plot.charts.named import shared_alpha
from fcm_ui.data import computed, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, Table, Text, charts
from fcm_ui.text import sentences, tables


def parts(scene: Scene) -> Iterator[Parts]:
    first, *_ = sequences = scene.sequences
    curves = likelihood_charts.named_curves(sequences, scene[settings.ALSO_K])
    truth = shared_alpha(sequences)
    subject, k = first.view.subject, curves[0].curve.fit.k
    if scene[settings.CURVES] == "mirror":
        passes = computed.real_passes(subject, k)
        main = [
            likelihood_charts.absolute(curves, truth),
            likelihood_charts.mirrored(curves, truth, passes),
        ]
    else:
        main = [likelihood_charts.levelled(curves, truth)]
    growing = computed.growing_curves(subject, k)
    fits = [(first.label(f"First {one.counts.length:,}"), one.fit) for one in growing[:-1]]
    fits += [(one.name, one.curve.fit) for one in curves]
    said = (
        sentences.likelihood(one.analysis, own.curve.fit, one.truth)
        for one, own in zip(sequences, curves, strict=False)
    )
    yield charts(*main, first.titled(likelihood_charts.sharpening(growing, first.truth))) | {
        "sentence": Text(sentences.by_name(sequences, said)),
        "fits": Table(tables.fit_rows(fits), "α* for each curve"),
    }
