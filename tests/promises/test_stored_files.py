"""Promise 2: what a release wrote opens whole. The files in the folders are never rewritten."""

import io
import shutil
from pathlib import Path

import pandas as pd
import pytest

import fcm_core
from fcm_core.study.table import read_table

HERE = Path(__file__).parent
STUDIES = {
    "59c2b7f/recovery": "recovery --length 30 1000 --sequences 4 --seed 7",
    "59c2b7f/features": "features --length 500 --replicates 2 --k-max 2 --alpha-step 1 --max-lag 3",
    # Its lags stop short of its orders, which was that release's default.
    "59c2b7f/features-deep": (
        "features --length 500 --replicates 4 --k-min 11 --k-max 12 --alpha-max 0"
    ),
    "1b09b02/recovery-cutoff": "recovery --length 30 1000 --sequences 4 --seed 7 --cutoff",
    "75b0cc4/sweep": (
        "sweep --vary length --values 300 3000 --replicates 4 --seed 7 -k 2 --alpha 0.2"
    ),
}


@pytest.mark.parametrize("name", STUDIES)
def test_a_finished_study_opens(name):
    stored = (HERE / f"{name}.csv").read_bytes()
    design, rows = read_table(io.BytesIO(stored))
    assert design.row_count == len(rows) == 8
    pd.testing.assert_frame_equal(rows, pd.read_csv(io.BytesIO(stored)).iloc[:, :-2])


@pytest.mark.parametrize("name", STUDIES)
def test_the_same_command_finishes_a_study_that_was_killed_in_mid_line(name, tmp_path, fcm_lab):
    path = Path(shutil.copy(HERE / f"{name}-half.csv", tmp_path))
    whole_lines = path.read_bytes().rpartition(b"\n")[0]
    status, _, errors = fcm_lab("study", *STUDIES[name].split(), "--out", path)
    assert status == 0, errors
    assert path.read_bytes().startswith(whole_lines)
    finished = pd.read_csv(HERE / f"{name}.csv")
    pd.testing.assert_frame_equal(pd.read_csv(path), finished, rtol=1e-5)


@pytest.mark.parametrize(
    ("name", "alphabet", "segments"),
    [
        ("letters", ("N", "A", "-", "z"), ["NA-" * 30, "A", "--N"]),
        ("words", ("sun", "light rain", "NA", "é,>%"), ["sun NA light rain", "é,>% sun"]),
    ],
)
def test_a_tagged_fasta_opens(name, alphabet, segments):
    sequence = fcm_core.read_sequence(HERE / "59c2b7f" / f"{name}.fasta")
    assert (sequence.alphabet, str(sequence).splitlines()) == (alphabet, segments)


def test_a_known_table_opens(fcm_lab):
    table = HERE / "8f44f83" / "known-table.csv"
    status, drawn, errors = fcm_lab("simulate", "--table", table, "--length", 500, "--seed", 1)
    assert status == 0, errors
    frame = pd.read_csv(table).assign(context=["=fog", "rain", "sun"])
    assert fcm_core.read_sequence(drawn.encode()) == fcm_core.chain(frame).simulate(500, seed=1)


def test_stored_groups_can_be_given_back_and_stored_change_points_are_found_again():
    def rival(twist, amount, name, **given):
        drawn = fcm_core.simulate(1, 0.3, 3000, 3, seed=1, twist=twist, amount=amount)
        return next(one for one in fcm_core.rivals(drawn, 3, **given).tried if one.name == name)

    groups = pd.read_csv(HERE / "8f44f83" / "groups.csv")["group"].tolist()
    given = rival("groups", 3, "given groups", groups=groups)
    assert given.cost == pytest.approx(rival("groups", 3, "groups").cost)
    points = pd.read_csv(HERE / "8f44f83" / "change-points.csv")["after"]
    assert tuple(points) == rival("changes", 2, "changes").found
