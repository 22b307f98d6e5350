import json
from dataclasses import replace

import numpy as np
import pytest

import fcm_core
from fcm_ui.text import rival_sentences
from fcm_ui.text.rival_sentences import rows
from tests import sources
from tests.plain_data import plain, with_holes


def verdict(result, announced, cutoff=1):
    return rival_sentences.verdict(result, announced, lambda: cutoff)


def test_never_repeating_is_said_to_give_order_one_only_where_that_is_the_order():
    result = fcm_core.rivals(np.random.default_rng(0).integers(1, 4, 600).cumsum() % 4)
    assert "that alone gives k = 1" in verdict(result, 1)
    assert "ever follows itself" in verdict(result, 4) and "k = 1" not in verdict(result, 4)


def test_a_saving_that_does_not_win_is_explained():
    result = fcm_core.rivals(with_holes(sources.panel(sources.ABSORBING, 300, 40, 0), 0.05, 0))
    assert "it stands" in (text := verdict(result, 1)) and "just after the holes" in text
    assert any(row["Bits saved"].endswith(", only after holes") for row in rows(result))


def test_the_sentence_names_what_the_saving_is_counted_from():
    result = fcm_core.rivals(np.tile(np.arange(12).repeat(6), 4))
    assert result.plain.name == "sticky chain"
    assert "than any single order, or a chain that tends to stay put" in verdict(result, 1)
    assert [row["Explained by"] for row in rows(result)][1] == "A sticky chain"


def test_an_order_does_not_simply_stand_where_a_sticky_chain_is_cheaper():
    result = fcm_core.rivals(plain("sticky", 88))
    saved = round(result.baseline.cost - result.plain.cost)
    assert f"tends to stay put takes {saved} fewer bits" in verdict(result, 2)
    assert "stay put" not in verdict(result, 1)


def test_the_limits_of_misread_are_said():
    deep, wide = (fcm_core.simulate(k, 0.1, 4000, r, seed=1) for k, r in ((5, 4), (1, 65)))
    assert "misread symbols (only up to k = 4)" in verdict(fcm_core.rivals(deep, 5), 5)
    assert "too large to try misread symbols" in verdict(fcm_core.rivals(wide, 1), 1)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"k": 1, "saving": -6.2}, "explains the sequence in only 6 more bits. The cutoff"),
        ({"k": 1, "saving": 0.1}, "explains the sequence in as many bits."),
        ({"k": 0, "saving": 9.0}, "explains the sequence in only 9 fewer bits."),
        ({"k": 1, "saving": -10.0}, "it stands"),
        ({"k": 2, "saving": -1.0}, "it stands"),
        ({"k": 1, "saving": 50.0, "only_after_holes": True}, "it stands"),
    ],
)
def test_an_order_stands_unless_a_rival_with_a_smaller_k_loses_by_under_10_bits(change, words):
    result = fcm_core.rivals(fcm_core.simulate(2, 0.3, 2_000, seed=1), 3)
    assert "it stands" in verdict(result, 2)
    changed = replace(result, tried=(replace(result.tried[0], **change), *result.tried[1:]))
    text = verdict(changed, 2)
    assert words in text and ("it stands" in text) != ("do not settle it" in text)


@pytest.mark.slow
def test_a_quiet_end_gets_a_deep_order_that_the_data_do_not_settle(fcm_lab, visit):
    days = "".join(map(str, fcm_core.chain([[6, 4], [4, 6]]).simulate(177, seed=2).symbols))
    days += "0" * 27
    assert fcm_core.analyze(days).evidence.k > 5 and fcm_core.chance(days).cutoff == 1
    app = visit("memory?source=paste")
    app.test.text_area(key="pasted").set_value(days)
    said = [
        json.loads(fcm_lab(command, "--json", stdin=days.encode())[1])["rivals"]["sentence"]
        for command in ("analyze", "model")
    ]
    for text in (*said, app.run().text):
        assert "the data do not settle it" in text and "beyond chance, is 1." in text
        assert "stands" not in text
