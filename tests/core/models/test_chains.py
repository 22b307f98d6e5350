import math
import pickle
from collections import Counter
from itertools import product

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError, chain
from tests import naive

WEATHER = chain({"sun": {"sun": 0.9, "rain": 0.1}, "rain": {"sun": 0.5, "rain": 0.5}})
PARITY = chain([[0.9, 0.1], [0.1, 0.9], [0.1, 0.9], [0.9, 0.1]])
CYCLE = chain([[0, 1, 0], [0, 0, 1], [1, 0, 0]])
SHAPES = [(2, 0), (3, 0), (2, 1), (5, 1), (3, 2), (2, 4)]


def drawn_table(r, k, zeros=0.0):
    """Any symbol may be ruled out but the first two, so there is one long run."""
    random = np.random.default_rng(r + k)
    rows = random.random((r**k, r)) ** 2
    rows[:, 2:] *= random.random((r**k, r - 2)) >= zeros
    rows /= rows.sum(axis=1, keepdims=True)
    return chain(rows), dict(zip(product(range(r), repeat=k), rows, strict=True))


def test_the_weather():
    assert WEATHER.long_run == pytest.approx({"sun": 5 / 6, "rain": 1 / 6})
    assert WEATHER.entropy_rate == pytest.approx(0.557496, abs=5e-7)
    assert WEATHER.pami()[0] == pytest.approx(0.092526, abs=5e-7)
    assert WEATHER.pami()[1:].tolist() == [0] * 9
    for curve in (WEATHER.cohen_kappa(), WEATHER.cramer_v()):
        assert curve == pytest.approx(0.4 ** np.arange(1, 11))
    assert WEATHER.notes == []


def test_parity():
    assert PARITY.long_run == pytest.approx({"A": 0.5, "B": 0.5})
    assert PARITY.entropy_rate == pytest.approx(0.468996, abs=5e-7)
    assert PARITY.pami(4).tolist() == [0, pytest.approx(0.531004, abs=5e-7), 0, 0]
    assert PARITY.pami(1).tolist() == [0]
    assert PARITY.cohen_kappa(3).tolist() == [0, 0, pytest.approx(0.64)]


@pytest.mark.parametrize(("r", "k"), SHAPES)
@pytest.mark.parametrize("zeros", [0, 0.5])
def test_the_exact_curves_match_naive(r, k, zeros):
    known, table = drawn_table(r, k, zeros)
    curves = np.array([known.pami(4), known.cramer_v(4), known.cohen_kappa(4)])
    expected = np.array([naive.table_measures(table, lag) for lag in range(1, 5)]).T
    assert curves == pytest.approx(expected, abs=1e-9)
    shares = naive.table_windows(table, 1)
    assert [*known.long_run.values()] == pytest.approx([shares.get((s,), 0) for s in range(r)])
    windows = naive.table_windows(table, k + 1).items()
    bits = -sum(share * math.log2(table[w[:-1]][w[-1]]) for w, share in windows)
    assert known.entropy_rate == pytest.approx(bits)


@pytest.mark.parametrize(("r", "k", "zeros"), [(2, 10, 0), (4, 4, 0), (6, 3, 0.6), (150, 1, 0)])
def test_a_large_table_stays_in_its_long_run(r, k, zeros):
    known, table = drawn_table(r, k, zeros)
    after = naive.table_step(table, dict(zip(table, known._process.stationary, strict=True)))
    assert [after[context] for context in table] == pytest.approx(
        known._process.stationary, rel=1e-10
    )
    for steps in (400, 10**6):
        far = known.predict(known.alphabet[:1] * k, steps=steps)
        assert far == pytest.approx(known.long_run, abs=1e-9)


def test_the_long_run_is_exact_where_a_chain_hardly_ever_crosses():
    rows = [[1, 1, 1e-18, 0], [1, 1, 0, 0], [0, 0, 1, 1], [0, 3e-18, 1, 1]]
    assert [*chain(rows).long_run.values()] == pytest.approx([3 / 8, 3 / 8, 1 / 8, 1 / 8])
    assert chain([[1, 1e-20], [1, 1]]).cohen_kappa(1) == pytest.approx([0.5])


