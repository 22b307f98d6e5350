"""The one course that this process serves."""

import os
import threading
from pathlib import Path

from fcm_ui.data import offered
from fcm_ui.data.course import Course
from fcm_ui.lessons import loading

VARIABLE = "FCM_LAB_COURSE"

_course: Course | None = None
_lock = threading.RLock()


def course() -> Course:
    """The course that was activated; else the folder in FCM_LAB_COURSE; else the built-in one.

    Examples
    --------
    >>> next(iter(course().lessons))
    'context'
    """
    with _lock:
        return _course or activate(loading.load(Path(os.environ.get(VARIABLE) or loading.BUILT_IN)))


def activate(chosen: Course) -> Course:
    """Serve this course from now on, and let links name its lessons and its files."""
    global _course
    with _lock:
        _course = chosen
        offered.files, offered.lessons = chosen.files, frozenset(chosen.lessons)
    return chosen
