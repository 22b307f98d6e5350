"""What Simulate draws: the model as it reads the sequence, or what models write after it."""

from collections.abc import Iterator

from fcm_core.sequences.sequence import spell
from fcm_plot.charts import sequence as drawn
from fcm_plot.charts.base import DASHES, EXTRAS, PINNED
from fcm_plot.text import notation, truths
from fcm_ui.frames.parts import Frame, Text, charts
from fcm_ui.frames.scene import Scene
from fcm_ui.results import computed
from fcm_ui.state import settings
from fcm_ui.text import sentences


def reading(scene: Scene) -> Iterator[Frame]:
    view, pinned, sequence = scene.view, scene.pinned, scene.view.sequence
    size = len(sequence.alphabet)
    run = computed.running_bitrate(view.subject, view.k, view.alpha)
    lines = [drawn.model_line(sequence, view.k, view.alpha, run)]
    for k, colour, dash in zip(scene[settings.ALSO_K], EXTRAS, DASHES, strict=False):
        other = computed.running_bitrate(view.subject, k, view.alpha)
        lines.append((f"k = {k}", colour, dash, other))
    if pinned:
        old = computed.running_bitrate(pinned.subject, pinned.k, pinned.alpha)
        lines.append((f"Pinned {notation.model(pinned.k, pinned.alpha)}", PINNED, "dash", old))
    if random := sentences.if_random(view.analysis, sequence.truth):
        random += "Uneven bars of rare contexts are luck. "
    sentence = random + sentences.learning(view.k, view.alpha, float(run[1][-1]), size)
    sentence += sentences.floor(sequence.truth, float(run[1][-1]))
    yield charts(
        drawn.strip(sequence, min(scene[settings.START], len(sequence)) - 1, scene.on_phone),
        drawn.contexts(computed.contexts(view.subject, view.k), sequence, view.alpha),
        drawn.running(lines, size, truths.entropy_rate(sequence.truth)),
    ) | {"sentence": Text(sentence)}


def writers(scene: Scene) -> list[tuple[int, float]]:
    """The k and α of each model that continues the sequence."""
    subject, is_fitted = scene.view.subject, scene[settings.CONTINUE_ALPHA] == "fitted"
    fits = (
        computed.curve(subject, k, len(subject.sequence)).fit for k in scene[settings.CONTINUE_K]
    )
    return [(fit.k, computed.usable(fit.alpha) if is_fitted else 0.0) for fit in fits]


def continuing(scene: Scene) -> Iterator[Frame]:
    view, sequence = scene.view, scene.view.sequence
    ending = spell(sequence.alphabet, sequence.symbols[-60:])
    frame: Frame = {"ending": Text(f"The sequence ends: …{ending}", "plain")}
    if random := sentences.if_random(view.analysis, sequence.truth):
        frame["sentence"] = Text(random + "What a model writes here repeats its luck.")
    for k, alpha in writers(scene):
        written = computed.continuation(view.subject, k, alpha, scene[settings.CONTINUE_SEED])
        bps = notation.fixed(computed.curve(view.subject, k, len(sequence)).fit.bps, 3)
        frame |= {
            f"writer-{k}": Text(f"**{notation.model(k, alpha)}**"),
            f"written-{k}": Text(written, "plain"),
            f"cost-{k}": Text(f"Reads the sequence at {bps} bits a symbol, at best.", "caption"),
        }
    yield frame
