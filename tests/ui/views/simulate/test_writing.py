from urllib.parse import quote

import pytest

import fcm_core
from fcm_ui.views.simulate import writing
from tests.ui.export.test_snippets import run_snippet

pytestmark = pytest.mark.slow
ALICE = "simulate?source=alice&task=continue"


def alice_writes(k, alpha, length, after):
    return str(fcm_core.continue_sequence(fcm_core.example("alice"), k, alpha, length, 1, after))


def test_the_prompt_the_length_and_alpha_decide_what_is_written(visit):
    app = visit(ALICE)
    app.test.text_input(key="typed_prompt").set_value("The Queen")
    app.run().slide("Symbols to write", 50)
    assert app.frame["written-5"]["html"] == "The Queen" + alice_writes(5, 0, 50, "the queen")
    assert "never occurred" not in app.text
    app.slide("Write with α", 0.5, held=True)
    assert app.frame["written-5"]["html"] == "The Queen" + alice_writes(5, 0.5, 50, "the queen")
    query = dict(app.slide("Write with α", 0.5).test.query_params)
    assert (query["prompt"], query["continue_alpha"]) == ("The Queen", "0.5")
    assert "continue_alpha" not in app.slide("Write with α", 0).test.query_params


def test_each_orders_best_alpha_takes_the_sliders_place(visit):
    app = visit(f"{ALICE}&continue_alpha=0.5")
    app.test.toggle(key="best_alphas").set_value(True)
    assert "Write with α" not in app.run().sliders
    assert f"α = {fcm_core.fit_alpha(fcm_core.example('alice'), 5).alpha:.3g}" in app.text


@pytest.mark.filterwarnings("ignore:.*never occurred")
def test_a_prompt_stays_text_and_the_python_writes_the_same(visit, capsys):
    prompt = '<b>info</b> "it\'s" **[x](/y)th'
    app = visit(f"{ALICE}&continue_k=2,12&continue_length=20&prompt={quote(prompt)}")
    assert not app.frame["cut-short-2"]["html"]
    assert "“)” never occurred" in app.text and "ending that did: “th”" in app.text
    assert not any("<b>" in part["html"] or "<a" in part["html"] for part in app.frame.values())
    run_snippet(app)
    printed = capsys.readouterr().out.splitlines()
    assert len(printed) == 2 and all(f"(/y)th{line}" in app.text for line in printed)


def test_a_prompt_for_ones_own_data_stays_out_of_the_link(visit):
    app = visit("simulate?source=paste&task=continue&continue_k=1&continue_length=3")
    app.test.text_area(key="pasted").set_value("sun rain fog " * 20)
    app.run().test.text_input(key="typed_prompt").set_value("Sun")
    assert app.run().frame["written-1"]["html"] == "Sun rain fog sun"
    assert "prompt" not in app.test.query_params


def test_a_length_past_the_limit_is_refused_from_a_link_and_from_a_drag(visit):
    app = visit(f"{ALICE}&continue_length=5001")
    assert "from 1 to 5,000" in app.text and len(app.frame["written-0"]["html"]) == 300
    assert app.ask({"continue_length": 10**8}).status_code == 400


def test_a_long_sequence_is_read_again_only_on_release(visit, monkeypatch):
    app = visit(ALICE)
    monkeypatch.setattr(writing, "_LIVE_SYMBOLS", 1_000)
    assert app.slide("Symbols to write", 10, held=True).frame["written-0"]["later"]
    assert len(app.slide("Symbols to write", 10).frame["written-0"]["html"]) == 10
