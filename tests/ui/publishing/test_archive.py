"""A site as a zip file, which replaces only such a file."""

import errno
import json
import os
import zipfile

import pytest

from fcm_core import InputError
from fcm_ui.publishing import archive, building, folder

SITE = {"frames/a.0.js": b"0", "index.html": b"old"}


def contents(path):
    with zipfile.ZipFile(path) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


@pytest.fixture
def out(tmp_path):
    archive.write(path := tmp_path / "new" / "site.zip", SITE)
    return path


def test_unpacked_it_is_a_site_that_a_server_can_read_and_that_can_be_published_over(out, tmp_path):
    with zipfile.ZipFile(out) as packed:
        assert {one.external_attr >> 16 & 0o777 for one in packed.infolist()} == {0o644}
        packed.extractall(tmp_path / "site")
    assert folder.earlier_files(tmp_path / "site") == SITE.keys()


def test_the_command_replaces_it_and_passes_on_what_to_leave_out(out, fcm_lab, monkeypatch):
    monkeypatch.setattr(building, "build", lambda *given: {"index.html": str(given[-1]).encode()})
    status, output, _ = fcm_lab("publish", out, "--no-overview")
    assert status == 0 and "a File, not a Folder" in output
    assert contents(out).keys() == {"index.html", folder.MARKER}
    assert contents(out)["index.html"] == b"['overview']"


def test_a_folder_of_that_name_stays_a_folder(tmp_path):
    (tmp_path / "site.zip").mkdir()
    assert not archive.is_meant(tmp_path / "site.zip")


@pytest.mark.parametrize(
    ("files", "said"),
    [
        (None, "is not a published site"),
        ({"index.html": b"mine"}, "is not a published site"),
        (folder.marked(SITE) | {"notes.txt": b"mine"}, "not published there: notes.txt"),
        ({folder.MARKER: b"{"}, "is damaged"),
        ({folder.MARKER: json.dumps({"format": folder.FORMAT, "version": 2})}, "a later FCM Lab"),
    ],
)
def test_any_other_file_is_refused_and_unchanged(out, files, said):
    out.write_bytes(b"no zip")
    if files:
        with zipfile.ZipFile(out, "w") as packed:
            for name, content in files.items():
                packed.writestr(name, content)
    before = out.read_bytes()
    with pytest.raises(InputError, match=said):
        archive.write(out, SITE)
    assert out.read_bytes() == before


def test_a_full_disk_leaves_the_earlier_one(out, monkeypatch):
    def full(file):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"site\.zip"):
        archive.write(out, {"index.html": b"new"})
    assert contents(out) == folder.marked(SITE) and list(out.parent.iterdir()) == [out]
