import math
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import fcm_core
from fcm_core import InputError, as_sequence, fit
from fcm_core.kernels import window_table
from fcm_core.models.transitions import credible_intervals
from fcm_core.sequences.symbol_names import typed
from tests import naive
from tests.cases import random_case

ALPHAS = (0, 0.01, 0.7, 30, math.inf)


def joined(segments, r):
    return as_sequence([s for segment in segments for s in [*segment, None]], alphabet=range(r))


def case(seed):
    """A model, and other segments that share most of their contexts with its own."""
    segments, r, sequence = random_case(seed)
    random = np.random.default_rng(seed)
    k, alpha = int(random.choice([0, 1, 2, 3, 7, 8, 13, 20])), float(random.choice(ALPHAS))
    symbols = np.where(
        random.random(len(sequence)) < 0.04,
        random.integers(r, size=len(sequence)),
        sequence.symbols,
    )
    cuts = np.unique(random.integers(1, symbols.size, 6))
    return segments, r, fit(sequence, k, alpha), [part.tolist() for part in np.split(symbols, cuts)]


@pytest.mark.parametrize("seed", range(120))
def test_costs_and_scores_agree_with_the_naive_model(seed, monkeypatch):
    monkeypatch.setattr(window_table, "_CHUNK", (5, 37, 1 << 16)[seed % 3])
    segments, r, model, others = case(seed)
    for asked in (segments, others):
        costs = naive.fitted_costs(segments, asked, r, model.k, model.alpha)
        assert model.symbol_costs(joined(asked, r)) == pytest.approx(costs)
        assert model.score(joined(asked, r)) == pytest.approx(np.mean(costs))
    assert model.bps == pytest.approx(naive.bitrate(segments, r, model.k, model.alpha), abs=1e-9)


@pytest.mark.parametrize("seed", range(60))
def test_the_table_and_predictions_agree_with_the_naive_counts(seed):
    segments, r, model, others = case(seed)
    counts = naive.context_counts(segments, model.k)
    seen, frame = sorted(counts), model.to_frame()
    assert list(frame.context) == [("" if r <= 10 else " ").join(map(str, c)) for c in seen]
    assert list(frame["count"]) == [counts[context].total() for context in seen]
    rows = [
        [naive.fitted_probability(counts, c, s, r, model.alpha) for s in range(r)] for c in seen
    ]
    np.testing.assert_allclose(frame.iloc[:, 2:], np.reshape(rows, (-1, r)))
    for history in (others[0][:n] for n in (0, 1, 5, 9, 400)):
        context = history[max(len(history) - model.k, 0) :]
        counts = naive.context_counts(segments, len(context))
        expected = [naive.fitted_probability(counts, context, s, r, model.alpha) for s in range(r)]
        assert list((found := model.predict(history)).values()) == pytest.approx(expected)
        assert found.count == counts[tuple(context)].total()


