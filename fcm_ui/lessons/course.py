"""The lessons in the order of learning."""

from fcm_ui.lessons import choosing, predicting
from fcm_ui.state.settings import LESSON_NAMES

_WRITTEN = predicting.LESSONS | choosing.LESSONS
LESSONS = {name: _WRITTEN[name] for name in LESSON_NAMES}
