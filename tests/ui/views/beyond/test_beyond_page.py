"""The page on trees and mixtures, and its lesson."""

import json
import re

import numpy as np
import pytest

import fcm_core
from fcm_core.models import coding
from fcm_ui.data import limits, trees
from fcm_ui.data.computed import Subject
from fcm_ui.data.scene import Scene
from fcm_ui.views.beyond import declaration
from tests import sources
from tests.cases import noise

SLIDER = "How readily it branches (%)"


def ladder(app):
    bars = app.charts["ladder"]["figure"]["data"][0]
    return dict(zip((name.partition("<")[0] for name in bars["y"]), bars["x"], strict=True))


def rows(app):
    return app.charts["tree"]["figure"]["layout"]["yaxis"]["ticktext"]


def click(app, name):
    nodes = app.charts["tree"]["figure"]["data"][2]
    at = next(i for i, text in enumerate(nodes["hovertext"]) if re.match(f"<b>{name}</b>", text))
    return app.click("tree", nodes["customdata"][at])


def pasted(visit, text, query=""):
    app = visit(f"beyond?source=paste&{query}")
    app.test.text_area(key="pasted").set_value(text)
    return app.run()


def in_column(names, symbols):
    return "day,state\n" + "".join(f"{day},{names[s]}\n" for day, s in enumerate(symbols))


def test_the_ladder_holds_the_cores_numbers_and_says_what_was_fitted(visit):
    app, sequence = visit("beyond?source=lambda"), fcm_core.example("lambda")
    analysis, tree = fcm_core.analyze(sequence), fcm_core.context_tree(sequence)
    sizes = coding.other_sizes(sequence)
    assert ladder(app) == pytest.approx(
        {
            "Blind guessing": 2,
            "Two-step": analysis.two_step.bps,
            "Evidence": analysis.evidence.bps,
            "Tree": tree.bps,
            "Mixture": fcm_core.mixture(sequence).bps,
            **{name: 8 * sizes[name] / len(sequence) for name in ("gzip", "bzip2", "xz")},
        }
    )
    assert "Tree<br><i>fitted: α = 9.75</i>" in app.charts["ladder"]["figure"]["data"][0]["y"]
    assert f"**{tree.leaf_count} leaves**" in app.text
    assert "4³ = 64 contexts" in app.text
    assert "nothing to gain" not in app.text


def test_a_simulation_has_nothing_to_gain_and_offers_what_has(visit):
    app = visit("beyond?length=10000")
    assert "one fixed order, so there is **nothing to gain**" in app.text
    assert "nothing to gain" not in app.press("Try English prose").text
    assert ladder(app)["Mixture"] < ladder(app)["Tree"] < ladder(app)["bzip2"]


@pytest.mark.parametrize("query", ["", "tree_beta=0.001&length=100", "beyond=mixture"])
def test_noise_is_called_random_and_gets_no_order(visit, query):
    app = visit(f"beyond?k=0&alpha=1000000&length=5000&{query}")
    assert app.text.count("cannot be told from random") == 2
    assert ("from luck and the slider" in app.text) == ("beta" in query)
    assert not re.search("k = |order", json.dumps([app.figures[0].to_dict()["data"]]))
    assert "one order: k" not in json.dumps(list(app.charts.values()))


@pytest.mark.parametrize("model", ["tree&tree_beta=0.001", "mixture"])
def test_uneven_noise_in_short_series_gets_no_pattern(visit, model):
    series = (
        str(noise([0.7, 0.2, 0.1], [10] * 30, seed=1))
        .translate(str.maketrans("012", "ACG"))
        .split()
    )
    app = pasted(visit, "".join(f">s\n{one}\n" for one in series), f"beyond={model}")
    assert "No context helps here" in app.text
    assert "next to nothing to gain" in app.text


