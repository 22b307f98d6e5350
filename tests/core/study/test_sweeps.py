import io
import math

import numpy as np
import pandas as pd
import pytest

import fcm_core
from fcm_core import InputError, recovery_study, sweep
from fcm_core.study import curves, running, table
from fcm_core.study.sweeps import Sweep

PARITY = fcm_core.chain([[0.9, 0.1], [0.1, 0.9], [0.1, 0.9], [0.9, 0.1]])
HELD = {"length": 400, "k": 2, "alpha": 0.2, "alphabet_size": 3}


def found(rows, method, by="length"):
    return (rows[f"{method}_k"] == rows.k).groupby(rows[by]).mean()


@pytest.mark.parametrize(
    ("vary", "values", "more"),
    [
        ("length", [2, 5, 900], {}),
        ("k", [0, 1, 12], {}),
        ("alpha", [0, 0.5, math.inf], {}),
        ("alphabet_size", [2, 30], {}),
        ("amount", [0, 0.3], {"twist": "hidden"}),
        ("k", [1, 8], {"twist": "lag"}),
        ("length", [50, 500], {"twist": "groups", "amount": 2}),
    ],
)
def test_a_row_is_what_simulate_and_analyze_give(vary, values, more):
    held = {name: value for name, value in HELD.items() if name != vary}
    rows = sweep(vary, values, 2, **held, **more)
    assert rows[vary].tolist() == values * 2
    assert rows.seed.nunique() == 2
    assert curves.varied(rows) == [vary]
    assert all((rows[name] == value).all() for name, value in (held | more).items())
    for row in rows.to_dict("records"):
        drawn = (row[name] for name in ("k", "alpha", "length", "alphabet_size", "seed"))
        sequence = fcm_core.simulate(*drawn, row.get("twist"), row.get("amount"))
        for name, choice in fcm_core.analyze(sequence, max(10, rows.k.max())).choices().items():
            alpha = math.nan if choice.alpha is None else choice.alpha
            swept = [row[f"{name}_{part}"] for part in ("k", "alpha", "bps")]
            np.testing.assert_array_equal(swept, [choice.k, alpha, choice.bps])
        if row["length"] > row["k"]:
            assert row["bps"] == fcm_core.bitrate(sequence, row["k"], row["alpha"])


@pytest.mark.slow
def test_the_lengths_that_order_6_needs():
    """An independent implementation found 0%, 7% and 100%, and 49% and 100%, in 200 draws."""
    rows = sweep("length", [300, 1_000, 2_000, 3_000, 5_000], 200, k=6, alpha=0.3)
    assert found(rows, "two_step")[2:].tolist() == pytest.approx([0, 0.07, 1], abs=0.03)
    assert found(rows, "evidence")[300] == pytest.approx(0.49, abs=0.1)
    assert found(rows, "evidence")[1_000] >= 0.98


def test_more_values_or_replicates_leave_the_other_rows_as_they_were():
    few, many = sweep("k", [2], 2, length=300), sweep("k", np.array([3, 2, 2]), 3, length=300)
    same = many[(many.k == 2) & (many.replicate < 2)].reset_index(drop=True)
    pd.testing.assert_frame_equal(few.drop(columns="row"), same.drop(columns="row"))
    assert not set(sweep("k", [2], 2, seed=1, length=300).seed) & set(few.seed)


@pytest.mark.parametrize("source", [PARITY, fcm_core.fit(PARITY.simulate(5_000, 1))])
def test_a_sources_order_is_the_true_k(source):
    rows = sweep("length", [8, 1_000], 20, source=source)
    assert set(rows.k) == set(rows.alphabet_size) == {2}
    assert rows.alpha.isna().all()
    assert found(rows, "evidence")[8] < 0.9 < found(rows, "evidence")[1_000]
    last = rows.iloc[-1]
    assert last.grid_bps == fcm_core.analyze(source.simulate(1_000, int(last.seed))).grid.bps
    with pytest.raises(InputError, match="No α made"):
        curves.curve(rows, "length", "grid", "alpha_error")


def test_a_table_that_ignores_its_older_symbol_is_of_order_1():
    sticky = fcm_core.chain([[0.9, 0.1], [0.1, 0.9]] * 2)
    assert set(sweep("length", [500], 2, source=sticky).k) == {1}


STUDIES = [
    lambda rules: sweep("length", [300, 600], 3, rules=rules),
    lambda rules: recovery_study((300, 600), 3, k_range=(1, 4), rules=rules),
]


