"""Every kind of model answers the same questions, and its answers agree with each other."""

import math
import pickle
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError, chain
from fcm_core.models import steps_ahead
from tests import naive

OLD = Path(__file__).parents[2] / "promises" / "8f44f83"


@cache
def training():
    return fcm_core.simulate(2, 0.4, 3000, 3, seed=1)


MAKERS = {
    "order 0": lambda: fcm_core.fit(training(), 0),
    "order 2": lambda: fcm_core.fit(training(), 2),
    "order 9": lambda: fcm_core.fit(training(), 9, 0.5),
    "table": lambda: chain(np.arange(27).reshape(9, 3) % 7 + 1),
    "tree 3": lambda: fcm_core.context_tree(training(), 3),
    "tree 10": lambda: fcm_core.context_tree(training()),
    **{
        f"old {name}": lambda name=name: pickle.loads((OLD / f"{name}.pickle").read_bytes())
        for name in ("fitted", "fitted_and_used", "chain", "chain_of_fitted", "tree")
    },
}


@pytest.fixture(params=MAKERS)
def model(request):
    return MAKERS[request.param]()


def test_costs_are_the_predictions_of_each_symbol_in_turn(model):
    names = [model.alphabet[s] for s in model.simulate(25, seed=1).symbols]
    odds = [model.predict(names[:t])[name] for t, name in enumerate(names)]
    assert model.symbol_costs(names) == pytest.approx(-np.log2(odds))
    assert model.score(names) == pytest.approx(-np.log2(odds).mean())


def test_steps_ahead_sum_over_all_that_can_come_between(model):
    for past in ([], list(model.alphabet[:2]) * 6):
        expected = dict.fromkeys(model.alphabet, 0.0)
        for future in product(model.alphabet, repeat=3):
            odds = [model.predict([*past, *future[:t]])[future[t]] for t in range(3)]
            expected[future[-1]] += math.prod(odds)
        assert model.predict(past, steps=3) == pytest.approx(expected)


def test_a_simulation_follows_the_model_and_a_longer_one_starts_with_the_shorter(model):
    drawn = model.simulate(140_000, seed=2)
    for length in (1, 5, 66_000):
        assert model.simulate(length, seed=2) == drawn.head(length)
    assert model.simulate(500, seed=3) != drawn.head(500)
    # A symbol drawn with probability p has a mean 1/p of r.
    inverse = 2 ** model.symbol_costs(drawn)
    assert inverse.mean() == pytest.approx(len(model.alphabet), abs=5 * inverse.std() / 374)
    assert fcm_core.replicates(drawn.head(300), 2, 2).pami.shape == (2, 2)


def test_it_is_saved_whole(model, tmp_path):
    model.save(path := tmp_path / "model.fcm")
    loaded, drawn = fcm_core.load(path), model.simulate(2_000, seed=1)
    assert type(loaded) is type(model) and repr(loaded) == repr(model)
    assert loaded.simulate(2_000, seed=1) == drawn
    shuffled = fcm_core.shuffle(drawn, seed=1)
    assert np.array_equal(loaded.symbol_costs(shuffled), model.symbol_costs(shuffled))
    assert loaded.score(shuffled) == model.score(shuffled)
    assert loaded.to_frame().equals(model.to_frame())
    loaded.save(again := tmp_path / "again.fcm")
    assert again.read_bytes() == path.read_bytes()


def test_its_frame_and_its_table_in_a_notebook(model):
    frame, html = model.to_frame(), model._repr_html_()
    assert frame.filter(like="P(").sum(axis=1).to_numpy() == pytest.approx(1)
    assert html.count("<tr>") == min(len(frame), 24) + 1
    assert (f"24 of {len(frame):,} rows" in html) == (len(frame) > 24)


def test_results_show_as_tables_with_a_users_text_as_text():
    words = ["<b>", "x", "<b>", "<b>"] * 9
    model = fcm_core.fit(words, 1)
    for result in (model, model.predict(["<b>"]), model.reach("<b>", ["x"])):
        assert "&lt;b&gt;" in result._repr_html_()
    assert "order 2" in fcm_core.mixture(words, [1, 2])._repr_html_()
    assert "3 replicates" in fcm_core.replicates(words, 3, 2)._repr_html_()


