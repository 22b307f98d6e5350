"""Context trees against their naive twin, and that against a sum over every tree."""

import itertools
import math
import pickle

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError, context_tree
from fcm_core.models.context_trees import Forest
from tests import naive as naive
from tests.cases import random_case


def every_tree(table, context, depth, beta):
    """(prior, leaves) for each tree below a context."""
    if len(context) == depth:
        return [(1.0, [context])]
    children = [c for c in table if len(c) == len(context) + 1 and c[1:] == context]
    choices = itertools.product(*(every_tree(table, c, depth, beta) for c in children))
    return [(beta, [context])] + [
        ((1 - beta) * math.prod(p for p, _ in parts), [leaf for _, some in parts for leaf in some])
        for parts in choices
    ]


@pytest.mark.parametrize("seed", range(12))
def test_the_recursion_is_a_sum_and_a_maximum_over_every_tree(seed):
    random = np.random.default_rng(seed)
    r, depth = ((2, 3), (3, 2))[seed % 2]
    alpha, beta = random.uniform(0.02, 1), random.uniform(0.05, 0.95)
    segments = [fcm_core.simulate(2, 0.1, n, r, seed).symbols.tolist() for n in (40, 3, 1)]
    table = naive.tree_counts(segments, depth)
    trees = every_tree(table, (), depth, beta)
    assert len(trees) > 5
    assert sum(prior for prior, _ in trees) == pytest.approx(1)
    estimates = {c: math.exp(naive.log_estimate(urn, r, alpha)) for c, urn in table.items()}
    joint = {
        frozenset(leaves): prior * math.prod(map(estimates.get, leaves)) for prior, leaves in trees
    }
    weighted, best, leaves = naive.context_tree(segments, r, depth, alpha, beta)
    assert weighted == pytest.approx(math.log(sum(joint.values())))
    assert best == pytest.approx(math.log(max(joint.values())))
    assert best == pytest.approx(math.log(joint[frozenset(leaves)]))


@pytest.mark.parametrize("seed", range(150))
def test_the_average_and_the_best_tree_are_the_naive_ones(seed):
    segments, r, sequence = random_case(seed, 150)
    random = np.random.default_rng(seed)
    depth = int(random.choice([0, 1, 2, 3, 6, 7, 10, 14, 20]))
    alpha = float(random.choice([0, 1e-300, 1e-4, 0.05, 0.5, 0.5, 30, 1e12, math.inf]))
    beta = float(random.choice([0, 0.01, 0.3, 0.5, 0.5, 0.5, 0.9, 1]))
    weighted, best, leaves = naive.context_tree(segments, r, depth, alpha, beta)
    tree = context_tree(sequence, depth, alpha, beta)
    assert tree.bps == pytest.approx(-weighted / math.log(2) / len(sequence), rel=1e-11)
    if weighted == -math.inf:
        assert (tree.posterior, tree.leaf_count) == (None, 1)
        return
    assert tree.log_posterior == pytest.approx(best - weighted, abs=1e-8)
    frame, table = tree.to_frame(), naive.tree_counts(segments, depth)
    join = ("" if r <= 10 else " ").join
    assert frame["context"].tolist() == [join(map(str, leaf)) for leaf in leaves]
    assert frame["depth"].tolist() == [len(leaf) for leaf in leaves]
    counts = np.array([[table[leaf][s] for s in range(r)] for leaf in leaves])
    assert frame["count"].tolist() == counts.sum(axis=1).tolist()
    made_up = counts + min(alpha, 1e200)
    assert np.allclose(frame.iloc[:, 3:], made_up / made_up.sum(axis=1, keepdims=True))


@pytest.mark.parametrize("seed", range(40))
def test_no_alpha_beats_the_fitted_one(seed):
    sequence = random_case(seed, 2000)[2]
    forest, beta = Forest(sequence, 1 + seed % 7), (0.5, 0.05, 0.95)[seed % 3]
    fitted = forest.tree(None, beta)
    others = [0, math.inf, *np.geomspace(1e-7, 1e7, 60), fitted.alpha * 0.999, fitted.alpha * 1.001]
    assert fitted.bps <= min(forest.tree(alpha, beta).bps for alpha in others) + 1e-11


@pytest.mark.parametrize("seed", [159, 307, 461, 931])
def test_the_fit_takes_the_higher_of_two_peaks(seed):
    forest, beta = Forest(random_case(seed, 3000)[2], 1 + seed % 11), (0.5, 0.05, 0.95)[seed % 3]
    curve = np.array([forest.tree(alpha, beta).bps for alpha in np.geomspace(1e-5, 1e4, 120)])
    assert ((curve[1:-1] < curve[:-2]) & (curve[1:-1] < curve[2:])).sum() == 2
    assert forest.tree(None, beta).bps <= curve.min()


