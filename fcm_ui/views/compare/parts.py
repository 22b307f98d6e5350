"""What Compare shows: each method's choice on the bitrate's surface, and the orders in a row."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_plot.charts import comparison
from fcm_plot.charts.surface import Scale, scale_for, surface
from fcm_ui.data.computed import Listed, View
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import cached
from fcm_ui.live.parts import Parts, Table, Text, charts
from fcm_ui.text import sentences, tables
from fcm_ui.views.compare import entropy_words, proofs
from fcm_ui.views.rival_verdict import with_rivals


def parts(scene: Scene) -> Iterator[Parts]:
    sequences = scene.sequences
    for found in with_rivals(scene.view, _own(scene, sequences)):
        if isinstance(said := found.get("rivals"), Text):
            found["rivals"] = replace(said, text=sentences.by_name(sequences[:1], [said.text]))
        yield found


def _own(scene: Scene, sequences: list[Listed]) -> Iterator[Parts]:
    first = sequences[0]
    analysis, truth = first.analysis, first.truth
    scale = _scale((scene.rested or scene).view)  # the colours hold still in a drag
    rows = [tables.choice_rows(one.analysis, one.truth) for one in sequences]
    verdicts = (sentences.verdict(one.analysis, one.truth) for one in sequences)
    gaps = (sentences.gap(one.analysis) for one in sequences)
    notes = ((" " if one.name else "\n\n").join(one.analysis.notes) for one in sequences)
    yield charts(
        first.titled(surface(analysis, truth, sequences[1:], scale)),
        comparison.by_order(analysis, truth, sequences),
        comparison.posterior(analysis, truth, sequences),
        *(outcome.chart for outcome in proofs.outcomes(scene).values()),
    ) | {
        "sentence": Text(sentences.by_name(sequences, verdicts)),
        "entropy": Text(sentences.by_name([first], [entropy_words.beside_the_cost(analysis)])),
        "choices": Table(tables.by_name(sequences, rows), "Each method's choice"),
        "gap": Text(sentences.by_name(sequences, gaps)),
        "notes": Text(sentences.by_name(sequences, notes), "note"),
    }


@cached
def _scale(view: View) -> Scale:
    return scale_for(view.analysis, view.sequence.truth)
