import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError, mixture
from fcm_core.kernels import mixing, order_memory
from fcm_core.models import coding, mixture_coding, mixtures
from tests import naive as naive
from tests.cases import random_case

needs_coder = pytest.mark.skipif(not coding.HAS_CODER, reason="constriction is not installed")


def joined(segments, alphabet):
    names = list(alphabet)
    items = [item for segment in segments for item in [*(names[s] for s in segment), None]]
    return fcm_core.as_sequence(items, alphabet=names)


def with_repeats(seed):
    """Noise with mutated copies of itself, from either strand, cut into segments."""
    random = np.random.default_rng(seed)
    alphabet = ["ACGT", "ACGU", "ABCD", "AB", range(27), range(256)][seed % 6]
    r = len(alphabet)
    symbols = random.integers(r, size=60).tolist()
    while len(symbols) < 400:
        start = int(random.integers(len(symbols)))
        piece = symbols[start : start + int(random.integers(15, 90))]
        if r == 4 and random.random() < 0.5:
            piece = naive.other_strand(piece)
        symbols += [int(random.integers(r)) if random.random() < 0.04 else s for s in piece]
    cuts = np.unique(random.integers(1, len(symbols), int(random.choice([0, 1, 8]))))
    segments = [part.tolist() for part in np.split(symbols, cuts)]
    return segments, r, joined(segments, alphabet)


def some_orders(seed, sequence):
    random = np.random.default_rng(seed)
    if random.random() < 0.4:
        return mixtures.default_orders(sequence)
    return tuple(sorted(random.choice(33, random.integers(1, 10), replace=False).tolist()))


def blended_costs(sequence, orders):
    ends = np.arange(1, len(sequence) + 1)
    return mixtures._blend(sequence, orders, ends, lambda done: None).bits


def noise(length, alphabet, seed=0):
    return joined([np.random.default_rng(seed).integers(len(alphabet), size=length)], alphabet)


def round_trip(sequence, orders=None):
    mixed = mixture(sequence, orders)
    data = mixture_coding.encode(sequence, mixed)
    lengths = np.diff(sequence.bounds).tolist()
    assert mixture_coding.decode(data, mixed.orders, sequence.alphabet, lengths) == sequence
    # The range coder writes words of four bytes, and may need two to finish.
    bits = mixed.bps * len(sequence) + mixed.uncounted_bits
    assert bits - 8 <= 8 * len(data) <= bits * 1.001 + 64
    return mixed


