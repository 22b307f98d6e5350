import os

import pytest

from fcm_ui.lessons import active, loading
from fcm_ui.lessons.faults import CourseError

LESSON = """+++
title = "Does rain remember?"
link = "/overview?source=rain"
answers = ["Not at all", "One day", "Two days"]
right = 3
+++
How far back does Seattle's rain depend?

---
The evidence picks k = {evidence.k}.
"""


@pytest.fixture
def lesson():
    return LESSON


@pytest.fixture
def write(tmp_path):
    """Make a course's folder of files, each given as text or bytes."""

    def write_files(files):
        for name, content in files.items():
            (path := tmp_path / "my course" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "my course"

    return write_files


@pytest.fixture
def faults():
    """List why a folder is refused, with paths from that folder."""

    def listed(folder):
        with pytest.raises(CourseError) as refusal:
            loading.load(folder)
        return [_relative(one, folder) for one in refusal.value.faults]

    return listed


@pytest.fixture
def serve(write):
    """Make those files the course of this process, until the test ends."""
    before = active.course()
    yield lambda files: active.activate(loading.load(write(files)))
    active.activate(before)


def _relative(fault, folder):
    place, colon, cause = fault.removeprefix(str(folder))[1:].partition(":")
    return place.replace(os.sep, "/") + colon + cause