@pytest.mark.parametrize(("r", "k"), [shape for shape in SHAPES if shape[1]] + [(3, 6)])
@pytest.mark.parametrize("steps", [1, 2, 7])
def test_steps_ahead_match_naive(r, k, steps):
    known, table = drawn_table(r, k, 0.3)
    context = tuple(i % r for i in range(1, k + 1))
    weights = {context: 1}
    for _ in range(steps):
        weights = naive.table_step(table, weights)
    found = known.predict(["A", *(known.alphabet[s] for s in context)], steps=steps)
    expected = [sum(w for c, w in weights.items() if c[-1] == s) for s in range(r)]
    assert [*found.values()] == pytest.approx(expected)


def test_a_short_context_gets_what_follows_it_in_the_long_run():
    known, table = drawn_table(3, 2)
    triples = naive.table_windows(table, 3)
    after_b = sum(share for w, share in triples.items() if w[0] == 1)
    for steps in (1, 2):
        both = sum(share for w, share in triples.items() if w[0] == 1 and w[steps] == 2)
        assert known.predict("B", steps=steps)["C"] == pytest.approx(both / after_b)
    assert known.predict(steps=5) == pytest.approx(known.long_run)
    assert chain([1, 3]).predict("A", steps=3) == pytest.approx({"A": 0.25, "B": 0.75})
    assert "never" not in repr(known.predict("AB"))


def test_a_score_is_the_probability_of_each_segment_in_the_long_run():
    known, table = drawn_table(3, 2)
    segments = [(0, 1, 2, 2), (1,), (2, 0)]
    bits = -sum(math.log2(naive.table_windows(table, len(part))[part]) for part in segments)
    assert known.score([*"ABCC", None, "B", None, *"CA"]) == pytest.approx(bits / 7)
    assert CYCLE.score("ABA") == math.inf
    assert chain([[1, 1], [0, 1]]).symbol_costs("AABB").tolist() == [1, 1, 1, 0]


@pytest.mark.parametrize(("r", "k"), SHAPES)
def test_a_simulation_matches_naive(r, k):
    known, table = drawn_table(r, k, 0.4)
    drawn = known.simulate(300, seed=2)
    assert drawn.symbols.tolist() in [naive.follow_table(table, c, 300, 2) for c in table]
    assert known.simulate(40, seed=2) == drawn.head(40)
    assert (drawn.truth.k, drawn.truth.alpha, drawn.truth.table) == (k, None, known)


def test_the_true_order_leaves_out_a_lag_that_makes_no_difference():
    assert chain([[9, 1], [5, 5]] * 4).simulate(9).truth.k == 1
    assert chain([[1, 3], [2, 6]]).simulate(9).truth.k == 0


def test_a_seed_never_changes():
    assert str(PARITY.simulate(24, seed=1)) == "ABBABBABBABBBABBABBAAAAA"


def test_a_simulation_starts_in_the_long_run():
    known, table = drawn_table(2, 2)
    seen = Counter(tuple(known.simulate(3, seed).symbols) for seed in range(3000))
    for window, share in naive.table_windows(table, 3).items():
        assert abs(seen[window] - 3000 * share) < 4 * math.sqrt(3000 * share)


def test_replicates_are_fresh_draws_around_the_exact_curve():
    drawn = pickle.loads(pickle.dumps(WEATHER.simulate(5000, seed=1)))
    found = fcm_core.replicates(drawn, 30, 3).cohen_kappa
    assert len(np.unique(found[:, 0])) == 30
    assert found.mean(axis=0) == pytest.approx(WEATHER.cohen_kappa(3), abs=0.012)


def test_a_periodic_chain():
    assert CYCLE.long_run == pytest.approx(dict.fromkeys("ABC", 1 / 3))
    assert "periodic" in CYCLE.notes[0] and "multiple of 3 steps" in repr(CYCLE)
    assert CYCLE.predict("A", steps=10**6) == {"A": 0, "B": 1, "C": 0}
    assert (CYCLE.entropy_rate, CYCLE.cohen_kappa(3).round(9).tolist()) == (0, [-0.5, -0.5, 1])
    assert "multiple of 4 steps" in chain([[0, 1], [0, 1], [1, 0], [1, 0]]).notes[0]
    assert chain([[0, 1, 0], [1, 0, 1], [1, 0, 0]]).notes == []  # cycles of 2 and of 3