@pytest.mark.parametrize(
    ("name", "bps"), [("lambda", 2.028965), ("rain", 1.237204), ("alice", 2.639887)]
)
def test_the_first_half_scores_the_rest_as_an_independent_implementation_does(name, bps):
    whole = fcm_core.example(name)
    rest = [whole.alphabet[symbol] for symbol in whole.symbols[len(whole) // 2 :]]
    assert fit(whole.head(len(whole) // 2), 2, 1).score(rest) == pytest.approx(bps, abs=5e-7)


def test_what_is_not_given_is_fitted():
    genome = fcm_core.example("lambda")
    best, model = fcm_core.analyze(genome).evidence, fit(genome)
    assert (model.k, model.alpha, model.bps) == (3, best.alpha, pytest.approx(best.bps))
    assert fit(genome, k=5).alpha == fcm_core.fit_alpha(genome, 5).alpha
    assert (fit(genome, alpha=0).k, fit(genome, alpha=0).alpha, fit(genome, k=0).k) == (3, 0, 0)


def test_the_ends_of_alpha_are_real_answers():
    assert fit("ABC" * 9, 1).predict("A") == {"A": 0, "B": 1, "C": 0}
    assert fit("ABC" * 9, 1).score("AA") == math.inf
    flat = fit("AABB" * 9 + "A", 1)
    assert (flat.alpha, flat.score("AAAA"), flat.bps) == (math.inf, 1, 1)
    unidentified = fit("ABC", 1)
    assert (unidentified.alpha, unidentified.predict("A")["B"]) == (None, 0.5)
    assert (fit("A").k, fit("A").predict(), fit("AAAA").score("AA")) == (0, {"A": 1}, 0)


def test_symbols_are_matched_by_name():
    model = fit(as_sequence("ABCCBACC", alphabet="CBA"), 1, 0.5)
    expected = fit("ABCCBACC", 1, 0.5).score("CCB")
    for other in ("CCB", list("CCB"), pd.Series(list("CCB")), as_sequence("CCB", alphabet="XBC")):
        assert model.score(other) == pytest.approx(expected)
    assert fit([1, 2, 10, 1, 2], 1, 0).predict([2.0]) == {"1": 0, "2": 0, "10": 1}


@pytest.mark.parametrize("ask", ["score", "symbol_costs", "predict"])
def test_an_unknown_symbol_says_how_to_declare_it(ask):
    with pytest.raises(InputError, match=r"not know 'N'.*declare an alphabet.*A,C,G,T,N"):
        getattr(fit("ACGTAC", 1, 1), ask)("ACN")
    assert getattr(fit(as_sequence("ACGTAC", "ACGTN"), 1, 1), ask)("ACN") is not None


def test_a_context_never_seen_says_so_and_a_gap_ends_a_history():
    model = fit("ABABAA", 2, 1)
    assert "never seen" in str(model.predict("BB")) and model.predict("BB").count == 0
    assert "never seen" not in str(model.predict("AB"))
    assert model.predict(["B", None, "A"]).context == ("A",)
    for nothing in ("", [], ["A", None], iter([]), np.array([]), pd.Series(["A", pd.NA])):
        assert model.predict(nothing) == {"A": 5 / 8, "B": 3 / 8}


@pytest.mark.parametrize(
    "names",
    [
        ("sun", "rain", "count", "context"),
        ("heavy rain", "heavy", "rain", "a,b", 'say "so"', " lead", "", "two\nlines"),
        (" ", ",", '"', "é"),
    ],
)
def test_each_context_of_the_table_can_be_typed_back(names):
    symbols = np.random.default_rng(0).integers(len(names), size=600)
    model = fit(as_sequence([names[s] for s in symbols], names), 2, 0.5)
    frame = model.to_frame()
    assert frame.columns.is_unique and len(frame) == len(names) ** 2
    for context, count, *shares in frame.itertuples(index=False):
        found = model.predict(context)
        assert (found.count, list(found.values())) == (count, shares)


@pytest.mark.filterwarnings("error")
def test_a_short_snippet_is_not_doubted():
    model = fit(fcm_core.example("alice"), 2, 0.1)
    assert model.score("the quick") == model.score(iter("the quick")) < math.log2(27)
    assert model.predict(list("the quick")).context == ("c", "k")


def test_typing_forgives_case_and_separators():
    assert typed("a, c\ng", tuple("ACGT")) == list("ACG")
    assert typed("Dry,light dry", ("dry", "light")) == ["dry", "light", "dry"]
    assert typed("The\nx", tuple(" ehtTx")) == list("The x")


def test_memory_follows_the_contexts_seen():
    sequence = fcm_core.simulate(1, 0.01, 20_000, 256, seed=1)
    fit(sequence, 20, 1)
    tracemalloc.start()
    model = fit(sequence, 20, 0.001)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100 * len(sequence)
    assert model.score(sequence) < 1
    assert len(pickle.dumps(fit("ACGT" * 250_000, 20, 1))) < 3_000


def test_a_model_and_its_predictions_pickle():
    model = pickle.loads(pickle.dumps(fit("ABABAA", 1, 1)))
    found = pickle.loads(pickle.dumps(model.predict("B")))
    assert (found, found.count, found.context) == ({"A": 0.75, "B": 0.25}, 2, ("B",))


@pytest.mark.parametrize("bad", [{"k": -1}, {"k": 21}, {"k": 1.5}, {"alpha": -1}, {"alpha": "1"}])
def test_bad_settings_are_refused(bad):
    with pytest.raises(InputError):
        fit("ABAB", **bad)


def test_credible_intervals_are_the_posteriors_and_narrow_with_the_count():
    low, high = credible_intervals(np.array([[1, 1, 0], [1000, 1000, 0]]), 0.5)
    assert (low[0, 0], high[0, 0]) == pytest.approx(stats.beta(1.5, 2).interval(0.95))
    assert high[1, 0] - low[1, 0] < 0.05 < 0.8 < high[0, 0] - low[0, 0]
    at_zero = credible_intervals(np.array([[2, 0], [0, 0]]), 0)
    assert np.array(at_zero).tolist() == [[[1, 0], [0, 0]], [[1, 0], [1, 1]]]
    assert np.array(credible_intervals(np.array([9, 0]), math.inf)).tolist() == [[0.5, 0.5]] * 2


@pytest.mark.parametrize("seed", range(20))
def test_a_prediction_counts_the_segments_that_its_context_ends(seed):
    segments, _, sequence = random_case(seed)
    model = fit(sequence, k := (1, 2, 3, 20)[seed % 4], 1)
    for context in (segments[-1][-k:], segments[0][-1:], segments[0][:k]):
        found = model.predict(context)
        assert found.ends == sum(one[-len(context) :] == context for one in segments)
        assert ("only ever ends" in str(found)) == (found.count == 0)
