import errno
import io
import os
from dataclasses import replace

import pandas as pd
import pytest

from fcm_core import InputError
from fcm_core.study import running, table
from fcm_core.study.designs import Features, Recovery

DESIGN = Recovery(lengths=(100, 300), sequences=20)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "whole.csv"
    running.run(DESIGN, path)
    return path.read_bytes()


def test_pandas_opens_the_table_with_its_settings(whole):
    rows = pd.read_csv(io.BytesIO(whole))
    assert rows.row.tolist() == list(range(40))
    assert set(rows.format_version) == {1}
    assert "lengths=100/300 sequences=20" in rows.settings[0]


@pytest.mark.parametrize("threads", [1, 5])
def test_rows_do_not_depend_on_the_threads(whole, threads, tmp_path):
    running.run(DESIGN, tmp_path / "rows.csv", threads)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [whole]


def test_a_table_cut_at_any_byte_resumes_to_the_same_file(whole, tmp_path):
    header = whole.index(b"\n")
    for cut in (0, 7, header, header + 1, header + 30, *range(1000, len(whole), 1777), len(whole)):
        (path := tmp_path / "rows.csv").write_bytes(whole[:cut])
        running.run(DESIGN, path)
        assert path.read_bytes() == whole


@pytest.mark.parametrize(
    ("design", "edit", "cause"),
    [
        (replace(DESIGN, seed=2), bytes, "seed 1, not 2"),
        (replace(DESIGN, sequences=30), bytes, "sequences 20, not 30"),
        (Features(), bytes, "study recovery, not features"),
        (DESIGN, lambda _: b"my,own\n1,2\n", "not a table"),
        (DESIGN, lambda _: b"notes with no line end", "not a table"),
        (DESIGN, lambda data: data.replace(b"\n3,", b"\n2,"), "line 5"),
        (DESIGN, lambda data: data.replace(b",1,study", b",5,study"), "newer FCM Lab"),
    ],
)
def test_a_refused_table_is_left_as_it_is(whole, design, edit, cause, tmp_path):
    (path := tmp_path / "rows.csv").write_bytes(edit(whole))
    with pytest.raises(InputError, match=cause):
        running.run(design, path)
    assert path.read_bytes() == edit(whole)


@pytest.mark.skipif(os.name == "nt", reason="Windows lets no one remove a file that is open")
@pytest.mark.parametrize("name", ["rows.csv", "link.csv"])
def test_two_runs_cannot_share_a_table(tmp_path, name):
    with table.open_table(path := tmp_path / "rows.csv", DESIGN):
        for other in set(tmp_path.iterdir()) - {path}:
            other.unlink()  # as a run that has just ended might, in clearing up
        (tmp_path / "link.csv").symlink_to(path)
        with pytest.raises(InputError, match="Another run"):
            running.run(DESIGN, tmp_path / name)
    assert len(running.run(DESIGN, tmp_path / name)) == 40


def test_a_file_system_without_locks_still_takes_a_table(whole, tmp_path, monkeypatch):
    def refuse(*arguments):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    running.run(DESIGN, tmp_path / "rows.csv")
    assert (tmp_path / "rows.csv").read_bytes() == whole


def test_a_study_with_the_cutoff_is_version_2_and_resumes(tmp_path):
    design, path = replace(DESIGN, cutoff=True), tmp_path / "rows.csv"
    rows = running.run(design, path)
    assert set(pd.read_csv(path).format_version) == {2}
    stored = path.read_bytes()
    assert table.read_table(io.BytesIO(stored))[0] == design
    path.write_bytes(stored[: len(stored) // 2])
    with pytest.raises(InputError, match="cutoff True, not False"):
        running.run(DESIGN, path)
    pd.testing.assert_frame_equal(running.run(design, path), rows)
    assert rows.cutoff_k.dtype == int
