"""The rivals find what is there, and nothing where nothing is."""

import json
import pickle
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError, rivals
from fcm_core.rivalry import contest
from fcm_core.sequences.holes import Holes
from tests import sources
from tests.cases import noise
from tests.plain_data import plain, with_holes


def coin(chances, seed=0):
    flips = np.random.default_rng(seed).random(np.shape(chances)) < chances
    return fcm_core.as_sequence(flips.astype(int))


@pytest.mark.parametrize(
    ("twist", "k", "amount", "found"),
    [
        ("period", 1, 7, 7),
        ("period", 0, 365, 365),
        ("period", 1, 2000, 2000),
        ("lag", 2, 256, 256),
        ("lag", 0, 8, 8),
        ("groups", 1, 4, (1, 2, 3, 4) * 15),
    ],
)
def test_a_twist_is_named_with_the_order_underneath(twist, k, amount, found):
    best = rivals(fcm_core.simulate(k, 0.3, 6000, seed=1, twist=twist, amount=amount)).best
    assert (best.name, best.k, best.found) == (twist, k, found)


def test_long_stays_are_named():
    assert rivals(fcm_core.simulate(1, 0.3, 10_000, seed=1, twist="dwell")).best.name == "dwell"


@pytest.mark.parametrize(("k", "share"), [(1, 0.2), (2, 0.14), (3, 0.3)])
def test_misread_symbols_are_named_with_their_share_and_the_order_underneath(k, share):
    best = rivals(fcm_core.simulate(k, 0.2, 30_000, seed=1, twist="hidden", amount=share), 5).best
    assert (best.name, best.k, best.found) == ("misread", k, pytest.approx(share, abs=0.03))


def test_the_table_underneath_is_the_true_one():
    table = np.array([[0.05, 0.9, 0.05], [0.1, 0.1, 0.8], [0.7, 0.3, 0.0]])
    random, symbols = np.random.default_rng(0), fcm_core.chain(table).simulate(30_000, 1).symbols
    read = np.where(random.random(30_000) < 0.25, random.integers(3, size=30_000), symbols)
    assert rivals(read, 4).best.model.transitions == pytest.approx(table, abs=0.03)


@pytest.mark.parametrize(
    ("twist", "found"),
    [("period", 7), ("lag", 8), ("groups", (1, 2, 3, 4) * 15), ("dwell", None)],
)
def test_a_twist_is_named_through_holes(twist, found):
    best = rivals(with_holes(fcm_core.simulate(1, 0.3, 6000, seed=1, twist=twist), 0.03, 1)).best
    assert (best.name, best.found) == (twist, found)


def test_a_change_is_placed_by_its_step_and_stretches_are_not_series():
    flips = np.where(np.random.default_rng(0).random(3000) < np.repeat([0.2, 0.8], 1500), 1.0, 0)
    flips[::40] = flips[100:400] = np.nan
    result = rivals(flips)
    assert (result.best.name, result.best.found) == ("changes", (pytest.approx(1500, abs=5),))
    assert not {"groups", "individuals"} & {rival.name for rival in result.tried}


@pytest.mark.parametrize("at", [0, 2000])
def test_a_period_goes_on_through_a_vast_skip_between_joined_neighbours(at):
    steps = np.arange(4000) + (10**15 + 11) * (np.arange(4000) >= at)
    skipping = replace(coin(np.where(steps % 48 < 24, 0.2, 0.8)), holes=Holes([at], [10**15 + 11]))
    best = rivals(skipping).best
    assert (best.name, best.found) == ("period", 48)


def test_knowing_what_came_before_a_hole_is_no_cause():
    result = rivals(with_holes(sources.panel(sources.ABSORBING, 300, 40, 0), 0.05, 0))
    changes = result.tried[0]
    assert changes.saving > 100 and changes.only_after_holes and not changes.wins
    assert result.best is None


