"""The one course that this process serves."""

import os
import threading
from pathlib import Path

from fcm_ui.data import course as courses
from fcm_ui.data import offered
from fcm_ui.data.course import Course
from fcm_ui.lessons import loading

VARIABLE = "FCM_LAB_COURSE"

_is_chosen = False
_lock = threading.RLock()


def course() -> Course:
    """Return the course that was activated, else that in FCM_LAB_COURSE, else the built-in one.

    Examples
    --------
    >>> next(iter(course().lessons))
    'context'
    """
    with _lock:
        if not _is_chosen:
            activate(loading.load(Path(os.environ.get(VARIABLE) or loading.BUILT_IN)))
        return courses.served


def activate(chosen: Course) -> Course:
    """Serve this course from now on, and let links name its lessons and its files."""
    global _is_chosen
    with _lock:
        courses.served, _is_chosen = chosen, True
        offered.files, offered.lessons = chosen.files, frozenset(chosen.lessons)
    return chosen
