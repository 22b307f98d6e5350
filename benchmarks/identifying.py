"""`identify`: against NLTK's Lidstone model, against `fit` and `score`, and on many targets."""

import math
from collections.abc import Iterator

import numpy as np
from nltk.lm import Lidstone, Vocabulary
from nltk.util import ngrams

import fcm_core
from benchmarks.measuring import Row, as_long, faster, medians
from fcm_core import Sequence
from fcm_core.examples import LANGUAGES

_K, _ALPHA = 2, 0.05


def rows() -> Iterator[Row]:
    texts = {name: str(fcm_core.example(name)) for name in LANGUAGES}
    yield from _against_nltk(texts)
    sample = fcm_core.simulate(2, 5, 2_000_000, seed=1)
    for count in (1, 25):
        yield _ranking(sample, count)
    yield from _short_targets(texts)


def _against_nltk(texts: dict[str, str]) -> Iterator[Row]:
    """The first 70% of each language is its reference, and the rest is a target."""
    references = {name: text[: len(text) * 7 // 10] for name, text in texts.items()}
    alphabet = set("".join(references.values()))
    # NLTK has one vocabulary for all targets, so the few symbols of no reference are left out.
    targets = {
        name: "".join(symbol for symbol in text[len(references[name]) :] if symbol in alphabet)
        for name, text in texts.items()
    }

    def ours() -> np.ndarray:
        return fcm_core.identify(targets, references, _K, _ALPHA).to_frame()["bits"].to_numpy()

    def theirs() -> np.ndarray:
        models = [_lidstone(text, alphabet) for text in references.values()]
        return np.array([_bits(model, text) for text in targets.values() for model in models])

    work = "`identify`, six languages under six, against `nltk.lm`"
    own, baseline = medians(ours, theirs, rounds=5)
    yield faster(work, own, baseline, 100)
    worst = float(np.abs(ours() / theirs() - 1).max())
    yield Row("Their 36 scores", result=f"differ by {worst:.0e}", target="equal", met=worst < 1e-9)


def _lidstone(text: str, alphabet: set[str]) -> Lidstone:
    # NLTK adds a label for unknown words to r. One of the symbols takes its place.
    first = min(alphabet)
    model = Lidstone(_ALPHA, _K + 1, vocabulary=Vocabulary(alphabet - {first}, unk_label=first))
    model.fit([[gram for order in range(1, _K + 2) for gram in ngrams(text, order)]])
    return model


def _bits(model: Lidstone, text: str) -> float:
    contexts = (tuple(text[max(t - _K, 0) : t]) for t in range(len(text)))
    return -math.fsum(map(model.logscore, text, contexts))


def _ranking(sample: Sequence, count: int) -> Row:
    genomes = {n: fcm_core.simulate(2, 5, 1_000_000 // count, seed=2 + n) for n in range(count)}

    def loop() -> list[float]:
        model = fcm_core.fit(sample, 15, 0.1)
        return [model.score(genome) for genome in genomes.values()]

    times = medians(lambda: fcm_core.identify(genomes, sample, 15, 0.1).best, loop, rounds=15)
    work = f"A million bases as {count} against two million, k = 15, against `fit` and `score`"
    return as_long(work, times[0], times[1], 1)


def _short_targets(texts: dict[str, str]) -> Iterator[Row]:
    long = (" ".join(texts.values()) * 15)[:1_000_000]
    whole = fcm_core.as_sequence(long)
    short = {at: long[at : at + 100] for at in range(0, len(long), 100)}
    series = Sequence(whole.symbols, whole.alphabet, np.arange(0, len(long) + 1, 100))
    times = medians(
        lambda: fcm_core.identify(short, texts).best,
        lambda: fcm_core.identify(long, texts).best,
        lambda: fcm_core.identify(series, texts, each=True).best,
        lambda: fcm_core.identify(whole, texts).best,
        rounds=9,
    )
    yield as_long("10,000 texts of 100, against one of a million", times[0], times[1], 2)
    yield as_long("The same as series, with `each`", times[2], times[3], 2)