def test_the_sentence_points_to_a_repeat(visit):
    bases = str(fcm_core.example("lambda").head(20_000))
    app = pasted(visit, bases[:15_000] + bases[:2000] + bases[15_000:], "beyond=mixture")
    place = re.search(r"Just before position ([\d,]+), \*\*the orders above", app.text)[1]
    assert 15_000 < int(place.replace(",", "")) <= 17_000
    assert "take over" not in pasted(visit, bases, "beyond=mixture").text


def test_a_repeat_in_noise_is_found_by_the_deep_orders(visit):
    query = "k=0&alpha=1000000&length=5000&max_order=3&beyond=mixture&mixture_repeat=yes"
    app = visit(f"beyond?{query}")
    assert "random" not in app.text
    assert int(re.search(r"rder (\d+) (leads in the copy|is used alone)", app.text)[1]) >= 8
    assert ladder(app)["Mixture"] < 1.8


def test_the_slider_refits_without_counting_again(visit, monkeypatch):
    app = visit("beyond?source=lambda")
    monkeypatch.setattr(trees, "Forest", None)
    tree = fcm_core.context_tree(fcm_core.example("lambda"), beta=0.999)
    assert f"**{tree.leaf_count} leaves**" in app.slide(SLIDER, 0.999, held=True).text
    assert app.frame["ladder"]["later"]
    assert ladder(app.slide(SLIDER, 0.999))["Tree"] == pytest.approx(tree.bps)
    assert app.test.query_params["tree_beta"] == "0.999"
    slider = app.sliders[SLIDER]
    for stop, percent in zip(slider["stops"], slider["labels"], strict=True):
        assert percent == pytest.approx(100 * (1 - stop), rel=1e-5)
        assert app.slide(SLIDER, stop, held=True).charts["tree"]


def test_clicks_and_the_menu_walk_in_and_back(visit):
    app = visit("beyond?source=alice")
    start = rows(app)
    assert "<b>␣the</b> (2,139×)" in rows(click(app, "…he"))
    assert app.test.query_params["tree_branch"] == "6,9"
    app.press("Zoom out").test.selectbox(key="tree_branch").select("")
    assert rows(app.run()) == start
    assert rows(click(app, "22 more"))[0] == "<b>␣th</b> (2,933×)"
    assert rows(app.click("tree", 0)) == start
    assert rows(visit("beyond?source=alice&tree_branch=200,1")) == start


def test_orders_switch_off_but_never_all(visit):
    app = visit("beyond?source=rain&beyond=mixture")
    app.test.button_group(key="mixture_off").set_value([0, 1])
    alone = fcm_core.mixture(fcm_core.example("rain"), [0, 1])
    assert ladder(app.run())["Mixture"] == pytest.approx(alone.bps)
    assert "has only k = 0, 1" in app.text
    app.test.button_group(key="mixture_off").set_value([])
    assert "at least one order" in app.run().test.toast[0].value
    assert ladder(app)["Mixture"] < alone.bps


def test_past_the_limit_every_rung_reads_the_same_first_part(visit, monkeypatch):
    monkeypatch.setattr(limits, "BEYOND_BITS", 6000)
    app, head = visit("beyond?source=lambda"), fcm_core.example("lambda").head(3000)
    assert "Only the first 3,000 symbols" in app.text
    assert "--beyond" in app.text
    assert ladder(app)["Evidence"] == pytest.approx(fcm_core.analyze(head).evidence.bps)
    assert ladder(app)["Mixture"] == pytest.approx(fcm_core.mixture(head).bps)


@pytest.mark.parametrize("model", ["tree", "mixture", "mixture&mixture_repeat=yes"])
@pytest.mark.parametrize(
    "text", ["AAAAAAAA", "AB", "ABC" * 40, ">a\nAC\n>b\nA\n>c\nGT\n", "sky\n" + "sun\nrain\n" * 20]
)
def test_tiny_and_trivial_sequences_get_answers(visit, model, text):
    app = pasted(visit, text, f"beyond={model}")
    assert len(app.figures) >= 2
    assert not app.test.error


