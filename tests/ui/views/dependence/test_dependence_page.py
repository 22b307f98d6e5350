"""One lag worked out, the shuffled curve, and the paper's Figure 3."""

import re

import numpy as np
import pytest

import fcm_core
from fcm_core.measures.middles import worked_middle
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import merged
from fcm_ui.views.dependence import words
from fcm_ui.views.dependence.parts import parts
from tests.driving import ROOT

QUICK = "dependence?length=10000&replicates=0"


def names(app, chart="pami"):
    return [trace.get("name") for trace in app.charts[chart]["figure"]["data"]]


def test_a_click_opens_a_lag_that_the_link_carries_and_a_second_closes_it(visit):
    app = visit(QUICK)
    assert "inside-lag" not in app.frame
    app.click("pami", [3, 1])
    assert app.test.query_params["lag"] == "3"
    assert "**lag 3 adds something**" in app.text
    after, symbol, share, longer, other = re.search(
        r"After “(\w+)”, “(\w)” comes next (\d+)% of the time; after “(\w+)”, (\d+)%", app.text
    ).groups()
    text = str(fcm_core.simulate(3, 0.3, 10_000, seed=1))
    for context, said in ((f".{after}", share), (longer, other)):
        following = re.findall(f"(?={context}(.))", text)
        assert round(100 * following.count(symbol) / len(following)) == int(said)
    assert "lag 4 adds nothing" in app.click("pami", [4, 1]).text
    assert "inside-lag" not in app.click("pami", [4, 1]).frame


def test_at_a_false_peak_each_window_is_a_tile(visit):
    app = visit("dependence?source=lambda&replicates=0&lag=8")
    count = int(re.search(r"rest on (\d+) windows", app.text)[1])
    figure = app.charts["inside-lag"]["figure"]
    middle = figure["layout"]["yaxis"]["ticktext"][0].split()[0]
    lasts = sorted(re.findall(f"(?=.{middle}(.))", str(fcm_core.example("lambda"))))
    assert len(lasts) == count
    assert figure["data"][0]["text"][:count] == sorted(figure["data"][0]["text"][count:]) == lasts
    assert "within chance" in app.text


def test_a_long_sequences_lag_is_worked_out_on_its_first_part_and_says_so(visit, monkeypatch):
    monkeypatch.setattr("fcm_ui.data.limits.CODED_SYMBOLS", 1_000)
    app = visit(f"{QUICK}&lag=1")
    assert "In the first 1,000 symbols" in app.text
    assert app.charts["inside-lag"]["figure"]["layout"]["yaxis"]["ticktext"][0] == "all (999×)"


@pytest.mark.parametrize("text", ["A" * 30, "AB" * 2, "<b>a</b> *b* $c$ [d](e) *b* $c$ " * 20])
def test_any_paste_can_be_looked_into_and_stays_text(visit, text):
    app = visit("dependence?source=paste&lag=20&replicates=3&boxes=model&pin=rain,1,1,100,4,1")
    app.test.text_area(key="pasted").set_value(text)
    for lag in (app.run().test.selectbox(key="lag").value, 1):
        app.test.selectbox(key="lag").set_value(lag)
        assert f"Inside lag {lag}" in app.run().figures[1].layout.title.text
        assert not re.search("<(b|a|em)[ >]", app.frame["inside-lag-words"]["html"])
        assert not re.search(r"\$|<b>a", str(app.charts["inside-lag"]["figure"]["layout"]))


def test_a_click_in_a_panel_opens_that_panels_sequence(visit):
    app = visit(f"{QUICK}&vary=k&vary_k=1,4").click("pami", [4, 2])
    assert app.charts["inside-lag"]["figure"]["layout"]["title"]["text"].endswith("k = 4")
    assert "lag 4 adds something" in app.text
    assert "lag 4 adds nothing" in app.click("pami", [4, 1]).text


@pytest.mark.parametrize(
    "table", [[1, 1, 1], [90, 9, 1], [[0.95, 0.05], [0.2, 0.8]], [[1, 0], [0.01, 0.99]]]
)
def test_a_lag_past_the_order_is_seldom_said_to_add_something(table):
    said = []
    for seed in range(10):
        sequence = fcm_core.chain(table).simulate(1_000, seed=seed)
        chance = fcm_core.chance(sequence, 8)
        for lag in (2, 4, 8):
            middle = worked_middle(sequence, lag, chance)
            said.append(words.inside_lag(middle, sequence.alphabet, chance))
    assert sum("adds something" in text or "is real" in text for text in said) <= 1
    assert all(re.search("adds (nothing|something)|within chance|is real", text) for text in said)


