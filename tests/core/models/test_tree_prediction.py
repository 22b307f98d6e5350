import math

import numpy as np
import pytest

import fcm_core
from fcm_core import context_tree
from tests import naive
from tests.cases import random_case


def as_sequence(segments, r):
    items = [item for segment in segments for item in [*segment, None]]
    return fcm_core.as_sequence(items, alphabet=range(r))


@pytest.mark.parametrize("seed", range(48))
def test_it_predicts_and_scores_as_the_naive_tree_does(seed):
    segments, r, sequence = random_case(seed, 200)
    depth, beta = (0, 1, 2, 3, 5, 12, 20)[seed % 7], (0.5, 0.05, 0.95, 0, 1)[seed % 5]
    alpha = (0.5, 0.002, 30, math.inf)[seed // 3 % 4]
    tree = context_tree(sequence, depth, alpha, beta)
    probability = naive.tree_predictor(segments, r, depth, alpha, beta)
    random, longest = np.random.default_rng(seed), max(segments, key=len)
    mutated = [int(random.integers(r)) if random.random() < 0.1 else s for s in longest]
    others = [longest[:40], mutated[:40], longest[len(longest) // 2 :][:30]]
    expected = [-math.log2(probability(one[:t], s)) for one in others for t, s in enumerate(one)]
    assert tree.symbol_costs(as_sequence(others, r)) == pytest.approx(expected, rel=1e-7, abs=1e-9)
    assert tree.score(as_sequence(others, r)) == pytest.approx(np.mean(expected), abs=1e-8)
    for past in ([], longest[:2], mutated[:30]):
        odds = list(tree.predict(past).values())
        assert odds == pytest.approx([probability(past, s) for s in range(r)], abs=1e-9)
        assert sum(odds) == pytest.approx(1, abs=1e-13)


@pytest.mark.parametrize(("name", "length"), [("rain", 1461), ("alice", 4000), ("lambda", 9000)])
def test_after_its_own_end_it_predicts_the_ratio_of_two_averages(name, length):
    whole = fcm_core.example(name)
    tree = context_tree(whole.head(length - 1))
    longer = context_tree(whole.head(length), alpha=tree.alpha)
    cost = longer.bps * length - tree.bps * (length - 1)
    following = whole.alphabet[whole.symbols[length - 1]]
    assert tree.predict(whole.head(length - 1))[following] == pytest.approx(2**-cost, rel=1e-7)


@pytest.mark.parametrize("text", ["AAB" * 9, "ABAABBBABAAAB" * 2, "AAAA", "A"])
def test_alpha_0_is_the_limit_even_where_it_rules_the_sequence_out(text):
    for past in ("", "A", "AAA", text):
        exact, near = (context_tree(text, 2, alpha).predict(past) for alpha in (0, 1e-12))
        assert exact == pytest.approx(near, abs=1e-9)


def test_a_leaf_of_its_frame_can_be_asked_about():
    tree = context_tree([["go", "stop", "stop"], ["go", "go", "stop", "go"]] * 20, 3, 0.01)
    frame = tree.to_frame()
    assert frame["context"].str.startswith("^").sum() > 1
    for context, odds in zip(frame["context"], frame["P(go)"], strict=True):
        if context.startswith("^"):
            assert tree.predict(context)["go"] == pytest.approx(odds, abs=0.01)


def test_it_draws_what_it_predicts_from_the_start_of_a_segment_on():
    tree = context_tree([list("CABAB"), list("CBBAC"), list("CABBB")] * 2, 2, 0.3)
    panel = fcm_core.as_sequence([list("ABCA")] * 40_000)
    drawn = tree._redrawing(panel)(np.random.default_rng(1).random(len(panel)))
    words, counts = np.unique(drawn.symbols.reshape(-1, 4), axis=0, return_counts=True)
    expected = 2 ** -tree.symbol_costs(as_names(words)).reshape(-1, 4).sum(axis=1) * 40_000
    assert expected.sum() > 39_900
    assert ((counts - expected) ** 2 / expected).sum() < 125  # χ² with 80 degrees passes that 0.1%


def as_names(words):
    return [["ABC"[symbol] for symbol in word] for word in words]


def test_on_held_out_prose_it_beats_every_single_order():
    alice = fcm_core.example("alice")
    first, rest = alice.head(30_000), str(alice)[30_000:40_000]
    assert context_tree(first).score(rest) < min(
        fcm_core.fit(first, k).score(rest) for k in range(6)
    )
