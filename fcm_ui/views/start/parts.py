"""What Start draws: a small model that plays by itself, or else the opening of a lesson."""

from collections.abc import Iterator

from fcm_ui.data import computed, settings
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import active
from fcm_ui.lessons.wording import setup
from fcm_ui.live.parts import Data, Parts, Text
from fcm_ui.views.stepper import stepper_data

_STORY = (
    "A **finite-context model** is a **Markov chain of order k** that learns as it reads. It looks "
    "at the last k symbols, counts what has followed them before, and bets on what comes next.\n\n"
    "A count of 0 means “not yet”, not “never”. So every count gets a small head start, **α**, and "
    "no symbol is ruled out.\n\n"
    "Bets are paid in **bits**. One bit is one yes-or-no answer: a symbol that was given ½ costs "
    "one, and ¼ costs two. To predict well is to compress well."
)


def parts(scene: Scene) -> Iterator[Parts]:
    """The parts "story" and "stepper"; or "setup", if the scene names a lesson."""
    if lesson := active.course().lessons.get(scene[settings.LESSON]):
        yield {"setup": setup(lesson)}
        return
    subject = computed.typed("ABCABCABACABCABCABC")
    steps = computed.steps(subject, 1, 0.5, settings.MOST_STEPS)
    yield {"story": Text(_STORY), "stepper": Data(stepper_data(subject.sequence, 1, 0.5, steps))}
