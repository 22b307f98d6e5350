"""The parts of Simulate as the model reads the sequence."""

from collections.abc import Iterator

from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.charts.named import spare_looks
from fcm_plot.text import truths
from fcm_ui.data import computed, settings
from fcm_ui.data.computed import View
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Data, Parts, Text, charts
from fcm_ui.text import sentences
from fcm_ui.views import conventions
from fcm_ui.views.stepper import stepper_data

_DRAWS = 72  # that the stepper plays: two lines of them


def is_drawn(scene: Scene) -> bool:
    """Tell whether the model that reads the sequence also drew it, so that its draws can play."""
    return scene[settings.SOURCE] == "simulated" and not scene.twist[0]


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
    if is_drawn(scene):
        drawn["stepper"] = _draws(view)
    yield drawn | {"sentence": Text(sentences.by_name(sequences, said))} | conventions.WAITING
    yield conventions.parts(view.subject, view.k, view.alpha, name=first.name)


def _draws(view: View) -> Data:
    """Return the first draws. They start at the first context to come again, if one does."""
    steps = computed.steps(view.subject, view.k, view.alpha, _DRAWS)
    again = next((at for at, step in enumerate(steps) if any(step.counts)), 0)
    data = stepper_data(view.sequence.head(_DRAWS), view.k, view.alpha, steps, mode="draw")
    return Data(data | {"position": again + 1})