@pytest.mark.parametrize(
    ("name", "at_half", "bps", "alpha"),
    [
        ("lambda", 1.96651315, 1.9595, 9.75),
        ("rain", 1.24871172, 1.2446, 1.93),
        ("alice", 2.30337230, 2.0585, 0.0208),
    ],
)
def test_the_examples_cost_what_an_independent_implementation_gives(name, at_half, bps, alpha):
    sequence = fcm_core.example(name)
    assert context_tree(sequence, alpha=0.5).bps == pytest.approx(at_half, abs=1e-8)
    tree = context_tree(sequence)
    assert tree.bps == pytest.approx(bps, abs=5e-5)
    assert tree.alpha == pytest.approx(alpha, rel=2e-3)
    assert tree.to_frame()["count"].sum() == len(sequence)


def test_the_probabilities_of_all_sequences_sum_to_one():
    texts = ("".join(letters) for letters in itertools.product("AB", repeat=7))
    sizes = [7 * context_tree(fcm_core.as_sequence(t, "AB"), 3, 0.3, 0.4).bps for t in texts]
    assert sum(2**-size for size in sizes) == pytest.approx(1)


def test_a_chain_of_fixed_order_gives_its_full_tree_and_its_alpha():
    tree = context_tree(fcm_core.simulate(3, 1.0, 200_000, seed=1))
    contexts = tree.to_frame()["context"]
    assert contexts[~contexts.str.contains("^", regex=False)].str.len().tolist() == [3] * 64
    assert 0.7 < tree.alpha < 1.4


@pytest.mark.parametrize("r", [2, 4, 26, 256])
@pytest.mark.parametrize("segment", [20_000, 8])
def test_noise_gets_no_branch_and_no_saving(r, segment):
    symbols = np.random.default_rng(r).integers(r, size=20_000).astype(np.uint8)
    noise = fcm_core.Sequence(symbols, tuple(map(str, range(r))), np.arange(0, 20_001, segment))
    tree = context_tree(noise, 20)
    assert tree.leaf_count == 1
    assert 0 <= (math.log2(r) - tree.bps) * len(noise) < 4


def test_depth_0_is_order_0():
    rain = fcm_core.example("rain")
    tree, order_0 = context_tree(rain, 0), fcm_core.fit_alpha(rain, 0)
    assert (tree.leaf_count, tree.posterior) == (1, 1)
    assert tree.alpha == pytest.approx(order_0.alpha, rel=1e-3)
    assert tree.bps == pytest.approx(order_0.bps, abs=1e-10)


def test_both_ends_and_no_alpha_are_answers():
    assert context_tree("ABC" * 50).alpha == 0
    assert (context_tree("ABCD").alpha, context_tree("ABCD").bps) == (math.inf, 2)
    for flat in ("AAAAAA", "A", fcm_core.as_sequence("A", "AB")):
        tree = context_tree(flat)
        assert (tree.alpha, tree.leaf_count) == (None, 1)
        assert tree.bps == pytest.approx(math.log2(len(tree.alphabet)), abs=1e-12)


def test_symbols_may_be_named_like_a_column_or_the_start_mark():
    frame = context_tree(["count", "context", "^"] * 30, 1).to_frame()
    assert list(frame) == ["context", "depth", "count", "P(^)", "P(context)", "P(count)"]
    assert frame["context"].tolist() == ["⊢", "^", "context", "count"]


def test_a_posterior_too_small_for_a_float_keeps_its_logarithm():
    tree = context_tree(fcm_core.example("alice"))
    assert tree.posterior == 0
    assert -1e4 < tree.log_posterior < -745


def test_a_tree_pickles_without_the_sequences_counts():
    tree = context_tree(phage := fcm_core.example("lambda"))
    score = tree.score(phage)
    assert len(stored := pickle.dumps(tree)) < len(phage) + 10_000
    assert pickle.loads(stored).score(phage) == score
    assert pickle.loads(stored).to_frame().equals(tree.to_frame())


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("beta", value) for value in (-0.1, 1.5, math.nan, "half", None, True)),
        *(("max_depth", value) for value in (-1, 21, 2.5)),
        ("alpha", -1),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(InputError, match=name):
        context_tree("ABAB", **{name: value})
