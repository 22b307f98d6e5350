import numpy as np

import fcm_core
from benchmarks.causes import with_holes
from benchmarks.false_alarms import plain
from fcm_ui.text.rival_sentences import rows, verdict
from tests import sources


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
