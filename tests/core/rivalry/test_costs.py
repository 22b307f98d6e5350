"""Every cost and every search step against its slow twin, and against known values."""

import math

import numpy as np
import pytest

import fcm_core
from fcm_core.rivalry import changes, dwell, groups, lags, periods
from fcm_core.rivalry.contexts import Contexts
from fcm_core.rivalry.hidden import States
from fcm_core.rivalry.misread import MisreadChain
from fcm_core.rivalry.screening import Screen
from tests import naive_rivals as naive
from tests.cases import random_case


def contexts_of(sequence, deepest=10):
    return Contexts(sequence, deepest)


def bits(expected):
    return pytest.approx(expected, abs=0.06)


@pytest.mark.parametrize(
    ("name", "k", "baseline", "dwelling"),
    [
        ("lambda", 3, 95_152.5, 96_198.8),
        ("rain", 2, 1_823.3, 1_842.9),
        ("careers", 1, 7_543.9, 7_683.8),
    ],
)
def test_the_examples_baselines_and_dwell(name, k, baseline, dwelling):
    sequence = fcm_core.example(name)
    plain = contexts_of(sequence).plain.bits
    assert (plain.argmin(), plain.min()) == (k, bits(baseline))
    assert dwell.search(contexts_of(sequence, 1)).cost == bits(dwelling)


def test_the_examples_with_a_covariate():
    phage, rain, careers = (
        contexts_of(fcm_core.example(n), 2) for n in ("lambda", "rain", "careers")
    )
    pieces = changes.pieces(phage.places, (22_500, 27_800, 38_000, 46_500))
    assert phage.costs(pieces).bits[2] == bits(94_369.3)
    assert phage.costs(periods.phases(phage.places, 3, 3)).bits[2] == bits(95_526.3)
    assert lags.costs(phage, 9).bits[2] == bits(95_527.9)
    assert rain.costs(periods.phases(rain.places, 365, 4)).bits[1] == bits(1_820.5)
    assert careers.costs(groups.each_alone(careers)).bits[1] == bits(11_287.0)


def holed(seed):
    """A few series with missing values: the segments, and each one's series and first step."""
    random = np.random.default_rng(seed)
    size, rows = int(random.choice([2, 3, 5])), []
    for number in range(int(random.choice([1, 4]))):
        row = fcm_core.simulate(1, 2, int(random.integers(30, 120)), size, seed * 9 + number)
        rows.append([None if random.random() < 0.1 else symbol for symbol in row.symbols.tolist()])
    segments, origins = [], []
    for number, row in enumerate(rows):
        for step, symbol in enumerate(row):
            if symbol is not None and (step == 0 or row[step - 1] is None):
                segments.append([])
                origins.append((number, step))
            if symbol is not None:
                segments[-1].append(symbol)
    return segments, size, fcm_core.as_sequence(rows, range(size)), origins