@pytest.mark.parametrize("seed", [88, 247])
def test_a_sticky_chain_is_a_plain_model(seed):
    result = rivals(plain("sticky", seed))
    assert min(rival.bps for rival in result.tried) * result.length < result.baseline.cost - 10
    assert (result.plain.name, result.best) == ("sticky chain", None)


def test_no_pattern_is_a_plain_model():
    result = rivals(np.random.default_rng(0).integers(4, size=(20_000, 5)), 1)
    assert (result.plain.name, result.plain.bps, result.best) == ("no pattern", 2, None)


@pytest.mark.parametrize(("seed", "low", "high", "wins"), [(3, 9, 10, False), (6, 10, 11, True)])
def test_a_rival_must_save_over_ten_bits(seed, low, high, wins):
    result = rivals(coin(np.repeat([0.3, 0.7], 100), seed), 1)
    assert low < result.leading.saving < high
    assert (result.best is not None) == wins


def test_release_0_3s_result_keeps_its_phases_and_its_states():
    path = Path(__file__).parents[2] / "promises" / "8f44f83" / "rivals.pickle"
    result = pickle.loads(path.read_bytes())
    tried = {rival.name: rival for rival in result.tried}
    assert (tried["period"].phases, tried["dwell"].phases, result.plain) == (
        3,
        None,
        result.baseline,
    )
    assert tried["hidden"].model.emissions.shape == (tried["hidden"].found, 3)
    assert "The best rival is period." in result._repr_html_()


def test_changes_are_placed_to_the_symbol():
    symbols = np.random.default_rng(0).integers(4, size=3000)
    symbols[1001:1124], symbols[1124:] = symbols[1001:1124] % 2 + 2, symbols[1124:] % 2
    symbols[1000] = 0
    best = rivals(symbols).best
    assert (best.name, best.k, best.found) == ("changes", 0, (1001, 1124))


def test_a_change_common_to_many_series():
    best = rivals(coin(np.tile(np.repeat([0.2, 0.6], [20, 16]), (100, 1)))).best
    assert (best.name, best.k, best.found) == ("changes", 0, (20,))


def test_lambda_has_four_changes():
    best = rivals(fcm_core.example("lambda")).best
    assert (best.name, best.k) == ("changes", 2)
    assert best.found == pytest.approx((22_500, 27_800, 38_000, 46_500), abs=100)
    assert best.saving > 700


def test_a_far_lag_that_shows_only_beside_the_last_symbol():
    bits = np.random.default_rng(0).integers(2, size=41).tolist()
    for flip in np.random.default_rng(1).random(2000) < 0.1:
        bits.append(bits[-1] ^ bits[-41] ^ int(flip))
    best = rivals(bits).best
    assert (best.name, best.k, best.found) == ("lag", 1, 41)


def test_a_year_is_found_in_three():
    best = rivals(coin(0.5 + 0.4 * np.sin(np.arange(1100) * 2 * np.pi / 365))).best
    assert (best.name, best.k, best.found) == ("period", 0, pytest.approx(365, abs=12))


def test_a_weak_period_in_a_sequence_too_long_to_search_whole():
    best = rivals(coin(0.5 + 0.04 * np.sin(np.arange(150_000) * 2 * np.pi / 168)), 1).best
    assert (best.name, best.found) == ("period", 168)


def test_the_dishonest_casino_has_two_states():
    random = np.random.default_rng(0)
    stays = random.geometric(np.tile([0.05, 0.1], 350))
    loaded = np.tile([False, True], 350).repeat(stays)
    rolls = random.integers(1, 7, loaded.size)
    rolls[loaded & (random.random(loaded.size) < 0.4)] = 6
    best = rivals(rolls).best
    assert (best.name, best.found) == ("hidden", 2)
    assert sorted(best.model.emissions[:, 5]) == pytest.approx([1 / 6, 1 / 2], abs=0.04)


def test_series_that_all_differ_are_individuals():
    best = rivals([fcm_core.simulate(0, 0.5, 150, 12, seed).symbols for seed in range(40)]).best
    assert (best.name, best.k) == ("individuals", 0)


