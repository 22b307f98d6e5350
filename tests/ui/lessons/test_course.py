"""Each question's right answer, and the claims of its setup and replies, from the core's functions.

test_every_stop.py has the explanations that follow a slider.
"""

import math
import re
from collections import ChainMap, Counter
from urllib.parse import unquote_plus

import numpy as np
import pytest

import fcm_core
from fcm_core.examples import LANGUAGES
from fcm_core.models import coding
from fcm_plot.charts.base import Chart
from fcm_ui.data import settings as s
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import loading, previews, wording
from fcm_ui.live.setting import as_text
from fcm_ui.views.coin import flips as coin_flips

LESSONS = loading.load(loading.BUILT_IN).lessons
WITH_A_VIEW = [name for name, one in LESSONS.items() if one.page and not one.is_exercise]
QUESTIONS = [name for name in WITH_A_VIEW if LESSONS[name].answers]


def said(name):
    one = LESSONS[name]
    return " ".join(wording.plain(wording.explanation(one, one.scene).html).split())


def shown_first(name):
    """The sequence of its question's chart."""
    return Scene(LESSONS[name].preview.settings).view.sequence


def lesson(name):
    """Its right answer, its settings, and its sequence."""
    one = LESSONS[name]
    value = one.scene.__getitem__
    source, *simulation = map(value, s.SEQUENCE)
    if one.page == "step":
        sequence = value(s.TEXT)
    else:
        sequence = (
            fcm_core.simulate(*simulation) if source == "simulated" else fcm_core.example(source)
        )
    return one.answers[one.right], value, sequence


def test_a_context_predicts():
    answer, value, text = lesson("context")
    costs = fcm_core.symbol_costs(text, value(s.STEP_K), value(s.STEP_ALPHA))
    assert answer == "Well under half a bit"
    assert costs[value(s.STEP) - 1] < 0.25
    assert fcm_core.symbol_costs(text, 0, 0.5).min() == pytest.approx(math.log2(3))


def test_one_surprise_at_alpha_zero():
    answer, value, text = lesson("alpha")
    at = value(s.STEP) - 1
    assert (answer, text[: at + 1]) == ("Infinitely many bits", "A" * 11 + "B")
    assert fcm_core.symbol_costs(text, value(s.STEP_K), value(s.STEP_ALPHA))[at] == math.inf
    assert fcm_core.symbol_costs(text, *value(s.STEP_PIN))[at] == pytest.approx(math.log2(13))


def test_the_deeper_order_wins_only_in_hindsight():
    answer, value, sequence = lesson("price")
    assert (answer, value(s.K), value(s.ALSO_K)) == ("k = 2", 2, (6,))
    assert fcm_core.bitrate(sequence, 2, 0.5) < fcm_core.bitrate(sequence, 6, 0.5)
    assert fcm_core.fit(sequence, 2, 0).score(sequence) > fcm_core.fit(sequence, 6, 0).score(
        sequence
    )
    assert shown_first("price") == sequence


def test_a_lag_past_the_order_adds_next_to_nothing():
    answer, value, sequence = lesson("inside-pami")
    pami = fcm_core.pami(sequence)
    assert (answer, value(s.K), value(s.LAG)) == ("Next to nothing", 2, 2)
    assert pami[2] < 0.01 * pami[1]
    assert fcm_core.cramer_v(sequence)[2] > 5 * fcm_core.chance(sequence).cramer_limit[2]


def test_only_pami_finds_the_order():
    answer, value, sequence = lesson("pami")
    measures = (fcm_core.pami, fcm_core.cramer_v, fcm_core.cohen_kappa)
    found = [abs(measure(sequence)).argmax() + 1 == value(s.K) == 5 for measure in measures]
    assert (answer, found) == ("Only pami", [True, False, False])
    assert np.median(fcm_core.replicates(sequence, 20).pami, axis=0).argmax() + 1 == 5
    assert [abs(measure(shown_first("pami"))).argmax() + 1 for measure in measures] == [1, 1, 1]


def test_nine_is_read_as_eight():
    answer, value, sequence = lesson("false-peak")
    pami, chance = fcm_core.pami(sequence), fcm_core.chance(sequence)
    assert (answer, value(s.K), len(sequence), pami.argmax() + 1) == ("At 8", 9, 100_000, 8)
    assert chance.pami_mean[7] > max(0.9 * pami[7], pami[8])
    text = str(sequence)
    middles = Counter(text[at : at + 9] for at in range(len(text) - 9))
    assert list(middles.values()).count(1) > len(middles) / 2
    assert fcm_core.pami(shown_first("false-peak")).argmax() + 1 == 4


