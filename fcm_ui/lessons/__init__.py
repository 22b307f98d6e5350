"""The course: its lessons, a chapter a file, and how they appear on screen."""
