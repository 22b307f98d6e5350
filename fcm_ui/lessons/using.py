"""The lesson on putting a fitted model to use."""

from fcm_ui.lessons.lesson import Lesson

LESSONS: dict[str, Lesson] = {}
