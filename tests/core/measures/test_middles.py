"""The middle that shows pami, against a count by hand."""

import math
from collections import Counter, defaultdict

import numpy as np
import pytest

import fcm_core
from fcm_core.measures.middles import worked_middle

STICKY = fcm_core.chain([[0.95, 0.05], [0.2, 0.8]]).simulate(3_000, seed=1)
SEQUENCES = {
    "noise": fcm_core.chain([1, 1, 1, 1]).simulate(2_000, seed=1),
    "sticky": STICKY,
    "skewed": fcm_core.chain([97, 2, 1]).simulate(2_000, seed=1),
    "absorbing": fcm_core.chain([[1, 0], [0.01, 0.99]]).simulate(500, seed=3),
    "short series": fcm_core.example("careers"),
    "rain": fcm_core.example("rain"),
    "wide": fcm_core.simulate(1, 0.002, 1_500, 256, seed=1),  # its middles outgrow 64 bits
}


def tables(sequence, lag):
    found = defaultdict(Counter)
    for part in np.split(sequence.symbols, sequence.bounds[1:-1]):
        for at in range(len(part) - lag):
            first, *middle, last = part[at : at + lag + 1].tolist()
            found[tuple(middle)][first, last] += 1
    return found


def bits(table):
    firsts, lasts = Counter(), Counter()
    for (first, last), n in table.items():
        firsts[first] += n
        lasts[last] += n
    return sum(
        n * math.log2(n * table.total() / firsts[a] / lasts[b]) for (a, b), n in table.items()
    )


@pytest.mark.parametrize("name", SEQUENCES)
def test_the_counts_are_the_sequences_own_and_add_up_to_pami(name):
    sequence = SEQUENCES[name]
    chance, pami = fcm_core.chance(sequence, 12), fcm_core.pami(sequence, 12)
    for lag in (1, 2, 6, 12):
        middle, naive = worked_middle(sequence, lag, chance), tables(sequence, lag)
        cells = {(a, b): middle.counts[a, b] for a, b in np.argwhere(middle.counts).tolist()}
        assert cells == naive[tuple(middle.symbols.tolist())]
        assert middle.pami == pytest.approx(pami[lag - 1], abs=1e-9)
        shares = [(table.total(), bits(table)) for table in naive.values()]
        half = sum(share for _, share in shares) / 2
        assert sum(share for n, share in shares if n <= middle.usual) >= half - 1e-6
        assert sum(share for n, share in shares if n < middle.usual) <= half + 1e-6


def test_a_false_peak_gets_a_rare_middle_and_a_true_one_a_common_middle():
    sequence = fcm_core.simulate(3, 0.5, 10_000, seed=1)
    chance = fcm_core.chance(sequence)
    true, false = (worked_middle(sequence, lag, chance) for lag in (3, 8))
    assert not true.is_sparse and true.counts.sum() > 500
    assert false.is_sparse and false.counts.sum() == false.usual < 20


def test_within_chance_the_last_symbols_have_no_say_in_the_choice():
    chance, naive = fcm_core.chance(STICKY, 3), tables(STICKY, 3)

    def varied(table):
        return table.total() - max(table[a, 0] + table[a, 1] for a in (0, 1))

    assert chance.cutoff == 1
    chosen = naive[tuple(worked_middle(STICKY, 3, chance).symbols.tolist())]
    assert varied(chosen) == max(map(varied, naive.values()))
