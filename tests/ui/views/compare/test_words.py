"""Compare's opening sentence, its merged methods, and the textbook's criteria."""

import re

import pytest

import fcm_core
from fcm_plot.text.agreement import agreeing
from fcm_ui.views.compare import words
from tests.cases import noise, random_case

CHAINS = {
    "sticky": [[0.95, 0.05], [0.2, 0.8]],
    "absorbing": [[1, 0], [0.01, 0.99]],
    "skewed": [90, 9, 1],
}
SEQUENCES = {
    **{
        name: lambda t=table: fcm_core.chain(t).simulate(2_000, 1) for name, table in CHAINS.items()
    },
    **{name: lambda n=name: fcm_core.example(n) for name in ("lambda", "rain", "careers")},
    **{f"case {seed}": lambda s=seed: random_case(s)[2] for seed in range(25)},
    "noise": lambda: noise([0.25] * 4, [3_000], 1),
    "short series": lambda: noise([0.7, 0.3], [4] * 300, 1),
    "constant": lambda: fcm_core.as_sequence("A" * 40),
}


def marks(app):
    return [trace["name"] for trace in app.charts["surface"]["figure"]["data"][1:]]


def test_methods_that_agree_share_a_row_and_a_mark(visit):
    app, result = visit("compare"), fcm_core.analyze(fcm_core.simulate(3, 0.3, 100_000, seed=1))
    alphas = f"{result.two_step.alpha:.3g} (grid: {result.grid.alpha})"
    assert app.tables[0][1] == ["All four methods", "3", alphas, f"{result.grid.bps:.4f}", "0.0000"]
    assert [row[0] for row in app.tables[0][1:]] == marks(app) == ["All four methods", "Truth"]
    assert "**the same bits as the grid search, for one pass against 1,010**" in app.text


def test_methods_that_differ_keep_their_own(visit):
    app = visit("compare?source=lambda&max_order=12")
    names = ["Two-step", "Grid", "Evidence and optimum"]
    assert [row[0] for row in app.tables[0][1:]] == marks(app) == names
    assert "one pass against 1,212, but here it **pays 0.0325 bits a symbol more" in app.text


@pytest.mark.parametrize("name", SEQUENCES)
def test_the_opening_and_the_groups_are_true_of_any_sequence(name):
    result = fcm_core.analyze(SEQUENCES[name]())
    text, more = words.opening(result, None), result.two_step.bps - result.grid.bps
    if not re.match(r"\*\*This sequence (cannot be told|shows weak signs)", text):
        assert f"one pass against {101 * result.max_order:,}" in text
        gap = round(more, 4)
        said = (
            "the same bits" in text,
            "fewer bits" in text,
            f"{more:.4f} bits a symbol more" in text,
        )
        assert said == (gap == 0, gap < 0, gap > 0)
    assert "grid search" not in text or not result.is_random
    groups, choices = agreeing(result), result.choices()
    assert sorted(method for group in groups.values() for method in group) == sorted(choices)
    for row, group in zip(words.choice_rows(result, None), groups.values(), strict=True):
        for choice in map(choices.get, group):
            assert str(choice.k) == row["k"]
            assert choice.bps == pytest.approx(float(row["Bits a symbol"]), abs=1e-4)


def test_the_criteria_are_one_click_away_and_name_their_orders(visit):
    app = visit("compare?k=4&alpha=1&length=2000")
    assert "AIC would" not in app.text
    app.test.session_state["criteria"] = True
    table = fcm_core.analyze(fcm_core.simulate(4, 1, 2_000, seed=1)).criteria()
    aic, bic = table.aic.idxmin(), table.bic.idxmin()
    assert f"**AIC would choose k = {aic}, and BIC k = {bic}.**" in app.run().text
    rows = app.tables[1][1:]
    assert {row[-1]: int(row[0]) for row in rows if row[-1]} == {"AIC": aic, "BIC": bic}
    assert [float(row[4].replace(",", "")) for row in rows] == pytest.approx(table.bic, abs=0.005)
