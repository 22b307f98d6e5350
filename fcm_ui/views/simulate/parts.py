"""The parts of Simulate as the model reads the sequence."""

from collections.abc import Iterator

from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.charts.named import spare_looks
from fcm_plot.text import truths
from fcm_ui.data import computed, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, Text, charts
from fcm_ui.text import sentences
from fcm_ui.views import conventions


def reading(scene: Scene) -> Iterator[Parts]:
    first, *_ = sequences = scene.sequences_by_model
    view, sequence = first.view, first.sequence
    lines, said = [], []
    for one in sequences:
        k, alpha = one.view.k, one.view.alpha
        run = computed.running_bitrate(one.view.subject, k, alpha)
        line = sequence_charts.model_line(one.sequence, k, alpha, run, one.name)
        lines.append((line[0], one.colour, one.dash, run) if sequences[1:] else line)
        bps = float(run[1][-1])
        random = sentences.if_random(one.analysis, one.truth)
        if random and one is first:
            random += "Uneven bars of rare contexts are luck. "
        learning = sentences.learning(k, alpha, bps, len(one.sequence.alphabet))
        said.append(random + learning + sentences.floor(one.truth, bps))
    for k, look in zip(scene[settings.ALSO_K], spare_looks(), strict=False):
        other = computed.running_bitrate(view.subject, k, view.alpha)
        name = f"{first.name}, read with k = {k}" if first.name else f"k = {k}"
        lines.append((name, *look, other))
    start = sequence.index_at(scene[settings.START])
    common = computed.contexts(view.subject, view.k)
    floor = None if first.name else truths.entropy_rate(first.truth)
    drawn = charts(
        first.titled(sequence_charts.strip(sequence, start, scene.on_phone)),
        first.titled(sequence_charts.contexts(common, sequence, view.alpha)),
        sequence_charts.running(lines, (len(one.sequence.alphabet) for one in sequences), floor),
    )
    yield drawn | {"sentence": Text(sentences.by_name(sequences, said))} | conventions.WAITING
    yield conventions.parts(view.subject, view.k, view.alpha, name=first.name)
