"""Each summary of a few rows whose answers can be counted by eye."""

import math

import numpy as np
import pandas as pd
import pytest

from fcm_core.study import features, maps, recovery
from fcm_core.study.designs import Features, Recovery

NAN = math.nan
DESIGN = Recovery(lengths=(50, 1000), k_min=2, k_max=4)


@pytest.fixture
def chosen():
    """Every method but the two-step and the evidence is always right."""
    rows = pd.DataFrame({"length": [50] * 3 + [1000] * 3, "k": [2, 2, 4, 2, 3, 3], "alpha": 0.5})
    for name in DESIGN.methods:
        rows[[f"{name}_k", f"{name}_alpha", f"{name}_bps"]] = [[k, 0.5, 1.0] for k in rows.k]
    return rows.assign(
        two_step_k=[2, 1, 1, 2, 3, 4],
        two_step_bps=[1.0, 1.1, 1.5, 1.0, 1.0, 1.3],
        two_step_alpha=[1.0, 5.0, 5.5, 0.5, 0.5, 0.5],
        alpha_given_k=0.5,
        evidence_k=[2, 1, 4, 2, 1, 3],
        confidence=[0.3, 0.2, 0.6, 1.0, 0.96, 0.98],
    )


def test_accuracy_and_excess_by_length(chosen):
    table = recovery.accuracy(chosen).set_index("method")[["length", "accuracy", "excess"]]
    expected = [[50, 1 / 3, 0.2], [1000, 2 / 3, 0.1]]
    np.testing.assert_allclose(table.loc["two_step"], expected)
    assert table.loc["grid"].to_numpy().tolist() == [[50, 1, 0], [1000, 1, 0]]
    assert recovery.summary(chosen, DESIGN)["accuracy"]["two_step"] == 0.5


def test_a_map_leaves_an_order_that_was_not_drawn_undefined(chosen):
    axes = maps.Axis("k", np.array([2, 3, 4])), maps.Axis("length", np.array([50, 1000]))
    cells = maps.Map(chosen, *axes).cells("two_step", "found")
    np.testing.assert_array_equal(cells.middle, [[0.5, NAN, 0], [1, 0.5, NAN]])
    np.testing.assert_array_equal(cells.sequences, [[2, NAN, 1], [1, 2, NAN]])


def test_a_rules_orders_beyond_the_methods_are_counted_and_may_gain(chosen):
    rows = chosen.assign(mine_k=[0, 5, 4, 2, 3, 3], mine_bps=0.75)
    expected = [[1, 0, 1, 0, 0, 1], [0, 0, 0, 2, 0, 0], [0, 0, 0, 0, 1, 0]]
    assert recovery.confusion(rows, DESIGN, "mine").tolist() == expected
    table = recovery.accuracy(rows).set_index("method").loc["mine", ["accuracy", "excess"]]
    np.testing.assert_allclose(table, [[1 / 3, -0.25], [1, -0.25]])


def test_confusion_has_a_row_for_each_true_order_and_a_column_from_one(chosen):
    expected = [[1, 2, 0, 0], [0, 0, 1, 1], [1, 0, 0, 0]]
    assert recovery.confusion(chosen, DESIGN, "two_step").tolist() == expected


def test_calibration_sets_what_was_said_beside_what_was_right(chosen):
    table = recovery.calibration(chosen)[["sequences", "said", "right"]]
    np.testing.assert_allclose(table, [[2, 0.25, 0.5], [1, 0.6, 1], [3, 0.98, 2 / 3]])


def test_an_alpha_on_a_bound_is_not_above_it(chosen):
    table = recovery.alpha_statistics(chosen, DESIGN).set_index(["length", "given", "statistic"])
    assert [table.value[50, "k*", name] for name in ("above_1", "above_5")] == [2 / 3, 1 / 3]


def test_the_papers_figures_stand_only_beside_the_papers_design(chosen):
    assert recovery.alpha_statistics(chosen, DESIGN).published.isna().all()
    table = recovery.alpha_statistics(chosen, Recovery(lengths=(50, 1000), sequences=3, seed=9))
    known = table.dropna(subset="published").set_index(["length", "given", "statistic"]).published
    assert (len(known), known[1000, "k*", "above_1"]) == (8, 0.523)


def test_the_first_experiments_peaks():
    design = Features(k_min=1, k_max=3, max_lag=3)
    curves = [
        # k, α, pami, ν, κ
        (1, 0.1, [3, 1, 1], [0.5, 0.2, 0.1], [-0.6, 0.1, 0.3]),  # κ counts by its size
        (1, 0.1, [1, 1, 3], [0.7, 0.7, 0.1], [0.2, 0.3, 0.1]),  # a tie goes to the smaller lag
        (1, 0.2, [3, 1, 1], [NAN] * 3, [NAN] * 3),  # an undefined measure finds nothing
        (3, 0.1, [1, 3, 1], [0.1, 0.2, 0.4], [0.3, 0.2, 0.1]),
    ]
    rows = pd.DataFrame(
        [[0, 0, 0, k, alpha, *pami, *cramer, *kappa] for k, alpha, pami, cramer, kappa in curves],
        columns=design.columns,
    )
    expected = {
        "k": [1, 3],
        "pami_finds_k": [2 / 3, 0],
        "cramer_v_finds_k": [2 / 3, 1],
        "cohen_kappa_finds_k": [1 / 3, 0],
        "commonest_pami_peak": [1, 2],
        "cramer_v_at_k": [0.6, 0.4],
        "cramer_v_after_k": [0.45, NAN],
        "cohen_kappa_at_k": [0.4, 0.1],
        "cohen_kappa_after_k": [0.2, NAN],
    }
    pd.testing.assert_frame_equal(features.by_order(rows, design), pd.DataFrame(expected))
    np.testing.assert_array_equal(features.pami_by_setting(rows, design), [[0.5, 1], [0, NAN]])
    accuracy = features.summary(rows, design)["accuracy"]
    assert accuracy == {"pami": 0.5, "cramer_v": 0.75, "cohen_kappa": 0.25}
    assert features.left_out(design) == ""