@pytest.mark.parametrize(
    ("query", "is_false"),
    [("k=3", False), ("k=9&alpha=0.5", True), ("source=lambda", True), ("source=careers", False)],
)
def test_the_shuffled_curve_is_drawn_only_with_a_false_peak(visit, query, is_false):
    app = visit(f"dependence?replicates=0&{query}")
    assert ("Shuffled" in names(app)) == ("false peak" in app.text) == is_false


def test_one_link_draws_figure_3_and_says_why_three_panels_differ(visit):
    link = re.search(r"8501/(dependence\S+)", (ROOT / "docs/paper.md").read_text("utf-8"))[1]
    app = visit(link)
    assert not app.test.warning
    boxes = [t for t in app.charts["pami"]["figure"]["data"] if t["type"] == "box"]
    peaks = [int(np.argmax(box["median"])) + 1 for box in boxes]
    assert peaks == [1, 3, 3, 3, 3, 4, 7, 8, 8, 8]
    assert len({(box["xaxis"], box["yaxis"]) for box in boxes}) == 10
    for said in ("Figure 3", "7 of 10 panels", "at lag 7 for k = 8, α = 0.1", "short cycle"):
        assert said in app.text
    assert not {"Order k", "Smoothing α"} & set(app.sliders)


def test_a_button_sets_figure_3(visit):
    app = visit("dependence?length=500&alphabet_size=3&replicates=0")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fcm_ui.data.limits.REPLICATE_SYMBOLS", 0)
        link = app.press("The paper's Figure 3").test.query_params
    assert link == {"vary": "both", "vary_alpha": "0,0.1,0.5,0.8,1", "vary_k": "3,8"}


def test_on_a_phone_the_panels_are_stacked():
    values = {"vary": "k", "length": 500, "replicates": 0}
    chart = next(parts(Scene(values, on_phone=True)))["pami"]
    assert {(t["xaxis"], t["yaxis"]) for t in chart.traces} == {("x", y) for y in ("y", "y2", "y3")}


@pytest.mark.parametrize(
    ("query", "slider", "peaks"),
    [
        ("vary=length&vary_length=1000,10000,100000", "Length T", [5, 7, 8]),
        ("vary=alphabet_size&vary_alphabet_size=4,8,16", "Alphabet size", [8, 5, 4]),
    ],
)
def test_the_length_and_the_alphabet_move_the_false_peak(visit, query, slider, peaks):
    app = visit(f"dependence?k=10&alpha=1&replicates=0&{query}")
    curves = [t for t in app.charts["pami"]["figure"]["data"] if t.get("name") == "One draw"]
    assert [int(np.argmax(curve["y"])) + 1 for curve in curves] == peaks
    assert "0 of 3 panels" in app.text and "false peak" in app.text
    assert slider not in app.sliders and "Order k" in app.sliders
    assert slider in app.go("compare").sliders


def test_the_longest_lengths_side_by_side_keep_to_the_servers_limit(visit, monkeypatch):
    monkeypatch.setattr("fcm_ui.data.limits.REPLICATE_SYMBOLS", 3_500_000)
    app = visit("dependence?vary=length&vary_length=100,1000000&replicates=1000")
    assert "so 3 are shown" in app.text


def test_each_row_of_panels_has_its_own_scale_and_none_is_flattened():
    values = {"vary": "both", "vary_alpha": (0, 0.5, 1), "vary_k": (3, 8), "replicates": 10}
    shown = merged(parts(Scene(values)))
    clicked = [trace for trace in shown["pami"].traces if trace["type"] == "bar"]
    assert clicked[0]["y"] > clicked[3]["y"] == clicked[5]["y"]
    for name in ("cramer-v", "cohen-kappa"):
        figure = shown[name].figure()
        boxes = [trace for trace in figure["data"] if trace["type"] == "box"]
        scales = [box["yaxis"] for box in boxes]
        assert not set(scales[:3]) & set(scales[3:])
        assert scales[3] != scales[4] == scales[5]  # the cycle at α = 0 dwarfs its row
        assert "matches" not in str(figure["layout"])
        said = [label["text"] for label in figure["layout"]["annotations"]]
        assert {"Each row has its own scale", "<b>k = 8, α = 0</b> (own scale)"} <= set(said)
