import math
from collections import Counter
from itertools import groupby, islice

import numpy as np
import pytest
from scipy import stats

import fcm_core
from fcm_core import InputError, simulate
from fcm_core.sequences.seeds import derive_seed
from fcm_core.sequences.twists import TWISTS
from tests import naive


def runs(symbols):
    return [(symbol, len(list(same))) for symbol, same in groupby(symbols)]


@pytest.mark.parametrize(("r", "k"), [(2, 0), (3, 1), (4, 2), (2, 9), (2, 14), (200, 1)])
def test_each_side_has_urns_of_its_own(r, k):
    past = [int(u * r) for u in islice(naive.uniforms(derive_seed(7, "lag")), 17)]
    for twist, amount, side, series in [
        ("changes", 2, lambda t, _: (t >= 216) + (t >= 433), math.inf),
        ("period", 5, lambda t, _: t % 5, math.inf),
        ("period", 40, lambda t, _: 16 * (t % 40) // 40, math.inf),
        ("period", 1000, lambda t, _: 16 * t // 1000, math.inf),
        ("lag", 17, lambda t, symbols: (past + symbols)[t], math.inf),
        ("groups", 3, lambda t, _: t // 100 % 3, 100),
    ]:
        drawn = simulate(k, 0.05, 650, r, 7, twist, amount)
        assert drawn.symbols.tolist() == naive.simulate(k, 0.05, 650, r, 7, side, series), twist
        assert drawn.segment_count == (7 if twist == "groups" else 1)


@pytest.mark.parametrize(("r", "k"), [(3, 0), (3, 1), (3, 2)])
def test_dwell_visits_symbols_as_a_collapsed_simulation_does(r, k):
    def shape(symbols):  # which of the first five runs are of the same symbol
        visited = [symbol for symbol, _ in runs(symbols[:400])[:5]]
        return tuple(visited.index(symbol) for symbol in visited)

    plain = Counter(shape(simulate(k, 1, 400, r, s).symbols.tolist()) for s in range(2000))
    held = Counter(shape(simulate(k, 1, 5, r, s, "dwell", 1).symbols.tolist()) for s in range(2000))
    assert len(held) == 8
    assert stats.chi2_contingency([[plain[s], held[s]] for s in held]).pvalue > 0.001


@pytest.mark.parametrize("k", [2, 7])
def test_dwell_is_the_same_in_a_hashed_table_as_in_a_dense_one(k):
    short, long = (simulate(k, 0.1, length, 3, 1, "dwell", 1) for length in (500, 100_000))
    assert long.head(500) == short


@pytest.mark.parametrize("alpha", [0, 1e-300, 0.3, math.inf])
@pytest.mark.parametrize(("r", "k"), [(2, 0), (4, 0), (2, 1), (4, 3), (2, 20)])
def test_stays_are_one_plus_poisson_however_sticky_the_urns(r, k, alpha):
    symbols = simulate(k, alpha, 12_000, r, 3, "dwell", 3.5).symbols.tolist()
    stays = np.array([stay for _, stay in runs(symbols)])
    assert (stays.mean(), stays.var()) == pytest.approx((3.5, 2.5), rel=0.08)
    assert (stays == 1).mean() == pytest.approx(math.exp(-2.5), abs=0.015)


def test_hidden_replaces_a_share_of_the_plain_symbols_by_uniform_draws():
    plain = simulate(2, 0.1, 40_000, seed=4).symbols
    none, some, more, every = (
        simulate(2, 0.1, 40_000, 4, 4, "hidden", share).symbols for share in (0, 0.2, 0.5, 1)
    )
    assert np.array_equal(none, plain)
    assert (some != plain).mean() == pytest.approx(0.2 * 3 / 4, abs=0.006)
    assert np.array_equal(more[some != plain], some[some != plain])
    assert fcm_core.analyze(every).is_random


def test_defaults_and_seeds_never_change():
    # Shared links rest on these.
    drawn = {twist: simulate(1, 0.3, 120, seed=1, twist=twist) for twist in TWISTS}
    assert {twist: (s.truth.amount, str(s)[-16:]) for twist, s in drawn.items()} == {
        "changes": (3, "DBDDBDBDDDDDDDDD"),
        "period": (7, "DCABDDADCBDCCCCA"),
        "lag": (8, "DADBDAADDBDBDBDD"),
        "groups": (4, "DBBBCAADBCCDADBD"),
        "dwell": (4.0, "DDDDDDBBBBBBBBDD"),
        "hidden": (0.2, "DADADADBDBDBDBDB"),
    }
    assert simulate(9, 0.3, 50, twist="lag").truth.amount == 11


@pytest.mark.parametrize("twist", TWISTS)
def test_each_default_makes_order_one_look_deeper(twist):
    assert fcm_core.analyze(simulate(1, 0.3, 20_000, seed=1, twist=twist)).evidence.k > 1


@pytest.mark.parametrize("twist", TWISTS)
@pytest.mark.parametrize("length", [1, 2, 101])
def test_any_amount_gives_the_length_asked_for(twist, length):
    for amount in (max(TWISTS[twist].low, 3 * (twist == "lag")), TWISTS[twist].high):
        assert len(simulate(1, 0.3, length, 256, 1, twist, amount)) == length


def test_replicates_keep_the_twist():
    found = fcm_core.replicates(simulate(0, 0.3, 5000, seed=1, twist="lag", amount=3), 9, 4)
    assert (found.cramer_v.argmax(axis=1) == 2).all()


@pytest.mark.parametrize(
    ("twist", "amount", "message"),
    [
        ("noise", None, "one of changes, period, lag, groups, dwell, hidden, not 'noise'"),
        (["lag"], None, "must be one of"),
        (None, 3, "An amount needs a twist"),
        ("lag", 3, "At k = 2, the lag must be a whole number from 4"),
        ("changes", 1.5, "The number of changes must be a whole number"),
        ("hidden", 20, "from 0 to 1, not 20"),
        ("hidden", math.nan, "from 0 to 1"),
        ("dwell", "4", "The mean stay must be a number"),
    ],
)
def test_a_bad_twist_is_refused(twist, amount, message):
    with pytest.raises(InputError, match=message):
        simulate(2, 0.3, 100, twist=twist, amount=amount)
