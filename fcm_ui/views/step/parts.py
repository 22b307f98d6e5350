"""What Step through shows: every step of the model, and what each symbol cost."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_core import InputError
from fcm_plot.charts import sequence as sequence_charts
from fcm_plot.text.escaping import in_markdown, visible
from fcm_plot.text.notation import counted
from fcm_ui.data import computed, settings
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Data, Parts, Text, charts
from fcm_ui.text import sentences
from fcm_ui.views import captions, conventions
from fcm_ui.views.stepper import stepper_data


def subject_of(scene: Scene) -> Subject:
    """Return the typed text or the shared sequence, whichever the scene steps through."""
    is_typed = scene[settings.STEP_ON] == "text"
    return computed.typed(scene[settings.TEXT]) if is_typed else scene.view.subject


def refusal(scene: Scene) -> str:
    """Say why the typed text cannot be stepped through, or return ""."""
    try:
        subject_of(scene)
    except InputError as error:
        return str(error)
    return ""


def parts(scene: Scene) -> Iterator[Parts]:
    if refusal(scene):
        return
    subject, k, alpha = subject_of(scene), scene[settings.STEP_K], scene[settings.STEP_ALPHA]
    sequence, start = subject.sequence.head(settings.MOST_STEPS), scene[settings.STEP_START]
    steps = computed.steps(subject, k, alpha, settings.MOST_STEPS, start)
    costs, old = {"Now": [step.cost for step in steps]}, None
    if pin := scene[settings.STEP_PIN]:
        old_steps = computed.steps(subject, pin[0], pin[1], settings.MOST_STEPS, start)
        costs["Pinned"] = [step.cost for step in old_steps]
        old = stepper_data(sequence, pin[0], pin[1], old_steps, start)
    sentence = sentences.learning(
        k, alpha, sum(costs["Now"]) / len(sequence), len(sequence.alphabet)
    )
    found = charts(sequence_charts.costs(sequence, costs))
    if k and start != "blind":
        first = in_markdown(visible(sequence.alphabet[0]))
        copies = f"{counted(k, 'copy', 'copies')} of “{first}”, the alphabet's first symbol"
        padding = copies if start == "padded" else counted(k, "start mark")
        sentence += f" The start is padded with {padding}."
    stepped = replace(subject, key=(subject.key, "stepped"), sequence=sequence)
    is_part = len(sequence) < len(subject.sequence)
    name = f"The first {len(sequence)} symbols" if is_part else ""
    found |= conventions.parts(stepped, k, alpha, start, name)
    if scene[settings.STEP_ON] == "text":
        found |= captions.own(f"“{visible(scene[settings.TEXT], captions.LONGEST)}”")
    else:
        sentence = sentences.if_random(scene.view.analysis, subject.sequence.truth) + sentence
    yield found | {
        "stepper": Data(stepper_data(sequence, k, alpha, steps, start) | {"pinned": old}),
        "sentence": Text(sentence),
    }
