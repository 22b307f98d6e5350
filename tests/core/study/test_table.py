import io
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from fcm_core import InputError
from fcm_core.study import running, table
from fcm_core.study.designs import Features, Recovery

DESIGN = Recovery(lengths=(100, 300), sequences=20)
# Tables as format version 1 wrote them. Users hold such files, so these are never rewritten.
VERSION_1 = {
    "recovery-v1.csv": Recovery(lengths=(30, 1000), sequences=4, seed=7),
    "features-v1.csv": Features(length=500, replicates=2, k_max=2, alpha_step=1, max_lag=3),
}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "whole.csv"
    running.run(DESIGN, path)
    return path.read_bytes()


@pytest.mark.parametrize("name", VERSION_1)
def test_version_1_opens_and_resumes(name, tmp_path):
    stored = Path(__file__).with_name(name).read_bytes()
    design, rows = table.read_table(io.BytesIO(stored))
    assert (design, len(rows)) == (VERSION_1[name], 8)
    (path := tmp_path / name).write_bytes(b"".join(stored.splitlines(keepends=True)[:4]))
    pd.testing.assert_frame_equal(running.run(design, path), rows, rtol=1e-5)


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
        (DESIGN, lambda data: data.replace(b",1,study", b",2,study"), "newer FCM Lab"),
    ],
)
def test_a_refused_table_is_left_as_it_is(whole, design, edit, cause, tmp_path):
    (path := tmp_path / "rows.csv").write_bytes(edit(whole))
    with pytest.raises(InputError, match=cause):
        running.run(design, path)
    assert path.read_bytes() == edit(whole)


def test_two_runs_cannot_share_a_table(tmp_path):
    with (
        table.open_table(tmp_path / "rows.csv", DESIGN),
        pytest.raises(InputError, match="Another"),
    ):
        running.run(DESIGN, tmp_path / "rows.csv")
