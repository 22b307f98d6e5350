"""Promise 2 for teachers: a course keeps its meaning, and a site can be published over."""

import json
import shutil
from pathlib import Path

import pytest

from fcm_ui.lessons import active, loading
from fcm_ui.publishing import folder, plan

RELEASE = Path(__file__).with_name("75b0cc4")
PUBLISHED = json.loads((RELEASE / "fcm-lab-site.json").read_text("utf-8"))["files"]


@pytest.fixture
def course():
    before = active.course()
    yield active.activate(loading.load(RELEASE / "course"))
    active.activate(before)


def test_a_course_keeps_its_lessons_and_its_data(course):
    chapters = {one.title: [lesson.name for lesson in one.lessons] for one in course.chapters}
    assert (course.title, chapters) == ("Walks", {"": ["welcome"], "Our data": ["walk"]})
    lesson, file = course.lessons["walk"], course.files["walk"]
    assert lesson.answers[lesson.right] == "Yes"
    assert (lesson.page, lesson.slider, lesson.show) == ("compare", "max_order", ("posterior",))
    assert (file.title, file.credit, len(file.sequence)) == ("A walk", "Made up", 48)


def test_its_lessons_say_what_they_said(course, visit):
    app = visit("start?lesson=walk")
    assert "A walk has 48 steps of 3 kinds, from the set {feed, rest, walk}." in app.text
    assert "Predict: Is there a pattern" in app.test.radio[0].label
    shown = visit("compare?source=walk&lesson=walk").text
    assert "The evidence picks **k = 0**, and the two-step rule 3." in shown
    assert "Braces: {A}. A star: *. A price: $5 and $10. <b>HTML</b> is shown as typed." in shown
    assert "48 bits." in visit("step?lesson=welcome").text


def test_a_site_keeps_the_addresses_of_its_pages(course):
    pages = {name for name in PUBLISHED if name.endswith(".html")}
    assert len(pages) == 8 and pages <= {page.file for page in plan.pages_of(course)}


def test_a_site_is_replaced_whole(tmp_path):
    (site := tmp_path / "site").mkdir()
    shutil.copy(RELEASE / "fcm-lab-site.json", site)
    for name in PUBLISHED:
        (site / name).parent.mkdir(exist_ok=True)
        (site / name).write_bytes(b"old")
    folder.write(site, {"index.html": b"new"})
    assert sorted(path.name for path in site.iterdir()) == ["fcm-lab-site.json", "index.html"]
    assert (site / "index.html").read_bytes() == b"new"
