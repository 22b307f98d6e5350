"""Where there is no pattern, no page may suggest one; where it is hidden, the page shows it."""

import re

import pytest

import fcm_core
from fcm_ui.publishing.file_report import report_html
from fcm_ui.views.coin.flips import pi_digits
from tests.cases import noise

RANDOM = "cannot be told from random"
BASES = str(noise([0.25] * 4, [10_000], 0)).translate(str.maketrans("0123", "ACGT"))


def titled(app, words):
    return next(figure for figure in app.figures if words in figure.layout.title.text)


@pytest.mark.parametrize(
    "page",
    [
        "step?step_on=sequence",
        "simulate?",
        "simulate?task=continue",
        "dependence?",
        "likelihood?",
        "compare?",
        "model?",
        "beyond?",
    ],
)
def test_each_page_says_so_of_pasted_noise(visit, page):
    app = visit(f"{page}&source=paste&replicates=0")
    app.test.text_area(key="pasted").set_value(BASES)
    assert RANDOM in app.run().text
    assert not re.search("may do better|picks k = [1-9]", app.text)


def test_no_axis_is_zoomed_onto_luck(visit):
    app = visit("compare?k=0&alpha=1000000&length=10000")
    assert titled(app, "Each order").layout.yaxis.range[0] == 0
    assert titled(app, "nothing beats blind guessing")


def test_the_command_line_and_the_report_say_so(fcm_lab):
    output = fcm_lab("analyze", stdin=BASES.encode())[1]
    assert RANDOM in output
    assert "the cutoff is 0" in output
    sequence = fcm_core.as_sequence(BASES)
    assert RANDOM in report_html("noise", sequence, fcm_core.analyze(sequence))


@pytest.mark.parametrize(
    ("query", "words"),
    [
        (
            "k=5&alpha=1&length=200",
            r"200 symbols are too few to show it: if there is a pattern, k = 5",
        ),
        ("k=12&length=100&alphabet_size=26", "too few to show it, and no other order stands out"),
        ("k=3", r"The true order is 3\.$"),
    ],
)
def test_a_simulation_too_short_for_its_order_is_said_to_be(visit, query, words):
    assert re.search(words, visit(f"compare?{query}").text, re.MULTILINE)


def test_a_real_sequence_shows_its_excess_without_a_click(visit):
    app = visit("dependence?source=lambda&replicates=10")
    traces = {trace.name: trace for trace in titled(app, "Excess pami").data}
    assert traces["This sequence"].y[1] == pytest.approx(0.0206, abs=5e-5)
    assert max(map(abs, traces["10 shuffles"].median)) < 0.003
    assert max(titled(app, "what each lag adds").data[-1].y) > 0.6
    assert re.search("false peak.*the cutoff, 6", app.text)


def test_the_likelihood_of_a_real_sequence_is_at_both_orders(visit):
    app = visit("likelihood?source=rain")
    assert {"Evidence: k = 2", "Two-step: k* = 6"} <= {trace.name for trace in app.figures[0].data}


@pytest.mark.parametrize(
    ("flips", "words"),
    [
        ("", "Not random"),
        ("h" * 30, "Not a fair coin"),
        ("0 1 1 0 1 0 0 0 1 1", "type more"),
        ("HTX", "two sides"),
        ("H", "too few"),
    ],
)
def test_typed_flips_are_judged(visit, flips, words):
    assert words in visit(f"coin?flips={flips}").text


def test_the_digits_of_pi_cannot_be_told_from_random():
    digits = pi_digits(10_000)
    assert (digits[:12], digits[762:768]) == ("314159265358", "999999")
    assert fcm_core.analyze(digits).is_random


def test_flips_with_weak_signs_of_a_pattern_are_not_called_a_biased_coin(visit):
    draws = (fcm_core.simulate(0, 1e6, 100, 2, seed) for seed in range(2000))
    weak = next(one for one in draws if "weak signs" in "".join(fcm_core.analyze(one, 6).notes))
    text = visit(f"coin?flips={weak}").text
    assert "weak signs of a pattern" in text
    assert "Not a fair coin" not in text
