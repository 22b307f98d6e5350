import io
import json
import math
import pickle
import random
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import fcm_core
from fcm_core import InputError, as_sequence, fit, identify
from fcm_core.examples import LANGUAGES
from fcm_core.identification import scoring
from fcm_core.identification.results import scores_of
from tests import naive_sources
from tests.driving import ROOT

COURSEWORK = ROOT / "tests/core/reading/coursework"
EXPECTED = json.loads((COURSEWORK / "expected.json").read_text("utf-8"))
TWO = {"turns": "ABABABAB", "pairs": "AABBAABB"}
pytestmark = pytest.mark.filterwarnings("ignore:Most symbols occur just once")


def segments(draw, names, has_marks):
    """Each name has its own habits, so that deep contexts repeat."""
    found = []
    for _ in range(draw.choice([1, 1, 2, 6])):
        segment = [draw.choice(names)]
        for _ in range(draw.randrange(60)):
            habit = names[(3 * names.index(segment[-1]) + 1) % len(names)]
            segment.append(habit if draw.random() < 0.7 else draw.choice(names))
        found.append(["<s>", *segment, "</s>"] if has_marks else segment)
    return found


def case(seed):
    draw = random.Random(seed)
    pool = [f"w{n}" for n in range(draw.choice([3, 6, 700]))]
    has_marks = draw.random() < 0.3

    def some(count):
        return {
            n: segments(draw, draw.sample(pool, min(len(pool) - 1, 200)), has_marks)
            for n in range(count)
        }

    k, alpha = draw.choice([0, 1, 2, 3, 9, 20]), draw.choice([0, 0.01, 0.01, 1, 1, math.inf])
    return some(draw.randint(1, 4)), some(draw.randint(1, 3)), k, alpha


def sequence(parts):
    return as_sequence([symbol for part in parts for symbol in (*part, None)])


def naive_costs(target, references, k, alpha):
    symbols = {s for parts in (target, *references.values()) for part in parts for s in part}
    r = len(symbols - {"<s>"})
    return r, [naive_sources.costs(target, one, k, alpha, r) for one in references.values()]


@pytest.mark.parametrize("seed", range(120))
def test_scores_and_stretches_are_the_naive_ones(seed, monkeypatch):
    monkeypatch.setattr(scoring, "_AT_ONCE", (7, 50, 1 << 20)[seed % 3])
    targets, references, k, alpha = case(seed)
    given = ({name: sequence(one) for name, one in side.items()} for side in (targets, references))
    result = identify(*given, k, alpha)
    frame = result.to_frame()
    for name, target in targets.items():
        r, costs = naive_costs(target, references, k, alpha)
        own, length = frame[frame.target == name], sum(s != "<s>" for p in target for s in p)
        bits = np.array(list(map(sum, costs)))
        assert own.bits.to_numpy() == pytest.approx(bits)
        assert own.nrc.to_numpy() == pytest.approx(bits / length / math.log2(r) if r > 1 else 1)
        assert bits[result.best[name]] == pytest.approx(bits.min())

        found = result.stretches(name)
        assert [0, *(end for _, end, _ in found)] == [*(s for s, _, _ in found), len(costs[0])]
        assert all(a[2] != b[2] for a, b in pairwise(found))
        price = 11 + math.log2(max((length - 1) * (len(references) - 1), 1))
        paid = sum(sum(costs[source][start:end]) for start, end, source in found)
        assert paid + price * (len(found) - 1) == pytest.approx(
            naive_sources.cheapest_path(costs, price)
        )
        cuts = np.array([0, *(end for _, end, _ in found)])
        between = [[sum(one[a:b]) for a, b in pairwise(cuts)] for one in costs]
        assert scores_of(result).bits_between(name, cuts) == pytest.approx(np.array(between))


def test_the_example_by_hand():
    frame = identify({"one": "ABAB", "two": "ABCA"}, TWO, k=1, alpha=1).to_frame()
    assert " ".join(frame) == "target reference bits bps perplexity nrc probability"
    assert frame.bits.round(6).tolist() == [1.847997, 4.321928, 5.792855, 6.529821]
    assert frame.nrc.tolist() == pytest.approx(frame.bits / 4 / np.log2([2, 2, 3, 3]))
    assert frame.probability.tolist() == pytest.approx([50 / 59, 9 / 59, 5 / 8, 3 / 8])