def test_an_absorbing_chain():
    known = chain([[3, 1], [0, 1]])
    assert known.notes == [
        "The chain is absorbing: once 'B' comes, nothing else ever does, so that is all of the "
        "long run."
    ]
    assert (known.long_run, known.entropy_rate) == ({"A": 0, "B": 1}, 0)
    assert known.predict("A", steps=3)["A"] == pytest.approx(0.75**3)
    with pytest.raises(InputError, match="a single symbol repeats"):
        known.cramer_v()
    assert "never comes to 'A'" in chain([[1, 1, 1], [0, 1, 1], [0, 1, 1]]).notes[0]


def test_a_split_chain_has_no_long_run_but_still_predicts_and_draws():
    ruin = chain([[1, 0, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 0, 1]])
    for ask in (lambda: ruin.long_run, lambda: ruin.entropy_rate, ruin.pami, ruin.cohen_kappa):
        with pytest.raises(InputError, match=r"2 absorbing symbols \('A', 'D'\).*no single long"):
            ask()
    assert ruin.predict("B", steps=999)["A"] == pytest.approx(2 / 3)
    assert {str(ruin.simulate(60, seed))[-1] for seed in range(20)} == {"A", "D"}
    halves = chain([[1, 1, 0], [1, 1, 0], [0, 0, 1]])
    assert "2 closed sets of contexts ('A', 'B'; 'C')" in halves.notes[0]


def test_a_strange_symbol_is_refused_by_name():
    for ask in (WEATHER.predict, WEATHER.score):
        with pytest.raises(InputError, match=r"'snow': its symbols are 'sun', 'rain'\.$"):
            ask("sun snow")


@pytest.mark.parametrize("steps", [0, -1, 1.5, "2", None])
def test_steps_must_be_whole(steps):
    with pytest.raises(InputError, match="The number of steps"):
        WEATHER.predict("sun", steps=steps)


@pytest.mark.parametrize("k", [0, 1, 3])
@pytest.mark.parametrize("alpha", [0, 0.5, math.inf])
def test_a_fitted_model_answers_as_its_own_table_does(k, alpha):
    model = fcm_core.fit(fcm_core.simulate(1, 0.5, 60, 3, seed=2), k, alpha)
    known = chain(model.to_frame())
    assert model.long_run == pytest.approx(known.long_run)
    assert model.entropy_rate == pytest.approx(known.entropy_rate)
    for curve in ("pami", "cramer_v", "cohen_kappa"):
        assert getattr(model, curve)(5) == pytest.approx(getattr(known, curve)(5))
    assert model.simulate(200, seed=1) == known.simulate(200, seed=1)
    for context in ("", "B", "CA", "ABC"):  # a short one goes by the model's shorter orders
        expected = Counter()
        for a, b in product("ABC", repeat=2):
            path = model.predict(context)[a] * model.predict(context + a)[b]
            expected.update({s: path * p for s, p in model.predict(context + a + b).items()})
        assert model.predict(context, steps=3) == pytest.approx(dict(expected))
        symbols = np.array(["ABC".index(s) for s in model.predict(context).context], np.uint8)
        course = [[*model.predict(context, steps).values()] for steps in range(1, 6)]
        assert model._process.course(symbols, 5) == pytest.approx(np.array(course))


def test_a_fitted_model_says_when_its_long_run_rests_on_nothing():
    paths = fcm_core.fit([["in", "cart", "paid"], ["in", "exit"]] * 50, 1, 0)
    assert "of the long run is in contexts that nothing was seen to follow" in paths.notes[0]
    assert fcm_core.fit(fcm_core.example("rain")).notes == []


def test_a_fitted_model_of_one_symbol_or_of_too_many_contexts():
    assert fcm_core.fit("AAAA", 2).long_run == {"A": 1}
    assert fcm_core.fit("AB", 3).long_run == pytest.approx({"A": 0.5, "B": 0.5})
    deep = fcm_core.fit("ACGT" * 9, 7, 1)
    assert deep.predict("ACGTACG")["T"] > 0.5
    with pytest.raises(InputError, match=r"k = 7 has 16,384 contexts.*up to 4,096"):
        deep.reach("A", "ACGTACG")