@pytest.mark.parametrize(
    "sequence",
    [
        fcm_core.simulate(3, 0.1, 3000, seed=1),
        noise([0.25] * 4, [2000], 0),
        noise([0.9, 0.1], [12] * 200, 0),
        *(
            sources.panel(table, count, 2000 // count, 0)
            for table in (sources.STICKY, sources.ABSORBING, sources.SKEWED)
            for count in (1, 100)
        ),
    ],
)
def test_plain_sequences_keep_their_order(sequence):
    assert rivals(sequence).best is None


@pytest.mark.parametrize(
    ("values", "tried"),
    [
        ("A", ""),
        ("AAAA", ""),
        ("AB", "changes hidden misread"),
        (["A", None, "B"], "changes"),
        ("ABABAB", "changes period lag hidden misread"),
        (
            [list("AAB"), list("ABB"), list("B")],
            "changes lag individuals groups dwell hidden misread",
        ),
    ],
)
def test_tiny_sequences_meet_the_rivals_that_apply(values, tried):
    sequence = fcm_core.as_sequence(values)
    with warnings.catch_warnings(action="error"):
        result = rivals(sequence)
    assert result.best is None
    assert list(result.to_frame().index) == ["baseline", *tried.split()]


def test_never_repeating_is_remarked_only_where_chance_would_repeat():
    steps = np.random.default_rng(0).integers(1, 4, 600).cumsum() % 4
    assert rivals(steps).never_repeats
    assert not rivals(steps[:8]).never_repeats
    assert not rivals(np.append(steps, steps[-1])).never_repeats


def test_a_result_is_the_same_every_time_and_can_be_stored():
    sequence = fcm_core.simulate(1, 0.3, 1500, seed=1, twist="groups")
    result = rivals(sequence)
    assert result == rivals(sequence) == pickle.loads(pickle.dumps(result))
    assert pickle.loads(pickle.dumps(rivals)) is rivals
    stored = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert stored["best"]["found"] == list(result.best.found)
    assert result.to_frame().loc["groups", "saving"] == result.best.saving


def test_the_work_stops_when_its_listener_raises():
    heard = []

    def listen(done):
        heard.append(done)
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        contest.run(fcm_core.example("rain"), progress=listen)
    assert heard.count(0) > 20 and heard.count(1) > 20 and heard.count(2) == 1


TRIAL = coin(np.repeat([0.3, 0.7], 10)[:, None].repeat(30, axis=1))
ARMS = ["control"] * 10 + ["treated"] * 10


def test_a_grouping_of_ones_own_is_free_and_can_lose():
    best = rivals(TRIAL, groups=ARMS).best
    assert (best.name, best.k, best.found, best.price) == ("given groups", 0, tuple(ARMS), 0)
    assert rivals(TRIAL, groups=dict(enumerate(ARMS, 1))).best == best
    unrelated = rivals(TRIAL, groups=np.arange(20) % 2)
    assert unrelated.to_frame().loc["given groups", "saving"] < 0
    assert unrelated.best.name == "groups"


def test_a_series_keeps_its_label_across_gaps_and_empty_series():
    rows = [["a", None, "a"], [None], ["b", "b"], ["b", None, "a"]]
    for labels in (["x", "y", "z"], ["x", "unused", "y", "z"]):
        frame = rivals(rows, groups=labels).to_frame()
        assert frame.loc["given groups", "found"] == ("x", "y", "z")


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        (ARMS[1:], "20 series, and 19 labels"),
        ("control", "a list with a label for each series"),
        (3, "a list with a label for each series"),
        (["same"] * 20, "nothing to compare"),
        ([*ARMS[1:], None], "Series 20 has no label"),
    ],
)
def test_bad_groups_are_refused(groups, message):
    with pytest.raises(InputError, match=message):
        rivals(TRIAL, groups=groups)
