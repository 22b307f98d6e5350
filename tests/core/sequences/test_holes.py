"""Time goes on through a hole."""

import pickle

import numpy as np
import pytest

import fcm_core
from fcm_core import InputError, Sequence, as_sequence, read_sequence
from fcm_core.reading.saving import to_fasta, to_text
from fcm_core.sequences.holes import Holes
from fcm_core.sequences.sequence import GAP, from_codes, to_codes

ALPHABETS = (["A", "C", "G"], ["[", "(", "1"], ["sun", "[2]", "light rain"])


def drawn(seed):
    """A sequence with holes of every kind, and each symbol's series and step, counted naively."""
    random = np.random.default_rng(seed)
    codes = np.where(random.random(40) < 0.4, GAP, random.integers(3, size=40))
    starts = np.sort(np.append(0, random.integers(41, size=random.integers(8))))
    skipped = (random.random(40) < 0.15) * random.choice([1, 5, 10**12], 40)
    places = []
    for number, (start, stop) in enumerate(zip(starts, [*starts[1:], 40], strict=True)):
        step = 0
        for index in range(start, stop):
            step += skipped[index]
            places += [(number, step)] * (codes[index] != GAP).item()
            step += 1
    labels, skips = ALPHABETS[seed % 3], Holes(np.arange(40), skipped)
    return from_codes(codes, labels, labels, starts, None, skips), places


def places_of(sequence):
    series = sequence.series_numbers().repeat(np.diff(sequence.bounds))
    return list(zip(series.tolist(), sequence.steps().tolist(), strict=True))


@pytest.mark.parametrize("seed", range(60))
def test_every_copy_keeps_each_symbols_series_and_step(seed):
    sequence, places = drawn(seed)
    assert places_of(sequence) == places
    assert sequence.steps(np.arange(len(sequence))).tolist() == [step for _, step in places]
    assert sequence.longest_series == max(step for _, step in places) + 1
    assert sequence.series_count == len({number for number, _ in places})
    assert places_of(sequence.head(7)) == places[:7]
    codes, starts, skips = to_codes(sequence)
    again = from_codes(codes, list(sequence.alphabet), sequence.alphabet, starts, None, skips)
    assert again == sequence
    for copy in (
        again,
        fcm_core.shuffle(sequence, 1),
        as_sequence(sequence, ["new", *sequence.alphabet]),
        pickle.loads(pickle.dumps(sequence)),
    ):
        assert places_of(copy) == places
    for write in (to_fasta, to_text):
        saved = read_sequence(write(sequence).encode())
        assert saved == sequence
        assert saved.steps().tolist() == sequence.steps().tolist()
        assert saved.series_bounds.tolist() == sequence.series_bounds.tolist()


def test_missing_values_in_python_are_steps_of_one_series():
    sequence = as_sequence([None, 1, 2, np.nan, None, 1, None])
    assert places_of(sequence) == [(0, 1), (0, 2), (0, 5)]
    assert places_of(sequence.head(1)) == [(0, 1)]
    assert places_of(as_sequence([[1, None], [None, 2, 1]])) == [(0, 0), (1, 1), (1, 2)]


def test_positions_run_along_all_series_and_lead_back_to_their_symbols():
    sequence = as_sequence([[1, None, None, 2], [None, 1]])
    assert (sequence.positions([0, 1, 2]).tolist(), sequence.last_position) == ([1, 4, 6], 6)
    assert list(map(sequence.index_at, range(1, 9))) == [0, 1, 1, 1, 2, 2, 2, 2]


def test_segments_given_by_their_bounds_are_series():
    sequence = Sequence(np.zeros(3, np.uint8), ("A",), np.array([0, 2, 3]))
    assert places_of(sequence) == [(0, 0), (0, 1), (1, 0)]


def test_only_a_sequence_with_holes_is_written_as_version_2():
    assert to_fasta(as_sequence([list("AB"), ["B"]]), "s") == (
        ">s_1 fcm-lab/1 alphabet=A,B\nAB\n>s_2\nB\n"
    )
    assert to_fasta(as_sequence([*"AB", None, None, "B"]), "s") == (
        ">s fcm-lab/2 alphabet=A,B\nAB[2]B\n"
    )
    sequence = read_sequence(b">s fcm-lab/2 alphabet=A,B\nA(1\n0)B[2]B\n")
    assert (str(sequence), sequence.steps().tolist()) == ("AB\nB", [0, 11, 14])


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("A,B\nA[2B", "outside the declared alphabet"),
        ("up,down\nup[2],down", "damaged"),
        ("A,B\nA[999999999999999999]B", "limit"),
    ],
)
def test_a_damaged_hole_is_refused(body, message):
    with pytest.raises(InputError, match=message):
        read_sequence(f">s fcm-lab/2 alphabet={body}\n".encode())


def test_an_older_pickle_counts_each_hole_as_one_step():
    state = vars(as_sequence([[1, None, None, 2], [1]])).copy()
    del state["holes"]
    older = Sequence.__new__(Sequence)
    older.__setstate__(state)
    assert places_of(older) == [(0, 0), (0, 2), (1, 0)]