def test_the_cutoff_mends_the_false_peak():
    answer, value, sequence = lesson("cutoff")
    chance = fcm_core.chance(sequence)
    assert fcm_core.analyze(sequence).two_step.k == 8 and shown_first("cutoff") == sequence
    assert answer == f"At {chance.cutoff}" == f"At {value(s.K)}"
    assert (chance.excess[7:9] > 5 * chance.excess_limit[7:9]).all()
    assert chance.pami_mean[7] > chance.excess[7]


def test_invented_flips_have_a_pattern_and_pi_has_none():
    assert lesson("random")[0] == "The typed flips"
    assert fcm_core.analyze(coin_flips.EXAMPLE).evidence.k == 1
    switches = np.mean(np.diff(fcm_core.as_sequence(coin_flips.EXAMPLE).symbols) != 0)
    assert switches > 0.7
    assert fcm_core.analyze(coin_flips.pi_digits(10_000)).is_random


def test_the_likelihood_is_the_bitrate_upside_down():
    answer, value, sequence = lesson("likelihood")
    k, alphas = value(s.K), np.arange(1, 101) / 100
    bits = [fcm_core.symbol_costs(sequence, k, alpha).sum() for alpha in alphas]
    assert answer == "Always"
    assert bits == pytest.approx(2 * k - fcm_core.log_likelihood(sequence, k, alphas) / math.log(2))


def test_the_rule_saves_nothing_on_a_genome():
    answer, _, sequence = lesson("genome")
    analysis = fcm_core.analyze(sequence)
    assert (answer, analysis.two_step.k, analysis.evidence.k) == ("Next to nothing", 8, 3)
    assert analysis.two_step.bps > 1.998
    assert analysis.evidence.alpha > 5
    assert round(1 - analysis.optimum.bps / 2, 2) == 0.02


@pytest.mark.slow
def test_the_rule_needs_five_times_the_data_and_the_gap_doubles():
    assert lesson("enough")[0] == "Five times as much, or more"
    assert "needs about 3,900 symbols, and the evidence about 490." in said("enough")
    analysis = fcm_core.analyze(shown_first("enough"))
    assert analysis.two_step.k == analysis.evidence.k == 6
    for k, lengths in {6: (400, 600, 3_000, 5_000), 3: (50, 100, 101, 200)}.items():
        rows = fcm_core.sweep("length", lengths, 100, seed=1, k=k)
        evidence, rule = (
            ((chosen == k).groupby(rows.length).mean() >= 0.9).tolist()
            for chosen in (rows.evidence_k, rows.two_step_k)
        )
        assert (evidence, rule) == ([False, True, True, True], [False, False, False, True])


def test_five_letters_of_context_write_real_words():
    answer, value, text = lesson("prose")
    known, shares = set(str(text).split()), []
    for k in value(s.CONTINUE_K):
        words = str(fcm_core.continue_sequence(text, k, 0, 300, value(s.CONTINUE_SEED))).split()
        shares.append(np.mean([word in known for word in words[1:-1]]))
    assert answer == "k = 5"
    assert shares[0] < shares[1] < 0.7 < 0.9 < shares[2]


def test_a_chain_by_hand_takes_over_ten_thousand_days_to_get_back():
    one = LESSONS["chain"]
    weather = fcm_core.chain([[9, 1], [5, 5]])

    def share_within_two_points(days):
        fits = (fcm_core.fit(weather.simulate(days, seed), 1, 1) for seed in range(200))
        return np.mean([abs(model.predict("B")["B"] - 0.5) < 0.02 for model in fits])

    assert one.answers[one.right] == "Over 10,000"
    assert "about 14,000 days" in said("chain")
    assert share_within_two_points(1_000) < 0.5 < 0.9 < share_within_two_points(14_000) < 0.99


