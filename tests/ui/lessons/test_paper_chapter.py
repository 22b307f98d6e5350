"""What the chapter on the paper says agrees and does not, from the core's public functions."""

import itertools
import math

import numpy as np
import pytest

import fcm_core
from fcm_ui.data import settings as s
from fcm_ui.lessons import loading
from fcm_ui.views.study.study_run import design_of

COURSE = loading.load(loading.BUILT_IN)
LENGTHS = (1_000, 10_000, 100_000)


@pytest.fixture(scope="module")
def by_length():
    """The rows that the lessons on Study show."""
    names = ("figure-6", "figure-7", "table-1", "figure-8")
    [design] = {design_of(COURSE.lessons[name].scene) for name in names}
    assert (design.lengths, design.sequences) == (LENGTHS, 100)
    rows = fcm_core.recovery_study(design.lengths, design.sequences, seed=design.seed)
    return dict(list(rows.groupby("length")))


def test_it_has_each_figure_and_the_table_in_the_papers_order():
    lessons = COURSE.chapter_of(COURSE.lessons["figure-1"]).lessons
    titles = [lesson.title.partition(":")[0] for lesson in lessons if not lesson.is_reading]
    assert titles == [*(f"Figure {n}" for n in range(1, 8)), "Table 1", "Figure 8"]


def test_figure_1_steps_on_a_context_that_has_been_seen():
    scene = COURSE.lessons["figure-1"].scene
    costs = fcm_core.symbol_costs(scene[s.TEXT], scene[s.STEP_K], scene[s.STEP_ALPHA])
    assert scene[s.STEP_K] == 5 and costs[scene[s.STEP] - 1] < 1
    assert costs[:5] == pytest.approx([math.log2(4)] * 5)


@pytest.mark.slow
def test_figure_3_peaks_early_in_three_panels():
    scene, misses = COURSE.lessons["figure-3"].scene, {}
    for k, alpha in itertools.product(scene[s.VARY_K], scene[s.VARY_ALPHA]):
        boxes = fcm_core.replicates(fcm_core.simulate(k, alpha, 100_000, seed=1), 100)
        if (peak := np.median(boxes.pami, axis=0).argmax() + 1) != k:
            misses[k, alpha] = peak < k
    assert misses == {(3, 0): True, (8, 0): True, (8, 0.1): True}


def test_figure_4_has_a_step_in_nu_but_for_the_smallest_alpha():
    steps = {}
    for alpha in COURSE.lessons["figure-4"].scene[s.VARY_ALPHA]:
        boxes = fcm_core.replicates(fcm_core.simulate(3, alpha, 100_000, seed=1), 100, max_lag=6)
        nu, kappa = np.median(boxes.cramer_v, axis=0), np.median(boxes.cohen_kappa, axis=0)
        steps[alpha] = nu[3] < 0.7 * nu[2]
        assert kappa.argmax() + 1 != 3 and nu[5] < nu[0]
    assert steps == {0.1: False, 0.5: True, 0.8: True}


def test_figure_5_is_right_about_three_times_in_four():
    scene = COURSE.lessons["figure-5"].scene
    shallow, deep = (fcm_core.pami(view.sequence) for view in (scene.view, scene.pinned[0][1]))
    assert (shallow.argmax() + 1, deep.argmax() + 1) == (3, 8)
    assert shallow[9] > 0.8 * shallow[2]
    peaks = fcm_core.replicates(scene.view.sequence, 100).pami.argmax(axis=1) + 1
    assert 0.17 < np.mean(peaks >= 9) < 0.33


def test_figure_6_has_the_papers_shares_and_columns(by_length):
    papers = zip(by_length.values(), (0.4, 0.5, 0.7), ({5}, {6, 7}, {8}), strict=True)
    for rows, share, columns in papers:
        deepest = rows[rows.k >= 9]
        assert (rows.two_step_k == rows.k).mean() == pytest.approx(share, abs=0.06)
        assert (
            deepest.two_step_k.isin(columns).mean()
            > 0.9
            > 0.2
            > (deepest.evidence_k.isin(columns).mean())
        )


def test_figure_7_strays_at_the_rules_k_and_at_shorter_lengths(by_length):
    errors = np.array(
        [
            [
                (rows[name] - rows.alpha).abs().median()
                for name in ("alpha_given_k", "two_step_alpha")
            ]
            for rows in by_length.values()
        ]
    )
    assert errors[-1, 0] < 0.01
    assert (errors[:, 0] < errors[:, 1]).all() and (errors[1:] < errors[:-1]).all()


def test_table_1_agrees_in_most_shares_but_not_in_the_one_that_it_names(by_length):
    published = {
        ("two_step_alpha", 1): (0.523, 0.415, 0.225),
        ("alpha_given_k", 1): (0.261, 0.084, 0.043),
        ("two_step_alpha", 5): (0.336, 0.231, 0.077),
        ("alpha_given_k", 5): (0.061, 0.002, 0),
    }
    far = [
        share
        for (name, bound), shares in published.items()
        for rows, share in zip(by_length.values(), shares, strict=True)
        if abs((rows[name] > bound).mean() - share) > 1.96 * math.sqrt(share * (1 - share) / 100)
    ]
    assert far == [0.261]
    assert all(np.isinf(by_length[length].two_step_alpha).any() for length in LENGTHS[:2])


def test_figure_8_leaves_the_diagonal_only_where_k_is_missed(by_length):
    rows = by_length[100_000]
    extra, is_found = rows.two_step_bps - rows.bps, rows.two_step_k == rows.k
    assert extra[is_found].abs().max() < 0.001 and (rows.grid_bps - rows.bps).abs().max() < 0.005
    assert extra[~is_found].mean() > 0.1 and extra[~is_found].min() > -0.001
