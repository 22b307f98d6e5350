"""What Start draws: a small model that plays by itself."""

from collections.abc import Iterator

from fcm_ui.frames.parts import Data, Frame
from fcm_ui.frames.scene import Scene
from fcm_ui.frames.steps import stepper_data
from fcm_ui.results import computed
from fcm_ui.state import settings


def frames(_: Scene) -> Iterator[Frame]:
    subject = computed.typed("ABCABCABACABCABCABC")
    steps = computed.steps(subject, 1, 0.5, settings.MOST_STEPS)
    yield {"stepper": Data(stepper_data(subject.sequence, 1, 0.5, steps))}