@pytest.mark.parametrize("name", [name for name, one in EXPECTED.items() if "reference" in one])
def test_the_coursework_has_its_right_values(name):
    told = EXPECTED[name]
    options = {key: told[key] for key in ("kind", "lines", "ends") if key in told}
    target, reference = (
        fcm_core.read_sequence(COURSEWORK / file, **options) for file in (name, told["reference"])
    )
    each = isinstance(told.get("bps"), dict)
    frame = identify(target, reference, told["k"], told["alpha"], each).to_frame()
    for measure in told.keys() & {"bits", "bps", "perplexity"}:
        found = frame.set_index("target")[measure].round(6)
        assert (found.to_dict() if each else found.item()) == told[measure]


def test_a_long_target_scores_as_its_model_does():
    sample, target = (fcm_core.simulate(2, 1, 300_000, seed=seed) for seed in (1, 2))
    for k in (0, 3, 15):
        both = {"long": target, "short": target.head(500), "again": sample}
        expected = [fit(sample, k, 0.1).score(one) for one in both.values()]
        assert identify(both, sample, k, 0.1).to_frame().bps.tolist() == pytest.approx(expected)


@pytest.mark.parametrize("form", [str, list, as_sequence, lambda text: np.array(list(text))])
def test_a_score_depends_on_neither_its_form_nor_the_other_targets(form):
    texts = {"a": "ABBA", "b": "ABéXB", "c": "ZZ"}
    alone = [identify(text, TWO, 2, 0.5).to_frame().bits for text in texts.values()]
    together = identify({n: form(text) for n, text in texts.items()}, TWO, 2, 0.5).to_frame()
    each = identify([list(text) for text in texts.values()], TWO, 2, 0.5, each=True).to_frame()
    mixed = identify(texts | {"a": as_sequence("ABBA")}, TWO, 2, 0.5).to_frame()
    for frame in (together, each, mixed):
        assert frame.bits.tolist() == pytest.approx(pd.concat(alone).tolist())


def test_a_text_may_have_any_number_of_symbols_and_is_words_if_the_references_are():
    chinese = "".join(map(chr, range(0x4E00, 0x4E00 + 900)))
    assert identify(chinese, "AB", 1, 1).to_frame().bps.item() == pytest.approx(
        (math.log2(904) + 899 * math.log2(902)) / 900
    )
    sky = ["sun", "rain", "sun", "sun"]
    words, listed = (identify(one, sky, 1, 1) for one in ("sun, fog", ["sun", "fog"]))
    assert words.to_frame().equals(listed.to_frame())
    with pytest.warns(UserWarning, match="use read_sequence"):
        identify("genomes.fa", "ACGT")


def test_a_declared_alphabet_counts():
    target = as_sequence("AB", alphabet="ABCD")
    assert identify(target, "AB", 0, math.inf).to_frame().bps.item() == 2


def test_the_references_share_the_order_with_the_lowest_mean_bitrate():
    sources = {k: fcm_core.simulate(k, 0.2, n, seed=k) for k, n in ((1, 900), (4, 2_000), (0, 50))}
    fits = [[fcm_core.fit_alpha(one, k) for one in sources.values()] for k in range(11)]
    best = int(np.argmin([np.mean([one.bps for one in row]) for row in fits]))
    result = identify("ABCD", sources)
    assert (result.k, best) == (4, 4)
    assert [m.alpha for m in result.models.values()] == pytest.approx(
        [f.alpha or 1 for f in fits[4]]
    )
    assert identify("ABCD", sources, alpha=500).k == 4
    assert identify("AB", "ABC" * 9).models["reference"].alpha == 0.001


def test_a_saved_model_keeps_its_own_order_and_smoothing():
    fit("AABBAABB", 2, 0).save(file := io.BytesIO())
    result = identify("AABBX", {"saved": fcm_core.load(file.getvalue()), "new": "ABAB"}, 1, 1)
    assert [(m.k, m.alpha) for m in result.models.values()] == [(2, 0), (1, 1)]
    assert result.to_frame().bits[0] == math.inf
    assert identify("AB", fit("ABAB", 3, 1)).k == 3
    assert identify("AB", {1: fit("ABAB", 3, 1), 2: fit("ABAB", 1, 1)}).k is None


def test_each_series_gets_a_name_of_its_own():
    fasta = fcm_core.read_sequence(b">x one\nACGTNNAC\n>y\nGGCA\n>y\nTTGA\n>y (2)\nAAGT\n")
    targets = {"db": fasta, "rows": [list("AC"), list("GT")], "plain": "ACGT"}
    assert list(identify(targets, "ACGT", each=True).best) == [
        *("x one", "y", "y (3)", "y (2)", "rows: 1", "rows: 2", "plain")
    ]
    assert identify(fasta, "ACGT", each=True).stretches("x one") == [(0, 6, "reference")]


