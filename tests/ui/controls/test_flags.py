"""The dashboard shows the reader's words without the command line's flags."""

import pytest

from fcm_core import read_sequence
from fcm_ui.lessons import active, loading
from fcm_ui.text.sequence_facts import facts
from tests.ui.controls.test_paste_and_upload import paste

LONE_HEADER = "fog\n" + "sun\nrain\nsun\n" * 20


def test_a_notes_flag_is_among_the_facts_only_if_asked_for():
    sequence = read_sequence(LONE_HEADER.encode())
    assert dict(facts(sequence))["Note"].endswith("there is no header.")
    assert dict(facts(sequence, with_flags=True))["Note"].endswith("no header (--no-header).")


@pytest.fixture
def course_with_a_file(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "sky.txt").write_text(LONE_HEADER)
    before = active.course()
    active.activate(loading.load(tmp_path))
    yield
    active.activate(before)


def test_a_course_files_note_has_no_flag_in_the_sidebar(course_with_a_file, visit):
    captions = visit("compare?source=sky&replicates=0").test.sidebar.caption
    (shown,) = (one.value.replace("\\", "") for one in captions if "Note" in one.value)
    assert "there is no header." in shown and "--" not in shown


def test_a_pasted_name_that_looks_like_a_flag_stays_whole(visit):
    app = paste(visit("compare?source=paste"), LONE_HEADER.replace("fog", "a (--b)"))
    shown = app.text.replace("\\", "")
    assert "The first row, 'a (--b)', occurs" in shown and "--no-header" not in shown
