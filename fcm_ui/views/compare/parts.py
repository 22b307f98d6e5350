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
from fcm_ui.views.compare import entropy_words, proofs, words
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
    rows = [words.choice_rows(one.analysis, one.truth) for one in sequences]
    openings = (words.opening(one.analysis, one.truth) for one in sequences)
    notes = ((" " if one.name else "\n\n").join(one.analysis.notes) for one in sequences)
    criteria = (words.criteria(one.analysis, one.truth) for one in sequences)
    criteria_rows = [words.criteria_table(one.analysis) for one in sequences]
    main = (
        first.titled(surface(analysis, truth, sequences[1:], scale, merges=True)),
        comparison.by_order(analysis, truth, sequences),
    )
    height = 370 + 25 * (len(sequences) - 1)  # each takes a line of the legend
    entropy = sentences.by_name([first], [entropy_words.beside_the_cost(analysis)])
    yield charts(
        *(replace(chart, height=height) for chart in main),
        comparison.posterior(analysis, truth, sequences),
        *(outcome.chart for outcome in proofs.outcomes(scene).values()),
    ) | {
        "sentence": Text(sentences.by_name(sequences, openings)),
        "entropy": Text(entropy, "caption"),
        "choices": Table(tables.by_name(sequences, rows), "Each method's choice"),
        "notes": Text(sentences.by_name(sequences, notes), "note"),
        "criteria-words": Text(sentences.by_name(sequences, criteria)),
        "criteria": Table(tables.by_name(sequences, criteria_rows), "AIC and BIC at each order"),
    }


@cached
def _scale(view: View) -> Scale:
    return scale_for(view.analysis, view.sequence.truth)
