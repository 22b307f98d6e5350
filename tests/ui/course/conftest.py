import pytest

from fcm_ui.lessons import active, loading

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
def serve(write):
    """Make those files the course of this process, until the test ends."""
    before = active.course()
    yield lambda files: active.activate(loading.load(write(files)))
    active.activate(before)
