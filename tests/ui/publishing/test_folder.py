"""Publishing replaces only what it wrote."""

import errno
import itertools
import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from fcm_core import InputError
from fcm_ui.publishing import folder

SITE = {"frames/a.0.js": b"0", "frames/a.1.js": b"1", "index.html": b"old"}


def contents(path):
    files = (one for one in path.rglob("*") if one.is_file())
    return {one.relative_to(path).as_posix(): one.read_bytes() for one in files}


@pytest.fixture
def out(tmp_path):
    folder.write(path := tmp_path / "new" / "site", SITE)
    return path


def test_publishing_again_leaves_the_new_site_and_a_file_managers_own_files(out):
    (out / "frames" / ".DS_Store").write_bytes(b"view")
    folder.write(out, new := {"frames/a.0.js": b"zero", "index.html": b"new"})
    found = contents(out)
    marker = {"format": "fcm-lab site", "version": 1, "files": ["frames/a.0.js", "index.html"]}
    assert json.loads(found.pop("fcm-lab-site.json")) == marker
    assert found == new | {"frames/.DS_Store": b"view"}


@pytest.mark.parametrize("name", ["notes.txt", "frames/mine.js", "mine/.hidden", "frames/x/y"])
def test_a_folder_that_holds_other_things_is_refused_and_unchanged(out, name):
    (out / name).parent.mkdir(exist_ok=True)
    (out / name).write_bytes(b"mine")
    before = contents(out)
    with pytest.raises(InputError, match=f"not published there: {name.rpartition('/')[0] or name}"):
        folder.write(out, {"index.html": b"new"})
    assert contents(out) == before


def test_another_site_is_not_taken_for_ours(tmp_path, fcm_lab):
    (tmp_path / "index.html").write_text("mine")
    status, output, errors = fcm_lab("publish", tmp_path)
    assert (status, output) == (1, "") and "not published there: index.html." in errors
    assert "is a file" in fcm_lab("publish", tmp_path / "index.html")[2]
    assert contents(tmp_path) == {"index.html": b"mine"}


def test_a_faulty_course_is_refused_before_anything_is_written(tmp_path, fcm_lab):
    (course := tmp_path / "course").mkdir()
    (course / "one.md").write_text('+++\ntitle = "One"\nlink = "/nowhere"\n+++\n')
    status, _, errors = fcm_lab("publish", tmp_path / "site", "--course", course)
    assert status == 1 and "one.md, line 3" in errors
    (course / "one.md").unlink()
    (course / "data").mkdir()
    (course / "data" / "mine.txt").write_text("ABBA" * 20)
    assert "has no lessons" in fcm_lab("publish", tmp_path / "site", "--course", course)[2]
    assert not (tmp_path / "site").exists()


@pytest.mark.parametrize(
    ("marker", "cause"),
    [
        (b'{"format": "fcm-lab site", "version": 2, "files": []}', "later FCM Lab, in format 2"),
        (b'{"format": "fcm-lab site", "version": 1, "fi', "damaged"),
        (b'{"format": "other", "version": 1, "files": ["index.html"]}', "damaged"),
        (b"\xff[]", "damaged"),
    ],
)
def test_a_marker_that_cannot_be_trusted_is_refused(out, marker, cause):
    (out / folder.MARKER).write_bytes(marker)
    with pytest.raises(InputError, match=cause):
        folder.write(out, {})
    assert contents(out) == SITE | {folder.MARKER: marker}


def test_a_marker_reaches_nothing_outside_its_folder(out):
    (outside := out.parent / "thesis.txt").write_text("mine")
    marker = json.loads((out / folder.MARKER).read_text())
    marker["files"] += ["../thesis.txt", str(outside)]
    (out / folder.MARKER).write_text(json.dumps(marker))
    folder.write(out, {"index.html": b"new"})
    assert outside.read_text() == "mine"


@pytest.mark.skipif(os.name == "nt", reason="a link takes a privilege there")
def test_a_link_in_place_of_our_folder_is_not_followed(out):
    (out / "frames").rename(elsewhere := out.parent / "elsewhere")
    (out / "frames").symlink_to(elsewhere)
    with pytest.raises(InputError, match="not published there: frames/"):
        folder.write(out, {"index.html": b"new"})
    assert len(contents(elsewhere)) == 2


NEW = {"lab/site.js": b"", "frames/a.0.js": b"zero", "index.html": b"new"}


def fail_at(patch, method, number, error):
    """Make that call of a method of Path raise."""
    real, calls = getattr(Path, method), itertools.count()

    def failing(path, *given):
        if next(calls) == number:
            raise error(path)
        return real(path, *given)

    patch.setattr(Path, method, failing)


@pytest.mark.parametrize(
    ("method", "number"),
    [*(("write_bytes", n) for n in range(4)), *(("replace", n) for n in range(8))],
)
def test_a_run_that_fails_at_any_step_leaves_the_earlier_site(out, method, number, monkeypatch):
    before = contents(out)
    with monkeypatch.context() as patch, pytest.raises(OSError) as caught:
        fail_at(patch, method, number, lambda _: OSError(errno.ENOSPC, "No space"))
        folder.write(out, NEW)
    assert contents(out) == before and sorted(os.listdir(out)) == [
        folder.MARKER,
        "frames",
        "index.html",
    ]
    assert Path(caught.value.filename).relative_to(out).as_posix() in {*NEW, *before}


@pytest.mark.parametrize("number", range(8))
def test_a_run_that_was_killed_at_any_step_can_be_run_again(out, number, monkeypatch):
    def killed(_):
        shutil.copytree(out, out.with_name("left"), ignore=shutil.ignore_patterns("*.lock"))
        return KeyboardInterrupt()

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        fail_at(patch, "replace", number, killed)
        folder.write(out, NEW)
    folder.write(left := out.with_name("left"), {"index.html": b"third"})
    assert contents(left).keys() == {"index.html", folder.MARKER}


def test_two_runs_at_once_leave_one_whole_site(out):
    sites = [{f"frames/{n + 50 * i}.js": b"%d" % i for n in range(100)} for i in range(2)]
    with ThreadPoolExecutor(2) as pool:
        for _ in range(5):
            list(pool.map(lambda site: folder.write(out, site), sites))
            found = contents(out)
            assert json.loads(found.pop(folder.MARKER))["files"] == sorted(found) and found in sites


@pytest.mark.parametrize("is_new", [True, False])
def test_what_a_host_adds_is_kept(out, is_new):
    out = out.with_name("docs") if is_new else out
    added = dict.fromkeys(["CNAME", ".nojekyll", "._index.html", ".git/HEAD", "_redirects"], b"x")
    (out / ".git").mkdir(parents=True)
    for name, content in added.items():
        (out / name).write_bytes(content)
    folder.write(out, NEW)
    found = contents(out)
    assert json.loads(found.pop(folder.MARKER))["files"] == sorted(NEW) and found == NEW | added


def test_it_can_be_published_to_after_a_site_that_left_a_folder_empty(out):
    folder.write(out, {"index.html": b"new"})
    folder.write(out, SITE)
    assert contents(out).keys() == {*SITE, folder.MARKER}
