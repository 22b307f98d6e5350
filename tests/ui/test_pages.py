import itertools
import re

import pytest

import fcm_core
from fcm_core.models import coding
from fcm_ui.data import limits
from fcm_ui.live.setting import IN_LINKS
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.study import parts as study

SHARED = ("overview", "simulate", "dependence", "likelihood", "compare")
VIEWS = [
    *PAGES,
    "step?step_on=sequence&step_pin=0,0",
    "simulate?task=continue&continue_alpha=fitted",
    "simulate?source=alice&also_k=0,20&pin=simulated,0,0,100,2,1",
    "dependence?vary=alpha&replicates=10&length=1000",
    "dependence?vary=k&replicates=10&length=1000&pin=lambda,3,0.3,100,4,1",
    "dependence?source=rain",
    "dependence?excess=on&vary=alpha&replicates=10&length=1000&pin=rain,3,0.3,100,4,1",
    "study?study_cutoff=on&study_sequences=10&tab=confusion&method=cutoff",
    "study?study_sequences=10&tab=confusion&method=cutoff",
    "likelihood?curves=mirror&also_k=0,20&pin=rain,3,0.3,100,4,1",
    "compare?source=lambda&pin=simulated,12,0,100,26,1",
    *(f"study?tab={tab}&study_sequences=10" for tab in study.TABS),
    *(f"study?tab={tab}&study_sequences=1&study_alpha=0,0&study_lengths=100" for tab in study.TABS),
    "study?study=features&study_sequences=2&study_step=0.5&study_lengths=1000",
]
ENDS = itertools.product((0, 20), (0, 1, 10**6), (2, 26), (1, 20))


@pytest.mark.parametrize("address", VIEWS)
def test_each_view_has_valid_charts_and_help_on_every_control(visit, address):
    app = visit(address)
    assert not app.test.warning
    assert app.figures or re.match("start|glossary|.*task=continue", address)
    kinds = "button selectbox multiselect number_input text_input button_group"
    for control in (one for kind in kinds.split() for one in getattr(app.test, kind)):
        assert control.proto.help, control.label
    assert not app.test.slider
    assert all(slider["help"] for slider in app.sliders.values())


@pytest.mark.parametrize(("k", "alpha", "size", "deepest"), list(ENDS))
def test_sliders_at_their_ends_give_answers(visit, k, alpha, size, deepest):
    query = f"k={k}&alpha={alpha}&alphabet_size={size}&max_order={deepest}&length=100&replicates=10"
    app = visit(f"step?step_on=sequence&step_k={k}&step_alpha={alpha}&{query}")
    for page in SHARED:
        assert app.go(page).figures


@pytest.mark.parametrize("page", SHARED)
def test_the_longest_sequence_sends_only_summaries(visit, page, monkeypatch):
    monkeypatch.setattr(limits, "REPLICATE_SYMBOLS", 5_000_000)  # four to a box are enough here
    app = visit(f"{page}?k=20&alpha=1&length=1000000&alphabet_size=26&replicates=0")
    assert 0 < sum(len(part.proto.bytes) for part in app.test.get("bidi_component")) < 150_000


@pytest.mark.parametrize(
    ("query", "sentence"),
    [
        ("k=1&alpha=0", "α* = 0"),
        ("k=6&length=300&seed=8", "α* = ∞"),
        ("k=0&length=100&alphabet_size=26&alpha=1&also_k=20", "not identified"),
    ],
)
def test_the_likelihoods_limits_are_said_in_words(visit, query, sentence):
    assert sentence in visit(f"likelihood?{query}").text


def test_the_sentence_follows_the_slider_and_the_link_follows_too(visit):
    app = visit("simulate")
    app.slide("Order k", 5)
    bps = fcm_core.bitrate(fcm_core.simulate(5, 0.3, 100_000, seed=1), 5, 0.3)
    assert f"{bps:.3f} bits a symbol" in app.run().text
    assert "The true order is 5" in app.go("compare").text
    assert app.test.query_params == {"k": "5"}


FREE_TEXT = {"text", "context", "reach", "find", "snippet", "flips", "prompt", "passage"}


@pytest.mark.parametrize("name", sorted(set(IN_LINKS) - FREE_TEXT))
def test_a_bad_value_in_a_link_falls_back_with_a_notice(visit, name):
    for value in ("nan", "-1", "<b>1e999"):
        assert (
            f"The link's {name} = “{value}” was not used" in visit(f"glossary?{name}={value}").text
        )


def test_a_pin_keeps_the_old_curve_on_the_same_axes(visit):
    app = visit("dependence?replicates=0")
    old = next(trace.y for trace in app.figures[0].data if trace.name == "This sequence")
    app.press("Pin").slide("Order k", 6)
    curves = {trace.name: trace.y for trace in app.run().figures[0].data}
    assert curves["k = 3"] == old != curves["k = 6"]


def test_the_grid_race_and_the_coder_confirm_the_closed_form(visit):
    app = visit("compare?length=3000")
    assert "The closed form chose the same" in app.press("Run 1,010 real passes").text
    assert not coding.HAS_CODER or "matches exactly" in app.press("Encode and decode").text
    assert len(app.figures) == 4 + coding.HAS_CODER


@pytest.mark.parametrize(
    ("address", "command"),
    [
        ("study?study_sequences=10000", "fcm-lab study recovery --sequences 10000"),
        ("compare?length=1000000&max_order=20", "fcm-lab app --max-symbols"),
    ],
)
def test_too_large_a_request_names_the_limit_and_the_way_round(visit, address, command):
    text = visit(address).text
    assert "this server's limit of" in text
    assert command in text


def test_a_guess_is_scored_in_bits(visit):
    app = visit("guess?puzzle=5")
    assert "true k" not in "".join(figure.to_json() for figure in app.figures)
    k, alpha = re.search(r"It was \*\*k = (\d+), α = ([\d.]+)", app.press("Score").text).groups()
    sequence = fcm_core.simulate(int(k), float(alpha), 10_000, seed=5)
    extra = fcm_core.bitrate(sequence, 1, 0.5) - fcm_core.analyze(sequence).optimum.bps
    assert f"wastes **{extra * 10_000:,.0f} bits" in app.text


def test_each_lags_p_value_is_one_click_away(visit):
    app = visit("dependence?source=rain&replicates=0&max_order=4")
    app.test.session_state["lag_numbers"] = True
    shown = [float(row[-1].strip("≤ ").split()[0]) for row in app.run().tables[0][1:]]
    assert shown == pytest.approx(fcm_core.chance(fcm_core.example("rain"), 4).p_value, rel=0.05)


def test_without_streamlits_word_on_the_history_a_link_still_opens(visit, monkeypatch):
    monkeypatch.setattr("streamlit.runtime.scriptrunner.get_script_run_ctx", object)
    assert "The true order is 2" in visit("compare?k=2&length=2000").text
