"""Each lesson's right answer and its claims, from the core's public functions alone."""

import math
import re

import numpy as np
import pytest

import fcm_core
from fcm_ui.lessons.course import LESSONS
from fcm_ui.per_page.coin import flips as coin_flips
from fcm_ui.state import settings as s


def lesson(name):
    """Its right answer, its settings, and its sequence."""
    one = LESSONS[name]
    source, *simulation = map(one.value, s.SEQUENCE)
    if one.page == "step":
        sequence = one.value(s.TEXT)
    else:
        sequence = (
            fcm_core.simulate(*simulation) if source == "simulated" else fcm_core.example(source)
        )
    return one.answers[one.right], one.value, sequence


def test_a_context_predicts():
    answer, value, text = lesson("context")
    costs = fcm_core.symbol_costs(text, value(s.STEP_K), value(s.STEP_ALPHA))
    assert answer == "Well under half a bit"
    assert costs[value(s.STEP) - 1] < 0.25
    assert costs.sum() < fcm_core.symbol_costs(text, *value(s.STEP_PIN)).sum() / 2


def test_one_surprise_at_alpha_zero():
    answer, value, text = lesson("alpha")
    at = value(s.STEP) - 1
    assert (answer, text[: at + 1]) == ("Infinitely many bits", "A" * 11 + "B")
    assert fcm_core.symbol_costs(text, value(s.STEP_K), value(s.STEP_ALPHA))[at] == math.inf
    assert fcm_core.symbol_costs(text, *value(s.STEP_PIN))[at] == pytest.approx(math.log2(13))


def test_the_price_of_learning_shrinks_with_length():
    answer, value, short = lesson("price")
    long = fcm_core.simulate(value(s.K), value(s.ALPHA), 100_000, seed=value(s.SEED))
    gaps = [
        fcm_core.bitrate(one, *value(s.ALSO_K), value(s.ALPHA))
        - fcm_core.bitrate(one, value(s.K), value(s.ALPHA))
        for one in (short, long)
    ]
    assert answer == f"k = {value(s.K)}"
    assert gaps[0] > 2 * gaps[1] > 0


def test_only_pami_finds_the_order():
    answer, value, sequence = lesson("pami")
    measures = (fcm_core.pami, fcm_core.cramer_v, fcm_core.cohen_kappa)
    found = [abs(measure(sequence)).argmax() + 1 == value(s.K) == 5 for measure in measures]
    assert (answer, found) == ("Only pami", [True, False, False])
    assert np.median(fcm_core.replicates(sequence, 20).pami, axis=0).argmax() + 1 == 5


def test_nine_is_read_as_eight():
    answer, value, sequence = lesson("false-peak")
    analysis = fcm_core.analyze(sequence)
    assert (answer, value(s.K), len(sequence)) == ("At 8", 9, 100_000)
    assert (analysis.two_step.k, analysis.evidence.k) == (8, 9)
    assert fcm_core.pami(fcm_core.shuffle(sequence, seed=0)).argmax() + 1 == 8


def test_the_cutoff_mends_the_false_peak():
    answer, value, sequence = lesson("cutoff")
    assert fcm_core.analyze(sequence).two_step.k == 8
    assert answer == f"At {fcm_core.chance(sequence).cutoff}" == f"At {value(s.K)}"


def test_invented_flips_have_a_pattern_and_pi_has_none():
    assert lesson("random")[0] == "The typed flips"
    assert fcm_core.analyze(coin_flips.EXAMPLE).evidence.k > 0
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
    assert "about 14,000 days" in one.explanation(one)
    assert share_within_two_points(1_000) < 0.5 < 0.9 < share_within_two_points(14_000) < 0.99


@pytest.mark.parametrize("name", LESSONS)
def test_one_click_sets_the_controls_and_explains(visit, name):
    app, one = visit(f"start?lesson={name}"), LESSONS[name]
    app.test.radio[0].set_value(one.answers[one.right])
    assert re.search(r"Lesson \d+\.\*\* :green\[You were right", app.press("Show me").text)
    moved = {k.name: s.as_text(v) for k, v in one.settings.items() if v != k.default}
    assert app.test.query_params == moved | {"lesson": name}
