"""The parts of Overview: the sequence, the paper's two steps, and what their choice costs."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_plot.charts import overview
from fcm_plot.charts.named import Sequences
from fcm_ui.data import settings
from fcm_ui.data.boxes import Draws
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, Text, charts
from fcm_ui.text import sentences
from fcm_ui.views.overview import words
from fcm_ui.views.overview.strip import strip
from fcm_ui.views.rival_verdict import with_rivals

_HEIGHT = 380  # of each panel, so that the page fits 768 px even under four lines of text
_PAMI_HEIGHT = 240
_GAP = 8  # between two parts
_IN_WORDS = {"cramer-v": "Any link ({})", "cohen-kappa": "Repeats ({})"}


def parts(scene: Scene) -> Iterator[Parts]:
    """Yield all of the page's parts, and then step one again as its boxes fill."""
    return with_rivals(scene.view, _own(scene))


def _own(scene: Scene) -> Iterator[Parts]:
    sequences = scene.sequences
    draws = Draws.of(sequences, settings.REPLICATES.default)
    first = draws.first()
    said = [words.sentence(one.analysis, one.truth) for one in sequences]
    costs = overview.costs(sequences)
    yield (
        _step_one(draws.boxed(sequences, first, draws.done(first) == draws.count))
        | charts(
            replace(overview.step_two(sequences), height=_HEIGHT),
            replace(costs, height=max(costs.height, _HEIGHT)),
        )
        | {
            "sentence": Text(sentences.by_name(sequences, said)),
            "strip": strip(sequences[0].sequence, sequences[0].name),
        }
    )
    for samples, is_last in draws.later(first):
        fewer = sentences.fewer(draws.done(samples), draws.count) if is_last else ""
        boxed = draws.boxed(sequences, samples, is_last)
        yield _step_one(boxed) | {"fewer": Text(fewer, "caption")}


def _step_one(sequences: Sequences) -> Parts:
    pami, *small = overview.step_one(sequences)
    height = _PAMI_HEIGHT + 30 * (len(sequences) - 1)  # its legend grows
    for chart in small:
        chart.title = _IN_WORDS.get(chart.name, "{}").format(chart.title)
        chart.height = _HEIGHT - _PAMI_HEIGHT - _GAP
    return charts(replace(pami, height=height), *small)
