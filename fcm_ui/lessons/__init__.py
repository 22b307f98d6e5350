"""Courses: a folder of lessons and data, how it is read, and how it appears on screen."""