@pytest.mark.parametrize("ends", ["k=0&alphabet_size=2&max_order=1", "k=12&alphabet_size=26"])
@pytest.mark.parametrize("beta", [1e-300, 0.9999999999999999])
def test_settings_at_their_ends_give_answers(visit, ends, beta):
    assert visit(f"beyond?length=100&alpha=0&{ends}&tree_beta={beta}").figures


def test_a_users_symbols_stay_text(visit):
    names = ["<b>x", "$a$", "%{y}", "^", "*z*"]
    symbols = fcm_core.simulate(2, 0.05, 600, len(names), seed=1).symbols
    app = pasted(visit, in_column(names, symbols))
    drawn = json.dumps(app.charts["tree"]["figure"], ensure_ascii=False)
    assert "&#60;b&#62;x" in drawn
    assert not re.search(r"<b>x|\$a|%\{y", drawn)
    assert "⊢ is the start of a segment" in app.text


@pytest.mark.slow
@pytest.mark.parametrize("model", ["tree", "mixture"])
def test_the_widest_alphabet_sends_only_summaries(visit, model):
    names = [f"&&&&&&&&&&&&&&&&&&&&&&&&{i}" for i in range(256)]
    text = in_column(names, np.random.default_rng(0).integers(256, size=6000))
    app = pasted(visit, text, f"beyond={model}&tree_beta=1e-9&max_order=20")
    assert ladder(app)["Blind guessing"] == 8
    assert len(json.dumps(app.charts)) < 200_000


@pytest.mark.parametrize(
    "query", ["source=rain&tree_beta=0.9", "length=2000&beyond=mixture&mixture_repeat=yes"]
)
def test_the_python_gives_the_ladder(visit, query):
    app = visit(f"beyond?{query}&mixture_off=2")
    app.test.session_state["take_away"] = True
    exec(app.run().test.code[0].value, found := {})
    for rung, name in {"Evidence": "single", "Tree": "tree", "Mixture": "mixture"}.items():
        assert ladder(app)[rung] == pytest.approx(found[name].bps)


def test_the_table_of_leaves_is_the_cores_and_no_formula():
    own = Subject("formula", "", fcm_core.as_sequence(["=1", "b", "b"] * 30))
    scene = Scene({"source": "upload"}, {"on_show": own})
    tree = fcm_core.context_tree(own.sequence)
    _, make = declaration.files(scene)["All leaves (CSV)"]
    lines = make().decode("utf-8-sig").splitlines()
    assert (lines[0], len(lines)) == ("context,depth,count,P(=1),P(b)", 1 + tree.leaf_count)
    assert "'=1,1,30,0.0,1.0" in lines


@pytest.mark.parametrize("model", ["tree", "mixture"])
def test_blind_openings_are_no_gain_of_the_tree(visit, model):
    visits = sources.visits()
    rows = (" > ".join(f"p{s}" for s in row) + "\n" for row in visits.symbols.reshape(-1, 5))
    app = pasted(visit, "".join(rows), f"beyond={model}")
    rungs = ladder(app)
    assert rungs["Tree"] < 0.8 * rungs["Evidence"]
    assert rungs["One order, starts learned"] == pytest.approx(rungs["Tree"], rel=0.001)
    assert "next to nothing to gain" in app.text and "less than" not in app.text


@pytest.mark.slow
def test_a_link_never_carries_a_branch_of_a_users_data(visit):
    app = pasted(visit, str(fcm_core.example("alice").head(20_000)))
    start = rows(app)
    assert rows(click(app, "…e")) != start
    app.test.selectbox(key="tree_branch").select_index(2)
    assert app.run().test.selectbox(key="tree_branch").value.count(",") == 1
    assert app.test.query_params == {"source": "paste"}
    assert rows(app.press("Zoom out").press("Zoom out")) == start