def test_the_snippet_is_typical_of_its_source():
    answer, value, _ = lesson("sources")
    k, alpha, length, size, seed = map(value, s.SEQUENCE[1:])
    sources = [fcm_core.simulate(k, alpha, length + 6_000, size, seed + i) for i in (0, 1)]

    def leads(snippets, order):
        one, two = (fcm_core.fit(source.head(length), order) for source in sources)
        return [len(text) * (one.score(text) - two.score(text)) for text in snippets]

    snippet, unseen = value(s.SNIPPET), re.findall(".{60}", str(sources[1])[length:])
    assert (answer, len(snippet)) == ("Over a million to 1", 60)
    assert min(*leads([snippet], None), np.median(leads(unseen, None))) > np.log2(10**6)
    assert abs(leads([snippet], 0)[0]) < 1
    assert all(0.22 < n / len(one) < 0.28 for one in sources for n in one.symbol_counts().values())
    assert f"pays {leads([snippet], None)[0]:.1f} bits less" in said("sources")
    assert snippet in LESSONS["sources"].setup and shown_first("sources") == sources[0].head(length)


def test_a_dutch_sentence_is_surely_english_and_another_surely_german():
    one = LESSONS["language"]
    [link] = re.findall(r'href="[^"?]*\?passage=([^"&]*)', one.explanation)
    texts = {
        "dutch": one.settings["passage"],
        "english": one.preview.settings["passage"],
        "other": unquote_plus(link),
    }
    found = fcm_core.identify(texts, {name: fcm_core.example(name) for name in LANGUAGES})
    rows = found.to_frame().set_index(["target", "reference"])
    first, second = rows.bits["dutch"].nsmallest(2)
    assert one.answers[one.right] == "Over 99%" and rows.probability["dutch", "english"] > 0.99
    assert said("language").startswith("English wins")
    assert f"{second - first:.1f} bits less than German" in said("language")
    assert 0.9 < rows.bps["dutch", "english"] - rows.bps["english", "english"] < 1.1
    assert f"German, with {rows.probability['other', 'german']:.1%}" in said("language")
    assert len(texts["dutch"]) == 60 and texts["english"] in " ".join(one.setup.split())


def test_the_tree_beats_one_order_and_bzip2():
    answer, _, alice = lesson("beyond")
    tree, bzip2 = fcm_core.context_tree(alice), 8 * coding.other_sizes(alice)["bzip2"] / len(alice)
    assert answer == "Better than both"
    assert fcm_core.mixture(alice).bps < tree.bps < bzip2 < fcm_core.analyze(alice).optimum.bps
    assert f"bzip2 pays {bzip2:.4f}. The tree pays {tree.bps:.4f}" in said("beyond")
    leaves = tree.to_frame().set_index("context")
    assert leaves.loc["q", "P(u)"] > 0.99
    assert "e" not in leaves.index


def test_a_swapped_coin_gets_order_six():
    one = LESSONS["memory"]
    coin = fcm_core.simulate(0, 1, 3000, 2, seed=16, twist="changes", amount=1)
    best = fcm_core.rivals(coin).best
    assert one.scene.view.sequence == shown_first("memory") == coin
    assert one.answers[one.right] == f"k = {fcm_core.analyze(coin).evidence.k}" == "k = 6"
    assert (best.name, best.k, best.found) == ("changes", 0, (1500,))
    assert coin.symbols[:1500].mean() < 0.5 < coin.symbols[1500:].mean()
    first, later = (1 - half.mean() for half in np.split(coin.symbols, 2))
    assert f"{first:.0%} of the time at first and {later:.0%} later" in said("memory")
    assert f"flip 1,500, and saves {best.saving:.0f} bits" in said("memory")


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_has_a_picture_and_a_reply_to_each_answer(name):
    one = LESSONS[name]
    assert len(set(one.replies)) == len(one.answers)
    if one.preview:
        drawn = ChainMap(*reversed([*previews.charts(one.preview)]))
        assert all(isinstance(drawn[chart], Chart) for chart in one.preview.show)
    else:
        assert "<img" in one.setup


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_A_VIEW)
def test_one_click_sets_the_controls_and_explains(visit, name):
    app, one = visit(f"start?lesson={name}"), LESSONS[name]
    if one.answers:
        app.test.radio[0].set_value(one.answers[one.right])
    text = app.press("Show me").text
    assert ("You were right." in text) == bool(one.answers)
    assert not one.answers or one.replies[one.right] in text
    assert not wording.is_long(one)
    assert not re.search(r"[{}]|\s–\s", said(name))
    assert app.frame["lesson"]["html"]
    moved = {k: as_text(v) for k, v in one.settings.items()}
    assert app.test.query_params == moved | {"lesson": name}
    assert not one.slider or one.slider in {slider["name"] for slider in app.sliders.values()}
