"""The closing lesson: more than one order."""

from fcm_ui.lessons.lesson import Lesson

LESSONS: dict[str, Lesson] = {}
