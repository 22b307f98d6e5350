"""The lessons in the order of learning."""

from fcm_ui.lessons import beyond, building, choosing, doubting, predicting, using
from fcm_ui.state.settings import LESSON_NAMES

_WRITTEN = (
    predicting.LESSONS
    | choosing.LESSONS
    | doubting.LESSONS
    | building.LESSONS
    | using.LESSONS
    | beyond.LESSONS
)
LESSONS = {name: _WRITTEN[name] for name in LESSON_NAMES}