@pytest.mark.parametrize("seed", range(18))
def test_each_rivals_row_is_the_slow_cost_and_price_of_what_it_found(seed):
    if seed < 12:
        segments, r, sequence = random_case(seed, 250)
        origins = [(number, 0) for number in range(len(segments))]
        sequence = fcm_core.Sequence(sequence.symbols, sequence.alphabet, sequence.bounds)
    else:
        segments, r, sequence, origins = holed(seed)
    result, length = fcm_core.rivals(sequence, max_order=5), len(sequence)
    orders = range(min(5, sequence.longest_segment - 1) + 1)
    longest = max(first + len(one) for (_, first), one in zip(origins, segments, strict=True))
    baseline = min(naive.cost(segments, r, k) for k in orders)
    against = min(baseline, length * math.log2(r), naive.dwell(segments, r, 1, timed=False))
    assert result.baseline.bps * length == pytest.approx(baseline, abs=1e-4)
    assert result.plain.cost == pytest.approx(against, abs=1e-4)
    for rival in result.tried:
        found, allowed = rival.found, orders
        match rival.name:
            case "changes":
                z, price = naive.changes(found), len(found) * math.log2(2 * longest - 2)
            case "period":
                z, price = naive.period(found, rival.phases), 2 + math.log2(found * (found - 1))
            case "lag":
                z, price = naive.lag(found), math.log2(found * (found - 1))
                allowed = orders[: found - 1]
            case "groups":
                z, price = naive.groups(found), naive.price_of_groups(found)
            case "individuals":
                z, price = naive.groups(range(len(segments))), 0
        if rival.name == "hidden":
            costs = {0: naive.hidden(segments, rival.model.transitions, rival.model.emissions)}
            free = (found + 1) * (found - 1) + found * (r - 1)
            price = free / 2 * math.log2(length) + math.log2(found * (found - 1))
        elif rival.name == "misread":
            costs = {rival.k: naive.misread(segments, rival.model.transitions, found)}
            price = (r**rival.k * (r - 1) + 1) / 2 * math.log2(length)
        elif rival.name == "dwell":
            costs, price = {k: naive.dwell(segments, r, k) for k in orders[1:]}, 0
        else:
            z = z if rival.name == "lag" else naive.through_holes(z, origins)
            costs = {k: naive.cost(segments, r, k, z) for k in allowed}
        k = min(k for k in costs if costs[k] <= min(costs.values()) + 2)
        assert (rival.k, rival.price) == (k, pytest.approx(price)), rival.name
        assert rival.bps * length == pytest.approx(costs[k] + price + 3, abs=1e-4)
        assert rival.saving == pytest.approx(against - costs[k] - price - 3, abs=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_costs_away_from_holes_leave_out_the_symbols_just_after_them(seed):
    segments, r, sequence, origins = holed(seed)
    away = Contexts(sequence, 3).away_from_holes(2)
    z = naive.through_holes(naive.period(3, 3), origins)

    def apart(number, segment, t):
        return "left out" if t < 2 and origins[number][1] else z(number, segment, t)

    for k, found in enumerate(away.costs(periods.phases(away.steps, 3, 3)).bits):
        kept = [urn for key, urn in naive.table(segments, k, apart).items() if key[0] != "left out"]
        assert found == pytest.approx(naive.cost_of_urns(kept, r), abs=1e-4)


def test_a_table_for_each_of_many_series_with_a_large_alphabet():
    """There are too many pairs of series and symbol for a plain table."""
    symbols = fcm_core.simulate(1, 0.01, 1200, 256, seed=1).symbols
    contexts = Contexts(fcm_core.as_sequence(symbols.reshape(-1, 3), range(256)), 2)
    segments, apart = symbols.reshape(-1, 3).tolist(), naive.groups(range(400))
    expected = [naive.cost(segments, 256, k, apart) for k in range(3)]
    assert contexts.costs(groups.each_alone(contexts)).bits == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(6))
def test_the_screen_takes_the_best_of_four_alphas(seed):
    segments, r, sequence = random_case(seed)
    screen = Screen(contexts_of(sequence, 3))
    for k in screen.orders:
        slow = (naive.likelihood(segments, r, k, a, naive.period(5, 5)) for a in (0.03, 0.3, 3, 30))
        found = screen.cost(k, periods.phases(screen.places, 5, 5), 5)
        assert found == pytest.approx(-max(slow) / math.log(2))


@pytest.mark.parametrize("seed", range(6))
def test_the_best_cut_is_the_best_of_all_places(seed):
    segments, r, sequence = random_case(seed, 90)
    contexts = contexts_of(fcm_core.as_sequence(segments, range(r)), 1)
    cutter = changes._Cutter(contexts, np.argsort(contexts.places, stable=True), 1, 0.5)
    whole = naive.likelihood(segments, r, 1, 0.5, naive.changes([]))
    gains = {
        point: naive.likelihood(segments, r, 1, 0.5, naive.changes([point])) - whole
        for point in range(1, sequence.longest_segment)
    }
    gain, cut = cutter._best_cut(0, len(sequence))
    assert gain == pytest.approx(max(gains.values()), abs=1e-3)
    assert gain == pytest.approx(gains[cutter._steps[cut]], abs=1e-3)
    assert not cutter._counts.any()


def test_pruning_keeps_the_subset_of_cuts_that_pays():
    sequence = fcm_core.as_sequence("A" * 40 + "AB" * 20 + "B" * 40)
    cutter = changes._Cutter(contexts_of(sequence, 0), slice(None), 0, 0.5)
    assert cutter._pruned([20, 41, 50, 60, 79, 100]) == [41, 79]


