import numpy as np
import pytest

import fcm_core

BLIND = "Blind guess"


def labels(app):
    return app.charts["bitrates"]["figure"]["data"][1]["text"]


def test_it_shows_both_steps_and_what_they_cost(visit):
    app = visit("overview?k=7&alpha=0.5&length=5000")
    sequence = fcm_core.simulate(7, 0.5, 5000, seed=1)
    result, boxes = fcm_core.analyze(sequence), fcm_core.replicates(sequence)
    rule, grid = result.two_step, result.grid
    assert rule.k < grid.k == 7
    for name in ("pami", "cramer_v", "cohen_kappa"):
        box = app.charts[name.replace("_", "-")]["figure"]["data"][0]
        assert box["median"] == pytest.approx(np.median(getattr(boxes, name), axis=0), rel=1e-6)
    assert app.charts["likelihood"]["figure"]["data"][0]["name"] == f"k* = {rule.k}"
    costs = [rule.bps, grid.bps, fcm_core.bitrate(sequence, 7, 0.5)]
    assert app.charts["bitrates"]["figure"]["data"][0]["x"] == pytest.approx([*costs, 2], rel=1e-6)
    assert not app.tables
    assert labels(app)[1:] == [f"Grid: k = 7, α = {grid.alpha:g}", "Truth: k = 7, α = 0.5", BLIND]
    strip = app.frame["strip"]["value"]["strip"]
    assert [strip["names"][code] for code in strip["indexes"]] == [
        sequence.alphabet[code] for code in sequence.symbols[:80]
    ]
    assert f"**k* = {rule.k}**, **not at the true order 7**" in app.text
    assert f"**{rule.bps - grid.bps:.4f} more** than the grid's" in app.text


def test_a_real_sequence_has_shuffles_and_no_truth(visit):
    app = visit("overview?source=lambda")
    assert [text.split(",")[0] for text in labels(app)] == ["Two-step: k = 8", "Grid: k = 3", BLIND]
    assert app.charts["pami"]["figure"]["data"][0]["name"] == "100 shuffles"


def test_a_pinned_sequence_is_drawn_named_and_in_the_caption(visit):
    app = visit("overview?k=2&length=500&pin=rain,3,0.3,100,4,1")
    assert sum("Two-step" in text for text in labels(app)) == 2
    assert app.text.count("pami peaks at") == 2
    caption = app.parts("delivery")[0][1]["parts"]["picture-caption"]["value"]["text"]
    assert "1,461 symbols · Simulated with k = 2 · α = 0.3 · T = 500" in caption


def test_on_noise_the_two_steps_choice_is_called_luck(visit):
    assert "is luck" in visit("overview?k=0&alpha=1000000&length=2000").text


def test_its_only_controls_are_the_sidebars_and_each_panel_leads_on(visit):
    app = visit("overview?length=100")
    assert not app.test.main.button and [one.key for one in app.test.main.button_group] == ["cases"]
    links = [link.proto for link in app.test.main.get("page_link")]
    assert [link.page for link in links][-3:] == ["dependence", "likelihood", "compare"]
    assert {link.query_string for link in links} == {"length=100"}


@pytest.mark.parametrize(("query", "shifted"), [("k=10", "k* = 8"), ("k=3&max_order=3", "true k")])
def test_labels_at_the_right_edge_lean_inwards_and_apart(visit, query, shifted):
    labels = visit(f"overview?{query}").charts["pami"]["figure"]["layout"]["annotations"]
    assert [label["xanchor"] for label in labels] == ["right", "right"]
    assert [shifted in label["text"] for label in labels if label.get("xshift", 0) < 0] == [True]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("k=9&alpha=0.5", "does find k = 9"),
        ("k=3&alpha=0&length=1000", "misses it too, with k = "),
        ("source=lambda", "chooses **k = 3**, and pays 1.9617"),
        ("k=2&length=1000", None),
        ("k=0&alpha=1000000&length=1000", None),
    ],
)
def test_where_the_two_step_fails_one_line_says_what_does_better(visit, query, words):
    text = visit(f"overview?{query}").text
    assert words in text if words else "The evidence" not in text