def test_an_old_tree_predicts_with_the_leaves_that_it_kept_and_says_so():
    tree = MAKERS["old tree"]()
    assert "old pickle" in tree.notes[0]
    for _, leaf in tree.to_frame().iterrows():
        assert list(tree.predict(leaf["context"]).values()) == pytest.approx(list(leaf)[3:])
    with pytest.raises(InputError, match="fit it again"):
        pickle.loads((OLD / "mixture.pickle").read_bytes()).score("AB")


def test_a_deep_model_says_how_far_ahead_it_looks():
    with pytest.raises(InputError, match="up to 10 steps ahead"):
        MAKERS["tree 10"]().predict("A", steps=11)


def test_a_model_with_no_context_to_start_from_still_simulates():
    assert len(fcm_core.fit("ABC", 9, 1).simulate(50, seed=1)) == 50


@pytest.mark.parametrize("seed", range(24))
def test_the_wait_for_a_symbol_is_what_following_every_way_gives(seed):
    random = np.random.default_rng(seed)
    r, k = 2 + seed % 3, seed % 4 if seed % 3 < 2 else seed % 2
    table = (1 + random.random((r**k, r))) * (random.random((r**k, r)) < 0.6)
    table[table.sum(axis=1) == 0, 0] = 1
    model = chain(table) if seed < 16 else fcm_core.fit(chain(table).simulate(60, seed), k, 0.8)

    @cache
    def predict(past):
        return list(model.predict([model.alphabet[s] for s in past]).values())

    for length in {0, k // 2, k}:
        context, symbol = random.integers(r, size=length).tolist(), int(random.integers(r))
        found = model.reach(model.alphabet[symbol], [model.alphabet[s] for s in context])
        expected = naive.reach(predict, k, context, symbol, 1_500)
        assert (found.probability, found.steps) == pytest.approx(expected, rel=1e-6)


def test_the_gamblers_ruin_and_a_return():
    walk = np.eye(6, k=1) + np.eye(6, k=-1)
    walk[[0, 5]] = np.eye(6)[[0, 5]]
    win = chain(walk).reach("F", "C")
    assert (win.probability, win.steps) == pytest.approx((2 / 5, (5**2 - 2**2) / 3))
    assert chain(walk).reach("F", "A") == fcm_core.Reach("F", ("A",), 0.0, math.inf)
    assert chain([[9, 1], [5, 5]]).reach("B", "B").steps == pytest.approx(6)  # 1 / its share


def test_a_wait_of_a_million_billion_steps_keeps_its_digits():
    found = chain([[1, 1, 0], [1, 1, 2e-15], [1, 0, 0]]).reach("C", "A")
    assert found.probability == 1 and found.steps == pytest.approx(2e15, rel=1e-9)


def test_an_unknown_symbol_cannot_be_waited_for():
    with pytest.raises(InputError, match="one of 'A', 'B', not 'AB'"):
        chain([1, 1]).reach("AB")


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "leak"), [*product(["sticky", "cycle"], [1e-3, 3e-6, 0])])
def test_a_million_steps_are_leapt_and_land_where_squaring_does(kind, leak, monkeypatch):
    random, contexts = np.random.default_rng(1), np.arange(2**9)
    table = random.dirichlet([1, 1], contexts.size)
    if kind == "sticky":
        table[0], table[-1] = (1 - leak, leak), (leak / 3, 1 - leak / 3)
    else:
        for turn in range(7):
            text = ("0010111" * 3)[turn:]
            table[int(text[:9], 2)] = np.abs(np.eye(2)[int(text[9])] - leak)
    model, steps, real = chain(table), [], steps_ahead.step
    monkeypatch.setattr(steps_ahead, "step", lambda *given: steps.append(1) or real(*given))
    leapt = model.predict("ABABBABBA", 10**6)
    assert len(steps) < 10_000
    monkeypatch.setattr(steps_ahead, "_FEW_CONTEXTS", 10**6)
    assert leapt == pytest.approx(model.predict("ABABBABBA", 10**6), abs=1e-8)


@pytest.mark.parametrize(("others", "is_noted"), [(20, True), (90, False)])
def test_blind_guessing_is_noted_from_one_percent_of_the_long_run(others, is_noted):
    notes = fcm_core.fit("AB" * others + "C", 1, 0).notes  # nothing follows C
    assert len(notes) == is_noted
    assert all(note.startswith("4% of the long run is in contexts") for note in notes)