@pytest.mark.parametrize("seed", range(4))
def test_regrouping_ends_where_no_series_would_rather_move(seed):
    sequence = fcm_core.simulate(1, 1, 1200, 3, seed, twist="groups", amount=3)
    segments = sequence.symbols.reshape(12, 100).tolist()
    sorter = groups._Sorter(contexts_of(sequence, 1), np.full(12, 100), 1, 0.7)
    settled = sorter._settled(np.arange(12), np.arange(12) // 4)

    def worth(labels):
        likelihood = naive.likelihood(segments, 3, 1, 0.7, naive.groups(labels))
        return likelihood - naive.price_of_groups(labels) * math.log(2)

    labels = settled.labels.tolist()
    unmoved = sorter._settled(np.arange(12), np.arange(12) // 4, sweeps=0)
    gain = worth(labels) - worth(unmoved.labels.tolist())
    assert settled.worth - unmoved.worth == pytest.approx(gain)
    moves = [[*labels[:i], group, *labels[i + 1 :]] for i in range(12) for group in range(3)]
    assert max(worth(moved) for moved in moves if len(set(moved)) == 3) < worth(labels) + 1e-6


@pytest.mark.parametrize("count", [2, 3, 6])
def test_hidden_states_against_every_path(count):
    random, segments = np.random.default_rng(count), [[0, 2, 2, 1], [1], [2, 0, 1]]
    model = States(random.dirichlet(np.ones(count), count + 1), random.dirichlet(np.ones(3), count))
    cost, beliefs, transitions, emissions = (
        0,
        [],
        np.zeros((count + 1, count)),
        np.zeros((count, 3)),
    )
    for segment in segments:
        paths = naive.hidden_paths(segment, model.transitions, model.emissions)
        cost -= math.log2(total := sum(paths.values()))
        beliefs.append(np.zeros((len(segment), count)))
        for path, chance in paths.items():
            beliefs[-1][range(len(path)), path] += chance / total
            np.add.at(transitions, ((-1, *path[:-1]), path), chance / total)
            np.add.at(emissions, (path, segment), chance / total)
    sequence = fcm_core.as_sequence(segments)
    found, inferred, better = model.infer(sequence.symbols, sequence.bounds)
    assert found == pytest.approx(cost) == model.cost(sequence.symbols, sequence.bounds)
    assert inferred == pytest.approx(np.concatenate(beliefs))
    assert better.transitions == pytest.approx(transitions / transitions.sum(axis=1, keepdims=True))
    assert better.emissions == pytest.approx(emissions / emissions.sum(axis=1, keepdims=True))


def test_hidden_states_do_not_underflow_on_a_long_sequence():
    random, sequence = np.random.default_rng(0), fcm_core.simulate(0, 5, 2000, 20, seed=0)
    model = States(random.dirichlet(np.ones(3), 4), random.dirichlet(np.ones(20), 3))
    cost, beliefs, _ = model.infer(sequence.symbols, sequence.bounds)
    assert cost == pytest.approx(
        naive.hidden([sequence.symbols], model.transitions, model.emissions)
    )
    assert beliefs.sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize(("size", "k"), [(2, 1), (2, 3), (3, 2), (4, 1), (5, 1)])
def test_a_misread_chain_against_every_true_sequence(size, k):
    random = np.random.default_rng(size)
    segments = [random.integers(size, size=length).tolist() for length in (4, 1, 3)]
    model = MisreadChain(random.dirichlet(np.ones(size), size**k), 0.3)
    cost, counts, wrong = 0, np.zeros((size,) * (k + 1)), 0
    for segment in segments:
        truths = naive.misread_paths(segment, model.transitions, 0.3)
        cost -= math.log2(total := sum(truths.values()))
        for truth, chance in truths.items():
            wrong += chance / total * np.count_nonzero(np.subtract(truth[k:], segment))
            for t in range(len(segment)):
                counts[truth[t : t + k + 1]] += chance / total
    sequence, counts = fcm_core.as_sequence(segments, range(size)), counts.reshape(-1, size)
    found, better = model.improved(sequence.symbols, sequence.bounds)
    assert found == pytest.approx(cost) == model.cost(sequence.symbols, sequence.bounds)
    assert found == pytest.approx(naive.misread(segments, model.transitions, 0.3))
    assert better.transitions == pytest.approx(counts / counts.sum(axis=1, keepdims=True))
    assert better.share * (size - 1) / size == pytest.approx(wrong / 8)


def test_a_misread_chain_does_not_underflow_on_a_long_sequence():
    sequence = fcm_core.simulate(0, 5, 1500, 6, seed=0)
    model = MisreadChain(np.random.default_rng(0).dirichlet(np.ones(6), 36), 0.1)
    expected = pytest.approx(naive.misread([sequence.symbols], model.transitions, 0.1))
    assert model.cost(sequence.symbols, sequence.bounds) == expected
    assert model.improved(sequence.symbols, sequence.bounds)[0] == expected
