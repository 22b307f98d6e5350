import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import fcm_core
from fcm_core.study import features, intervals, recovery, running
from fcm_core.study.designs import Features, Recovery


@pytest.fixture(scope="module")
def paper():
    return fcm_core.recovery_study(seed=2)


def within_sampling_error(share, count=1000):
    return 3 * np.sqrt(share * (1 - share) / count)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("length", "published", "target"),
    [(1_000, 0.40, 0.82), (10_000, 0.50, 0.99), (100_000, 0.70, 0.995)],
)
def test_the_papers_accuracy_is_reproduced_and_beaten(paper, length, published, target):
    rows = paper[paper.length == length]
    found = {name: (rows[f"{name}_k"] == rows.k).mean() for name in ("two_step", "evidence")}
    assert found["two_step"] == pytest.approx(published, abs=within_sampling_error(published))
    assert found["evidence"] >= target - within_sampling_error(target)


@pytest.mark.slow
def test_deep_orders_are_read_as_the_false_peak(paper):
    deep = paper[paper.k >= 9].groupby("length").two_step_k.agg(lambda k: k.mode()[0])
    assert deep.tolist() == [5, 7, 8]


@pytest.mark.slow
def test_the_posterior_is_calibrated_when_sure_and_never_too_sure(paper):
    table = recovery.calibration(paper)
    error = within_sampling_error(table.said, table.sequences)
    assert (table.right >= table.said - error).all()
    assert ((table.right - table.said).abs() <= error)[table.said > 0.85].tolist() == [True, True]


@pytest.mark.slow
def test_a_row_is_what_analyze_gives_for_its_seed(paper):
    for row in paper[paper.k == paper.evidence_k].head(12).itertuples():
        sequence = fcm_core.simulate(row.k, row.alpha, row.length, seed=row.seed)
        analysis = fcm_core.analyze(sequence)
        assert (row.two_step_k, row.grid_k) == (analysis.two_step.k, analysis.grid.k)
        assert row.evidence_bps == pytest.approx(analysis.by_order[row.k].bps)
        assert row.bps == pytest.approx(fcm_core.symbol_costs(sequence, row.k, row.alpha).mean())


def test_infinite_and_unidentified_estimates_are_counted_apart():
    found = [0.1, 0.3, 0.9, 7.0, np.inf, np.nan]
    truth = [0.1, 0.2, 0.6, 0.8, 0.9, 0.5]
    rows = pd.DataFrame(
        {"length": 50, "alpha": truth, "two_step_alpha": found, "alpha_given_k": truth}
    )
    table = recovery.alpha_statistics(rows, Recovery(lengths=(50,)))
    value = table[table.given == "k*"].set_index("statistic").value
    assert value.to_dict() == pytest.approx(
        {
            "correlation": stats.pearsonr(found[:4], truth[:4]).statistic,
            "bias": 6.6 / 4,
            "above_1": 2 / 6,
            "above_5": 2 / 6,
            "infinite": 1 / 6,
            "unidentified": 1 / 6,
            "rank_correlation": 1,
            "median_error": 0.3,
        }
    )


@pytest.mark.parametrize("seed", range(5))
def test_intervals_match_scipy(seed):
    random = np.random.default_rng(seed)
    x, y = random.integers(6, size=(2, 40)).astype(float)
    wilson = stats.binomtest(int((x > 3).sum()), 40).proportion_ci(method="wilson")
    assert intervals.share(x > 3)[1:] == pytest.approx(tuple(wilson))
    assert intervals.rank_correlation(x, y).value == pytest.approx(stats.spearmanr(x, y).statistic)


def test_the_first_experiment_finds_shallow_orders_by_pami():
    design = Features(length=20_000, replicates=3, k_min=2, k_max=4, alpha_min=0.5, alpha_step=0.5)
    rows = running.run(design)
    assert len(rows.groupby(["k", "alpha", "replicate"])) == len(rows) == 18
    assert features.by_order(rows, design).commonest_pami_peak.tolist() == [2, 3, 4]
    last = rows.iloc[-1]
    sequence = fcm_core.simulate(4, 1.0, 20_000, seed=int(rows.seed.iloc[-1]))
    assert last[design.curve_columns("cramer_v")].tolist() == fcm_core.cramer_v(sequence).tolist()


@pytest.mark.parametrize("sequences", [1, 2, 5])
def test_a_tiny_study_at_alpha_zero_gives_strict_json(sequences):
    design = Recovery(lengths=(11,), sequences=sequences, alpha_max=0)
    text = json.dumps(recovery.summary(running.run(design), design), allow_nan=False)
    assert json.loads(text)["rows"] == sequences


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"k_min": 5, "k_max": 4}, "largest k"),
        ({"alpha_min": 2}, "range of α"),
        ({"alpha_step": 0}, "step of α"),
        ({"lengths": (10,)}, "length"),
        ({"sequences": 0}, "number of sequences"),
    ],
)
def test_a_bad_design_is_named(settings, cause):
    with pytest.raises(fcm_core.InputError, match=cause):
        Recovery(**settings)
