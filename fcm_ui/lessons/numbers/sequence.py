"""The sequence itself: its settings, its symbols, and how often a word occurs in it."""

import math

import numpy as np

from fcm_core import InputError, Sequence
from fcm_core.sequences.symbol_names import SIGNS
from fcm_plot.text.notation import number
from fcm_ui.data import computed, continuations
from fcm_ui.data import settings as s
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.lessons.numbers.number import ORDERS, Number, as_percent, as_whole, needed, places
from fcm_ui.lessons.numbers.spelling import has_words, opening
from fcm_ui.live.cache import cached

INPUTS = (
    *s.SEQUENCE,
    *(s.DEEPEST, s.TWIST, s.AMOUNT, s.TABLE),
    *(s.CONTINUE_LENGTH, s.CONTINUE_ALPHA, s.CONTINUE_SEED, s.PROMPT),
)
LENGTHS = range(1, s.MOST_WRITTEN + 1)
_ANY = "?"


def stepped(scene: Scene) -> Subject:
    """Return what Step through steps through: the typed text, or the shared sequence."""
    return computed.typed(scene[s.TEXT]) if scene[s.STEP_ON] == "text" else scene.view.subject


def _on_show(scene: Scene) -> Subject:
    return stepped(scene) if scene.own.get("page") == "step" else scene.view.subject


@cached
def occurrences(subject: Subject, word: str) -> int:
    """Count the windows that spell a word. They may overlap, but each lies within a segment."""
    return _starts(subject.sequence, _codes(word, subject.sequence)).size


@cached
def _row_entropy(subject: Subject, word: str) -> float:
    """Return the entropy of the symbols that follow a word."""
    sequence = subject.sequence
    codes = _codes(word, sequence)
    followers = sequence.symbols[_starts(sequence, [*codes, None]) + len(codes)]
    shares = np.unique(followers, return_counts=True)[1] / needed(followers.size or None)
    return float(shares @ np.log2(1 / shares))


def _cramer_term(subject: Subject, word: str) -> float:
    """Return (p_ij − p_i p_j)² / (p_i p_j), for a word's first symbol i and its last, j."""
    sequence = subject.sequence
    codes = _codes(word, sequence)
    ends = [code for code in (codes[0], codes[-1]) if code is not None]
    if len(codes) < 2 or codes[1:-1] != [None] * (len(codes) - 2) or len(ends) < 2:
        raise InputError("That word is no pair.")
    pairs = needed(_starts(sequence, [None] * len(codes)).size or None)
    by_chance = math.prod(float((sequence.symbols == code).mean()) for code in ends)
    return (occurrences(subject, word) / pairs - by_chance) ** 2 / needed(by_chance or None)


def _starts(sequence: Sequence, codes: list[int | None]) -> np.ndarray:
    starts = max(len(sequence) - len(codes) + 1, 0)
    fits = np.ones(starts, bool)
    for offset, code in enumerate(codes):
        if code is not None:
            fits &= sequence.symbols[offset : offset + starts] == code
        if offset:
            crossing = sequence.bounds - offset
            fits[crossing[(crossing >= 0) & (crossing < starts)]] = False
    return np.flatnonzero(fits)


def _codes(word: str, sequence: Sequence) -> list[int | None]:
    """Return a word's symbols, with None where any will do."""
    known = {
        "".join(SIGNS.get(letter, letter) for letter in name): code
        for code, name in enumerate(sequence.alphabet)
    }
    names = word.split(".") if has_words(sequence.alphabet) else word
    return [None if name == _ANY else needed(known.get(name)) for name in names]


@cached
def _words(subject: Subject) -> frozenset[str]:
    return frozenset(str(subject.sequence).split())


def _real_words(scene: Scene, k: int) -> float:
    written = continuations.written(scene, k)[0].split()[1:-1]
    known = _words(scene.view.subject)
    return sum(word in known for word in needed(written or None)) / len(written)


NUMBERS = {
    "source": Number(lambda at: at.view.subject.name, is_text=True),
    "length": Number(lambda at: len(at.view.sequence), as_whole),
    "alphabet_size": Number(lambda at: len(at.view.sequence.alphabet)),
    "k": Number(lambda at: at.view.k),
    "alpha": Number(lambda at: float(at.view.alpha), number),
    "max_order": Number(lambda at: at.view.max_order),
    "blind": Number(lambda at: math.log2(len(at.view.sequence.alphabet)), number),
    "contexts.N": Number(lambda at, k: len(at.view.sequence.alphabet) ** k, as_whole, ORDERS),
    "symbols.N": Number(
        lambda at, n: opening(_on_show(at).sequence, n), str, LENGTHS, is_text=True
    ),
    "count.WORD": Number(lambda at, word: occurrences(_on_show(at), word), as_whole),
    "row_entropy.WORD": Number(lambda at, word: _row_entropy(_on_show(at), word), places(3)),
    "cramer_term.WORD": Number(lambda at, word: _cramer_term(_on_show(at), word), places(4)),
    "real_words.N": Number(_real_words, as_percent, ORDERS),
}
