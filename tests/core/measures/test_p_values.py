"""pami's p-value at each lag, and its say in whether a sequence passes for random."""

import itertools

import numpy as np
import pytest
from scipy import stats

import fcm_core
from fcm_core.kernels import random_tables
from fcm_core.measures import significance
from fcm_ui.publishing.file_report import report_html
from tests import naive, sources
from tests.cases import noise

SHORT_STICKY = "bbbbbhkkkbkkkkhbbbhhhkkbbhhhkkkbkkkkkkhhhbbbkkhhbbbhbbbbbhhhbhbhkbkbkkhbhhbbhhhh"


def p_values(sequence, lags):
    """Without the draws for ν and κ, which take far longer."""
    pami = fcm_core.pami(sequence, lags)
    found = random_tables.information_and_tail(sequence.symbols, sequence.bounds, pami)
    return significance._p_values(pami, *found)


def by_every_shuffle(symbols, lag):
    """The share of all orders of the last symbols, within each middle, with at least this pami."""
    windows = sorted(naive.windows([symbols], lag + 1), key=lambda window: window[1:-1])
    totals, observed = np.zeros(1), 0.0
    for _, group in itertools.groupby(windows, lambda window: window[1:-1]):
        firsts, lasts = zip(*((window[0], window[-1]) for window in group), strict=True)
        orders = np.array(list(itertools.permutations(lasts))) + 3 * np.array(firsts)
        cells = (orders[:, :, None] == np.arange(9)).sum(axis=1)
        sums = (cells * np.log(np.maximum(cells, 1))).sum(axis=1)
        totals, observed = np.add.outer(totals, sums).ravel(), observed + sums[0]
    return (totals >= observed - 1e-9).mean()


@pytest.mark.parametrize("text", ["000011111", "001122001", "010201020", "000000001", "001001001"])
def test_a_short_sequence_gets_the_share_of_all_shuffles(text):
    found = fcm_core.chance(text, 3)
    exact = [by_every_shuffle([*map(int, text)], lag) for lag in (1, 2, 3)]
    assert found.p_value == pytest.approx(exact, rel=0.2)
    assert found.p_method == ("shuffles",) * 3


def test_two_rare_symbols_side_by_side_get_their_exact_chance():
    found = fcm_core.chance("A" * 100 + "BB" + "A" * 99, 1)
    assert found.p_value == pytest.approx([stats.hypergeom.sf(0, 200, 2, 2)], rel=0.25)


def test_large_counts_get_the_g_tests():
    sequence = noise([0.5, 0.3, 0.2], [100_000], 0)
    found = fcm_core.chance(sequence, 2)
    doubled = 2 * 100_000 * np.log(2) * fcm_core.pami(sequence, 2)
    assert found.p_value == pytest.approx(stats.chi2.sf(doubled, [4, 12]), rel=0.01)
    assert found.to_dict()["p_method"] == ["gamma"] * 2


@pytest.mark.parametrize("repeats", [6, 1_000])
def test_no_p_value_is_below_the_floor_and_what_cannot_vary_has_1(repeats):
    assert fcm_core.chance("ABC" * repeats, 2).to_dict()["p_value"] == [0.0001, 1]


@pytest.mark.slow
@pytest.mark.parametrize("table", [sources.STICKY, sources.ABSORBING, sources.SKEWED])
def test_lags_past_the_order_fall_below_five_percent_one_time_in_twenty_at_most(table):
    found = [p_values(sources.panel(table, 3, 100, seed), 3) for seed in range(100)]
    assert 0.005 < (np.array(found)[:, 1:] <= 0.05).mean() < 0.08


def test_a_short_sticky_chain_shows_weak_signs(fcm_lab):
    result, p = fcm_core.analyze(SHORT_STICKY), fcm_core.chance(SHORT_STICKY).p_value[0]
    assert (result.evidence.k, result.is_random) == (0, False)
    assert p == pytest.approx(0.0005, abs=0.0004)
    report = report_html("", fcm_core.as_sequence(SHORT_STICKY), result).replace("\u00a0", " ")
    for text in (fcm_lab("analyze", stdin=SHORT_STICKY.encode())[1], report):
        assert f"weak signs of a pattern: pami at lag 1 has p = {p:.4f}" in text
        assert text.count(f"{p:.4f}") > 1 and "not resolved below 0.0001" in text
        assert "told from random" not in text


@pytest.mark.parametrize(
    ("shares", "lengths"),
    [([0.5] * 2, [60]), ([1 / 3] * 3, [90]), ([0.8, 0.2], [300]), ([0.25] * 4, [5] * 60)],
)
def test_weak_signs_are_shown_exactly_where_lag_one_is_below_one_percent(shares, lengths):
    shown = 0
    for seed in range(200):
        result = fcm_core.analyze(sequence := noise(shares, lengths, seed), 1)
        weak = "weak signs" in " ".join(result.notes)
        if weak or result.pami[0] * len(sequence) > 2 * (len(shares) - 1):
            p = p_values(sequence, 1)[0]
            assert weak == (p < 0.01 and result.evidence.k == 0)
        assert not (weak and result.is_random)
        shown += weak
    assert shown <= 5


def test_usual_noise_is_cleared_without_another_pass(monkeypatch):
    monkeypatch.setattr(random_tables, "information_and_tail", None)
    assert fcm_core.analyze(noise([0.25] * 4, [10_000], 0)).is_random
    assert fcm_core.analyze(fcm_core.example("lambda")).evidence.k == 3
