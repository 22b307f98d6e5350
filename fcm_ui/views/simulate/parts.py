"""The parts of Simulate: the model as it reads the sequence, or what models write after it."""

from collections.abc import Iterator

from fcm_core.sequences.sequence import spell
from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.charts.named import spare_looks
from fcm_plot.text import notation, truths
from fcm_ui.data import computed, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, Text, charts
from fcm_ui.text import sentences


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
    yield charts(
        first.titled(sequence_charts.strip(sequence, start, scene.on_phone)),
        first.titled(sequence_charts.contexts(common, sequence, view.alpha)),
        sequence_charts.running(lines, (len(one.sequence.alphabet) for one in sequences), floor),
    ) | {"sentence": Text(sentences.by_name(sequences, said))}


def writers(scene: Scene) -> list[tuple[int, float]]:
    """Return the k and α of each model that continues the sequence."""
    subject, is_fitted = scene.view.subject, scene[settings.CONTINUE_ALPHA] == "fitted"
    fits = (
        computed.curve(subject, k, len(subject.sequence)).fit for k in scene[settings.CONTINUE_K]
    )
    return [(fit.k, computed.usable(fit.alpha) if is_fitted else 0.0) for fit in fits]


def continuing(scene: Scene) -> Iterator[Parts]:
    view, sequence = scene.view, scene.view.sequence
    ending = spell(sequence.alphabet, sequence.symbols[-60:])
    shown: Parts = {"ending": Text(f"The sequence ends: …{ending}", "plain")}
    if random := sentences.if_random(view.analysis, sequence.truth):
        shown["sentence"] = Text(random + "What a model writes here repeats its luck.")
    for k, alpha in writers(scene):
        written = computed.continuation(view.subject, k, alpha, scene[settings.CONTINUE_SEED])
        bps = notation.fixed(computed.curve(view.subject, k, len(sequence)).fit.bps, 3)
        shown |= {
            f"writer-{k}": Text(f"**{notation.model(k, alpha)}**"),
            f"written-{k}": Text(written, "plain"),
            f"cost-{k}": Text(f"Reads the sequence at {bps} bits a symbol, at best.", "caption"),
        }
    yield shown