def test_labels_give_the_accuracy_and_the_confusion():
    targets = {"a": "ABABA", "b": "AABBA", "c": "BABAB", "d": "BBAAB"}
    result = identify(targets, TWO, 2, 0.1, labels={"a": "turns", "b": "pairs", "c": "pairs"})
    assert result.accuracy == 2 / 3
    assert result.confusion.to_dict("index") == result.to_dict()["confusion"]
    assert result.confusion.loc["pairs"].to_dict() == {"turns": 1, "pairs": 1}
    assert identify(targets, TWO, 2, 0.1, labels=["turns", "pairs"] * 2).accuracy == 1
    rows = {"all": [list("ABABA"), list("AABBA")]}
    assert identify(rows, TWO, 2, 0.1, True, {"all": "turns"}).accuracy == 0.5
    plain = identify(targets, TWO)
    assert (plain.accuracy, plain.confusion) == (None, None)


def test_it_says_where_no_reference_beats_a_blind_guess():
    assert identify("ABAB", TWO, 1, 1).notes == ()
    (note,) = identify({"fine": "ABAB", "odd": "XYZX"}, TWO, 1, 1).notes
    assert note.startswith("On 'odd', even the best reference does no better than a blind guess")
    assert "blind guess" in identify("AAAA", "AAA").notes[0]  # every cost is 0
    assert "tie" in identify("ABAB", {1: "ABAB", 2: "ABAB"}, 1, 1).notes[0]
    ruled_out = identify("ABX", TWO, 1, 0)
    assert "only α = 0" in ruled_out.notes[1] and "blind guess" in ruled_out._repr_html_()
    row = json.loads(json.dumps(ruled_out.to_dict(), allow_nan=False))["scores"][0]
    assert (row["bits"], row["probability"]) == ("inf", None)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: identify({}, TWO), "dict of targets is empty"),
        (lambda: identify("AB", {}), "dict of references is empty"),
        (lambda: identify({"a": "AB", "b": ""}, TWO), "target 'b' cannot be used"),
        (lambda: identify({"a": 5}, TWO), "target 'a' cannot be used"),
        (lambda: identify("AB", {"x": ""}), "reference 'x' cannot be used"),
        (lambda: identify("AB", fcm_core.chain([1, 1])), "of one order"),
        (lambda: identify("AB", TWO, k=21), "k must be"),
        (lambda: identify("AB", TWO, alpha=-1), "0 or more"),
        (lambda: identify("AB", TWO, labels="none"), "must be one of the references"),
        (lambda: identify("AB", TWO, labels={"x": "turns"}), "'x', not a target"),
        (lambda: identify("AB", TWO, labels=["turns"] * 2), "2 labels for 1 target"),
        (lambda: identify({1: "A", 2: "B"}, TWO).stretches(), "Name one of the targets"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_a_result_can_be_pickled():
    result = identify("ABCA", TWO)
    assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_the_languages_are_told_apart_as_in_the_trial():
    texts = {name: str(fcm_core.example(name)) for name in LANGUAGES}
    references = {name: text[: len(text) * 7 // 10] for name, text in texts.items()}
    rest = {name: text[len(references[name]) :] for name, text in texts.items()}
    for length, least in ((10, 0.82), (20, 0.95), (50, 0.995)):
        targets = {
            (name, at): text[at : at + length]
            for name, text in rest.items()
            for at in range(0, len(text) - length, length)
        }
        result = identify(targets, references, labels=[name for name, _ in targets])
        assert result.k == 2 and result.accuracy >= least
    draw, right = random.Random(0), 0
    for _ in range(20):
        names = draw.sample(sorted(rest), 4)
        text = "".join(rest[name][draw.randrange(3_000) :][:100] for name in names)
        found = identify(text, result.models).stretches()
        right += sum(names[at // 100] == name for a, b, name in found for at in range(a, b))
    assert right / 8_000 >= 0.97


def test_a_target_of_one_source_is_seldom_cut():
    """Noise, a sticky chain, an absorbing one and a skewed one."""
    tables = [[[1, 1], [1, 1]], [[19, 1], [1, 19]], [[99, 1], [0, 1]], [[9, 1], [9, 1]]]
    chains = [fcm_core.chain(table) for table in tables]
    references = {n: chain.simulate(20_000, seed=n) for n, chain in enumerate(chains)}
    targets = {(n, s): chains[n].simulate(1_000, seed=10 + s) for n in range(4) for s in range(25)}
    result = identify(targets, references, labels=[n for n, _ in targets])
    assert result.accuracy == 1
    assert sum(len(result.stretches(name)) > 1 for name in targets) <= 1