@pytest.mark.parametrize("case", [random_case, with_repeats])
@pytest.mark.parametrize("seed", range(36))
def test_each_symbol_costs_what_the_naive_mixture_says(case, seed):
    segments, r, sequence = case(seed)
    orders, dna = some_orders(seed, sequence), sequence.alphabet[1] == "C"
    expected = naive.mixture_costs(segments, r, orders, dna, mixing.DNA if dna else mixing.OTHER)
    assert blended_costs(sequence, orders) == pytest.approx(expected, rel=1e-3, abs=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_a_score_freezes_the_counts_and_frees_the_weights(seed, monkeypatch):
    monkeypatch.setattr(mixtures, "_LONGEST_FOR_SINGLE", 0)
    (first, *rest), r, whole = with_repeats(seed)
    training, others = [first[:250]], [first[250:], *rest, first[20:70], first[250:]]
    others, orders = list(filter(None, others)), some_orders(seed, whole)
    dna = whole.alphabet[1] == "C"
    settings = mixing.DNA if dna else mixing.OTHER
    expected = naive.mixture_costs(training + others, r, orders, dna, settings, frozen_from=1)
    mixed, other = mixture(joined(training, whole.alphabet), orders), joined(others, whole.alphabet)
    costs = mixed.symbol_costs(other)
    assert costs == pytest.approx(expected[len(training[0]) :], rel=1e-3, abs=1e-4)
    assert mixed.score(other) == costs.mean()  # so the first call left no trace


def test_a_mixture_scores_what_it_has_seen_cheaply_but_does_not_memorise_the_new():
    first, second = fcm_core.example("alice").head(30_000), noise(2_000, "abcdefgh")
    mixed = mixture(first)
    assert mixed.score(first.head(3_000)) < 0.5 * mixed.bps
    twice = mixed.symbol_costs(str(second) * 2)
    assert twice[2_000:].mean() > 2.9
    copy = pickle.loads(stored := pickle.dumps(mixed))
    assert len(stored) < 100_000 and copy.score(second) == mixed.score(second)


def test_where_one_order_stands_in_it_also_scores():
    drawn, other = (fcm_core.simulate(3, 0.3, 5000, seed=seed) for seed in (1, 2))
    mixed = mixture(drawn)
    assert mixed.score(other) == pytest.approx(
        fcm_core.fit(drawn, 3, mixed.single.alpha).score(other)
    )
    assert mixture("AAAA").score("AA") == 0


@pytest.mark.parametrize(("name", "settings"), [("lambda", mixing.DNA), ("rain", mixing.OTHER)])
def test_a_real_sequence_long_enough_to_halve_its_counts_agrees_too(name, settings):
    sequence, orders = fcm_core.example(name).head(1400), (0, 1, 3, 11)
    segments, r = [sequence.symbols.tolist()], len(sequence.alphabet)
    expected = naive.mixture_costs(segments, r, orders, name == "lambda", settings)
    assert blended_costs(sequence, orders) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_size_of_a_batch_changes_nothing(seed, monkeypatch):
    sequence = with_repeats(seed)[2]
    whole = blended_costs(sequence, mixtures.default_orders(sequence))
    monkeypatch.setattr(mixtures, "_QUESTIONS_A_BATCH", 23)
    assert np.array_equal(blended_costs(sequence, mixtures.default_orders(sequence)), whole)


@needs_coder
@pytest.mark.parametrize("case", [random_case, with_repeats])
@pytest.mark.parametrize("seed", range(12))
def test_the_bytes_decode_to_the_sequence(case, seed):
    sequence = case(seed)[2]
    round_trip(sequence, some_orders(seed, sequence))


@needs_coder
@pytest.mark.parametrize(("name", "length"), [("lambda", 8000), ("alice", 3000), ("rain", 1461)])
def test_a_real_blend_decodes(name, length):
    assert round_trip(fcm_core.example(name).head(length)).single is None


@needs_coder
def test_a_single_order_decodes_from_its_header():
    mixed = round_trip(fcm_core.simulate(3, 0.3, 5000, seed=1))
    assert (mixed.single.k, mixed.uncounted_bits) == (3, 0)
    assert mixed.bps == pytest.approx(mixed.single.bps + 16 / 5000)
    assert round_trip(fcm_core.as_sequence("A" * 50)).bps == 0
    assert round_trip(noise(500, "ACGT"), [2, 3]).single == fcm_core.Choice(2, math.inf, 2)


@needs_coder
@pytest.mark.parametrize("name", ["alice", "lambda"])
def test_full_tables_forget_but_still_decode(name, monkeypatch):
    sequence = fcm_core.example(name).head(2500)
    roomy = blended_costs(sequence, mixtures.default_orders(sequence)).mean()
    monkeypatch.setattr(order_memory, "_MOST_WORDS", 20_000)
    monkeypatch.setattr(mixtures, "_LONGEST_FOR_SINGLE", 0)
    cramped = round_trip(sequence).bps - 1 / 2500
    assert cramped != pytest.approx(roomy, abs=1e-6)
    assert cramped < roomy * 1.1


@pytest.mark.parametrize(("size", "dna"), [(2, False), (4, True), (27, False), (256, False)])
def test_the_tables_are_bounded_at_any_length(size, dna):
    def table(length):
        return order_memory.new_memory(length, size, tuple(range(33)), dna, 1, 255).table.nbytes

    assert table(100_000_000) <= 2**29
    assert table(1000) <= 2**23


@pytest.mark.parametrize("alphabet", ["AB", "ABC", "ACGT", "ABCD", range(27), range(256)])
@pytest.mark.parametrize("orders", [None, [24]])
def test_noise_costs_no_less_than_blind_guessing(alphabet, orders):
    sequence, blind = noise(20_000, alphabet), math.log2(len(alphabet))
    mixed = mixture(sequence, orders)
    assert mixed.uncounted_bits == 0
    assert blind <= mixed.bps <= blind * 1.005
    assert blind <= blended_costs(sequence, mixed.orders).mean() + 1e-4 <= blind * 1.01


@pytest.mark.parametrize("r", [2, 4, 20])
@pytest.mark.parametrize("length", [100, 300, 1000, 3000])
def test_short_noise_gains_only_what_the_best_single_order_forces(r, length):
    for seed in range(12):
        sequence, blind = noise(length, range(r), seed), math.log2(r)
        mixed, allowed = mixture(sequence), fcm_core.analyze(sequence).optimum.bps * 1.005
        assert mixed.bps <= allowed
        if mixed.uncounted_bits and blind <= allowed:
            assert (mixed.bps, mixed.single.alpha) == (blind, math.inf)
        # A real code saves ten bits on one such sequence in a thousand, at most.
        assert mixed.bps * length + mixed.uncounted_bits > blind * length - 10


@pytest.mark.slow
def test_the_examples_beat_the_specialists():
    assert mixture(fcm_core.example("lambda")).bps < 1.949
    assert mixture(fcm_core.example("alice")).bps < 1.856
    rain = mixture(fcm_core.example("rain"))
    assert (rain.single, rain.uncounted_bits) == (None, 0)
    assert rain.bps <= 1.2462 * 1.005


@pytest.mark.parametrize("seed", range(150))
def test_it_is_never_far_above_the_best_single_order(seed):
    random = np.random.default_rng(seed)
    if seed % 3 == 0:
        sequence = random_case(seed, longest=3000)[2]
    elif seed % 3 == 1:
        k, alpha = int(random.integers(11)), float(random.choice([0, 0.01, 0.2, 1, 30]))
        sequence = fcm_core.simulate(k, alpha, int(10 ** random.uniform(2, 4)), seed=seed)
    else:
        name = random.choice(["lambda", "alice", "rain"])
        sequence = fcm_core.example(str(name)).head(int(10 ** random.uniform(1, 3.5)))
    mixed, best = mixture(sequence), fcm_core.analyze(sequence).optimum.bps
    assert mixed.bps <= best * 1.005 + 1e-12
    if mixed.uncounted_bits:
        assert mixed.single is not None
        assert best * len(sequence) < 3600


@pytest.mark.parametrize("alphabet", ["ACGT", "ABCD", range(20)])
def test_the_deep_orders_take_over_in_a_repeat(alphabet):
    start = fcm_core.example("lambda" if len(alphabet) == 4 else "alice").symbols[:9000]
    start = start % len(alphabet)
    copy = start[1000:4000].copy()
    copy[::50] ^= 1
    mixed = mixture(joined([np.concatenate((start, copy))], alphabet))
    deep = mixed.weights[:, np.array(mixed.orders) >= 8].sum(axis=1)
    before, inside = mixed.positions <= 9000, mixed.positions > 9300
    assert deep[before].mean() < 0.25
    assert deep[inside].mean() > 0.6
    assert mixed.window_bps[inside].mean() < 0.4


def test_only_dna_learns_from_the_other_strand():
    half = np.random.default_rng(1).integers(4, size=3000).tolist()
    both = [half + naive.other_strand(half)]
    for alphabet in ("ACGT", "ACGU", "acgt"):
        for orders in (None, [9], [16]):
            assert mixture(joined(both, alphabet), orders).bps < 1.3
    assert mixture(joined(both, "ABCD")).bps >= 2


def test_no_context_crosses_a_boundary():
    # Each pair gives the next away, but within a pair the second symbol says nothing of the first.
    pairs = [[0, 0], [0, 1], [1, 1], [1, 0]] * 500
    assert blended_costs(joined(pairs, "AB"), (2, 3, 8, 24)).mean() == 1
    assert mixture(joined([np.ravel(pairs)], "AB"), [2, 3, 8, 24]).bps < 0.05


def test_order_0_alone_knows_only_the_frequencies():
    alice = fcm_core.example("alice").head(30_000)
    assert mixture(alice, [0]).bps == pytest.approx(fcm_core.fit_alpha(alice, 0).bps, rel=0.005)


@pytest.mark.parametrize("sequence", ["A", "AB", "AAAA", ["up", None, "down"], "ACGT" * 2000])
@pytest.mark.parametrize("orders", [None, [32], [5, 0, 5], range(33), np.array([1, 12])])
def test_the_result_holds_together(sequence, orders):
    mixed, length = mixture(sequence, orders), len(fcm_core.as_sequence(sequence))
    assert orders is None or mixed.orders == tuple(sorted(set(orders)))
    assert mixed.positions[-1] == length
    assert mixed.weights.shape == (mixed.positions.size, len(mixed.names))
    assert mixed.weights.min() >= 0
    assert mixed.weights.sum(axis=1) == pytest.approx(1)
    widths = np.diff(mixed.positions, prepend=0)
    assert np.average(mixed.window_bps, weights=widths) == pytest.approx(mixed.bps)
    frame = mixed.to_frame()
    assert list(frame) == ["position", "bps", *(f"order {k}" for k in mixed.orders)]
    assert pickle.loads(pickle.dumps(mixed)).to_frame().equals(frame)


def test_runs_side_by_side_give_the_same_result():
    sequence = fcm_core.example("lambda")
    with ThreadPoolExecutor(3) as pool:
        frames = [mixed.to_frame() for mixed in pool.map(mixture, [sequence] * 3)]
    assert all(frame.equals(mixture(sequence).to_frame()) for frame in frames)


def test_progress_counts_symbols_and_can_stop_the_work():
    sequence, heard = fcm_core.example("alice"), []
    mixtures.run(sequence, [1], heard.append)
    assert len(heard) > 3
    assert heard == sorted(set(heard))
    assert heard[-1] == len(sequence)
    with pytest.raises(ZeroDivisionError):
        mixtures.run(sequence, [1], lambda done: 1 / 0)


@pytest.mark.parametrize("orders", [[], [33], [-1], [1.5], [None], [True], 3, "12", [[1]]])
def test_bad_orders_are_named(orders):
    with pytest.raises(InputError, match="order"):
        mixture("ABAB", orders)
