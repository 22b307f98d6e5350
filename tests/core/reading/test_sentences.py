"""One sentence a line and a word a symbol, down to a file of one line."""

import pytest

from tests.core.reading.helpers import COURSEWORK, read, spelled

TOLD = {"kind": "tokens", "lines": "series"}


def test_one_sentence_is_read_as_its_corpus_is():
    corpus, one = (
        read(COURSEWORK / name, **TOLD, ends=True) for name in ("sentences.txt", "one_sentence.txt")
    )
    assert (str(one), corpus.series_count) == ("<s> they like hot tea </s>", 5)
    assert set(one.alphabet) < set(corpus.alphabet)


@pytest.mark.parametrize(
    ("line", "states"),
    [
        ("hello", "hello"),
        ("id name", "id name"),
        ("1 2 3 4\n", "1 2 3 4"),
        ("the cat, the dog.\r\n\r\n", "the cat, the dog."),
        ("sun,rain,fog\n", "sun rain fog"),
        ("sun; rain; sun; rain", "sun rain sun rain"),
    ],
)
def test_one_line_is_one_series(line, states):
    assert spelled(line, **TOLD) == states
