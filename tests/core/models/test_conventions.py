import json
import math
from pathlib import Path

import numpy as np
import pytest

import fcm_core
from fcm_core.models import conventions as module
from fcm_core.models.stepping import steps
from fcm_core.selection.analysis import empirical_entropies
from tests import naive
from tests.cases import noise, random_case

COURSEWORK = Path(__file__).parents[1] / "reading" / "coursework"
COUNTS, STARTS = ["adaptive", "whole"], ["blind", "skipped", "padded", "marked"]


def slowly(segments, r, k, alpha):
    return [[naive.convention(segments, r, k, alpha, c, s) for s in STARTS] for c in COUNTS]


def test_the_table_worked_by_hand():
    table = fcm_core.conventions("ABABAA", k=1, alpha=1)
    assert (list(table.index), list(table.columns)) == (COUNTS, STARTS)
    assert table.round(6).to_numpy().tolist() == [
        [1.028321, 1.033985, 1.081976, 1.028321],
        [0.770989, 0.725187, 0.805012, 0.701816],
    ]


@pytest.mark.parametrize("seed", range(30))
def test_all_eight_agree_with_the_slow_way(seed):
    segments, r, sequence = random_case(seed, 200)
    for k in (0, 1, 3, 20):
        for alpha in (0, 1e-300, 0.3, 1e12, math.inf):
            table = fcm_core.conventions(sequence, k, alpha)
            np.testing.assert_allclose(table, slowly(segments, r, k, alpha), rtol=1e-9, atol=1e-9)
            assert not np.signbit(table.fillna(0).to_numpy()).any()


def test_the_start_mark_is_none_of_256_symbols():
    segments = [[255, 0, 1], [0, 0, *range(256)], [255], [255, 0, 0], [0, 255, 255, 0]]
    sequence = fcm_core.as_sequence(segments, alphabet=range(256))
    for k in (1, 2, 9):
        expected = slowly(segments, 256, k, 0.01)
        np.testing.assert_allclose(fcm_core.conventions(sequence, k, 0.01), expected)


def test_where_no_segment_passes_k_only_the_skipped_mean_is_undefined():
    table = fcm_core.conventions(noise([0.9, 0.1], [1, 2, 3] * 20, seed=1), 3, 0.5)
    assert table.isna().any().tolist() == [False, True, False, False]
    assert table["blind"].tolist() == [1, 1] and table["marked"].max() < 1


def test_one_symbol_costs_nothing():
    assert not fcm_core.conventions("AAAA", 2, 0.5).to_numpy().any()


@pytest.mark.parametrize("name", ["verse.txt", "program.txt", "one_nul.txt"])
def test_a_students_program_on_bytes_is_whole_and_skipped(name):
    given = json.loads((COURSEWORK / "expected.json").read_text("utf-8"))[name]
    table = fcm_core.conventions(list((COURSEWORK / name).read_bytes()), given["k"], given["alpha"])
    assert round(table.loc["whole", "skipped"], 6) == given["whole, skipped"]


@pytest.mark.parametrize("seed", range(8))
def test_the_steps_and_the_empirical_entropy_are_cells_of_the_table(seed):
    sequence = random_case(seed, 120)[2]
    entropies = empirical_entropies(fcm_core.analyze(sequence, 3))
    for k, entropy in enumerate(entropies):
        assert entropy == pytest.approx(fcm_core.conventions(sequence, k, 0).skipped["whole"])
        table = fcm_core.conventions(sequence, k, 0.5)
        assert table.blind["adaptive"] == pytest.approx(fcm_core.bitrate(sequence, k, 0.5))
        for start in ("blind", "padded", "marked"):
            costs = [step.cost for step in steps(sequence, k, 0.5, start)]
            assert np.mean(costs) == pytest.approx(table[start]["adaptive"])


@pytest.mark.parametrize(("k", "alpha", "said"), [(21, 1, "k must"), (1, -1, "alpha")])
def test_a_bad_model_is_refused(k, alpha, said):
    with pytest.raises(fcm_core.InputError, match=said):
        fcm_core.conventions("ABAB", k, alpha)


def test_padding_past_the_limit_on_symbols_is_refused(monkeypatch):
    monkeypatch.setattr(module, "MAX_SYMBOLS", 100)
    with pytest.raises(fcm_core.InputError, match="21 segments would add 105 symbols"):
        fcm_core.conventions(noise([0.5, 0.5], [1] * 20 + [9], seed=1), 5, 1)
