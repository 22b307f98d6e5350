"""The one course that this process serves."""

import logging
import os
import threading
from dataclasses import replace
from pathlib import Path

from fcm_ui.data import course as courses
from fcm_ui.data import offered
from fcm_ui.data.course import Course, Lesson
from fcm_ui.lessons import folders, loading, placeholders
from fcm_ui.lessons.faults import CourseError
from fcm_ui.live import scripts

VARIABLE = "FCM_LAB_COURSE"

_is_chosen = False
_refused: object = None  # the stamp of the last edit that had faults
_lock = threading.RLock()
_log = logging.getLogger(__name__)


def course() -> Course:
    """Return the course that was activated, else that in FCM_LAB_COURSE, else the built-in one.

    Examples
    --------
    >>> "context" in course().lessons
    True
    """
    with _lock:
        if not _is_chosen:
            activate(loading.load(Path(os.environ.get(VARIABLE) or loading.BUILT_IN)))
        return courses.served


def activate(chosen: Course) -> Course:
    """Serve this course from now on, and let links name its lessons and its files."""
    global _is_chosen
    with _lock:
        offered.files, offered.lessons = chosen.files, frozenset(chosen.lessons)
        scripts.pictures = chosen.pictures
        courses.served, _is_chosen = _with_titles(chosen), True
        return courses.served


def take_edits() -> str:
    """Read the course again if its folder has changed. Return a notice if it now has faults."""
    global _refused
    with _lock:
        folder = course().folder
        if not folder or (stamp := folders.stamp(folder)) == course().stamp:
            return ""
        if stamp != _refused:
            try:
                activate(loading.load(folder))
                return ""
            except CourseError as error:
                _refused = stamp
                _log.warning("\n".join(error.faults))  # which may give an answer away on a page
    return (
        "The course has been edited and now has a fault, so this is the version from before. "
        "“fcm-lab course check” lists the faults."
    )


def _with_titles(chosen: Course) -> Course:
    """Fill the placeholders of the titles, once: every list of lessons shows them."""
    if not any(placeholders.in_line(one.heading) for one in chosen.lessons.values()):
        return chosen

    def titled(lesson: Lesson) -> Lesson:
        return replace(lesson, heading=placeholders.filled_line(lesson.heading, lesson.scene))

    chapters = (replace(one, lessons=tuple(map(titled, one.lessons))) for one in chosen.chapters)
    return replace(chosen, chapters=tuple(chapters))
