"""Sweeps of two settings, the cutoff in a sweep, and the tables that Python's calls write."""

import io

import numpy as np
import pandas as pd
import pytest

import fcm_core
from fcm_core import InputError, recovery_study, sweep
from fcm_core.study import curves, maps, table


@pytest.mark.parametrize(
    ("vary", "values", "by", "by_values", "more"),
    [
        ("length", [20, 300], "k", [0, 2, 12], {}),
        ("k", [1, 7], "length", [40, 200], {"twist": "lag"}),
        ("alphabet_size", [2, 5], "alpha", [0, np.inf], {"length": 100}),
        ("k", [1, 2], "amount", [4, 9], {"length": 100, "twist": "lag"}),
    ],
)
def test_a_map_has_the_rows_of_a_sweep_at_each_second_value(vary, values, by, by_values, more):
    rows = sweep(vary, values, 3, by={by: by_values[::-1]}, max_order=12, **more)
    assert curves.varied(rows) == [vary, by]
    found = maps.map_of(rows, vary, by).cells("evidence", "found")
    for place, at in enumerate(by_values):
        alone = sweep(vary, values, 3, max_order=12, **{by: at}, **more).drop(columns="row")
        part = rows[rows[by] == at].drop(columns="row").reset_index(drop=True)
        pd.testing.assert_frame_equal(part, alone)
        shares = (alone.evidence_k == alone.k).groupby(alone[vary]).mean()
        assert found.middle[place].tolist() == shares.tolist()


def test_the_edge_parts_the_cells_with_more_contexts_than_symbols():
    rows = sweep("length", [15, 16, 64], 1, by={"k": [2, 3]})
    found = maps.map_of(rows, "length", "k")
    assert found.is_sparse().tolist() == [[True, False, False], [True, True, False]]
    assert sorted(found.sparse_edge()) == [
        ((0.5, 0.5), (-0.5, 0.5)),
        ((0.5, 1.5), (0.5, 0.5)),
        ((1.5, 1.5), (0.5, 1.5)),
    ]


def test_a_sweeps_cutoff_is_that_of_chance():
    rows = sweep("length", [2, 30, 2_000], 3, by={"k": [0, 2]}, cutoff=True)
    for row in rows.itertuples():
        drawn = fcm_core.simulate(row.k, row.alpha, row.length, seed=row.seed)
        assert row.cutoff_k == fcm_core.chance(drawn, min(10, row.length - 1)).cutoff
    assert {0, 2} <= set(rows.cutoff_k)


RULES = {'två, "as" 100%/a=b': lambda _: 2, "first": lambda sequence: sequence.symbols[0]}
STUDIES = {
    "map": lambda **more: sweep("alpha", [0, 1e-7], 4, by={"length": [9, 50]}, **more),
    "cutoff": lambda **more: sweep("k", [1, 2], 4, length=80, cutoff=True, **more),
    "rules": lambda **more: sweep("length", [30, 60], 4, **{"rules": RULES} | more),
    "recovery": lambda **more: recovery_study((50,), 9, **{"rules": RULES} | more),
}


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_out_writes_version_4_which_opens_and_resumes(study, tmp_path):
    rows, whole = study(out=str(path := tmp_path / "rows.csv")), path.read_bytes()
    pd.testing.assert_frame_equal(rows, study())
    pd.testing.assert_frame_equal(pd.read_csv(path)[rows.columns], rows)
    assert set(pd.read_csv(path).format_version) == {4}
    design, opened = table.read_table(io.BytesIO(whole))
    again = table.header(design) + table.lines(design, opened.itertuples(index=False))
    assert again.encode() == whole
    for cut in (whole.index(b"\n") - 99, len(whole) // 2, len(whole)):
        path.write_bytes(whole[:cut])
        study(out=path)
        assert path.read_bytes() == whole


def test_without_those_a_table_from_python_is_the_commands(fcm_lab, tmp_path):
    fcm_lab("study", "features", "--length", 50, "--replicates", 1, "--out", tmp_path / "a")
    fcm_core.features_study(50, 1, out=tmp_path / "b")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


@pytest.mark.parametrize("study", [STUDIES["rules"], STUDIES["recovery"]])
@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        (RULES | {"first": lambda _: 5}, "The rule 'first' has changed"),
        (None, "made with the rules 'två"),
        ({"=1+1": len}, "does not start with ="),
        ({"two\nlines": len}, "is one line"),
    ],
)
def test_a_table_is_kept_from_other_rules(study, rules, cause, tmp_path):
    study(out=(path := tmp_path / "rows.csv"))
    whole = path.read_bytes()
    with pytest.raises(InputError, match=cause):
        study(rules=rules, out=path)
    assert path.read_bytes() == whole