@pytest.mark.parametrize("study", STUDIES)
def test_a_rule_gets_its_alpha_and_bitrate_at_any_order(study):
    seen = []

    def peak(sequence):
        seen.append(sequence)
        fcm_core.replicates(sequence, 2)  # waits for the shared threads
        return fcm_core.pami(sequence, 4).argmax() + 1

    rows = study({"peak": peak, "very deep": lambda _: 13, "none": lambda _: 0.0})
    assert [sequence.truth.seed for sequence in seen] == rows.seed.tolist()
    assert curves.rules_in(rows) == ["peak", "very deep", "none"]
    for sequence, row in zip(seen, rows.to_dict("records"), strict=True):
        for name, k in (("peak", row["peak_k"]), ("very deep", 13), ("none", 0)):
            fit = fcm_core.fit_alpha(sequence, k)
            wanted = [k, math.nan if fit.alpha is None else fit.alpha, fit.bps]
            np.testing.assert_allclose([row[f"{name}_{p}"] for p in ("k", "alpha", "bps")], wanted)
    plain = study(None)
    pd.testing.assert_frame_equal(rows[plain.columns], plain)


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize(
    ("rule", "cause"),
    [(lambda _: 1 / 0, "ZeroDivisionError"), (lambda _: 2.5, "not 2.5"), (print, "not None")],
)
def test_a_rules_error_names_the_rule_and_the_seed(study, rule, cause):
    with pytest.raises(InputError, match=f"rule 'mine'.* seed {study(None).seed[0]}.*{cause}"):
        study({"mine": rule})


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"vary": "T"}, "varies one of length, k"),
        ({"values": []}, "from 1 to 1,000 values"),
        ({"values": range(2, 10**12)}, "from 1 to 1,000 values"),
        ({"values": 100}, "must be a list"),
        ({"values": [100, 1]}, "The length must be"),
        ({"length": 100}, "cannot also be held"),
        ({"order": 2}, "no setting 'order'"),
        ({"replicates": 0}, "number of replicates"),
        ({"k": 5, "max_order": 4}, "largest order tried must be a whole number from 5"),
        ({"vary": "amount"}, "name a twist"),
        ({"vary": "k", "values": [2, 7], "twist": "lag", "amount": 8}, "At k = 7, the lag"),
        ({"source": "ABAB"}, "as `chain` and `fit` give"),
        ({"source": PARITY, "k": 2}, "cannot go with k"),
        ({"source": PARITY, "vary": "alpha"}, "only the length"),
        ({"by": ["k"]}, "one setting with its values"),
        ({"by": {"k": [1], "alpha": [1]}}, "one setting with its values"),
        ({"by": {"order": [1]}}, "varies one of"),
        ({"by": {"length": [50]}}, "must be another"),
        ({"by": {"k": [1]}, "k": 2}, "cannot also be held"),
        ({"by": {"k": 3}}, "must be a list"),
        ({"by": {"k": [21]}}, "k must be a whole number"),
        ({"by": {"amount": [1]}}, "name a twist"),
        ({"by": {"alpha": range(11)}, "values": range(2, 1002)}, "up to 10,000 pairs"),
        ({"by": {"k": [1]}, "source": PARITY}, "only the length can vary, not k"),
        ({"out": 3}, "path of a file"),
        ({"rules": len}, "must be a dict"),
        ({"rules": {"grid": len}}, "own column grid_k"),
        ({"rules": {"mine": 3}}, "must be a function"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        sweep(**{"vary": "length", "values": [100], "replicates": 1} | arguments)


@pytest.mark.parametrize(
    "settings",
    [
        {"vary": "alpha", "values": [0, 1e-7, math.inf], "length": 200},
        {"vary": "k", "values": [1, 8], "twist": "lag", "length": 200, "seed": 2**63 - 1},
        {"vary": "amount", "values": [0.1], "twist": "hidden", "length": 200},
        {"vary": "length", "values": [2, 200], "source": PARITY},
    ],
)
def test_a_table_resumes_and_opens_as_version_3(settings, tmp_path):
    design, path = Sweep(replicates=5, **settings), tmp_path / "rows.csv"
    rows, whole = running.run(design, path), path.read_bytes()
    pd.testing.assert_frame_equal(rows, running.run(design))
    assert set(pd.read_csv(path).format_version) == {3}
    assert table.read_table(io.BytesIO(whole))[0] == design
    path.write_bytes(whole[: len(whole) // 2])
    running.run(design, path, threads=3)
    assert path.read_bytes() == whole


def test_another_source_cannot_resume_a_table(tmp_path):
    first, other = (fcm_core.chain([[p, 1 - p], [0.5, 0.5]]) for p in (0.9, 0.9000001))
    design = {"vary": "length", "values": [50], "replicates": 2}
    running.run(Sweep(source=first, **design), tmp_path / "rows.csv")
    with pytest.raises(InputError, match="another source"):
        running.run(Sweep(source=other, **design), tmp_path / "rows.csv")


def test_the_curves_by_hand():
    rows = {
        "length": [100] * 10,
        "k": [2] * 10,
        "alpha": [0.5] * 10,
        "mine_k": [0, 1, 2, 2, 2, 2, 2, 3, 4, 9],
        "mine_alpha": [0.5, 0.25, 1, 1, 1.5, 2, 3, 4, math.inf, math.nan],
        "mine_bps": np.arange(10) / 8 + 1,
        "optimum_bps": [1] * 10,
    }
    bands = {w: np.ravel(curves.curve(rows, "length", "mine", w)).tolist() for w in curves.WATCHED}
    assert bands["found"] == pytest.approx([100, 10, 0.5, 0.2366, 0.7634], abs=1e-4)
    assert bands["k"] == [100, 10, 2, 0, 4]
    assert bands["alpha_error"] == [100, 10, 1, 0, math.inf]
    assert bands["bits_lost"] == [100, 10, 0.5, 0, 1]
