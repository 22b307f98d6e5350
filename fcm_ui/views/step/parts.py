"""What Step through draws: every step of the model, and what each symbol cost."""

from collections.abc import Iterator

from fcm_plot.charts import sequence as drawn
from fcm_ui.data import computed, settings
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Data, Parts, Text, charts
from fcm_ui.text import sentences
from fcm_ui.views.stepper import stepper_data


def subject_of(scene: Scene) -> Subject:
    """The typed text or the shared sequence, whichever the scene steps through."""
    is_typed = scene[settings.STEP_ON] == "text"
    return computed.typed(scene[settings.TEXT]) if is_typed else scene.view.subject


def parts(scene: Scene) -> Iterator[Parts]:
    """The parts "stepper", "costs" and "sentence"."""
    subject, k, alpha = subject_of(scene), scene[settings.STEP_K], scene[settings.STEP_ALPHA]
    sequence = subject.sequence.head(settings.MOST_STEPS)
    steps = computed.steps(subject, k, alpha, settings.MOST_STEPS)
    costs, old = {"Now": [step.cost for step in steps]}, None
    if pin := scene[settings.STEP_PIN]:
        old_steps = computed.steps(subject, pin[0], pin[1], settings.MOST_STEPS)
        costs["Pinned"] = [step.cost for step in old_steps]
        old = stepper_data(sequence, pin[0], pin[1], old_steps)
    sentence = sentences.learning(
        k, alpha, sum(costs["Now"]) / len(sequence), len(sequence.alphabet)
    )
    if scene[settings.STEP_ON] != "text":
        sentence = sentences.if_random(scene.view.analysis, subject.sequence.truth) + sentence
    yield charts(drawn.costs(sequence, costs)) | {
        "stepper": Data(stepper_data(sequence, k, alpha, steps) | {"pinned": old}),
        "sentence": Text(sentence),
    }
