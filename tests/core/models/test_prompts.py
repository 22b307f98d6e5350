import io
import math
import warnings
from collections import Counter

import numpy as np
import pytest

import fcm_core
from fcm_core.models.base import written
from fcm_core.models.chains import chain_of
from fcm_core.sequences.simulation import continued
from tests import naive
from tests.cases import random_case

pytestmark = pytest.mark.filterwarnings("error")
CYCLE = "abcdefgh" * 30
WORDS = ["the", "cat", "sat", "on", "a", "mat"] * 30


def reloaded(model):
    model.save(file := io.BytesIO())
    return fcm_core.load(file.getvalue())


def continuing(source, k, alpha):
    return lambda *args, **named: fcm_core.continue_sequence(source, k, alpha, *args, **named)


# Each makes a writer of a source, at α = 0.
WRITERS = {
    "shallow": lambda source: fcm_core.fit(source, 3, 0).simulate,
    "deep": lambda source: fcm_core.fit(source, 20, 0).simulate,
    "saved": lambda source: reloaded(fcm_core.fit(source, 6, 0)).simulate,
    "table": lambda source: chain_of(fcm_core.fit(source, 3, 0)).simulate,
    "tree": lambda source: fcm_core.context_tree(source, 6, alpha=0).simulate,
    "saved tree": lambda source: reloaded(fcm_core.context_tree(source, 6, alpha=0)).simulate,
    "learning": lambda source: continuing(source, 5, 0),
}
every_writer = pytest.mark.parametrize("writer", WRITERS.values(), ids=WRITERS)


@every_writer
@pytest.mark.parametrize("prompt", ["c", "bc", "abcdefgh" * 4 + "abc", "ABC", list("aBc"), b"abc"])
def test_only_what_follows_the_prompt_is_written(writer, prompt):
    assert str(writer(CYCLE)(40, 1, after=prompt)) == CYCLE[3:43]


@every_writer
@pytest.mark.parametrize("prompt", ["The cat", "the,cat", ("a", "mat", "the", "cat")])
def test_words_go_on_from_words(writer, prompt):
    assert str(writer(WORDS)(30, 1, after=prompt)).split() == WORDS[2:32]


@every_writer
@pytest.mark.parametrize(("prompt", "said"), [("hhhhbc", "hbc” never"), ("a?bc", r"“\?” never")])
def test_an_ending_that_never_occurred_is_cut_short_with_a_warning(writer, prompt, said):
    with pytest.warns(UserWarning, match=f"{said}.*longest ending that did: “bc”") as caught:
        assert str(writer(CYCLE)(40, 1, after=prompt)) == CYCLE[3:43]
    assert [one.filename for one in caught] == [__file__]


@every_writer
def test_with_no_known_ending_the_writing_still_goes_like_the_source(writer):
    with pytest.warns(UserWarning, match="“dog” never occurred.*no context"):
        assert str(writer(WORDS)(30, 1, after="the dog")) in " ".join(WORDS)


@every_writer
def test_a_context_that_only_ended_a_segment_is_no_start(writer):
    with pytest.warns(UserWarning, match="“zc” never occurred with a symbol after it.*“c”"):
        assert str(writer([list(CYCLE), list("zc")])(40, 1, after="zc")) == CYCLE[3:43]


@every_writer
def test_an_empty_prompt_is_none_and_a_longer_draw_starts_with_the_shorter(writer):
    write = writer(fcm_core.simulate(2, 0.5, 500, seed=1))
    assert write(50, 2) == write(50, 2, after="") == write(50, 2, after=["A", None])
    longest = str(write(200, 2, after="A"))
    assert [str(write(n, 2, after="A")) for n in (1, 2, 30)] == [longest[:n] for n in (1, 2, 30)]
    assert str(write(200, 3, after="A")) != longest


def test_a_sequence_is_a_prompt_by_its_last_segment():
    prompt = fcm_core.as_sequence([list("hhh"), list("bc")])
    assert str(fcm_core.fit(CYCLE, 4, 0).simulate(3, after=prompt)) == "def"


def test_a_known_table_goes_on_from_any_of_its_contexts():
    parity = fcm_core.chain({"00": {"0": 1}, "01": {"1": 1}, "10": {"1": 1}, "11": {"0": 1}})
    assert str(parity.simulate(6, after="0011")) == "011011"
    assert str(parity.simulate(6, after="100")) == "000000"
    with pytest.warns(UserWarning, match="“2” never occurred"):
        assert len(parity.simulate(6, after="21")) == 6


@pytest.mark.parametrize("seed", range(25))
def test_the_ending_is_the_longest_that_was_followed(seed):
    segments, r, sequence = random_case(seed, 150)
    random = np.random.default_rng(seed)
    k = int(random.integers(1, 7))
    prompt = [*random.integers(r, size=3).tolist(), *segments[0][-int(random.integers(1, 5)) :]]
    ending, urn = naive.longest_ending(segments, prompt, k)
    found = [
        written(fcm_core.fit(sequence, k, 0), 1, seed, prompt),
        written(fcm_core.context_tree(sequence, k, alpha=0, beta=0), 1, seed, prompt),
        continued(sequence, k, 0, 1, seed, prompt),
    ]
    assert all(urn[int(new.symbols[0])] for new, _ in found)
    (note,) = {note for _, note in found}
    assert bool(note) == (len(ending) < min(k, len(prompt)))
    if note and ending:
        assert note.endswith(f"“{(' ' if r > 10 else '').join(map(str, ending))}”.")


@pytest.mark.slow
@pytest.mark.parametrize("alpha", [0, 2, math.inf])
def test_the_first_symbol_has_the_shorter_contexts_odds(alpha):
    source, draws = "abaabacabaabab", 1_500
    odds = fcm_core.fit(source, 1, alpha).predict("a")
    tree = fcm_core.context_tree(source, 3, alpha, beta=0)
    for write in (
        fcm_core.fit(source, 3, alpha).simulate,
        tree.simulate,
        continuing(source, 3, alpha),
    ):
        with warnings.catch_warnings(action="ignore"):
            seen = Counter(str(write(1, seed, after="?a")) for seed in range(draws))
        assert {name: seen[name] / draws for name in odds} == pytest.approx(dict(odds), abs=0.04)


def test_a_tree_weighs_a_whole_context_as_it_predicts():
    sequence = fcm_core.simulate(2, 0.5, 300, seed=3)
    tree = fcm_core.context_tree(sequence, 5)
    for at in range(0, 290, 7):
        context = sequence.symbols[at : at + 5]
        np.testing.assert_allclose(tree._odds_anywhere(context), tree._rows_after(context[None])[0])


def test_at_order_0_no_prompt_matters():
    model = fcm_core.fit("AAAB", 0, 1)
    assert model.simulate(20, 1, after="?") == model.simulate(20, 1, after="B")
    assert len(fcm_core.continue_sequence("AAAB", 0, 1, 20, after="?")) == 20


def test_a_model_that_learns_does_not_learn_from_the_prompt():
    assert str(fcm_core.continue_sequence("ABAB", 1, 0, 6, after="A" * 500)) == "BABABA"


@pytest.mark.parametrize("prompt", [3, np.array(3), {"A": 1}, {"A"}])
def test_a_prompt_of_the_wrong_kind_is_refused(prompt):
    with pytest.raises(fcm_core.InputError, match="must be a string or a list of symbols"):
        fcm_core.fit("ABAB", 1).simulate(5, after=prompt)
